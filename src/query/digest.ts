import type { NamedSubgraph } from '../search/community.js';

/** Two independent 32-bit sums over the edges, so the order in which they were read does not matter. */
export function digestOf({ graph, keys, layers }: NamedSubgraph): string {
  return [0x811c9dc5, 0x3c6ef372]
    .map((seed) => {
      const ofKey = Int32Array.from(keys, (key) => hash(key, seed));
      const ofLayer = Int32Array.from(layers, (layer) => hash(layer, ~seed));
      let sum = 0;
      for (let link = 0; link < graph.linkCount; link++) {
        const pair = mix(ofKey[graph.linkFrom[link]] + ofKey[graph.linkTo[link]]);
        for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++) {
          sum = (sum + mix(pair ^ ofLayer[graph.edgeLayer[edge]])) >>> 0;
        }
      }
      return sum.toString(36);
    })
    .join('.');
}

function hash(text: string, seed: number): number {
  let value = seed;
  for (let i = 0; i < text.length; i++) value = mix(value + text.charCodeAt(i));
  return mix(value ^ text.length);
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
