import { auditServer } from 'graphql-http';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../../dist/app/server/log.js';
import { GRAPHS_QUERY, startServer } from '../../../dist/app/server/server.js';
import { importExample, send, stackForTest } from '../../support/http.js';
import { otherProgram, startStack } from '../../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  await other.wipe();
  stack = await startStack(connection);
  await importExample(stack);
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

const READ = { query: '{ graphs { name } }' };
const WRITE = { query: 'mutation { jobCancel(id: "none") { userErrors { code } } }' };
const UPLOAD = { body: 'source,target,layer\na,b,x\n' };
const HTML = { headers: { accept: 'text/html' } };
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

/** The statuses of a query, a mutation, an upload and the metrics. */
function statuses({ url }, options = {}) {
  const asked = { '/graphql?': READ, '/graphql': WRITE, '/import?dry-run': UPLOAD, '/metrics': {} };
  return Promise.all(
    Object.entries(asked).map(async ([path, request]) => (await send(url + path, { ...request, ...options })).status),
  );
}

test('no MUST of GraphQL over HTTP fails', async () => {
  const musts = (await auditServer({ url: `${stack.url}/graphql` })).filter(({ name }) => name.startsWith('MUST'));
  expect(musts.length).toBeGreaterThan(10);
  expect(musts.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
});

describe('tokens', () => {
  const env = { FIRMTRUSS_TOKEN: 'writing', FIRMTRUSS_READ_TOKEN: 'reading' };

  test('all data needs one, and the second only reads', async () => {
    const guarded = await stackForTest(connection, { env });
    for (const wrong of [{}, bearer('writin'), bearer('writingg'), { headers: { authorization: 'Basic writing' } }]) {
      expect(await statuses(guarded, wrong)).toEqual([401, 401, 401, 401]);
    }
    expect(await statuses(guarded, bearer('reading'))).toEqual([200, 403, 403, 200]);
    expect(await statuses(guarded, bearer('writing'))).toEqual([200, 200, 200, 200]);

    const bare = await send(`${guarded.url}/graphql`, READ);
    expect([bare.refusal.code, bare.headers['www-authenticate']]).toEqual([
      'UNAUTHENTICATED',
      'Bearer realm="firmtruss"',
    ]);
    expect((await send(`${guarded.url}/graphql`, { ...WRITE, ...bearer('reading') })).refusal).toEqual({
      status: 403,
      code: 'FORBIDDEN',
      message: 'This token only reads. Changes need the one in FIRMTRUSS_TOKEN.',
    });
  });

  test('probes and pages need none, and asking for a page gets no data', async () => {
    const { url } = await stackForTest(connection, { env });
    for (const path of ['/healthz', '/readyz', '/', '/graphiql/', '/graphql']) {
      expect([path, (await send(url + path, HTML)).status]).toEqual([path, 200]);
    }
    for (const accept of ['text/html', 'text/html, application/graphql-response+json', 'text/*, multipart/mixed']) {
      for (const order of [accept, accept.split(', ').reverse().join(', ')]) {
        const headers = { accept: order, 'content-type': 'application/json' };
        expect((await send(`${url}/graphql?query={graphs{name}}`, { headers })).json?.data).toBeUndefined();
      }
    }
  });

  test('with the reading token alone, nobody writes', async () => {
    const guarded = await stackForTest(connection, { env: { FIRMTRUSS_READ_TOKEN: 'reading' } });
    expect(await statuses(guarded)).toEqual([401, 401, 401, 401]);
    expect(await statuses(guarded, bearer('reading'))).toEqual([200, 403, 403, 200]);
  });

  test('a read-only server refuses the writing token too', async () => {
    const guarded = await stackForTest(connection, { env: { ...env, FIRMTRUSS_READ_ONLY: 'true' } });
    expect(await statuses(guarded, bearer('writing'))).toEqual([200, 403, 403, 200]);
    const { refusal } = await send(`${guarded.url}/graphql`, { ...WRITE, ...bearer('writing') });
    expect(refusal.message).toBe('This server is read-only (FIRMTRUSS_READ_ONLY).');
  });
});

describe('hosts and origins', () => {
  test('foreign ones are refused', async () => {
    const { host, port } = new URL(stack.url);
    for (const headers of [
      { host: `other.example:${port}` },
      { host: 'localhost.other.example' },
      { origin: 'https://other.example' },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ]) {
      expect(await statuses(stack, { headers })).toEqual([403, 403, 403, 403]);
      const { refusal } = await send(stack.url, { headers });
      expect(refusal.message).toContain(headers.host ? 'FIRMTRUSS_ALLOWED_HOSTS' : 'FIRMTRUSS_ALLOWED_ORIGINS');
    }
    for (const headers of [{ origin: `http://${host}` }, { host: `LOCALHOST:${port}` }, { host: '[::1]:80' }]) {
      expect(await statuses(stack, { headers })).toEqual([200, 200, 200, 200]);
    }
  });

  test('configured ones are served, with CORS', async () => {
    const origin = 'https://app.example';
    const env = { FIRMTRUSS_ALLOWED_HOSTS: 'a.example, b.example', FIRMTRUSS_ALLOWED_ORIGINS: `${origin}/` };
    const { url } = await stackForTest(connection, { env: { ...env, FIRMTRUSS_TOKEN: 't' } });
    const ask = (options) => send(`${url}/graphql`, options);
    const asking = { origin, 'access-control-request-headers': 'authorization' };
    expect(await ask({ method: 'OPTIONS', headers: asking })).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization' },
    });
    expect(
      await ask({ ...READ, headers: { origin, host: 'b.example:8443', authorization: 'Bearer t' } }),
    ).toMatchObject({ status: 200, headers: { 'access-control-allow-origin': origin, vary: 'Origin' } });
    const foreign = await ask({ method: 'OPTIONS', headers: { origin: 'http://app.example' } });
    expect([foreign.status, foreign.headers['access-control-allow-origin']]).toEqual([403, undefined]);
  });
});

describe('pages', () => {
  test('the explorer may load only from this server, and no other file is served', async () => {
    const { headers } = await send(stack.url);
    expect(headers['content-security-policy']).toMatch(/^default-src 'self';/);
    expect((await send(`${stack.url}/app/main.js`)).refusal).toMatchObject({ status: 404, code: 'NOT_FOUND' });
  });

  test('Sandbox opens with a query that works, also in production, unless it is turned off', async () => {
    vi.stubEnv('NODE_ENV', 'production');
    onTestFinished(() => vi.unstubAllEnvs());
    const { text } = await send(`${(await stackForTest(connection)).url}/graphql`, HTML);
    const config = JSON.parse(/embeddedSandboxConfig = (.*);/.exec(text)[1]);
    expect(config).toMatchObject({ runTelemetry: false, initialState: { document: GRAPHS_QUERY } });
    expect((await stack.ask(GRAPHS_QUERY)).graphs).toMatchObject([{ name: 'example', vertexCount: 60 }]);

    const without = await stackForTest(connection, { env: { FIRMTRUSS_SANDBOX: 'false' } });
    expect((await send(`${without.url}/graphql`, HTML)).status).toBe(400);
  });
});

describe('what comes out', () => {
  test('a fault is logged without the password, and its client hears nothing of it', async () => {
    const lines = [];
    const log = createLog({ NEO4J_PASSWORD: 'hunter2' }, { write: (line) => lines.push(JSON.parse(line)) });
    const { service } = await stackForTest(connection);
    const server = await startServer(service, { PORT: '0' }, { log });
    onTestFinished(server.close);
    await send(`${server.url}/graphql`, READ);
    expect(lines).toEqual([]);

    const fail = () => other.run('MATCH (n) RETURN hunter2');
    service.graphs = fail;
    service.changes.checkImport = fail;
    for (const { json } of [
      await send(`${server.url}/graphql`, READ),
      await send(`${server.url}/import?graph=g`, UPLOAD),
    ]) {
      expect(json.errors).toMatchObject([{ message: 'An internal error; the server has logged it.' }]);
      expect(json.errors[0].extensions).toEqual({ code: 'INTERNAL_SERVER_ERROR' });
    }
    expect(lines.map(({ error }) => error.message)).toEqual(Array(2).fill(expect.stringContaining('RETURN [secret]')));
  });

  test('a malformed request is the client’s fault', async () => {
    const json = { 'content-type': 'application/json' };
    for (const request of [
      { headers: json, body: '{"query":' },
      { headers: json, body: '[]' },
      { headers: { ...json, 'content-encoding': 'gzip' }, body: '{}' },
      { query: '{' },
      { query: 'subscription { graphs { name } }' },
      { query: '{ ...A } fragment A on Query { ...A }' },
      { query: 'query ($n: Int) { graphs { vertices(first: $n) { totalCount } } }', variables: { n: 'ten' } },
      { query: '{ graphs { attributedCommunity(query: ["a"], p: "much") { stats { readMs } } } }' },
    ]) {
      const { status, text } = await send(`${stack.url}/graphql`, request);
      expect([request, status]).toEqual([request, 400]);
      expect(text).not.toMatch(/INTERNAL|node_modules/);
    }
  });

  test('metrics count requests, errors, searches and edits', async () => {
    const own = await stackForTest(connection);
    await own.graph('example', 'community(query: ["mira"], k: 4, lambda: 2) { community { k } }');
    await own.graphError('none', 'name');
    await own.addEdges('example', [
      ['basil', 'juno', 'writes_to'],
      ['basil', 'yara', 'writes_to'],
    ]);
    expect((await send(`${own.url}/metrics`)).text.split('\n')).toEqual(
      expect.arrayContaining([
        'firmtruss_http_request_duration_seconds_count{route="/graphql",status="200"} 3',
        'firmtruss_errors_total{code="BAD_USER_INPUT"} 1',
        'firmtruss_search_duration_seconds_count{algorithm="INDEXED_LOCAL"} 1',
        'firmtruss_edits_total 1',
        'firmtruss_edit_changes_total 2',
        'firmtruss_worker_tasks 0',
        expect.stringMatching(/^process_resident_memory_bytes \d+$/),
      ]),
    );
  });
});
