// What the database holds, without firmtruss's own labels, types and properties.
import { compareKeys, RESERVED_PREFIX } from '../../core/names.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { type Fragment, statement } from '../neo4j/statement.js';
import { isOwnType, usersLabels } from '../ownNames.js';

const SAMPLE = 1000n;

/** The nodes with a label, or the relationships of some types. No names means all. */
export interface Elements {
  readonly kind: 'nodes' | 'relationships';
  readonly names: readonly string[];
}

export interface PropertySummary {
  readonly name: string;
  readonly types: readonly string[];
}

/** Those in use, in order. */
export async function readNames(runner: StatementRunner): Promise<{ labels: string[]; types: string[] }> {
  const [[labels, types]] = await runner.rows<[string[], string[]]>(statement('linked/names'));
  return { labels: usersLabels(labels), types: types.filter((type) => !isOwnType(type)).sort(compareKeys) };
}

export async function countElements(runner: StatementRunner, elements: Elements): Promise<number> {
  const [[count]] = await runner.rows<[bigint]>(statement('linked/count', {}, { elements: patternOf(elements) }));
  return Number(count);
}

export async function sampleProperties(runner: StatementRunner, elements: Elements): Promise<PropertySummary[]> {
  const parameters = { sample: SAMPLE, reserved: RESERVED_PREFIX };
  const query = statement('linked/sampleProperties', parameters, { elements: patternOf(elements) });
  return (await runner.rows<[string, string[]]>(query))
    .map(([name, types]) => ({ name, types: types.sort(compareKeys) }))
    .sort((a, b) => compareKeys(a.name, b.name));
}

/** The labels at the start and at the end of a sample of the type's relationships. */
export async function sampleEnds(runner: StatementRunner, type: string): Promise<{ from: string[]; to: string[] }> {
  const rows = await runner.rows<[string[], string[]]>(statement('linked/sampleEnds', { sample: SAMPLE }, { type }));
  return { from: usersLabels(rows.flatMap(([from]) => from)), to: usersLabels(rows.flatMap(([, to]) => to)) };
}

/** Binds `element`. */
export function patternOf({ kind, names }: Elements): Fragment {
  return statement(`linked/${kind}`, {}, { names });
}
