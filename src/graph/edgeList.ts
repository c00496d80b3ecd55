import { grown, sortRows } from './arrays.js';
import { type Graph, graphOfLinks } from './graph.js';

/** Collects edges between numbered vertices, in any order and direction, and sorts them into a graph. */
export class EdgeList {
  /** Self-loops given, and dropped. */
  loops = 0;
  /** Edges given more than once, in either direction. Known after `toGraph`. */
  repeats = 0;
  private size = 0;
  private from = new Int32Array(16);
  private to = new Int32Array(16);
  private layer = new Uint16Array(16);

  add(u: number, v: number, layer: number): void {
    if (u === v) {
      this.loops++;
      return;
    }
    const row = this.size++;
    if (row === this.from.length) {
      this.from = grown(this.from, this.size);
      this.to = grown(this.to, this.size);
      this.layer = grown(this.layer, this.size);
    }
    this.from[row] = Math.min(u, v);
    this.to[row] = Math.max(u, v);
    this.layer[row] = layer;
  }

  /** Linear in the edges: three stable counting sorts, then one pass that drops repeats. */
  toGraph(vertexCount: number, layerCount: number): Graph {
    const { size, from, to, layer } = this;
    const spare = new Int32Array(size);
    const order = new Int32Array(size);
    for (let row = 0; row < size; row++) spare[row] = row;
    sortRows(spare, order, layer, layerCount);
    sortRows(order, spare, to, vertexCount);
    sortRows(spare, order, from, vertexCount);

    const linkFrom = spare;
    const linkTo = new Int32Array(size);
    const edgeStart = new Int32Array(size + 1);
    const edgeLayer = new Uint16Array(size);
    let links = 0;
    let edges = 0;
    for (let i = 0; i < size; i++) {
      const row = order[i];
      if (links === 0 || from[row] !== linkFrom[links - 1] || to[row] !== linkTo[links - 1]) {
        linkFrom[links] = from[row];
        linkTo[links] = to[row];
        edgeStart[links++] = edges;
      } else if (layer[row] === edgeLayer[edges - 1]) continue;
      edgeLayer[edges++] = layer[row];
    }
    edgeStart[links] = edges;
    this.repeats = size - edges;
    return graphOfLinks({
      vertexCount,
      layerCount,
      linkFrom: linkFrom.slice(0, links),
      linkTo: linkTo.slice(0, links),
      edgeStart: edgeStart.slice(0, links + 1),
      edgeLayer: edgeLayer.slice(0, edges),
    });
  }
}
