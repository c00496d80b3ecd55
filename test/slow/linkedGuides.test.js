// Runs the code blocks of the guides, and compares each result with the JSON block that follows it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { link } from '../support/linkedModels.js';
import { dataFolder, hasRealData } from '../support/realData.js';
import { otherProgram, startStack } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  stack = await startStack(connection, { limits: { workers: 1 } });
});
beforeEach(() => other.wipe());
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

async function runFile(path) {
  for (const statement of readFileSync(path, 'utf8').split(/;\s*$/m)) if (statement.trim()) await other.run(statement);
}

test.each(['films', 'fraud'])('the %s guide gives what it shows', async (name) => {
  const guide = new URL(`../../docs/guide-${name}.md`, import.meta.url);
  const text = readFileSync(guide, 'utf8');
  await runFile(new URL(text.match(/\]\((\S+\.cypher)\)/)[1], guide));
  const blocks = [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));
  expect(blocks.length).toBeGreaterThan(10);
  let result;
  let id;
  for (const [i, { language, code }] of blocks.entries()) {
    if (language === 'cypher') result = await other.run(code);
    else if (language === 'graphql') {
      expect(blocks[i + 1].language).toBe('json');
      result = await stack.ask(code, code.includes('$id') ? { id } : {});
      id = result.graph?.community?.community?.id ?? id;
    } else
      expect(result, blocks[i - 1].code).toEqual(
        JSON.parse(code, (_, value) => (value === '…' ? expect.any(String) : value)),
      );
  }
});

test.skipIf(!hasRealData)(
  "in Neo4j's Movies example, Keanu Reeves at (7, 3) gives the seven of the Matrix films",
  async () => {
    await runFile(join(dataFolder, 'formats/neo4j/movies.cypher'));
    const layers = [
      { name: 'film', types: ['ACTED_IN', 'DIRECTED', 'PRODUCED', 'WROTE'], through: 'Movie', splitBy: 'title' },
    ];
    await link(stack, { name: 'movies', label: 'Person', keyProperty: 'name', layers });
    await stack.buildIndex('movies');
    for (const algorithm of ['LOCAL', 'GLOBAL', 'INDEXED_LOCAL', 'INDEXED_GLOBAL']) {
      const search = `community(query: ["Keanu Reeves"], k: 7, lambda: 3, algorithm: ${algorithm}) { community { vertexKeys } }`;
      expect((await stack.graph('movies', search)).community.community.vertexKeys).toEqual([
        'Carrie-Anne Moss',
        'Hugo Weaving',
        'Joel Silver',
        'Keanu Reeves',
        'Lana Wachowski',
        'Laurence Fishburne',
        'Lilly Wachowski',
      ]);
    }
  },
);
