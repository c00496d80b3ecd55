import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, inject, test, vi } from 'vitest';
import { countsOf, fieldCases, fieldFiles } from '../../support/fieldCases.js';
import { exampleFile, send } from '../../support/http.js';
import { eventually, otherProgram, startStack } from '../../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const temporary = mkdtempSync(join(tmpdir(), 'firmtruss-test-'));
let stack;
beforeAll(async () => {
  await other.wipe();
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, temporary);
  stack = await startStack(connection, { env: { FIRMTRUSS_MAX_UPLOAD_MB: '1', FIRMTRUSS_MAX_UNPACKED_MB: '2' } });
});
// Whatever a test did, no file of it stays.
afterEach(() => eventually(() => readdirSync(temporary).length === 0, 10));
afterAll(async () => {
  await stack.close();
  vi.unstubAllEnvs();
  rmSync(temporary, { recursive: true });
  await other.wipe();
  await other.close();
});

const TRIANGLE = 'source,target,layer\na,b,x\nb,c,x\na,c,x\n';
const rows = (bytes) => `source,target,layer\n${'alpha,beta,work\n'.repeat(bytes / 16)}`;

/** A form of [part, filename, content] rows, as a browser writes it. */
async function form(...parts) {
  const data = new FormData();
  for (const [part, name, content] of parts) {
    if (name) data.append(part, new Blob([content]), name);
    else data.append(part, content);
  }
  const encoded = new Response(data);
  return {
    headers: { 'content-type': encoded.headers.get('content-type') },
    body: Buffer.from(await encoded.arrayBuffer()),
  };
}

const upload = (parameters, options) => send(`${stack.url}/import?${parameters}`, options);
const chunked = ({ headers, body }) => ({ body, headers: { ...headers, 'transfer-encoding': 'chunked' } });

async function imported(parameters, options) {
  const { status, json } = await upload(parameters, options);
  expect({ status, json }).toEqual({ status: 202, json: { job: { id: expect.any(String) } } });
  return stack.jobEnd(json.job.id);
}

test('a form of edges and attributes becomes an indexed graph', async () => {
  const files = await form(
    ['attributes', 'people.csv', readFileSync(exampleFile('people'))],
    ['file', 'edges.csv.gz', gzipSync(readFileSync(exampleFile('edges')))],
  );
  expect(await imported('graph=town&attribute-columns=interests', files)).toMatchObject({
    status: 'SUCCEEDED',
    report: expect.stringContaining('edges.csv.gz: edge table, gzip'),
  });
  expect(await stack.graph('town', 'edgeCount attributeNames index { status } vertex(key: "mira") { name }')).toEqual({
    edgeCount: 461,
    attributeNames: ['interests'],
    index: { status: 'FRESH' },
    vertex: { name: 'Mira Saltmarsh' },
  });
});

test('a raw body replaces a graph only when asked to, and a bad one changes nothing', async () => {
  await imported('graph=raw&index=false', { body: TRIANGLE });
  expect((await upload('graph=raw', { body: TRIANGLE })).refusal).toMatchObject({
    status: 409,
    code: 'ALREADY_EXISTS',
  });
  expect(await imported('graph=raw&replace&filename=bad.csv', { body: `${TRIANGLE}lonely\n` })).toMatchObject({
    status: 'FAILED',
    error: expect.stringMatching(/^bad\.csv, line 5/),
  });
  expect(await stack.graph('raw', 'edgeCount index { status }')).toEqual({ edgeCount: 3, index: { status: 'NONE' } });
  await imported('graph=raw&replace=true&index=false', { body: `${TRIANGLE}c,d,x\n` });
  expect(await stack.graph('raw', 'edgeCount')).toEqual({ edgeCount: 4 });
});

test('a dry run names layers after any number of files, and writes nothing', async () => {
  const names = ['café', '仕事', ...Array.from({ length: 100 }, (_, i) => `layer${i}`)];
  const files = await form(...names.map((name) => ['file', `${name}.csv`, 'source,target\na,b\n']));
  const { status, json } = await upload('graph=dry&dry-run=true', files);
  expect([status, json.report.layers.map(({ name }) => name).sort()]).toEqual([200, names.sort()]);
  expect(json.text).toContain('Graph: 2 vertices, 102 edges on 1 link, 102 layers');
  expect(json.text).not.toContain(temporary);
  expect(await stack.graphError('dry', 'name')).toMatchObject({ code: 'BAD_USER_INPUT' });
});

test('a dry run gives the first rows of a table, also where it cannot read them', async () => {
  const rows = [['from', 'to', 'x'.repeat(61)], ...Array.from({ length: 9 }, (_, i) => [`a${i}`, `a${i + 1}`, 'x'])];
  const { json } = await upload('dry-run&filename=e.csv&columns=source,target,skip', { body: rows.join('\n') });
  const shown = [['from', 'to', `${'x'.repeat(60)}…`], ...rows.slice(1, 7)];
  expect(json.tables).toEqual([
    { name: 'e.csv', rows: shown, hasHeader: true, roles: ['source', 'target', 'not read'] },
  ]);

  const bare = await upload('dry-run&filename=e.txt', { body: '1 2 3\n2 3 1\n3 1 2\n' });
  expect([bare.status, bare.json.errors[0].extensions.tables]).toEqual([
    400,
    [{ name: 'e.txt', rows: ['123', '231', '312'].map((row) => [...row]), hasHeader: false, roles: [] }],
  ]);
});

test('each fault of a request is named', async () => {
  const file = ['file', 'a.csv', TRIANGLE];
  const whole = await form(file);
  const people = ['attributes', 'p.csv', 'key,age\na,1\n'];
  for (const [parameters, options, message] of [
    ['', whole, 'Name the graph in the URL'],
    ['graph=g&dryrun', whole, 'There is no option "dryrun". Did you mean "dry-run"?'],
    ['graph=g&siblings=true', whole, 'There is no option "siblings".'],
    ['graph=g&graph=h', whole, '`graph` can be given only once.'],
    ['graph=g&replace=perhaps', whole, '`replace` takes true or false, not "perhaps".'],
    ['graph=g&filename=a.csv', whole, '`filename` is for a raw body.'],
    ['graph=g', await form(people), 'The form has no part named "file".'],
    ['graph=g', await form(file, people, people, file), 'The form\'s part "attributes" is not expected.'],
    ['graph=g', await form(['files', 'a.csv', TRIANGLE], file), 'The form\'s part "files" is not expected.'],
    ['graph=g', await form(file, ['replace', null, 'true']), 'Options go in the URL.'],
    ['graph=g', { ...whole, body: whole.body.subarray(0, -60) }, 'The form cannot be read: Unexpected end of form.'],
    ['graph=g', { ...whole, headers: { 'content-type': 'multipart/form-data' } }, 'Boundary not found'],
    ['dry-run&filename=empty.csv', { body: '' }, 'empty.csv'],
  ]) {
    expect((await upload(parameters, options)).refusal).toEqual({
      status: 400,
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
  }
});

test('an upload past its limits is refused by name', async () => {
  const large = { body: rows(3 * 2 ** 19) };
  const halves = await form(...['a', 'b', 'c'].map((name) => ['file', name, rows(2 ** 19)]));
  const empties = await form(...Array(300).fill(['file', 'a', '']));
  for (const options of [large, chunked(large), chunked(halves), empties]) {
    expect((await upload('graph=large', options)).refusal).toEqual({
      status: 413,
      code: 'LIMIT_EXCEEDED',
      message: 'The upload is too large, and the limit is 1 MB (FIRMTRUSS_MAX_UPLOAD_MB).',
    });
  }
  expect((await upload('dry-run', { body: gzipSync(rows(3 * 2 ** 20)) })).refusal).toMatchObject({
    status: 413,
    message: expect.stringContaining('FIRMTRUSS_MAX_UNPACKED_MB'),
  });
  expect((await upload('dry-run&max-bytes=1G', large)).refusal.message).toContain('FIRMTRUSS_MAX_UNPACKED_MB');
});

test.each(['raw', 'form'])('a %s upload that breaks off takes room until then, and imports nothing', async (kind) => {
  const content = rows(700_000);
  const { headers, body } = kind === 'raw' ? { body: content } : await form(['file', 'a.csv', content]);
  const broken = request(`${stack.url}/import?graph=broken`, { method: 'POST', headers }).on('error', () => {});
  broken.write(body.slice(0, -1000));
  const size = (folder) => readdirSync(folder).reduce((sum, f) => sum + readFileSync(join(folder, f)).length, 0);
  await eventually(() => readdirSync(temporary).some((folder) => size(join(temporary, folder)) > 600_000));
  expect((await upload('dry-run', { body: content })).refusal.message).toMatch(/^Try again later/);
  broken.destroy();
  await eventually(() => readdirSync(temporary).length === 0, 10);
  expect((await upload('dry-run', { body: content })).status).toBe(200);
  expect((await stack.ask('{ jobs(graph: "broken") { id } }')).jobs).toEqual([]);
});

test("other tools' files are understood as on the command line", async () => {
  for (const one of fieldCases) {
    const parts = fieldFiles([one]).map(({ name, content }) => [
      name === one.attributes ? 'attributes' : 'file',
      name,
      content,
    ]);
    const { json, refusal } = await upload(`dry-run&${new URLSearchParams(one.flags)}`, await form(...parts));
    if (one.refusal) expect(refusal.message, one.folder).toContain(one.refusal);
    else expect(json.report && countsOf(json.report), one.folder).toEqual(one.counts);
  }
});

test('an archive becomes a graph', async () => {
  const [{ name, content }] = fieldFiles(fieldCases.filter(({ folder }) => folder === 'zip-comune'));
  expect(await imported(`graph=zipped&filename=${name}`, { body: content })).toMatchObject({ status: 'SUCCEEDED' });
  expect(await stack.graph('zipped', 'edgeCount vertex(key: "abel") { name }')).toEqual({
    edgeCount: 15,
    vertex: { name: 'abel' },
  });
});

test('a key that is a name leads to its vertex, far into the graph', async () => {
  const nodes = Array.from({ length: 1500 }, (_, i) => `<node id="n${i}"><data key="name">Person ${i}</data></node>`);
  const body = `<graphml><key id="name" for="node"/>${nodes.join('')}<edge source="n0" target="n1"/></graphml>`;
  await imported('graph=named&index=false', { body });
  const { message } = await stack.graphError(
    'named',
    'community(query: ["Person 1499"], k: 2, lambda: 1) { community { vertexCount } }',
  );
  expect(message).toContain('The vertex of that name has the key "n1499".');
});
