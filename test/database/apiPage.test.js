// The examples in the README and in the pages on the API and on storage, run on the example graph.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { importFiles } from '../support/importFiles.js';
import { freshDatabase } from '../support/storedGraph.js';

const file = (path) => new URL(`../../${path}`, import.meta.url).pathname;
const blocks = (page, language) =>
  [...readFileSync(file(page), 'utf8').matchAll(/```(\w+)\n(.*?)```/gs)].flatMap(([, name, code]) =>
    name === language ? [code] : [],
  );

const db = freshDatabase();
beforeAll(() =>
  importFiles(db.stack, 'example', [file('examples/harbour-edges.csv')], {
    attributes: file('examples/harbour-people.csv'),
  }),
);

test("the README's query gives the answer that it shows", async () => {
  expect(await db.stack.ask(blocks('README.md', 'graphql')[0])).toEqual(JSON.parse(blocks('README.md', 'json')[0]));
});

test('docs/api.md', async () => {
  const [closest, attributed, changes] = blocks('docs/api.md', 'graphql');
  expect((await db.stack.ask(closest)).graph.community).toMatchObject({
    community: { explain: { verdict: expect.any(String) } },
    reason: null,
  });
  expect((await db.stack.ask(attributed)).graph.attributedCommunity.community.vertexKeys).toContain('mira');
  const payloads = await db.stack.ask(changes);
  expect(Object.values(payloads).flatMap(({ userErrors }) => userErrors)).toEqual([]);
  expect(await db.stack.jobEnd(payloads.indexBuild.job.id)).toMatchObject({ status: 'SUCCEEDED', progress: 1 });
});

test('docs/storage.md', async () => {
  expect((await db.other.run(blocks('docs/storage.md', 'cypher')[0])).map((row) => row['other.name'])).toContain(
    'Tobias Wick',
  );
});
