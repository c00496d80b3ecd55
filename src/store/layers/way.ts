// The shape of a layer's ways.
import { compareKeys } from '../../core/names.js';
import { periodName, withFormat } from '../conditions/time.js';
import { type Kinds, type LayerDefinition, vertexLabels } from '../definition.js';
import { toJson } from '../neo4j/values.js';

export const DEFAULT_MAX_SHARED = 1000;

/** A run of nodes and of the relationships between them, so there is one more list of labels than of types. */
export interface PathShape {
  /** A node has one of its labels. Empty where any node will do; several only for a vertex. */
  readonly labels: readonly (readonly string[])[];
  readonly types: readonly (readonly string[])[];
  /** Where vertices have several labels, one that the last node must have. */
  readonly lastLabel?: string;
}

/** From one vertex to the other. */
export function wayOf(kinds: Kinds, { types = [], path, through }: LayerDefinition): PathShape {
  const hops = path ?? (through === undefined ? [{ types }] : [{ types, label: through }, { types }]);
  const ends = vertexLabels(kinds);
  return {
    labels: [ends, ...hops.slice(0, -1).map((hop) => labelList(hop.label)), ends],
    lastLabel: ends.length > 1 ? path?.at(-1)?.label : undefined,
    types: hops.map((hop) => [...hop.types].sort(compareKeys)),
  };
}

function labelList(label: string | undefined): string[] {
  return label === undefined ? [] : [label];
}

/** Whether one relationship makes an edge. */
export function isDirect({ path, through }: LayerDefinition): boolean {
  return through === undefined && (path?.length ?? 1) === 1;
}

/**
 * A longer way cut at its shared node, or in the middle where it has none. Each side runs from there to a vertex, and
 * two sides that are alike are one.
 */
export function sidesOf(kinds: Kinds, layer: LayerDefinition): PathShape[] {
  const { labels, types, lastLabel } = wayOf(kinds, layer);
  const cut =
    layer.through === undefined
      ? types.length >> 1
      : labels.findIndex(([label], place) => place > 0 && label === layer.through);
  const back = { labels: labels.slice(0, cut + 1).reverse(), types: types.slice(0, cut).reverse() };
  const forth = { labels: labels.slice(cut), types: types.slice(cut), lastLabel };
  return JSON.stringify(back) === JSON.stringify(forth) ? [back] : [back, forth];
}

/** Gives the layers that a way is in, from the value that it is split by. A list gives one for each of its entries. */
export function layerNamer({ name, splitBy, splitEvery, dateFormat }: LayerDefinition): (value: unknown) => string[] {
  if (splitBy === undefined) return () => [name];
  const dateOf = withFormat(dateFormat);
  return (value) => {
    const names = new Set<string>();
    for (const entry of Array.isArray(value) ? value : [value]) {
      if (splitEvery) {
        const date = dateOf(entry);
        if (date) names.add(`${name}:${periodName(date, splitEvery)}`);
      } else if (entry !== null) {
        const json = toJson(entry);
        names.add(`${name}:${typeof json === 'string' ? json : JSON.stringify(json)}`);
      }
    }
    return [...names];
  };
}
