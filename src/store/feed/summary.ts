// A graph's summary after a batch of changes. Of what was left out and of the warnings, most stay until the next scan.
import { compareKeys } from '../../core/names.js';
import { type Definition, namesOf, type Summary, testsVertices } from '../definition.js';
import { keyless } from '../layers/readEdges.js';
import { emptyWarning } from '../layers/warnings.js';
import { statement } from '../neo4j/statement.js';
import type { ReadContext } from '../readContext.js';
import { countVertices } from '../vertices/vertices.js';
import type { VertexChange } from './changes.js';

const EVERY = { search: null, lambda: null };

/** A link's layers, by name, before and after a change. */
export interface LinkEdit {
  readonly from: string;
  readonly to: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export function summaryAfter(definition: Definition, summary: Summary, links: readonly LinkEdit[]): Summary {
  const counts = new Map(summary.layers.map((layer) => [layer.name, layer.edgeCount]));
  let { linkCount } = summary;
  for (const { before, after } of links) {
    linkCount += Math.sign(after.length) - Math.sign(before.length);
    for (const layer of before) counts.set(layer, (counts.get(layer) ?? 0) - 1);
    for (const layer of after) counts.set(layer, (counts.get(layer) ?? 0) + 1);
  }
  return withCounts(definition, { ...summary, linkCount }, counts);
}

/** With these numbers of edges by layer. A layer that a split makes is listed only while it has one. */
export function withCounts(definition: Definition, summary: Summary, counts: ReadonlyMap<string, number>): Summary {
  const unsplit = new Set(definition.layers.filter(({ splitBy }) => splitBy === undefined).map(({ name }) => name));
  const split = [...counts.keys()].filter((name) => !unsplit.has(name) && counts.get(name)).sort(compareKeys);
  const groups = definition.layers.map((layer) => ({
    layer,
    names: layer.splitBy === undefined ? [layer.name] : split.filter((name) => name.startsWith(`${layer.name}:`)),
  }));
  const listed = new Set(groups.flatMap(({ names }) => names));
  const layers = Array.from(listed, (name) => ({ name, edgeCount: counts.get(name) ?? 0 }));
  if (definition.origin === 'CREATED') return { ...summary, layers };
  let warnings = [...summary.warnings];
  for (const { layer, names } of groups) {
    const warning = emptyWarning(layer);
    if (names.some((name) => counts.get(name))) warnings = warnings.filter((other) => other !== warning);
    else if (!warnings.includes(warning)) warnings.push(warning);
  }
  return { ...summary, layers, warnings };
}

/**
 * With the vertices and the nodes without a key as they are now. Where every node of the label is one or the other, and
 * the latter have not changed, Neo4j's own count tells. Otherwise the label's nodes are looked at, but no relationship.
 */
export async function countedAgain(
  context: ReadContext,
  summary: Summary,
  changes: readonly VertexChange[],
): Promise<Summary> {
  const { runner, definition } = context;
  const [[labelled]] = await runner.rows<[bigint]>(statement('feed/countNodes', {}, namesOf(definition)));
  const others = summary.leftOut.filter(({ kind }) => kind !== 'KEYLESS');
  const countKeyless = statement(
    'feed/countKeyless',
    { integerKeys: definition.origin === 'LINKED' },
    namesOf(definition),
  );
  const lacking = changes.some((change) => change.keyless)
    ? Number((await runner.rows<[bigint]>(countKeyless))[0][0])
    : (summary.leftOut.find(({ kind }) => kind === 'KEYLESS')?.count ?? 0);
  const vertexCount = testsVertices(definition) ? await countVertices(context, EVERY) : Number(labelled) - lacking;
  return { ...summary, vertexCount, leftOut: lacking > 0 ? [...others, keyless(lacking)] : others };
}
