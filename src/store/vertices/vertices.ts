// What Neo4j holds about vertices, apart from their edges.

import { quote } from '../../core/error.js';
import { type RankedKey, RESERVED_PREFIX } from '../../core/names.js';
import { didYouMean } from '../../core/suggest.js';
import { kindsOf, namesOf, type VertexKind } from '../definition.js';
import { type Statement, statement } from '../neo4j/statement.js';
import { keyIn, propertiesToJson, storedKeys, toAttribute, toJson } from '../neo4j/values.js';
import { usersLabels } from '../ownNames.js';
import type { ReadContext } from '../readContext.js';
import { nameOfVertex, textSearch } from './textSearch.js';
import { byKey } from './uniqueKeys.js';
import { vertexFilter } from './vertexFilter.js';
import { keyPrefixes } from './vertexParts.js';

export interface VertexDetails {
  readonly kind: Required<VertexKind>;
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

type DetailsRow = [key: unknown, tested: unknown[], kind: bigint, labels: string[], properties: [string, unknown][]];

/** A key that is no vertex is absent. */
export async function readDetails(
  { runner, definition, now }: ReadContext,
  keys: readonly string[],
): Promise<Map<string, VertexDetails>> {
  const filter = vertexFilter(definition, now);
  const kinds = kindsOf(definition);
  const parameters = { keys: storedKeys(definition, keys), tested: filter.tested, reserved: RESERVED_PREFIX };
  const rows = await runner.rows<DetailsRow>(statement('vertices/properties', parameters, namesOf(definition)));
  const admitted = rows.filter(([, tested]) => filter.admits(tested));
  const details = new Map<string, VertexDetails>();
  for (const [key, [, , place, labels, entries]] of await byKey(runner, definition, admitted)) {
    const kind = kinds[Number(place)];
    const properties = new Map(entries);
    const parts = kind.nameProperties.flatMap((name) =>
      properties.has(name) ? String(toJson(properties.get(name))) : [],
    );
    details.set(key, {
      kind,
      name: parts.length === 0 ? null : parts.filter((part) => part !== '').join(' '),
      labels: usersLabels(labels),
      properties: propertiesToJson(definition, entries),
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
  const parameters = { keys: storedKeys(definition, keys), names, tested: filter.tested };
  const found = new Map<string, Record<string, unknown>>();
  await runner.stream<[unknown, unknown[], unknown[]]>(
    statement('vertices/values', parameters, namesOf(definition)),
    ([stored, values, tested]) => {
      if (!filter.admits(tested)) return;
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
export async function suggestKeys(context: ReadContext, wanted: string): Promise<string> {
  const { runner, definition, now } = context;
  const filter = vertexFilter(definition, now);
  const kinds = kindsOf(definition);
  if (kinds.length > 1) {
    // A label may be missing before a further kind's key, or stand before one of the first kind.
    const own = wanted.startsWith(`${definition.label}:`) ? wanted.slice(definition.label.length + 1) : wanted;
    const spellings = keyPrefixes(kinds).map((start) => (start === '' ? own : start + wanted));
    const [meant] = (
      await readDetails(
        context,
        spellings.filter((key) => key !== wanted),
      )
    ).keys();
    if (meant !== undefined) return ` Did you mean ${quote(meant)}?`;
  }
  const candidates: { key: string; name: string }[] = [];
  for (const [kind, start] of keyPrefixes(kinds).entries()) {
    const letters = [...(wanted.startsWith(start) ? wanted.slice(start.length) : wanted)];
    const lengths = new Set([letters.length, letters.length - 1, letters.length - 2, Math.ceil(letters.length / 2)]);
    const prefixes = [...lengths].filter((length) => length > 0).map((length) => letters.slice(0, length).join(''));
    const { label, keyProperty } = kinds[kind];
    const names = { ...namesOf(definition), label, key: keyProperty, name: nameOfVertex(definition) };
    const query = statement('vertices/sample', { wanted, prefixes, tested: filter.tested }, names);
    for (const [stored, name, values] of await runner.rows<[unknown, string, unknown[]]>(query)) {
      const key = keyIn(definition, stored);
      if (key !== null && filter.admits(values)) candidates.push({ key, name });
    }
  }
  const named = candidates.find(
    ({ key, name }) => name !== '' && name !== key && name.toLowerCase() === wanted.toLowerCase(),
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
  const matching = textSearch(definition, search);
  const parameters = {
    ...more,
    bestMatchFirst,
    integerKeys: definition.origin === 'LINKED',
    lambda: lambda === null ? null : BigInt(lambda),
    tested: vertexFilter(definition, now).tested,
  };
  return statement(name, parameters, { ...namesOf(definition), matching });
}
