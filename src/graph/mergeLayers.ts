import { badInput, quote } from '../core/error.js';
import { nameFault } from '../core/names.js';
import { didYouMean } from '../core/suggest.js';
import type { NamedGraph } from './builder.js';
import { EdgeList } from './edgeList.js';

/** Layers to treat as one, which joins each pair that any of them joins. */
export interface LayerMerge {
  readonly name: string;
  readonly layers: readonly string[];
}

/** Layer → the merged layer that it is part of. Without `known`, any name passes for a layer's. */
export function mergedNames(merges: readonly LayerMerge[], known?: readonly string[]): Map<string, string> {
  const merged = new Map<string, string>();
  const given = new Set<string>();
  const existing = known && new Set(known);
  for (const [i, { name, layers }] of merges.entries()) {
    const refuse = (part: string, message: string) => badInput(message, ['merge', `${i}`, part]);
    const fault = nameFault('A layer name', name);
    if (fault) throw refuse('name', fault);
    if (given.has(name)) throw refuse('name', `Two merged layers are called ${quote(name)}.`);
    given.add(name);
    if (layers.length === 0) throw refuse('layers', `Name at least one layer to merge into ${quote(name)}.`);
    for (const layer of layers) {
      if (existing?.has(layer) === false)
        throw refuse('layers', `There is no layer ${quote(layer)}.${didYouMean(layer, existing)}`);
      const other = merged.get(layer) ?? name;
      if (other !== name)
        throw refuse('layers', `The layer ${quote(layer)} cannot be in both ${quote(other)} and ${quote(name)}.`);
      merged.set(layer, name);
    }
  }
  const taken = merges.findIndex(({ name }) => existing?.has(name) && !merged.has(name));
  if (taken < 0) return merged;
  const message = `There is a layer ${quote(merges[taken].name)} already. Merge it too, or choose another name.`;
  throw badInput(message, ['merge', `${taken}`, 'name']);
}

/** A merged layer takes the place of the first of its parts. The vertices keep their numbers. */
export function mergeLayers({ graph, keys, layers }: NamedGraph, merges: readonly LayerMerge[]): NamedGraph {
  const merged = mergedNames(merges, layers);
  const numberByName = new Map<string, number>();
  const numbers = layers.map((layer) => {
    const name = merged.get(layer) ?? layer;
    if (!numberByName.has(name)) numberByName.set(name, numberByName.size);
    return numberByName.get(name) as number;
  });
  const edges = new EdgeList();
  for (let link = 0; link < graph.linkCount; link++) {
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
      edges.add(graph.linkFrom[link], graph.linkTo[link], numbers[graph.edgeLayer[edge]]);
  }
  return { graph: edges.toGraph(graph.vertexCount, numberByName.size), keys, layers: [...numberByName.keys()] };
}
