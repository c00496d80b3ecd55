import type { Firmness } from '../firmtruss/skyline.js';
import type { Graph } from '../graph/graph.js';
import type { Subgraph } from '../graph/subgraph.js';
import type { Region } from './source.js';

/** A part of a graph, complete in itself. Plain data, so it crosses threads. */
export interface NamedSubgraph {
  readonly graph: Graph;
  /** Vertex → its key; in no particular order. */
  readonly keys: readonly string[];
  /** Layer → its name. It need not have an edge in each. */
  readonly layers: readonly string[];
}

/** A connected FirmTruss. */
export interface Community extends NamedSubgraph, Firmness {
  /** Null where there was no query. */
  readonly queryDistance: number | null;
}

export interface NoCommunity extends Firmness {
  readonly code: 'NOT_IN_FIRMTRUSS' | 'NOT_CONNECTED';
  /** With NOT_IN_FIRMTRUSS: a query vertex that is outside. There may be more. */
  readonly outside?: string;
}

export type Outcome =
  | { readonly community: Community; readonly reason?: undefined }
  | { readonly community?: undefined; readonly reason: NoCommunity };

/** Why a search has no answer, in vertex numbers. `outside` is a query vertex that the FirmTruss lacks. */
export type Refusal =
  { readonly code: 'NOT_IN_FIRMTRUSS'; readonly outside: number } | { readonly code: 'NOT_CONNECTED' };

export function communityOf(
  region: Pick<Region, 'keys' | 'layers'>,
  { graph, origin }: Subgraph,
  { k, lambda }: Firmness,
  queryDistance: number | null,
): Community {
  const keys = new Array<string>(origin.length);
  for (let v = 0; v < origin.length; v++) keys[v] = region.keys.key(origin[v]);
  return { graph, keys, layers: region.layers.slice(0, graph.layerCount), k, lambda, queryDistance };
}

export function refused(region: Pick<Region, 'keys'>, refusal: Refusal, { k, lambda }: Firmness): Outcome {
  const outside = refusal.code === 'NOT_IN_FIRMTRUSS' ? region.keys.key(refusal.outside) : undefined;
  return { reason: { code: refusal.code, k, lambda, outside } };
}
