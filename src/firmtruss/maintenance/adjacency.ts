import { grown, lowerBound } from '../../graph/arrays.js';
import { bitCount } from '../../graph/bits.js';
import type { Links } from './links.js';

const FIRST_CAPACITY = 256;

/**
 * The neighbours of each vertex that has been read, as a bitset of which only the words that are not zero are kept: its
 * *blocks*. Vertices are numbered in order of first sight, so in a dense region a block holds up to 32 triangles on a
 * link, and in a sparse one the blocks are no longer than a sorted list. Each bit is an *arc*: a link, seen from one end.
 */
export class Adjacency {
  blockCount = 0;
  arcCount = 0;
  /** Vertex → its first block, and the one after its last. */
  blockStart = new Int32Array(FIRST_CAPACITY);
  blockEnd = new Int32Array(FIRST_CAPACITY);
  /** Block → which word of the bitset it is, rising within a vertex. */
  blockWord = new Int32Array(FIRST_CAPACITY);
  blockBits = new Int32Array(FIRST_CAPACITY);
  /** Block → the arc of its lowest bit. A block's arcs end where those of the next start. */
  blockArc = new Int32Array(FIRST_CAPACITY);
  arcBlock = new Int32Array(FIRST_CAPACITY);
  arcLink = new Int32Array(FIRST_CAPACITY);
  /** Link → its arc at `from`, and at `to`. The latter is -1 until that end has been read. */
  fromArc = new Int32Array(FIRST_CAPACITY);
  toArc = new Int32Array(FIRST_CAPACITY);
  /** The links of each vertex in the order of its pack, over the range of its arcs. */
  private listed = new Int32Array(FIRST_CAPACITY);
  /** Word → its bits, and then its block, for the vertex that is being added. All zeros between calls. */
  private ofWord = new Int32Array(FIRST_CAPACITY);

  constructor(private readonly links: Links) {}

  /** Adds a vertex with these links, all to different neighbours among the first `vertexCount` vertices. */
  add(vertex: number, own: Int32Array, vertexCount: number): void {
    this.reserve(own.length, vertexCount);
    const { links, ofWord, blockWord, blockBits, blockArc } = this;
    const start = this.blockCount;
    let end = start;
    for (let i = 0; i < own.length; i++) {
      const neighbour = links.otherEnd(own[i], vertex);
      if (ofWord[neighbour >>> 5] === 0) blockWord[end++] = neighbour >>> 5;
      ofWord[neighbour >>> 5] |= 1 << neighbour;
    }
    if (end - start > 1) blockWord.subarray(start, end).sort();
    for (let block = start; block < end; block++) {
      blockBits[block] = ofWord[blockWord[block]];
      blockArc[block + 1] = blockArc[block] + bitCount(blockBits[block]);
      ofWord[blockWord[block]] = block;
    }
    for (let i = 0; i < own.length; i++) {
      const neighbour = links.otherEnd(own[i], vertex);
      this.addArc(vertex, own[i], ofWord[neighbour >>> 5], 1 << neighbour);
    }
    for (let block = start; block < end; block++) ofWord[blockWord[block]] = 0;
    this.listed.set(own, this.arcCount);
    this.arcCount += own.length;
    this.blockStart[vertex] = start;
    this.blockEnd[vertex] = this.blockCount = end;
  }

  /** In the order of the vertex's pack. */
  linksAt(vertex: number): Int32Array {
    return this.listed.subarray(this.blockArc[this.blockStart[vertex]], this.blockArc[this.blockEnd[vertex]]);
  }

  /** The link of one of the block's bits. */
  linkAt(block: number, bit: number): number {
    return this.arcLink[this.arcAt(block, bit)];
  }

  /** The link from a vertex that has been read to this neighbour, or -1. */
  find(vertex: number, neighbour: number): number {
    const end = this.blockEnd[vertex];
    const block = lowerBound(this.blockWord, this.blockStart[vertex], end, neighbour >>> 5);
    const bit = 1 << neighbour;
    const found = block < end && this.blockWord[block] === neighbour >>> 5 && (this.blockBits[block] & bit) !== 0;
    return found ? this.linkAt(block, bit) : -1;
  }

  private arcAt(block: number, bit: number): number {
    return this.blockArc[block] + bitCount(this.blockBits[block] & ~(-bit | 0));
  }

  private addArc(vertex: number, link: number, block: number, bit: number): void {
    const arc = this.arcAt(block, bit);
    this.arcBlock[arc] = block;
    this.arcLink[arc] = link;
    if (this.links.from[link] === vertex) {
      this.fromArc[link] = arc;
      this.toArc[link] = -1;
    } else this.toArc[link] = arc;
  }

  private reserve(degree: number, vertexCount: number): void {
    const wordCount = (vertexCount + 31) >>> 5;
    const blocks = this.blockCount + Math.min(degree, wordCount) + 1;
    const arcs = this.arcCount + degree;
    this.ofWord = grown(this.ofWord, wordCount);
    this.blockStart = grown(this.blockStart, vertexCount);
    this.blockEnd = grown(this.blockEnd, vertexCount);
    this.blockWord = grown(this.blockWord, blocks);
    this.blockBits = grown(this.blockBits, blocks);
    this.blockArc = grown(this.blockArc, blocks);
    this.arcBlock = grown(this.arcBlock, arcs);
    this.arcLink = grown(this.arcLink, arcs);
    this.listed = grown(this.listed, arcs);
    this.fromArc = grown(this.fromArc, this.links.count);
    this.toArc = grown(this.toArc, this.links.count);
  }
}
