// bench/longStrings.js times these. An error that quotes little is one that did little work on the string.
import { expect, test } from 'vitest';
import { send } from '../../support/http.js';
import { USER_ERRORS } from '../../support/stack.js';
import { freshDatabase } from '../../support/storedGraph.js';

const db = freshDatabase();
const LONG = 'x'.repeat(1_000_000);
const search = (type, name) =>
  `query ($v: ${type}) { graph(name: "g") { community(query: ["a"], ${name}: $v) { community { k } } } }`;
const EDGES = 'mutation ($v: [EdgeInput!]!) { edgesAdd(graph: "g", edges: $v) { changed } }';

test.each([
  ['Int cannot represent', { query: search('Int', 'k'), variables: { v: LONG } }],
  ['does not exist in "Distance"', { query: search('Distance', 'distance'), variables: { v: LONG } }],
  ['Field "to" of required type', { query: EDGES, variables: { v: [{ from: LONG }] } }],
  ['is not defined by type', { query: EDGES, variables: { v: [{ from: 'a', to: 'b', layer: 'c', [LONG]: 1 }] } }],
  ['Unknown operation named', { query: '{ __typename }', operationName: LONG }],
])('a long string gets a short error: %s', async (cause, content) => {
  const request = { headers: { 'content-type': 'application/json' }, body: JSON.stringify(content) };
  const { refusal, text } = await send(`${db.stack.url}/graphql`, request);
  const code = content.variables ? 'BAD_USER_INPUT' : 'OPERATION_RESOLUTION_FAILURE';
  expect(refusal).toEqual({ status: 400, code, message: expect.stringContaining(cause) });
  expect(text.length).toBeLessThan(11_000);
});

test('a long string where one may stand arrives whole', async () => {
  await db.stack.mutate(`mutation { graphCreate(name: "g") { ${USER_ERRORS} } }`);
  await db.stack.mutate(`mutation ($v: [VertexInput!]!) { verticesSet(graph: "g", vertices: $v) { ${USER_ERRORS} } }`, {
    v: [{ key: 'a', properties: { note: LONG } }],
  });
  expect(await db.other.run("MATCH (n {key: 'a'}) RETURN size(n.note) AS size")).toEqual([{ size: 1_000_000n }]);
});
