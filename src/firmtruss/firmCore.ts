import type { Graph } from '../graph/graph.js';
import type { RowNumbers } from './layerRows.js';

/**
 * Clears from `alive` the links of every vertex outside the (degree, λ)-FirmCore: the largest subgraph where each
 * vertex has that degree in λ layers. A (k, λ)-FirmTruss lies within the (k − 1, λ)-FirmCore, and this costs no
 * triangle. Links that touch a vertex marked in `pinned` stay. `rowDegree` is kept up to date.
 */
export function pruneToFirmCore(
  graph: Graph,
  { rowVertex, rowDegree, edgeRow }: RowNumbers,
  alive: Uint8Array,
  degree: number,
  lambda: number,
  pinned?: Uint8Array,
): void {
  const { vertexCount, arcStart, arcEnd, arcTo, arcLink, edgeStart } = graph;
  const fullRows = new Int32Array(vertexCount);
  for (let row = 0; row < rowDegree.length; row++) if (rowDegree[row] >= degree) fullRows[rowVertex[row]]++;
  const leaving: number[] = [];
  for (let v = 0; v < vertexCount; v++) if (fullRows[v] < lambda && pinned?.[v] !== 1) leaving.push(v);
  for (let v = leaving.pop(); v !== undefined; v = leaving.pop()) {
    for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
      const link = arcLink[arc];
      const other = arcTo[arc];
      if (alive[link] === 0 || pinned?.[other] === 1) continue;
      alive[link] = 0;
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) {
        const side = other > v ? 1 : 0;
        rowDegree[edgeRow[2 * edge + 1 - side]]--;
        if (rowDegree[edgeRow[2 * edge + side]]-- === degree && fullRows[other]-- === lambda) leaving.push(other);
      }
    }
  }
}
