// Batches that Neo4j refuses, clean-up tasks that fail, and what stands between firmtruss and a user's own schema.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { createLog } from '../../dist/app/server/log.js';
import { startServer } from '../../dist/app/server/server.js';
import { Service } from '../../dist/src/service/service.js';
import { boltTap } from '../support/boltTap.js';
import { firmtruss } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { client, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, settled } from '../support/storedGraph.js';

const EDGES = clique([...'abcdefghijklmnopqrst'], ['work', 'lunch']);
const [file, twins] = writeFiles({
  'edges.csv': ['source,target,layer', ...EDGES].join('\n'),
  'twins.csv': 'id,name\na,Sam\nb,Sam\n',
}).map(({ path }) => path);
const NO_MEMORY = { code: 'Neo.TransientError.General.MemoryPoolOutOfMemoryError' };
const NO_RIGHT = {
  code: 'Neo.ClientError.Security.Forbidden',
  message:
    "Schema operation 'create_constraint' on database 'neo4j' is not allowed for user 'x' with roles [publisher].",
};

const db = freshDatabase();
const logged = [];
let tap;
let stack;
beforeAll(async () => {
  tap = await boltTap(db.connection);
  const service = new Service(tap.connection, { checkIntervalSeconds: 0 });
  const log = createLog({}, { write: (line) => logged.push(JSON.parse(line)) });
  const server = await startServer(service, { PORT: '0' }, { log });
  stack = { ...client(server.url), service, server };
});
afterEach(() => {
  tap.onRequest = undefined;
  logged.length = 0;
});
afterAll(async () => {
  await stack.server.close();
  await stack.service.close();
  await tap.close();
});

const count = async (pattern) => (await db.other.run(`MATCH ${pattern} RETURN 1`)).length;
const load = (name, options) => importFiles(stack, name, [file], { index: false, ...options });
const remove = (name) => stack.mutate(`mutation { graphDelete(name: "${name}") { ${USER_ERRORS} } }`);
const link = (name, label) =>
  stack.mutate(
    `mutation { graphLink(input: { name: "${name}", label: "${label}", keyProperty: "key", layers: [{ types: ["work"] }] }) { ${USER_ERRORS} } }`,
  );
async function metrics() {
  const text = await (await fetch(`${stack.url}/metrics`)).text();
  const metric = (name) => Number(new RegExp(`^firmtruss_${name} (.*)`, 'm').exec(text)[1]);
  return { failures: metric('cleanup_failures_total'), failing: metric('cleanups_failing') };
}

test('every kind of batch shrinks until Neo4j has the memory for it', async () => {
  const refused = new Set();
  const kinds = ['CREATE (vertex', 'CREATE (from)', 'row[2]', 'SET vertex:', 'DELETE relationship', 'REMOVE node.'];
  tap.onRequest = ({ type, transaction }) => {
    const kind = type === 'COMMIT' && kinds.find((text) => transaction.includes(text));
    // Rows of over 127 bytes, or a limit that takes more than a byte to write.
    const large = /\x84rows(\xd4|\xd5|[\x96-\x9f]|.{1,12}\xd5)|(\x84size|\x8drelationships)[\xc9\xca]/s.test(
      transaction,
    );
    return kind && large && refused.add(kind) && NO_MEMORY;
  };
  await load('tight');
  await stack.buildIndex('tight');
  await expectStoredIndex(db, 'tight', EDGES);
  expect([await count('(:Tight)'), await count('(:Tight)-->()')]).toEqual([20, EDGES.length]);
  await link('over', 'Tight');
  await stack.buildIndex('over');
  await remove('over');
  await remove('tight');
  expect([await count('()'), logged]).toEqual([0, []]);
  expect([...refused].sort()).toEqual(kinds.sort());
});

test('a task that fails holds up no other, is logged once and counted each time, and ends when it can', async () => {
  for (const name of ['stuck', 'next']) await load(name);
  const { id } = await stack.graph('stuck', 'id');
  tap.onRequest = ({ text }) => text.includes('DELETE relationship') && text.includes(id) && NO_MEMORY;
  await remove('stuck');
  await load('next', { replace: true });
  expect([await count('(:Stuck)'), await count('(:Next)')]).toEqual([20, 20]);
  // As a killed server leaves it, behind the one that fails.
  await db.other.run(
    `CREATE (:_FirmTruss_left), (:_FirmTrussChore {id: 'left', format: 1, created: timestamp(), plan: $plan})`,
    { plan: JSON.stringify({ kind: 'deleteNodes', label: '_FirmTruss_left' }) },
  );
  await stack.service.tidy();
  await remove('next');
  expect([await count('(:_FirmTruss_left)'), await count('(:Next)')]).toEqual([0, 0]);
  expect(logged).toMatchObject([
    {
      level: 'warn',
      msg: `Removing the nodes and the constraint "_FirmTruss_${id}" failed, and will be tried again. Neo4j ran out of memory for this. Ask for less at once, or give Neo4j a larger heap.`,
    },
  ]);
  expect(await metrics()).toEqual({ failures: 2, failing: 1 });
  tap.onRequest = undefined;
  await stack.service.tidy();
  expect([await count('()'), await metrics()]).toEqual([0, { failures: 2, failing: 0 }]);
});

test('a user who may not change the schema is told so, and leaves no task', async () => {
  await db.other.run("CREATE (:Own {key: 'a'})-[:work]->(:Own {key: 'b'})");
  tap.onRequest = ({ text }) => /(CREATE|DROP) (RANGE )?(CONSTRAINT|INDEX)/.test(text) && NO_RIGHT;
  await expect(load('denied')).rejects.toThrow('as the role `architect` may');
  await expect(link('own', 'Own')).rejects.toThrow('FORBIDDEN');
  await db.other.run('CREATE INDEX mine FOR (n:Own) ON (n.key)');
  await link('own', 'Own');
  await remove('own');
  expect([await count('(:_FirmTrussChore)'), logged]).toEqual([0, []]);
  await db.other.run('DROP INDEX mine');
});

test("a replace that a user's constraint would leave without its label needs force", async () => {
  await load('strict');
  await db.other.run('CREATE CONSTRAINT names FOR (n:Strict) REQUIRE n.name IS UNIQUE');
  await db.other.run('CREATE CONSTRAINT keys FOR (n:Strict) REQUIRE n.key IS UNIQUE');
  await load('strict', { replace: true });
  const { id } = await stack.graph('strict', 'id');
  await expect(load('strict', { replace: true, attributes: twins })).rejects.toMatchObject({
    code: 'IN_USE',
    message: expect.stringContaining('Your constraint "names" on "Strict" nodes forbids the new vertex "a".'),
  });
  expect([await stack.graph('strict', 'id'), await count('(:Strict)')]).toEqual([{ id }, 20]);

  const args = ['import', 'strict', file, twins, '--replace', '--force', '--no-index'];
  const { code, stderr } = await firmtruss(db.connection, args).ended;
  expect([code, stderr]).toEqual([0, expect.stringContaining('nodes the label "Strict" failed')]);
  await db.other.run('DROP CONSTRAINT names');
  await stack.service.tidy();
  expect(await count('(:Strict)')).toBe(20);
});

test("lookup-index --drop makes way for a user's constraint, which then serves and stays", async () => {
  const run = (...args) => firmtruss(db.connection, ['lookup-index', 'own', ...args]).ended;
  const constrain = () => db.other.run('CREATE CONSTRAINT own FOR (n:Own) REQUIRE n.key IS UNIQUE');
  await link('own', 'Own');
  await expect(constrain()).rejects.toThrow('until the index has been dropped');
  expect(await run('--drop')).toMatchObject({ code: 0, stdout: expect.stringContaining('has no index') });
  await constrain();
  expect(await run('--create')).toMatchObject({ code: 0, stdout: expect.stringContaining('your index "own"') });
  await settled(stack, 'own');
  await remove('own');
  expect(
    await db.other.run("SHOW INDEXES YIELD name, labelsOrTypes WHERE labelsOrTypes = ['Own'] RETURN name"),
  ).toEqual([{ name: 'own' }]);
});

test('counts beyond 2³¹ stop at the largest Int, and are whole in the fields beside them', async () => {
  await db.other.run("CREATE (:Own {key: 'c'})-[:work]->(:Other)");
  const same = (from, to) => [from, to.padEnd(from.length)];
  const swaps = [same('count(element)', 'max(5e9)'), same('count(*)', 'max(5e9)')];
  tap.onRequest = ({ text }) => ({ text: swaps.reduce((changed, swap) => changed.replace(...swap), text) });
  const input = '{ name: "x", label: "Own", keyProperty: "key", layers: [{ types: ["work"] }] }';
  const { database } = await stack.ask(`{ database {
    labels { nodeCount exactNodeCount }
    relationshipTypes { relationshipCount exactRelationshipCount }
    preview(input: ${input}) { vertexCount exactVertexCount leftOut { count exactCount } }
  } }`);
  const most = 2 ** 31 - 1;
  expect([database.labels[0], database.relationshipTypes[0], database.preview]).toEqual([
    { nodeCount: most, exactNodeCount: 5e9 },
    { relationshipCount: most, exactRelationshipCount: 5e9 },
    { vertexCount: most, exactVertexCount: 5e9, leftOut: [{ count: most, exactCount: 5e9 }] },
  ]);
});
