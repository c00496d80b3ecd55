import type { Graph } from '../graph/graph.js';

/** A graph split by layer. A row is one vertex's neighbours in one layer, rising; a cell is one entry of a row. */
export interface LayerRows {
  /** Vertex → its first row. A vertex's rows end where the next vertex's start. */
  readonly firstRow: Int32Array;
  /** Row → its first cell. */
  readonly rowStart: Int32Array;
  /** Cell → the neighbour. */
  readonly cellTo: Int32Array;
  /** Cell → the edge to that neighbour. */
  readonly cellEdge: Int32Array;
  /** 2 × edge → the row of its lesser end; 2 × edge + 1 → that of its greater end. */
  readonly edgeRow: Int32Array;
  /** Edge → its link. */
  readonly edgeLink: Int32Array;
}

export function layerRows(graph: Graph): LayerRows {
  const { vertexCount, edgeCount, arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = graph;
  const firstRow = new Int32Array(vertexCount + 1);
  const rowStart = new Int32Array(Math.min(2 * edgeCount, vertexCount * graph.layerCount) + 1);
  const cellTo = new Int32Array(2 * edgeCount);
  const cellEdge = new Int32Array(2 * edgeCount);
  const edgeRow = new Int32Array(2 * edgeCount);
  const edgeLink = new Int32Array(edgeCount);
  // By layer, for the vertex at hand: its row there, and first that row's length, then its next free cell.
  const rowOf = new Int32Array(graph.layerCount).fill(-1);
  const next = new Int32Array(graph.layerCount);
  const present = new Int32Array(graph.layerCount);
  let rows = 0;
  for (let v = 0; v < vertexCount; v++) {
    const first = rows;
    for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
      for (let edge = edgeStart[arcLink[arc]], end = edgeStart[arcLink[arc] + 1]; edge < end; edge++) {
        const layer = edgeLayer[edge];
        if (rowOf[layer] < first) {
          present[rows - first] = layer;
          rowOf[layer] = rows++;
          next[layer] = 0;
        }
        next[layer]++;
      }
    }
    for (let row = first; row < rows; row++) {
      rowStart[row + 1] = rowStart[row] + next[present[row - first]];
      next[present[row - first]] = rowStart[row];
    }
    for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
      const link = arcLink[arc];
      const to = arcTo[arc];
      for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
        const cell = next[edgeLayer[edge]]++;
        cellTo[cell] = to;
        cellEdge[cell] = edge;
        edgeRow[2 * edge + (v > to ? 1 : 0)] = rowOf[edgeLayer[edge]];
        edgeLink[edge] = link;
      }
    }
    firstRow[v + 1] = rows;
  }
  return { firstRow, rowStart: rowStart.subarray(0, rows + 1), cellTo, cellEdge, edgeRow, edgeLink };
}
