import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Public graphs and their expected answers. Their licences keep them out of the repository; see docs/development.md. */
export const dataFolder = resolve(process.env.FIRMTRUSS_DATA ?? join(import.meta.dirname, '../../../shared/data'));
export const hasRealData = existsSync(join(dataFolder, 'graphs'));
if (!hasRealData) console.warn('Skipping what needs the real graphs: set FIRMTRUSS_DATA to their folder.');

export const SMALL_GRAPHS = ['terrorist', 'RM'];
export const ALL_GRAPHS = [...SMALL_GRAPHS, 'homo', 'sacchcere', 'FAO', 'ADHD', 'dblp'];
/** `npm run test:all` covers the large graphs too. */
export const testedGraphs = !hasRealData ? [] : process.env.FIRMTRUSS_TEST_ALL ? ALL_GRAPHS : SMALL_GRAPHS;

export function graphFile(name) {
  const plain = join(dataFolder, 'graphs', `${name}.txt`);
  return existsSync(plain) ? plain : `${plain}.gz`;
}

/** The cases of `expected/NAME.jsonl`. */
export function expectedCases(name) {
  if (!hasRealData) return [];
  const lines = readFileSync(join(dataFolder, 'expected', `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line));
}

export function expectedDecomposition(graph) {
  return JSON.parse(readFileSync(join(dataFolder, 'expected', 'decomposition.json'), 'utf8'))[graph];
}
