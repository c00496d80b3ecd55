import type { WorkMonitor } from '../core/workMonitor.js';
import { bitCount } from '../graph/bits.js';
import type { Graph } from '../graph/graph.js';
import type { Firmness } from './skyline.js';
import { isPinned, linksToTry, type Peeling, type PeelOptions } from './truss.js';

/** With longer rows, counting a link's triangles afresh after each change costs more than `Truss`'s bookkeeping. */
const MOST_VERTICES = 512;
/** The rows may take so many 32-bit words for each edge. */
const WORDS_PER_EDGE = 4;

/**
 * `Truss` for few vertices with many edges. A vertex's neighbours in a layer are a row of bits, so an edge's triangles
 * are counted in a few instructions, and no count is kept. A link of a hundred layers is done after the first λ that hold.
 */
export class DenseTruss implements Peeling {
  readonly alive: Uint8Array;
  readonly degree: Int32Array;
  private readonly words: number;
  /** By vertex, then by layer, then by neighbour. */
  private readonly rows: Int32Array;
  /** Edge → 1 once it has been found short of triangles, which it then stays. */
  private readonly short: Uint8Array;
  /** The vertices that have lost a link since theirs were last judged, oldest first. */
  private readonly shaken = new Set<number>();

  static suits({ vertexCount, layerCount, edgeCount }: Graph): boolean {
    return (
      vertexCount <= MOST_VERTICES && vertexCount * layerCount * wordsFor(vertexCount) <= WORDS_PER_EDGE * edgeCount
    );
  }

  constructor(
    private readonly graph: Graph,
    private readonly firmness: Firmness,
    private readonly monitor: WorkMonitor,
    private readonly options: PeelOptions = {},
  ) {
    const { vertexCount, layerCount, linkCount, edgeCount, linkFrom, linkTo } = graph;
    monitor.spend(4 * edgeCount);
    this.words = wordsFor(vertexCount);
    this.rows = new Int32Array(vertexCount * layerCount * this.words);
    this.short = new Uint8Array(edgeCount);
    this.alive = linksToTry(graph, firmness.lambda, options.among);
    this.degree = new Int32Array(vertexCount);
    for (let link = 0; link < linkCount; link++) {
      if (this.alive[link] === 0) continue;
      this.degree[linkFrom[link]]++;
      this.degree[linkTo[link]]++;
      this.toggle(link);
    }
    for (let link = 0; link < linkCount; link++) this.judge(link);
    this.settle();
  }

  holds(vertex: number): boolean {
    return this.degree[vertex] > 0;
  }

  removeVertices(vertices: Iterable<number>): void {
    const { arcStart, arcEnd, arcLink } = this.graph;
    for (const vertex of vertices) {
      for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
        if (this.alive[arcLink[arc]] === 1) this.remove(arcLink[arc]);
      }
    }
    this.settle();
  }

  /** The other two links of a lost triangle each have an end at the link that went. */
  private settle(): void {
    const { arcStart, arcEnd, arcLink } = this.graph;
    for (const vertex of this.shaken) {
      this.shaken.delete(vertex);
      this.monitor.spend(this.degree[vertex] * this.words * this.firmness.lambda);
      for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) this.judge(arcLink[arc]);
    }
  }

  private judge(link: number): void {
    if (this.alive[link] === 1 && !this.isFirm(link) && !isPinned(this.graph, link, this.options)) this.remove(link);
  }

  private isFirm(link: number): boolean {
    const { linkFrom, linkTo, edgeStart, edgeLayer, layerCount } = this.graph;
    const { rows, words, short } = this;
    const { k, lambda } = this.firmness;
    let wanted = lambda;
    for (let edge = edgeStart[link], end = edgeStart[link + 1]; wanted > 0 && edge + wanted <= end; edge++) {
      if (short[edge] === 1) continue;
      const fromRow = (linkFrom[link] * layerCount + edgeLayer[edge]) * words;
      const toRow = (linkTo[link] * layerCount + edgeLayer[edge]) * words;
      let lacking = k - 2;
      for (let word = 0; word < words && lacking > 0; word++)
        lacking -= bitCount(rows[fromRow + word] & rows[toRow + word]);
      if (lacking > 0) short[edge] = 1;
      else wanted--;
    }
    return wanted === 0;
  }

  private remove(link: number): void {
    const { linkFrom, linkTo } = this.graph;
    this.alive[link] = 0;
    this.degree[linkFrom[link]]--;
    this.degree[linkTo[link]]--;
    this.toggle(link);
    this.shaken.add(linkFrom[link]).add(linkTo[link]);
  }

  /** Puts a link's edges into the rows, or takes them out. */
  private toggle(link: number): void {
    const { linkFrom, linkTo, edgeStart, edgeLayer, layerCount } = this.graph;
    const { rows, words } = this;
    const u = linkFrom[link];
    const v = linkTo[link];
    const atU = u * layerCount * words + (v >>> 5);
    const atV = v * layerCount * words + (u >>> 5);
    for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
      rows[atU + edgeLayer[edge] * words] ^= 1 << v;
      rows[atV + edgeLayer[edge] * words] ^= 1 << u;
    }
  }
}

function wordsFor(bits: number): number {
  return (bits + 31) >>> 5;
}
