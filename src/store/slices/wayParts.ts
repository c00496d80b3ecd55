import { type Definition, type LayerDefinition, vertexLabels } from '../definition.js';
import { wayOf } from '../layers/way.js';
import type { Elements } from '../linking/catalog.js';

/** What on a layer's ways can have a property. */
export interface WayParts {
  readonly hops: readonly Elements[];
  /** The labelled nodes between the two vertices, but for those that have a label of vertices. */
  readonly between: readonly Elements[];
  /** The vertices. */
  readonly ends: readonly Elements[];
}

export function partsOf(definition: Definition, layer: LayerDefinition): WayParts {
  const { labels, types } = wayOf(definition, layer);
  const ends = vertexLabels(definition);
  const nodes = (name: string): Elements => ({ kind: 'nodes', names: [name] });
  return {
    hops: types.map((names) => ({ kind: 'relationships', names })),
    between: [...new Set(labels.flat())].filter((name) => !ends.includes(name)).map(nodes),
    ends: ends.map(nodes),
  };
}
