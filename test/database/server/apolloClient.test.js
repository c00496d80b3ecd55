// Apollo Client, with its cache as it comes.
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { buildSchema, getNamedType, isObjectType } from 'graphql';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { clique } from '../../support/graphs.js';
import { link } from '../../support/linkedModels.js';
import { schemaText } from '../../support/releases.js';
import { eventually, USER_ERRORS } from '../../support/stack.js';
import { freshDatabase } from '../../support/storedGraph.js';

const db = freshDatabase();
const schema = buildSchema(schemaText(new URL('../../..', import.meta.url).pathname));
const INPUT = '{ name: "p", label: "P", keyProperty: "id", layers: [{ types: ["IN"], through: "Club" }] }';

beforeAll(async () => {
  await db.other.run(
    `CREATE (club:Club {opened: date()}) WITH club UNWIND ['a', 'b', 'c'] AS id CREATE (:P {id: id})-[:IN]->(club)
     WITH DISTINCT club CREATE (:P)`,
  );
  await link(db.stack, { name: 'club', label: 'P', keyProperty: 'id', layers: [{ types: ['IN'], through: 'Club' }] });
  const { id } = (await db.stack.graph('club', 'group(query: ["a"]) { id }')).group;
  await db.stack.mutate(`mutation ($id: ID!) { communitySave(id: $id, name: "all") { ${USER_ERRORS} } }`, { id });
});
afterEach(() => vi.restoreAllMocks());

function apollo() {
  const counted = vi.fn(fetch);
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const client = new ApolloClient({
    cache: new InMemoryCache(),
    link: new HttpLink({ uri: `${db.stack.url}/graphql`, fetch: counted }),
  });
  return { client, warn, requests: () => counted.mock.calls.length };
}

/** Every object that a query can reach, with `id` and one other field: `a` in the first query, and `b` in the second. */
const TEMPLATE = `{
  viewer { id a:tokenName b:graphNames }
  database { id
    labels { id a:name b:nodeCount properties { id a:name b:types } }
    relationshipTypes { id a:name b:from }
    ways(labels: ["P"]) { id a:from b:seen hops { id a:type b:label } }
    preview(input: ${INPUT}) { id a:vertexCount b:linkCount crowded { id a:layer b:properties } }
  }
  graph(name: "club") { id a:name b:label
    index { id a:status b:storage } layers { id a:name b:edgeCount } leftOut { id a:reason b:count }
    dateProperties { id a:property b:earliest }
    vertices { id a:totalCount pageInfo { id a:hasNextPage b:endCursor } edges { id a:cursor node { id a:key b:name } } }
    link(from: "a", to: "b") { id a:layers evidence { id a:layer b:properties } skyline { id a:k b:lambda } }
    found: community(query: ["a"]) { id stats { id a:readMs b:computeMs }
      community { id a:k b:lambda
        compare(keys: ["a"]) { id a:f1 b:recall } explain(key: "a") { id a:verdict b:message }
        links { id b:totalCount edges { id a:cursor node { id b:layers } } }
      }
    }
    communities(searches: [{ query: ["a"], k: 9 }, { query: ["b"], k: 8 }]) { id reason { id a:code b:message } }
    group(query: ["a"]) { id a:vertexCount members { id b:totalCount edges { id a:affinity b:inCore } } }
    topCommunities { id a:totalCount edges { id b:cursor node { id a:score b:vertexKeys } } }
    savedCommunities { id a:totalCount edges { id b:cursor node { id a:name b:joined } } }
    slice(merge: [{ name: "other", layers: ["IN"] }]) { id a:edgeCount layers { id a:name b:edgeCount } }
  }
}`;
const without = (side) => TEMPLATE.replace(new RegExp(` ${side}:\\w+`, 'g'), '').replace(/ [ab]:/g, ' ');

function typeNames(value, names = new Set()) {
  if (value?.__typename) names.add(value.__typename);
  if (typeof value === 'object') for (const inner of Object.values(value ?? {})) typeNames(inner, names);
  return names;
}

test('two queries that select different fields of every type are each sent once, and both stay in the cache', async () => {
  const { client, warn, requests } = apollo();
  const queries = [without('b'), without('a')].map((text) => gql(text));
  const results = [];
  for (const query of queries) results.push((await client.query({ query })).data);
  for (const [i, query] of queries.entries()) expect((await client.query({ query })).data).toEqual(results[i]);
  expect([requests(), warn.mock.calls]).toEqual([2, []]);

  const reachable = new Set([schema.getQueryType()]);
  for (const type of reachable)
    for (const field of Object.values(type.getFields()))
      reachable.add([getNamedType(field.type)].find(isObjectType) ?? type);
  const untried = [...reachable].map(({ name }) => name).filter((name) => !typeNames(results).has(name));
  expect(untried.sort()).toEqual(['Job', 'Query']);
});

test('without the ids, the second query does push the first out', async () => {
  const { client, requests } = apollo();
  const [status, storage] = ['status', 'storage'].map((field) =>
    gql(`{ graph(name: "club") { id index { ${field} } } }`),
  );
  for (const query of [status, storage, status]) await client.query({ query });
  expect(requests()).toBe(3);
});

test('a watched query takes on what another fetches after an edit, and no item gets the fields of another', async () => {
  await db.stack.createGraph('made', clique([...'bcd'], ['x']), { index: false });
  const { client } = apollo();
  const ask = (fields) =>
    gql(`{ graph(name: "made") { id vertex(key: "d") { id links { id nodes { id ${fields} } } } } }`);
  const seen = [];
  const watching = client.watchQuery({ query: ask('to { id key } layers') }).subscribe(({ data }) => {
    if (data) seen.push(data.graph.vertex.links.nodes.map(({ to, layers }) => `${to.key} ${layers}`).join());
  });
  await eventually(() => seen.length > 0);
  await db.stack.addEdges('made', [['a', 'd', 'y']]);
  await client.query({ query: ask('layers'), fetchPolicy: 'network-only' });
  await eventually(() => seen.at(-1).startsWith('a'));
  watching.unsubscribe();
  expect([...new Set(seen)]).toEqual(['b x,c x', 'a y,b x,c x']);
});
