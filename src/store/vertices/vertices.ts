// What Neo4j holds about vertices, apart from their edges.

import { quote } from '../../core/error.js';
import { type RankedKey, RESERVED_PREFIX } from '../../core/names.js';
import { didYouMean } from '../../core/suggest.js';
import { namePropertiesOf, namesOf } from '../definition.js';
import { type Statement, statement } from '../neo4j/statement.js';
import { keyIn, propertiesToJson, storedKeys, toAttribute, toJson } from '../neo4j/values.js';
import { usersLabels } from '../ownNames.js';
import type { ReadContext } from '../readContext.js';
import { textSearch } from './textSearch.js';
import { byKey } from './uniqueKeys.js';
import { vertexFilter } from './vertexFilter.js';

export interface VertexDetails {
  readonly name: string | null;
  readonly labels: readonly string[];
  readonly properties: Record<string, unknown>;
}

export interface VertexSelection {
  /** The start of a key, or parts of a name, whatever their case and accents. */
  readonly search: string | null;
  /** Ranks by how well that matches. Not with `lambda`. */
  readonly bestMatchFirst?: boolean;
  /** Ranks by the index's largest k at this λ, and leaves out vertices that have none. */
  readonly lambda: number | null;
}

/** A key that is no vertex is absent. */
export async function readDetails(
  { runner, definition, now }: ReadContext,
  keys: readonly string[],
): Promise<Map<string, VertexDetails>> {
  const filter = vertexFilter(definition, now);
  const parameters = { keys: storedKeys(definition, keys), reserved: RESERVED_PREFIX };
  const rows = await runner.rows<[unknown, string[], [string, unknown][]]>(
    statement('vertices/properties', parameters, namesOf(definition)),
  );
  const admitted = rows
    .map(([key, labels, entries]): [unknown, Map<string, unknown>, string[]] => [key, new Map(entries), labels])
    .filter(([, properties]) => filter.admits(filter.tested.map((name) => properties.get(name) ?? null)));
  const details = new Map<string, VertexDetails>();
  for (const [key, [, properties, labels]] of await byKey(runner, definition, admitted)) {
    const parts = namePropertiesOf(definition).filter((property) => properties.has(property));
    details.set(key, {
      name: parts.length === 0 ? null : parts.map((property) => String(toJson(properties.get(property)))).join(' '),
      labels: usersLabels(labels),
      properties: propertiesToJson(definition, properties),
    });
  }
  return details;
}

/** The named attributes of each vertex that has some. */
export async function readAttributes(
  { runner, definition, now }: ReadContext,
  keys: readonly string[],
  names: readonly string[],
): Promise<Map<string, Record<string, unknown>>> {
  const filter = vertexFilter(definition, now);
  const parameters = { keys: storedKeys(definition, keys), names: [...names, ...filter.tested] };
  const found = new Map<string, Record<string, unknown>>();
  await runner.stream<[unknown, unknown[]]>(
    statement('vertices/values', parameters, namesOf(definition)),
    ([stored, values]) => {
      if (!filter.admits(values.slice(names.length))) return;
      const entries = names.flatMap((name, i) => (values[i] === null ? [] : [[name, toAttribute(values[i])]]));
      const key = keyIn(definition, stored);
      if (key !== null && entries.length > 0) found.set(key, Object.fromEntries(entries));
    },
  );
  return found;
}

/** Up to `count` vertices after `after`, by falling rank and then by key. */
export async function listVertices(
  context: ReadContext,
  selection: VertexSelection,
  after: RankedKey | null,
  count: number,
): Promise<RankedKey[]> {
  const filter = vertexFilter(context.definition, context.now);
  const page: RankedKey[] = [];
  let last = after;
  for (let limit = count; page.length < count; limit *= 4) {
    const rows = await readPage(context, selection, last, limit);
    for (const [key, rank, values] of rows) {
      last = { key, rank: Number(rank) };
      if (filter.admits(values)) page.push(last);
    }
    if (rows.length < limit) break;
  }
  return page.slice(0, count);
}

/** What `page.cypher` needs to respell keys. */
const SPELLING = {
  lowest: '\ue000',
  highest: '\uffff',
  last: '\u{10ffff}',
  spelledSame: '[^\ue000-\uffff\u{10ffff}]*',
};
/** A key without any of these compares alike with every other, in either of Neo4j's orders. */
const HIGH_CHARACTER = /[\ud800-\uffff]/;

/** Respelling slows the scan, so it is done only where the page's own keys, or the one before it, call for it. */
async function readPage(context: ReadContext, selection: VertexSelection, after: RankedKey | null, limit: number) {
  const { last } = SPELLING;
  const parameters = {
    ...SPELLING,
    after: after?.key.replace(/[\ue000-\uffff\u{10ffff}]/gu, (high) => last + (high === last ? '0' : high)) ?? null,
    afterRank: after?.rank ?? null,
    limit: BigInt(limit),
  };
  const read = (respell: boolean) =>
    context.runner.rows<[key: string, rank: bigint, tested: unknown[]]>(
      selecting('vertices/page', context, selection, { ...parameters, respell }),
    );
  const rows = HIGH_CHARACTER.test(after?.key ?? '') ? null : await read(false);
  return rows?.every(([key]) => !HIGH_CHARACTER.test(key)) ? rows : read(true);
}

export async function countVertices(context: ReadContext, selection: VertexSelection): Promise<number> {
  const filter = vertexFilter(context.definition, context.now);
  const query = selecting('vertices/count', context, selection);
  let total = 0;
  await context.runner.stream<[unknown[], bigint]>(query, ([values, count]) => {
    if (filter.admits(values)) total += Number(count);
  });
  return total;
}

/** A sentence that names keys near an unknown one, or the key of a vertex that has it as its name. May be empty. */
export async function suggestKeys({ runner, definition, now }: ReadContext, wanted: string): Promise<string> {
  const filter = vertexFilter(definition, now);
  const letters = [...wanted];
  const lengths = new Set([letters.length, letters.length - 1, letters.length - 2, Math.ceil(letters.length / 2)]);
  const prefixes = [...lengths].filter((length) => length > 0).map((length) => letters.slice(0, length).join(''));
  const parameters = { prefixes, nameProperties: namePropertiesOf(definition), tested: filter.tested };
  const rows = await runner.rows<[unknown, unknown, unknown[]]>(
    statement('vertices/sample', parameters, { ...namesOf(definition), name: statement('vertices/name') }),
  );
  const candidates = rows.flatMap(([stored, name, values]) => {
    const key = keyIn(definition, stored);
    return key !== null && filter.admits(values) ? [{ key, name }] : [];
  });
  const named = candidates.find(
    ({ key, name }) => name !== '' && name !== key && String(name).toLowerCase() === wanted.toLowerCase(),
  );
  if (named) return ` The vertex of that name has the key ${quote(named.key)}.`;
  return didYouMean(
    wanted,
    candidates.map(({ key }) => key),
  );
}

/** One of the statements that go through the selected vertices. */
function selecting(
  name: string,
  { definition, now }: ReadContext,
  { search, bestMatchFirst = false, lambda }: VertexSelection,
  more: Statement['parameters'] = {},
): Statement {
  const matching = textSearch(search, namePropertiesOf(definition));
  const parameters = {
    ...more,
    ...matching.parameters,
    bestMatchFirst,
    integerKeys: definition.origin === 'LINKED',
    lambda: lambda === null ? null : BigInt(lambda),
    tested: vertexFilter(definition, now).tested,
  };
  return statement(name, parameters, { ...namesOf(definition), matching });
}
