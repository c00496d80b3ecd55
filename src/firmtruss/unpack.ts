import type { Watch } from '../core/watch.js';
import { grown } from '../graph/arrays.js';
import { GraphBuilder, type NamedGraph } from '../graph/builder.js';
import { findLink } from '../graph/graph.js';
import { DamagedIndex, PackReader } from './pack.js';
import type { Skylines } from './skyline.js';

/** Puts a graph and its skylines together again from the packs of all its vertices. */
export class Unpacker {
  private readonly builder: GraphBuilder;
  private readonly reader = new PackReader();
  /** Three entries a link: its ends, and where its skyline starts in `points`. */
  private links = new Int32Array(48);
  private linksEnd = 0;
  /** Skylines, each as its length and then k, λ, k, λ, …. */
  private points = new Int32Array(16);
  private pointsEnd = 0;
  private arcs = 0;

  constructor(
    private readonly layers: readonly string[],
    private readonly watch: Watch,
  ) {
    this.builder = new GraphBuilder(layers);
  }

  add(key: string, pack: Uint8Array): void {
    const { reader } = this;
    const { keys, edges } = this.builder;
    this.watch.spend(100 + 10 * pack.length);
    const vertex = keys.add(key);
    for (reader.open(pack); reader.nextGroup(); ) {
      const skyline = this.pointsEnd;
      this.points = grown(this.points, skyline + 1 + 2 * reader.pointCount);
      this.points[this.pointsEnd++] = reader.pointCount;
      for (let i = 0; i < 2 * reader.pointCount; i++) this.points[this.pointsEnd++] = reader.points[i];
      for (; reader.nextLink(); this.arcs++) {
        const other = keys.addBytes(pack, reader.keyStart, reader.keyEnd);
        if (other <= vertex) continue;
        if (reader.layers[reader.layerCount - 1] >= this.layers.length)
          throw new DamagedIndex('A pack names an unknown layer.');
        for (let i = 0; i < reader.layerCount; i++) edges.add(vertex, other, reader.layers[i]);
        if (this.linksEnd + 3 > this.links.length) this.links = grown(this.links, this.linksEnd + 3);
        this.links[this.linksEnd++] = vertex;
        this.links[this.linksEnd++] = other;
        this.links[this.linksEnd++] = skyline;
      }
    }
  }

  finish(): { named: NamedGraph; skylines: Skylines } {
    const { links, points } = this;
    const named = this.builder.build();
    const { linkCount } = named.graph;
    if (this.arcs !== 2 * linkCount || this.linksEnd !== 3 * linkCount)
      throw new DamagedIndex('The packs disagree on their links.');
    const skylineOf = new Int32Array(linkCount);
    for (let at = 0; at < this.linksEnd; at += 3)
      skylineOf[findLink(named.graph, links[at], links[at + 1])] = links[at + 2];
    const pointStart = new Int32Array(linkCount + 1);
    for (let link = 0; link < linkCount; link++) pointStart[link + 1] = pointStart[link] + points[skylineOf[link]];
    const pointK = new Int32Array(pointStart[linkCount]);
    const pointLambda = new Uint16Array(pointStart[linkCount]);
    for (let link = 0; link < linkCount; link++) {
      for (let p = pointStart[link], at = skylineOf[link] + 1; p < pointStart[link + 1]; p++) {
        pointK[p] = points[at++];
        pointLambda[p] = points[at++];
      }
    }
    return { named, skylines: { pointStart, pointK, pointLambda } };
  }
}
