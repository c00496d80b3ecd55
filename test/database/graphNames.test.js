import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { send } from '../support/http.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const other = otherProgram(inject('neo4j'));
let stack;

beforeAll(async () => {
  await other.wipe();
  stack = await startStack(inject('neo4j'));
  await stack.createGraph('café 2', [['a', 'b', 'x']], { index: false });
});
afterAll(() => Promise.all([stack.close(), other.close()]));

const upload = (graph, more = '') =>
  send(`${stack.url}/import?${new URLSearchParams({ graph })}${more}`, { body: 'source,target\na,b\nb,c\n' });

test.each([
  ...[' ', '\t\n', '\u200b', '\u00a0\u3164'].map((name) => [name, 'is blank.']),
  ...['café 2 ', ' café 2', 'café  2', 'café\u00a02', 'cafe\u0301 2', 'ca\u200bfé 2'].map((name) => [
    name,
    'would look the same as that of the graph "café 2".',
  ]),
])('no new graph can be called %j', async (name, why) => {
  const input = { name, label: 'Café2', keyProperty: 'key', layers: [{ types: ['x'] }] };
  const { graphCreate, graphLink } = await stack.ask(
    `mutation ($name: String!, $input: GraphLinkInput!) {
      graphCreate(name: $name) { ${USER_ERRORS} } graphLink(input: $input) { ${USER_ERRORS} }
    }`,
    { name, input },
  );
  const refusals = [graphCreate.userErrors[0], graphLink.userErrors[0], (await upload(name, '&replace')).refusal];
  expect(refusals.map((refusal) => refusal?.message)).toEqual(Array(3).fill(expect.stringContaining(why)));
});

test('a graph that has such a name already can be used, replaced and deleted', async () => {
  await other.run(`MATCH (graph:_FirmTrussGraph) SET graph.name = ' ', graph.revision = 'renamed',
    graph.definition = replace(graph.definition, '"café 2"', '" "')`);
  await stack.addEdges(' ', [['c', 'd', 'x']]);
  expect(await stack.graph(' ', 'vertexCount')).toEqual({ vertexCount: 4 });
  await stack.jobEnd((await upload(' ', '&replace')).json.job.id);
  expect(await stack.graph(' ', 'vertexCount')).toEqual({ vertexCount: 3 });
  await stack.mutate(`mutation { graphDelete(name: " ") { ${USER_ERRORS} } }`);
  expect(await stack.ask('{ graphs { name } }')).toEqual({ graphs: [] });
});
