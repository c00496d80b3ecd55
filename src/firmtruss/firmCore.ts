import type { Graph } from '../graph/graph.js';
import type { LayerRows } from './layerRows.js';

/**
 * Clears from `alive` the links of every vertex outside the (degree, λ)-FirmCore: the largest subgraph where each
 * vertex has that degree in λ layers. A (k, λ)-FirmTruss lies within the (k − 1, λ)-FirmCore, and this costs no
 * triangle. Links that touch a vertex marked in `pinned` stay.
 */
export function pruneToFirmCore(
  graph: Graph,
  rows: LayerRows,
  alive: Uint8Array,
  degree: number,
  lambda: number,
  pinned?: Uint8Array,
): void {
  const { vertexCount, arcStart, arcEnd, arcTo, arcLink, edgeStart } = graph;
  const { firstRow, edgeRow, edgeLink } = rows;
  const rowDegree = new Int32Array(firstRow[vertexCount]);
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    if (alive[edgeLink[edge]] === 0) continue;
    rowDegree[edgeRow[2 * edge]]++;
    rowDegree[edgeRow[2 * edge + 1]]++;
  }
  const fullRows = new Int32Array(vertexCount);
  const leaving: number[] = [];
  for (let v = 0; v < vertexCount; v++) {
    for (let row = firstRow[v]; row < firstRow[v + 1]; row++) if (rowDegree[row] >= degree) fullRows[v]++;
    if (fullRows[v] < lambda && pinned?.[v] !== 1) leaving.push(v);
  }
  for (let v = leaving.pop(); v !== undefined; v = leaving.pop()) {
    for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
      const link = arcLink[arc];
      const other = arcTo[arc];
      if (alive[link] === 0 || pinned?.[other] === 1) continue;
      alive[link] = 0;
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) {
        const row = edgeRow[2 * edge + (other > v ? 1 : 0)];
        if (rowDegree[row]-- === degree && fullRows[other]-- === lambda) leaving.push(other);
      }
    }
  }
}
