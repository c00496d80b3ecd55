import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { otherProgram, startStack } from '../support/stack.js';

const other = otherProgram(inject('neo4j'));
let stack;

beforeAll(async () => {
  await other.wipe();
  stack = await startStack(inject('neo4j'));
  // A made-up shop and a made-up school, which both use HAS.
  await other.run(`
    CREATE (a:Customer), (b:Customer), (tea:Product:Ware), (a)-[:REFERRED]->(b), (a)-[:BLOCKED]->(a),
      (a)-[:HAS]->(:Order)-[:HAS]->(tea), (b)-[:HAS]->(:Order)-[:HAS]->(tea),
      (a)-[:OWNS]->(:Account)-[:PAID]->(:Account)<-[:OWNS]-(b),
      (a)-[:WROTE]->(:Review)<-[:LIKED]-(b), (a)-[:HAS]->(:Phone),
      (class:Class), (:Pupil)-[:HAS]->(class), (:Pupil)-[:HAS]->(class), (:Teacher)-[:TEACHES]->(class)`);
  await other.run('UNWIND range(1, 1001) AS i CREATE (:Driver)-[:DRIVES]->(:Car)');
});
afterAll(() => Promise.all([stack.close(), other.close()]));

async function waysOf(...labels) {
  const query = 'query ($labels: [String!]!) { database { ways(labels: $labels) { from hops { type label } seen } } }';
  const { ways } = (await stack.ask(query, { labels })).database;
  return ways.map(({ from, hops, seen }) => [from, ...hops.flatMap(Object.values)].join(' ') + (seen ? '' : '?'));
}

test('lists each way that joins two nodes once, and none that the schema merely allows', async () => {
  expect(await waysOf('Customer')).toEqual([
    'Customer REFERRED Customer',
    'Customer LIKED Review WROTE Customer',
    'Customer OWNS Account PAID Account OWNS Customer',
    'Customer HAS Order HAS Product HAS Order HAS Customer',
  ]);
  expect(await waysOf('Pupil')).toEqual(['Pupil HAS Class HAS Pupil']);
  expect(await waysOf('Teacher')).toEqual([]);
  expect(await waysOf('Nobody')).toEqual([]);
});

test('joins the nodes of several labels', async () => {
  expect(await waysOf('Pupil', 'Teacher')).toEqual(['Pupil HAS Class HAS Pupil', 'Pupil HAS Class TEACHES Teacher']);
});

test('says where its sample is too small to rule a way out', async () => {
  expect(await waysOf('Driver')).toEqual(['Driver DRIVES Car DRIVES Driver?']);
});

test('describes only the types that are asked for', async () => {
  const { database } = await stack.ask('{ database { relationshipTypes(names: ["PAID", "NONE"]) { name to } } }');
  expect(database.relationshipTypes).toEqual([{ name: 'PAID', to: ['Account'] }]);
});
