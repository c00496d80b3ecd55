import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { readLimits } from '../../../dist/app/settings.js';
import { Cache } from '../../../dist/src/runtime/cache.js';
import { runTask } from '../../../dist/src/service/threads/tasks.js';
import { holdSearches, importExample, send, stackForTest } from '../../support/http.js';
import { eventually, otherProgram, startStack } from '../../support/stack.js';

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

const stackWith = (env) => stackForTest(connection, { env, limits: readLimits(env) });
const inExample = (fields) => `{ graph(name: "example") { ${fields} } }`;
const search = (more = '', key = 'mira') =>
  `community(query: ["${key}"], k: 4, lambda: 2 ${more}) { community { vertexCount } }`;
const ATTRIBUTED = 'attributedCommunity(query: ["mira"], k: 4, lambda: 2) { community { vertexCount } }';
const aliases = (count) => Array.from({ length: count }, (_, i) => `a${i}: name`).join(' ');
const batch = (count) => `communities(searches: [${'{ query: ["mira"] }'.repeat(count)}]) { community { k } }`;
const page = (first) => `vertices(first: ${first}) { nodes { key } }`;

test.each([
  ['FIRMTRUSS_MAX_QUERY_KB', 1, 'name', `name ${' '.repeat(1024)}`],
  ['FIRMTRUSS_MAX_DEPTH', 3, 'index { status }', '... on Graph { index { job { id } } }'],
  ['FIRMTRUSS_MAX_ALIASES', 2, aliases(2), aliases(3)],
  ['FIRMTRUSS_MAX_FIELDS', 3, 'name name', 'name name name'],
  ['FIRMTRUSS_MAX_COST', 22, page(10), page(11)],
  ['FIRMTRUSS_MAX_PAGE_SIZE', 10, page(10), page(2e9)],
  ['FIRMTRUSS_MAX_QUERY_VERTICES', 1, search(), search('', 'mira", "kofi')],
  ['FIRMTRUSS_MAX_BATCH', 2, batch(2), batch(3)],
  ['FIRMTRUSS_MAX_VERTICES_READ', 30, search('', 'quentin'), search('algorithm: GLOBAL')],
  ['FIRMTRUSS_MAX_SEARCH_MB', 0.002, search('', 'quentin'), search('algorithm: GLOBAL')],
  ['FIRMTRUSS_MAX_ATTRIBUTED_WORK', 100, search(), ATTRIBUTED],
])('%s=%d allows one query, and refuses another by name', async (setting, value, within, past) => {
  const limited = await stackWith({ [setting]: String(value) });
  expect(await limited.graphError('example', past)).toEqual({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining(setting),
  });
  expect(await limited.graphError('example', within)).toBeUndefined();
});

test('a body past its limit is refused by name', async () => {
  const { url } = await stackWith({ FIRMTRUSS_MAX_BODY_MB: '1' });
  const padded = (bytes) => send(`${url}/graphql`, { query: '{ __typename }', variables: { x: 'x'.repeat(bytes) } });
  expect((await padded(2 ** 20 - 100)).status).toBe(200);
  expect((await padded(2 ** 20)).refusal).toEqual({
    status: 413,
    code: 'LIMIT_EXCEEDED',
    message: "The request's body is too large, and the limit is 1 MB (FIRMTRUSS_MAX_BODY_MB).",
  });
});

test('a search past its time is stopped, by name', async () => {
  const limited = await stackWith({ FIRMTRUSS_TIMEOUT_SECONDS: '1' });
  await eventually(async () => !(await limited.graphError('example', 'name')));
  const { held } = holdSearches(limited);
  expect(await limited.graphError('example', search())).toEqual({
    code: 'TIMEOUT',
    message: 'This took longer than the limit of 1 s (FIRMTRUSS_TIMEOUT_SECONDS).',
  });
  expect(held[0].signal.aborted).toBe(true);
});

test('the wait for the same search of another client counts as time', async () => {
  const own = await stackForTest(connection);
  const version = await own.service.graph('example');
  const mira = () => own.service.searches.search(version, { kind: 'CLOSEST', query: ['mira'] });
  const { held, release } = holdSearches(own);
  const first = mira();
  await eventually(() => held.length === 1);
  own.service.limits.timeoutSeconds = 0.01;
  await expect(mira()).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect(held.map(({ signal }) => signal.aborted)).toEqual([false]);
  release();
  expect((await first).answer).not.toBeNull();
});

test('a search that would wait behind too many is refused by name', async () => {
  const limited = await stackWith({ FIRMTRUSS_WORKERS: '1', FIRMTRUSS_MAX_WAITING: '1' });
  const { held, release } = holdSearches(limited, { large: true });
  const errors = Promise.all(['mira', 'kofi', 'bram'].map((key) => limited.graphError('example', search('', key))));
  await eventually(() => held.length === 3);
  release();
  expect((await errors).filter(Boolean)).toEqual([
    { code: 'LIMIT_EXCEEDED', message: expect.stringContaining('FIRMTRUSS_MAX_WAITING') },
  ]);
});

describe('the size and cost of a query', () => {
  const messageOf = async (server, query, variables) => (await server.request(query, variables)).errors?.[0].message;

  test('pages multiply, through fragments, variables and defaults', async () => {
    const limited = await stackWith({ FIRMTRUSS_MAX_COST: '1' });
    const cost = async (...asked) => Number(/costs (\d+)/.exec(await messageOf(limited, ...asked))[1]);
    const nested = `query ($n: Int = 7, $m: Int) { graph(name: "example") { vertices(first: $n) { totalCount nodes { ...V } } } }
      fragment V on Vertex { links(first: $m) { edges { cursor } } }`;
    const expected = (n, m) => 3 + n * (2 + m * 2);
    expect(await cost(nested, { n: 3, m: 5 })).toBe(expected(3, 5));
    expect(await cost(nested, { n: 30, m: 500 })).toBe(expected(30, 500));
    expect(await cost(nested, {})).toBe(expected(7, 50));
    expect(await cost(nested, { n: null, m: -9 })).toBe(expected(50, 0));
    const searches = 'query ($s: [SearchInput!]!) { graphs { communities(searches: $s) { community { k } } } }';
    expect(await cost(searches, { s: Array(4).fill({ query: ['a'] }) })).toBe(1 + 4 * 1002);
    expect(await cost(inExample(batch(3)))).toBe(1 + 3 * 1002);
  });

  test('the defaults fit introspection, the largest pages and a full batch', async () => {
    const links = 'links(first: 10000) { nodes { from { key } to { key } layers skyline { k lambda } } }';
    const vertices = 'vertices(first: 10000) { nodes { key name properties skyline { k lambda } } }';
    const members = 'community { vertices(first: 500) { nodes { key name } } diameter }';
    for (const query of [
      getIntrospectionQuery({ inputValueDeprecation: true, schemaDescription: true }),
      inExample(`community(query: ["mira"]) { community { ${vertices} ${links} diameter homophily } }`),
      inExample(`communities(searches: [${'{ query: ["mira"] }'.repeat(200)}]) { ${members} }`),
    ]) {
      expect(await messageOf(stack, query)).toBeUndefined();
    }
  });

  test('the defaults refuse what only looks small', async () => {
    const doubling = Array.from({ length: 60 }, (_, i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);
    const fragments = `${doubling.join(' ')} fragment F60 on Query { __typename }`;
    expect(await messageOf(stack, `{ ...F0 } ${fragments}`)).toContain('FIRMTRUSS_MAX_FIELDS');
    expect(await messageOf(stack, `{ __typename } ${fragments}`)).toContain('FIRMTRUSS_MAX_FIELDS');
    expect(await messageOf(stack, `${'{ a '.repeat(50_000)}${'}'.repeat(50_000)}`)).toContain('FIRMTRUSS_MAX_DEPTH');
    const square = inExample('vertices(first: 5000) { nodes { links(first: 5000) { nodes { layers } } } }');
    expect(await messageOf(stack, square)).toContain('FIRMTRUSS_MAX_COST');
    const url = `${stack.url}/graphql?query=${encodeURIComponent(inExample(aliases(251)))}`;
    const { refusal } = await send(url, { headers: { 'content-type': 'application/json' } });
    expect(refusal.message).toContain('FIRMTRUSS_MAX_ALIASES');
  });
});

describe.each([
  ...['GLOBAL', 'LOCAL', 'INDEXED_GLOBAL', 'INDEXED_LOCAL'].map((name) => [name, search(`algorithm: ${name}`)]),
  ['AFTCS', ATTRIBUTED],
])('%s', (_, fields) => {
  test('is cancelled when its client disconnects', async () => {
    const own = await stackForTest(connection);
    const { held, release } = holdSearches(own);
    const client = new AbortController();
    own.request(inExample(fields), {}, { signal: client.signal }).catch(() => {});
    const { signal, task } = await eventually(() => held[0]);
    expect(signal.aborted).toBe(false);
    client.abort();
    await eventually(() => signal.aborted);
    release();
    await expect(task).rejects.toMatchObject({ code: 'CANCELLED', message: 'The client has gone.' });
  });

  test('stops wherever in its work it is cancelled, also on a worker', async () => {
    const own = await stackForTest(connection);
    const { held, release } = holdSearches(own);
    release();
    await own.graph('example', fields);
    const [{ input }] = held;
    const cancelled = new Error('Cancelled.');
    async function runUntil(last) {
      let checks = 0;
      const spend = () => {
        if (++checks >= last) throw cancelled;
      };
      const { store, limits } = own.service.runner;
      const context = { store, limits, cache: new Cache(0), monitor: { spend, progress() {} }, main: true };
      const error = await runTask(context, 'attempt', input).then(
        () => null,
        (thrown) => thrown,
      );
      return { checks, error };
    }
    const { checks, error } = await runUntil(Infinity);
    expect([checks > 3, error]).toEqual([true, null]);
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      const last = Math.max(1, Math.round(share * checks));
      expect(await runUntil(last)).toEqual({ checks: last, error: cancelled });
    }

    const controller = new AbortController();
    const { runner } = stack.service;
    const task = runner.withDeadline(controller.signal, (_, end) => runner.workers.run('attempt', input, end));
    controller.abort(cancelled);
    await expect(task).rejects.toBe(cancelled);
  });
});

describe('a server that is closing', () => {
  async function closingDuringSearch(env) {
    const own = await startStack(connection, { env });
    const { held, release } = holdSearches(own);
    const answer = own.graph('example', search());
    answer.catch(() => {});
    await eventually(() => held.length > 0);
    return { own, answer, release, signal: held[0].signal, closed: own.close() };
  }

  test('takes no new request, and answers those under way', async () => {
    const { own, answer, release, closed } = await closingDuringSearch();
    await expect(send(`${own.url}/readyz`)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
    release();
    expect(await answer).toEqual({ community: { community: { vertexCount: 13 } } });
    await closed;
  });

  test('cancels them after FIRMTRUSS_DRAIN_SECONDS', async () => {
    const { answer, signal, closed } = await closingDuringSearch({ FIRMTRUSS_DRAIN_SECONDS: '0.05' });
    await closed;
    await expect(answer).rejects.toThrow('fetch failed');
    await eventually(() => signal.aborted, 5);
  });
});
