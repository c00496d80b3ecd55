import { grown } from '../../graph/arrays.js';
import type { Adjacency } from './adjacency.js';
import type { Effort } from './effort.js';
import type { Links } from './links.js';

/** Layer → its row + 1, at the vertex whose rows are being numbered. All zeros between calls. */
const rowOfLayer = new Int32Array(2 ** 16);

/**
 * The adjacency, layer by layer. A vertex has a *row* for each layer in which it has an edge, and each of its blocks a
 * *column*, with one word for each row. Both are made when first asked for, which must be after the edit's `setLayers`.
 */
export class LayerColumns {
  /** For each arc in turn, the row of each of its link's layers. */
  rows = new Uint16Array(0);
  /** Column + row → those bits of the column's block that have an edge in the row's layer. */
  words = new Int32Array(0);
  /** Arc → where it starts in `rows`. */
  private rowStart = new Int32Array(0);
  /** Vertex → its number of rows, or 0 until they are numbered. */
  private rowCount = new Int32Array(0);
  /** Block → where its column starts in `words`, or 0 until that is made. */
  private columnStart = new Int32Array(0);
  private rowsEnd = 0;
  private wordsEnd = 1;

  constructor(
    private readonly links: Links,
    private readonly adjacency: Adjacency,
    private readonly effort: Effort,
  ) {}

  /** Call after each read, which has brought `edgeCount` edges at most. */
  reserve(vertexCount: number, edgeCount: number): void {
    this.rowCount = grown(this.rowCount, vertexCount);
    this.rowStart = grown(this.rowStart, this.adjacency.arcCount);
    this.columnStart = grown(this.columnStart, this.adjacency.blockCount);
    this.rows = grown(this.rows, this.rowsEnd + edgeCount);
    this.words = grown(this.words, this.wordsEnd + (edgeCount >>> 2));
  }

  /** Where the rows of one of the vertex's arcs start in `rows`. */
  rowsOf(vertex: number, arc: number): number {
    if (this.rowCount[vertex] === 0) this.numberRows(vertex);
    return this.rowStart[arc];
  }

  /** Where the column of one of the vertex's blocks starts in `words`. Call `rowsOf` first. */
  columnOf(vertex: number, block: number): number {
    return this.columnStart[block] || this.addColumn(vertex, block);
  }

  private numberRows(vertex: number): void {
    const { arcLink, blockArc, blockStart, blockEnd } = this.adjacency;
    const { layers, layerStart, layerCount } = this.links;
    const first = blockArc[blockStart[vertex]];
    const last = blockArc[blockEnd[vertex]];
    const start = this.rowsEnd;
    for (let arc = first; arc < last; arc++) {
      this.rowStart[arc] = this.rowsEnd;
      this.rowsEnd += layerCount[arcLink[arc]];
    }
    this.effort.spend(last - first + ((this.rowsEnd - start) >>> 2), 2 * (this.rowsEnd - start));
    this.rows = grown(this.rows, this.rowsEnd);
    const { rows } = this;
    const layerOfRow: number[] = [];
    for (let arc = first, at = start; arc < last; arc++) {
      const link = arcLink[arc];
      for (let edge = layerStart[link], end = edge + layerCount[link]; edge < end; edge++) {
        const layer = layers[edge];
        if (rowOfLayer[layer] === 0) rowOfLayer[layer] = layerOfRow.push(layer);
        rows[at++] = rowOfLayer[layer] - 1;
      }
    }
    for (const layer of layerOfRow) rowOfLayer[layer] = 0;
    this.rowCount[vertex] = layerOfRow.length;
  }

  private addColumn(vertex: number, block: number): number {
    const { arcLink, blockArc, blockBits } = this.adjacency;
    const { layerCount } = this.links;
    const column = this.wordsEnd;
    this.wordsEnd += this.rowCount[vertex];
    this.words = grown(this.words, this.wordsEnd);
    const { rows, words } = this;
    const start = this.rowStart[blockArc[block]];
    let at = start;
    for (let bits = blockBits[block], arc = blockArc[block]; bits !== 0; bits &= bits - 1, arc++) {
      const bit = bits & -bits;
      for (const end = at + layerCount[arcLink[arc]]; at < end; at++) words[column + rows[at]] |= bit;
    }
    this.effort.spend(10 + ((at - start + this.rowCount[vertex]) >>> 2), 4 * this.rowCount[vertex]);
    this.columnStart[block] = column;
    return column;
  }
}
