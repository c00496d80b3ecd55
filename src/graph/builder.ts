import { FirmTrussError } from '../core/error.js';
import { MAX_LAYERS } from '../core/names.js';
import { EdgeList } from './edgeList.js';
import type { Graph } from './graph.js';
import { KeyTable } from './keyTable.js';

/** A graph with the user's names for its vertices and layers. */
export interface NamedGraph {
  readonly graph: Graph;
  readonly keys: KeyTable;
  readonly layers: readonly string[];
}

export interface NamedLink {
  /** Before `to` in key order, in a community. */
  readonly from: string;
  readonly to: string;
  readonly layers: readonly string[];
}

/** The boundary where names become dense integers. Vertices and layers are numbered in order of first sight. */
export class GraphBuilder {
  readonly keys = new KeyTable();
  readonly edges = new EdgeList();
  private readonly layerIds = new Map<string, number>();

  /** `layers` fixes the first layers' numbers. */
  constructor(layers: Iterable<string> = []) {
    for (const name of layers) this.layer(name);
  }

  layer(name: string): number {
    let id = this.layerIds.get(name);
    if (id === undefined) {
      id = this.layerIds.size;
      if (id === MAX_LAYERS)
        throw new FirmTrussError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_LAYERS} layers.`);
      this.layerIds.set(name, id);
    }
    return id;
  }

  /** A self-loop is counted, and makes neither a vertex nor a layer. */
  addEdge(from: string, to: string, layer: string): void {
    if (from === to) this.edges.loops++;
    else this.edges.add(this.keys.add(from), this.keys.add(to), this.layer(layer));
  }

  build(): NamedGraph {
    const layers = [...this.layerIds.keys()];
    return { graph: this.edges.toGraph(this.keys.size, layers.length), keys: this.keys, layers };
  }
}
