import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Public graphs and their expected answers. Their licences keep them out of the repository; see docs/development.md. */
export const dataFolder = resolve(process.env.FIRMTRUSS_DATA || join(import.meta.dirname, '../../../shared/data'));
/** Only a folder that is not there at all, and that nobody named, is a reason to skip. */
export const hasRealData = Boolean(process.env.FIRMTRUSS_DATA) || existsSync(dataFolder);
const lacking = ['graphs', 'expected', 'formats'].filter((part) => !existsSync(join(dataFolder, part)));
if (hasRealData && lacking.length > 0) {
  throw new Error(`The real graphs should be in ${dataFolder} (FIRMTRUSS_DATA), but it lacks ${lacking.join(', ')}.`);
}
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
