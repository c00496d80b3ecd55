import type { Graph } from '../graph/graph.js';

/** A row is one vertex in one layer where it has an edge. A layer's rows are numbered together. */
export interface RowNumbers {
  /** Row → its vertex. */
  readonly rowVertex: Int32Array;
  /** Row → its number of edges. */
  readonly rowDegree: Int32Array;
  /** 2 × edge → the row of its lesser end; 2 × edge + 1 → that of its greater end. */
  readonly edgeRow: Int32Array;
  /** Edge → its link. */
  readonly edgeLink: Int32Array;
}

/** A graph split by layer. A row's cells are its neighbours, rising. */
export interface LayerRows extends Pick<RowNumbers, 'edgeRow' | 'edgeLink'> {
  /** Row → its first cell. A row's cells end where the next row's start. */
  readonly rowStart: Int32Array;
  /** Cell → the neighbour. */
  readonly cellTo: Int32Array;
  /** Cell → the neighbour's row in the same layer. */
  readonly cellRow: Int32Array;
  /** Cell → the edge to that neighbour. */
  readonly cellEdge: Int32Array;
}

/** The rows of the links marked in `alive`. */
export function numberRows(graph: Graph, alive: Uint8Array): RowNumbers {
  const { vertexCount, layerCount, edgeCount, linkFrom, linkTo } = graph;
  const { edgeLink, layerEnd, edges } = edgesByLayer(graph, alive);
  const most = Math.min(2 * edges.length, vertexCount * layerCount);
  const rowVertex = new Int32Array(most);
  const rowDegree = new Int32Array(most);
  const edgeRow = new Int32Array(2 * edgeCount);
  /** Vertex → its latest row. */
  const rowOf = new Int32Array(vertexCount).fill(-1);
  let rows = 0;
  for (let layer = 0, i = 0; layer < layerCount; layer++) {
    for (const first = rows, end = layerEnd[layer]; i < end; i++) {
      const edge = edges[i];
      const u = linkFrom[edgeLink[edge]];
      const v = linkTo[edgeLink[edge]];
      if (rowOf[u] < first) {
        rowVertex[rows] = u;
        rowOf[u] = rows++;
      }
      if (rowOf[v] < first) {
        rowVertex[rows] = v;
        rowOf[v] = rows++;
      }
      edgeRow[2 * edge] = rowOf[u];
      edgeRow[2 * edge + 1] = rowOf[v];
      rowDegree[rowOf[u]]++;
      rowDegree[rowOf[v]]++;
    }
  }
  return { rowVertex: rowVertex.subarray(0, rows), rowDegree: rowDegree.subarray(0, rows), edgeRow, edgeLink };
}

/** Writes the cells of the links marked in `alive`, which must be the links that `rowDegree` counts. */
export function fillRows(graph: Graph, { rowDegree, edgeRow, edgeLink }: RowNumbers, alive: Uint8Array): LayerRows {
  const { linkFrom, linkTo } = graph;
  const rowStart = new Int32Array(rowDegree.length + 1);
  let cells = 0;
  for (let row = 0; row < rowDegree.length; row++) rowStart[row] = cells += rowDegree[row];
  rowStart[rowDegree.length] = cells;
  const cellTo = new Int32Array(cells);
  const cellRow = new Int32Array(cells);
  const cellEdge = new Int32Array(cells);
  // Links are sorted, so filling each row from its end leaves it rising, and `rowStart` at its start.
  for (let edge = graph.edgeCount - 1; edge >= 0; edge--) {
    const link = edgeLink[edge];
    if (alive[link] === 0) continue;
    const lesser = edgeRow[2 * edge];
    const greater = edgeRow[2 * edge + 1];
    const forward = --rowStart[lesser];
    const backward = --rowStart[greater];
    cellTo[forward] = linkTo[link];
    cellTo[backward] = linkFrom[link];
    cellRow[forward] = greater;
    cellRow[backward] = lesser;
    cellEdge[forward] = cellEdge[backward] = edge;
  }
  return { rowStart, cellTo, cellRow, cellEdge, edgeRow, edgeLink };
}

function edgesByLayer({ layerCount, linkCount, edgeCount, edgeStart, edgeLayer }: Graph, alive: Uint8Array) {
  const edgeLink = new Int32Array(edgeCount);
  // Every link has an edge, so an edge's link is the number of links that have started by then.
  for (let link = 1; link < linkCount; link++) edgeLink[edgeStart[link]] = 1;
  const next = new Int32Array(layerCount + 1);
  for (let edge = 0, link = 0; edge < edgeCount; edge++) {
    edgeLink[edge] = link += edgeLink[edge];
    next[edgeLayer[edge] + 1] += alive[link];
  }
  for (let layer = 0; layer < layerCount; layer++) next[layer + 1] += next[layer];
  const edges = new Int32Array(next[layerCount]);
  for (let edge = 0; edge < edgeCount; edge++) if (alive[edgeLink[edge]] === 1) edges[next[edgeLayer[edge]]++] = edge;
  return { edgeLink, layerEnd: next, edges };
}
