import type { WorkMonitor } from '../core/workMonitor.js';
import { grown, sortRows } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { edgesOf, graphOfLinks } from '../graph/graph.js';
import { KeyTable } from '../graph/keyTable.js';
import { DamagedIndex, PackReader } from './pack.js';
import type { Skylines } from './skyline.js';

/** Puts a graph and its skylines together again from the packs of all its vertices. */
export class Unpacker {
  private readonly keys = new KeyTable();
  private readonly reader = new PackReader();
  // The links in the order they came, each from the pack that came first.
  private linkCount = 0;
  private from = new Int32Array(16);
  private to = new Int32Array(16);
  private edgeStart = new Int32Array(17);
  private edgeLayer = new Uint16Array(16);
  /** Link → where its skyline starts in `points`. */
  private skyline = new Int32Array(16);
  /** Skylines, each as its length and then k, λ, k, λ, …. */
  private points = new Int32Array(16);
  private pointsEnd = 0;
  private arcs = 0;
  /** Vertex → 1 once its pack has come. */
  private added = new Uint8Array(16);

  constructor(
    private readonly layers: readonly string[],
    private readonly monitor: WorkMonitor,
  ) {}

  /** Returns the vertex's number. */
  add(key: string, pack: Uint8Array): number {
    const { reader, keys } = this;
    this.monitor.spend(100 + 10 * pack.length);
    const vertex = keys.add(key);
    this.added = grown(this.added, vertex + 1);
    this.added[vertex] = 1;
    for (reader.open(pack); reader.nextGroup(); ) {
      const skyline = this.pointsEnd;
      this.points = grown(this.points, skyline + 1 + 2 * reader.pointCount);
      this.points[this.pointsEnd++] = reader.pointCount;
      for (let i = 0; i < 2 * reader.pointCount; i++) this.points[this.pointsEnd++] = reader.points[i];
      for (; reader.nextLink(); this.arcs++) {
        const other = keys.addBytes(pack, reader.keyStart, reader.keyEnd);
        if (other < this.added.length && this.added[other] === 1) continue;
        this.addLink(Math.min(vertex, other), Math.max(vertex, other), skyline);
      }
    }
    return vertex;
  }

  /** Adds a vertex without its pack. */
  name(key: string): number {
    return this.keys.add(key);
  }

  /** The vertices whose packs have not come. */
  missing(): number[] {
    const { keys } = this;
    this.added = grown(this.added, keys.size);
    const missing: number[] = [];
    for (let v = 0; v < keys.size; v++) if (this.added[v] === 0) missing.push(v);
    return missing;
  }

  /** Where it is `lenient`, a missing vertex has the links that its neighbours' packs give it. */
  finish({ lenient = false } = {}): { named: NamedGraph; skylines: Skylines } {
    const { linkCount, keys, layers, from, to } = this;
    const order = new Int32Array(linkCount);
    const byTo = new Int32Array(linkCount);
    for (let link = 0; link < linkCount; link++) order[link] = link;
    sortRows(order, byTo, to, keys.size);
    sortRows(byTo, order, from, keys.size);
    const linkFrom = new Int32Array(linkCount);
    const linkTo = new Int32Array(linkCount);
    const added = grown(this.added, keys.size);
    let repeated = false;
    let arcs = 0;
    for (let link = 0; link < linkCount; link++) {
      linkFrom[link] = from[order[link]];
      linkTo[link] = to[order[link]];
      arcs += lenient ? added[linkFrom[link]] + added[linkTo[link]] : 2;
      repeated ||= link > 0 && linkTo[link] === linkTo[link - 1] && linkFrom[link] === linkFrom[link - 1];
    }
    if (repeated || this.arcs !== arcs) throw new DamagedIndex('The packs disagree on their links.');
    const edges = edgesOf({ edgeStart: this.edgeStart, edgeLayer: this.edgeLayer }, order);
    const graph = graphOfLinks({ vertexCount: keys.size, layerCount: layers.length, linkFrom, linkTo, ...edges });
    return { named: { graph, keys, layers }, skylines: this.skylinesOf(order) };
  }

  /** Adds the link that the reader is at. */
  private addLink(from: number, to: number, skyline: number): void {
    const { layers, layerCount } = this.reader;
    const link = this.linkCount++;
    if (link === this.from.length) {
      this.from = grown(this.from, link + 1);
      this.to = grown(this.to, link + 1);
      this.skyline = grown(this.skyline, link + 1);
      this.edgeStart = grown(this.edgeStart, this.from.length + 1);
    }
    this.from[link] = from;
    this.to[link] = to;
    this.skyline[link] = skyline;
    const first = this.edgeStart[link];
    if (first + layerCount > this.edgeLayer.length) this.edgeLayer = grown(this.edgeLayer, first + layerCount);
    if (layerCount === 0) throw new DamagedIndex('A pack holds a link without a layer.');
    for (let i = 0; i < layerCount; i++) {
      if (layers[i] >= this.layers.length || (i > 0 && layers[i] <= layers[i - 1]))
        throw new DamagedIndex('A pack names an unknown layer, or one twice.');
      this.edgeLayer[first + i] = layers[i];
    }
    this.edgeStart[link + 1] = first + layerCount;
  }

  private skylinesOf(links: Int32Array): Skylines {
    const { points, skyline } = this;
    const pointStart = new Int32Array(links.length + 1);
    for (let i = 0; i < links.length; i++) pointStart[i + 1] = pointStart[i] + points[skyline[links[i]]];
    const pointK = new Int32Array(pointStart[links.length]);
    const pointLambda = new Uint16Array(pointK.length);
    for (let i = 0; i < links.length; i++) {
      for (let p = pointStart[i], at = skyline[links[i]] + 1; p < pointStart[i + 1]; p++) {
        pointK[p] = points[at++];
        pointLambda[p] = points[at++];
      }
    }
    return { pointStart, pointK, pointLambda };
  }
}
