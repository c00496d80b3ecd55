// An answer's id holds its search and a digest of what that gave, so any server can give the answer again, or tell
// that it has expired, with nothing stored.
import { z } from 'zod';
import { badInput } from '../core/error.js';
import type { Community } from '../search/community.js';

const names = z.array(z.string());

/** A search with nothing left to choose. Clients keep ids, so fields may be added to this but never changed. */
const SettledSearch = z.object({
  kind: z.enum(['CLOSEST', 'MAXIMAL', 'ATTRIBUTED', 'COMPONENT']),
  /** For a COMPONENT, its least key. */
  query: names.min(1),
  k: z.int(),
  lambda: z.int(),
  layers: names.nullable(),
  distance: z.enum(['MULTILAYER', 'HOPS']),
  /** As text, since JSON has no infinity. */
  p: z.string().optional(),
  similarity: z.enum(['COSINE', 'JACCARD']).optional(),
  attributes: names.nullable().optional(),
  within: z.enum(['MAXIMAL', 'CLOSEST']).optional(),
});
export type SettledSearch = z.infer<typeof SettledSearch>;

const Id = z.tuple([z.literal(1), z.string(), SettledSearch, z.string()]);

export function answerId(graph: string, search: SettledSearch, digest: string): string {
  return Buffer.from(JSON.stringify([1, graph, SettledSearch.parse(search), digest])).toString('base64url');
}

export function parseAnswerId(id: string): { graph: string; search: SettledSearch; digest: string } {
  try {
    const [, graph, search, digest] = Id.parse(JSON.parse(Buffer.from(id, 'base64url').toString()));
    return { graph, search, digest };
  } catch {
    throw badInput('This is not the `id` of a community. Take it from the `id` field of an answer.', ['id']);
  }
}

/** Two independent 32-bit sums over the edges, so the order in which they were read does not matter. */
export function digestOf({ graph, keys, layers }: Community): string {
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
