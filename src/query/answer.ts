import { compareKeys } from '../core/names.js';
import { bytesOf } from '../graph/arrays.js';
import type { NamedLink } from '../graph/builder.js';
import { EdgeList } from '../graph/edgeList.js';
import { edgeCountByLayer, layersOf } from '../graph/graph.js';
import type { Community, NamedSubgraph } from '../search/community.js';
import { digestOf } from './digest.js';
import type { SettledSearch } from './search.js';

/** The members and links of an answer. What is derived is computed when first asked for, and kept with it. */
export class SubgraphAnswer {
  #digest: string | undefined;
  #keys: readonly string[] | undefined;
  #linkOrder: Int32Array | undefined;

  constructor(
    readonly subgraph: NamedSubgraph,
    /** The vertices that it was asked for by; none for one of a list. */
    readonly query: readonly string[],
  ) {}

  get byteSize(): number {
    const { graph, keys } = this.subgraph;
    return bytesOf(graph) + 4 * graph.linkCount + keys.reduce((sum, key) => sum + 48 + key.length, 0);
  }

  get digest(): string {
    this.#digest ??= digestOf(this.subgraph);
    return this.#digest;
  }

  /** In key order. */
  get keys(): readonly string[] {
    this.#keys ??= this.subgraph.keys.toSorted();
    return this.#keys;
  }

  /** The layers that it has edges in, by name. */
  get layers(): { name: string; edgeCount: number }[] {
    const counts = edgeCountByLayer(this.subgraph.graph);
    const layers = this.subgraph.layers.map((name, layer) => ({ name, edgeCount: counts[layer] }));
    return layers.filter(({ edgeCount }) => edgeCount > 0).sort((a, b) => compareKeys(a.name, b.name));
  }

  /** The link at this place, in the key order of `from` and then of `to`. */
  link(place: number): NamedLink {
    const { graph, keys, layers } = this.subgraph;
    this.#linkOrder ??= this.orderLinks();
    const link = this.#linkOrder[place];
    const [from, to] = [keys[graph.linkFrom[link]], keys[graph.linkTo[link]]].sort();
    return { from, to, layers: Array.from(layersOf(graph, link), (layer) => layers[layer]).sort() };
  }

  /** Linear: walking the greater ends in key order fills each lesser end's run in order. */
  private orderLinks(): Int32Array {
    const { graph, keys } = this.subgraph;
    const rankOf = new Map(this.keys.map((key, rank) => [key, rank]));
    const rank = Int32Array.from(keys, (key) => rankOf.get(key) as number);
    const byRank = new Int32Array(rank.length);
    const next = new Int32Array(rank.length + 1);
    for (let v = 0; v < rank.length; v++) byRank[rank[v]] = v;
    for (let link = 0; link < graph.linkCount; link++)
      next[Math.min(rank[graph.linkFrom[link]], rank[graph.linkTo[link]]) + 1]++;
    for (let r = 0; r < rank.length; r++) next[r + 1] += next[r];
    const order = new Int32Array(graph.linkCount);
    for (const v of byRank) {
      for (let arc = graph.arcStart[v]; arc < graph.arcEnd[v]; arc++) {
        if (rank[graph.arcTo[arc]] < rank[v]) order[next[rank[graph.arcTo[arc]]]++] = graph.arcLink[arc];
      }
    }
    return order;
  }
}

/** A community with the search that gave it. */
export class Answer extends SubgraphAnswer {
  /** Null until it has been computed. */
  diameter: number | null = null;

  constructor(
    readonly search: SettledSearch,
    readonly community: Community,
  ) {
    super(community, search.kind === 'COMPONENT' ? [] : search.query);
  }
}

/** A copy with its vertices and layers in key order, so that an export is the same however the graph was read. */
export function inKeyOrder({ graph, keys, layers }: NamedSubgraph): NamedSubgraph {
  const ranks = (names: readonly string[]) => {
    const rankOf = new Map(names.toSorted().map((name, rank) => [name, rank]));
    return Int32Array.from(names, (name) => rankOf.get(name) as number);
  };
  const [vertexRank, layerRank] = [ranks(keys), ranks(layers)];
  const edges = new EdgeList();
  for (let link = 0; link < graph.linkCount; link++) {
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
      edges.add(vertexRank[graph.linkFrom[link]], vertexRank[graph.linkTo[link]], layerRank[graph.edgeLayer[edge]]);
  }
  return { graph: edges.toGraph(keys.length, layers.length), keys: keys.toSorted(), layers: layers.toSorted() };
}
