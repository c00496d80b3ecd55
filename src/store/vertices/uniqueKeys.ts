// A read is no snapshot: it can meet a node that is being replaced twice, as the old one and as the new one.
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, quote } from '../../core/error.js';
import { type Definition, namesOf, vertexLabels } from '../definition.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { statement } from '../neo4j/statement.js';
import { keyOf, storedKeys } from '../neo4j/values.js';

/** In milliseconds, before each further look. They outlast a commit that is half visible. */
const PAUSES = [0, 10, 50];
const KEYS_AT_ONCE = 10_000;

/** Given keys that a read met more than once, throws if any of them goes on being repeated. */
export async function refuseRepeated(
  runner: StatementRunner,
  definition: Definition,
  met: readonly string[],
): Promise<void> {
  const suspects = [...new Set(met)];
  for (let first = 0; first < suspects.length; first += KEYS_AT_ONCE) {
    let keys = suspects.slice(first, first + KEYS_AT_ONCE);
    for (let i = 0; i < PAUSES.length && keys.length > 0; i++) {
      await sleep(PAUSES[i]);
      const parameters = { keys: storedKeys(definition, keys), names: [], tested: [] };
      const { repeated } = group(await runner.rows(statement('vertices/values', parameters, namesOf(definition))));
      keys = keys.filter((key) => repeated.has(key));
    }
    if (keys.length === 0) continue;
    const examples = keys.slice(0, 5).map(quote).join(', ');
    if (definition.also?.length) {
      const labels = vertexLabels(definition).map(quote).join(' and ');
      throw badInput(`The keys of ${labels} nodes are not unique: several have ${examples}.`, ['also']);
    }
    throw badInput(
      `The key ${quote(definition.keyProperty)} is not unique among ${quote(definition.label)} nodes: several have ${examples}.`,
      ['keyProperty'],
    );
  }
}

/** Rows by the key in their first column. */
export async function byKey<Row extends unknown[]>(
  runner: StatementRunner,
  definition: Definition,
  rows: readonly Row[],
): Promise<Map<string, Row>> {
  const { found, repeated } = group(rows);
  await refuseRepeated(runner, definition, [...repeated]);
  return found;
}

function group<Row extends unknown[]>(rows: readonly Row[]) {
  const found = new Map<string, Row>();
  const repeated = new Set<string>();
  for (const row of rows) {
    const key = keyOf(row[0]);
    if (key === null) continue;
    if (found.has(key)) repeated.add(key);
    found.set(key, row);
  }
  return { found, repeated };
}
