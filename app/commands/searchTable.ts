// `firmtruss search --queries`: a row for each query.
import { FirmTrussError } from '../../src/core/error.js';
import { counted, printable } from '../../src/formats/report.js';
import type { Search } from '../../src/library/answer.js';
import type { Group } from '../../src/library/group.js';
import { compare } from '../../src/search/measures.js';
import type { KeyList } from './keyLists.js';
import { csvRow, keyList, type Value } from './table.js';

export interface Table {
  readonly queries: readonly KeyList[];
  /** Known groups to measure against. */
  readonly truths: readonly KeyList[] | undefined;
  readonly ofGroups: boolean;
  readonly format: 'CSV' | 'JSON' | 'TEXT';
}

interface Row extends Record<string, Value> {
  readonly vertexKeys?: readonly string[];
  readonly message?: string;
}

const OF_COMMUNITY = ['k', 'lambda', 'vertexCount', 'edgeCount', 'queryDistance'];
const OF_GROUP = ['connected', 'vertexCount', 'coreK', 'coreLambda', 'coreVertexCount'];
const OF_TRUTH = ['truthLine', 'precision', 'recall', 'f1'];

/** Prints each row as soon as it is known, and gives a summary. The names are those of the GraphQL API. */
export async function printTable(
  { queries, truths, ofGroups, format }: Table,
  search: (query: readonly string[]) => Promise<Search | Group>,
  print: (text: string) => void,
): Promise<string> {
  const measures = [...(ofGroups ? OF_GROUP : OF_COMMUNITY), ...(truths ? OF_TRUTH : [])];
  const columns = ['line', 'query', ...measures, 'reason', 'message', 'vertexKeys'];
  const truthOf = truthFinder(truths ?? []);
  const scores: number[] = [];
  let unanswered = 0;
  print({ CSV: csvRow(columns), JSON: '[', TEXT: '' }[format]);
  for (const query of queries) {
    const found = await search(query.keys).then(rowOf, rowOfError);
    const truth = truthOf(query);
    const comparison = truth && compare(found.vertexKeys ?? [], truth.keys);
    if (comparison) scores.push(comparison.f1);
    if (!found.vertexKeys) unanswered++;
    const row: Row = { line: query.line, query: query.keys, ...found, truthLine: truth?.line, ...comparison };
    if (format === 'CSV') print(csvRow(columns.map((name) => row[name])));
    else if (format === 'JSON') {
      const object = Object.fromEntries(columns.map((name) => [name, row[name] ?? null]));
      print(`${query === queries[0] ? '' : ','}\n${JSON.stringify(object)}`);
    } else {
      const f1 = comparison ? ` (F1 ${comparison.f1.toFixed(2)})` : '';
      print(`${printable(`${keyList(query.keys)} → ${found.message ?? keyList(found.vertexKeys ?? [])}${f1}`)}\n`);
    }
  }
  if (format === 'JSON') print('\n]\n');
  const summary = `${counted(queries.length, 'query', 'queries')}, ${unanswered} without an answer.`;
  if (!truths) return summary;
  if (scores.length === 0) return `${summary} None has a vertex in a known group.`;
  const mean = scores.reduce((a, b) => a + b) / scores.length;
  return `${summary} Mean F1 ${mean.toFixed(3)}, over the ${scores.length} with a known group.`;
}

function rowOf(found: Search | Group): Row {
  if ('core' in found) {
    const { connected, vertexCount, vertexKeys, core } = found;
    return {
      connected,
      vertexCount,
      vertexKeys,
      coreK: core?.k,
      coreLambda: core?.lambda,
      coreVertexCount: core?.vertexCount,
    };
  }
  if (!found.community) return { reason: found.reason.code, message: found.reason.message };
  const { k, lambda, vertexCount, edgeCount, queryDistance, vertexKeys } = found.community;
  return { k, lambda, vertexCount, edgeCount, queryDistance, vertexKeys };
}

function rowOfError(error: unknown): Row {
  if (error instanceof FirmTrussError) return { reason: error.code, message: error.message };
  throw error;
}

/** A query's known group is the one that holds most of it. Of several, that on the query's own line, or else the first. */
function truthFinder(truths: readonly KeyList[]): (query: KeyList) => KeyList | undefined {
  const holders = new Map<string, KeyList[]>();
  for (const truth of truths) {
    for (const key of new Set(truth.keys)) holders.get(key)?.push(truth) ?? holders.set(key, [truth]);
  }
  return ({ line, keys }) => {
    const held = new Map<KeyList, number>();
    for (const key of new Set(keys))
      for (const truth of holders.get(key) ?? []) held.set(truth, (held.get(truth) ?? 0) + 1);
    const place = (truth: KeyList) => (truth.line === line ? 0 : truth.line);
    return [...held].sort(([a, ofA], [b, ofB]) => ofB - ofA || place(a) - place(b))[0]?.[0];
  };
}
