import type { WorkMonitor } from '../core/workMonitor.js';
import { lowerBound } from '../graph/arrays.js';
import type { Graph } from '../graph/graph.js';
import { pruneToFirmCore } from './firmCore.js';
import { fillRows, type LayerRows, numberRows } from './layerRows.js';
import type { Firmness } from './skyline.js';

const EXHAUSTED = 0x7fffffff;
/** Not negative, as the count of marks compares rows by their sign bit. */
const NO_ROW = 0x7fffffff;

/** The (k, λ)-FirmTruss of a graph, kept so while vertices are removed. */
export interface Peeling {
  /** Link → 1 while it is in the FirmTruss. */
  readonly alive: Uint8Array;
  /** Vertex → its links in the FirmTruss. */
  readonly degree: Int32Array;
  holds(vertex: number): boolean;
  /** Removes the vertices, and then every link that is left without support. */
  removeVertices(vertices: Iterable<number>): void;
}

export interface PeelOptions {
  /** The graph is just the vertices marked here. */
  readonly among?: Uint8Array;
  /** Links that touch a vertex marked here are taken to hold, whatever their support. */
  readonly pinned?: Uint8Array;
  /** The links that are not, all the same. */
  readonly judged?: Uint8Array;
}

/**
 * Peels any graph, and can try a removal and take it back.
 *
 * An edge needs k − 2 triangles, not its whole support. So it counts its triangles in the order of their third vertex,
 * stops at k − 2, and remembers where. When a counted triangle dies, it goes on from there. No triangle is looked at
 * more often than in a full count, and on the small k that give large answers most are never looked at.
 * Memory is linear in the edges.
 */
export class Truss implements Peeling {
  readonly alive: Uint8Array;
  readonly degree: Int32Array;
  private readonly needed: number;
  private readonly lambda: number;
  /** Null at k = 2, where no link depends on another. */
  private readonly rows: LayerRows | null;
  /** Edge → its living triangles whose third vertex is below `countedTo`. At most `needed`. */
  private readonly support: Int32Array;
  private readonly countedTo: Int32Array;
  /** Link → its edges with enough support. */
  private readonly firmEdges: Int32Array;
  private readonly failing: number[] = [];
  /** While a removal is on trial: the links that went, and (edge, support, countedTo) before each change. */
  private journal: { links: number[]; edges: number[] } | null = null;

  constructor(
    readonly graph: Graph,
    { k, lambda }: Firmness,
    private readonly monitor: WorkMonitor,
    options: PeelOptions = {},
  ) {
    const { among, pinned } = options;
    const { linkCount, linkFrom, linkTo } = graph;
    monitor.spend(8 * graph.edgeCount);
    this.needed = k - 2;
    this.lambda = lambda;
    this.alive = linksToTry(graph, lambda, among);
    const numbers = k > 2 ? numberRows(graph, this.alive) : null;
    if (numbers) pruneToFirmCore(graph, numbers, this.alive, k - 1, lambda, pinned);
    const rows = numbers && fillRows(graph, numbers, this.alive);
    this.rows = rows;
    this.support = new Int32Array(rows ? graph.edgeCount : 0);
    this.countedTo = new Int32Array(rows ? graph.edgeCount : 0);
    this.firmEdges = new Int32Array(rows ? linkCount : 0);
    if (rows) this.countSupport(rows);
    this.degree = new Int32Array(graph.vertexCount);
    for (let link = 0; link < linkCount; link++) {
      if (this.alive[link] === 0) continue;
      this.degree[linkFrom[link]]++;
      this.degree[linkTo[link]]++;
      if (!rows) continue;
      if (isPinned(graph, link, options)) this.firmEdges[link] += lambda;
      if (this.firmEdges[link] < lambda) this.failing.push(link);
    }
    this.peel();
  }

  holds(vertex: number): boolean {
    return this.degree[vertex] > 0;
  }

  removeVertices(vertices: Iterable<number>): void {
    for (const vertex of vertices) this.failLinksOf(vertex);
    this.peel();
  }

  /**
   * Removes a vertex on trial, and returns the links that went; `undo` brings them back until the next trial.
   * Where a vertex marked in `kept` would go too, it stops there, undoes the removal, and returns null.
   */
  tryRemoveVertex(vertex: number, kept: Uint8Array): readonly number[] | null {
    const journal = { links: [], edges: [] };
    this.journal = journal;
    this.failLinksOf(vertex);
    if (this.peel(kept)) return journal.links;
    this.undo();
    return null;
  }

  /** Takes back the last trial, and any removal since. */
  undo(): void {
    const { journal, support, needed, rows } = this;
    if (!journal) return;
    this.failing.length = 0;
    for (const link of journal.links) {
      this.alive[link] = 1;
      this.degree[this.graph.linkFrom[link]]++;
      this.degree[this.graph.linkTo[link]]++;
    }
    for (let i = journal.edges.length - 3; rows && i >= 0; i -= 3) {
      const edge = journal.edges[i];
      if (support[edge] < needed && journal.edges[i + 1] === needed) this.firmEdges[rows.edgeLink[edge]]++;
      support[edge] = journal.edges[i + 1];
      this.countedTo[edge] = journal.edges[i + 2];
    }
    this.journal = null;
  }

  private failLinksOf(vertex: number): void {
    const { arcStart, arcEnd, arcLink } = this.graph;
    for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) this.failing.push(arcLink[arc]);
  }

  /** Counts each edge from the end with the longer row: that row is marked once, and the shorter ones are scanned. */
  private countSupport({ rowStart, cellTo, cellRow, cellEdge, edgeLink }: LayerRows): void {
    const { needed, support, countedTo, firmEdges } = this;
    const markedBy = new Int32Array(this.graph.vertexCount).fill(NO_ROW);
    let steps = 0;
    for (let row = 0; row < rowStart.length - 1; row++) {
      const start = rowStart[row];
      const end = rowStart[row + 1];
      for (let cell = start; cell < end; cell++) markedBy[cellTo[cell]] = row;
      for (let cell = start; cell < end; cell++) {
        const other = cellRow[cell];
        const otherEnd = rowStart[other + 1];
        let at = rowStart[other];
        if (otherEnd - at > end - start || (otherEnd - at === end - start && other > row)) continue;
        let found = 0;
        // The sign bit spares a branch that the processor cannot predict.
        for (; at < otherEnd && found < needed; at++) found += ((markedBy[cellTo[at]] ^ row) - 1) >>> 31;
        const edge = cellEdge[cell];
        steps += at - rowStart[other];
        support[edge] = found;
        countedTo[edge] = found < needed ? EXHAUSTED : cellTo[at - 1] + 1;
        if (found === needed) firmEdges[edgeLink[edge]]++;
      }
      if (steps > 100_000) {
        this.monitor.spend(steps);
        steps = 0;
      }
    }
    this.monitor.spend(steps);
  }

  /** Removes failing links until none is left. False where it stopped at a vertex marked in `kept`. */
  private peel(kept?: Uint8Array): boolean {
    const { alive, degree, failing, rows } = this;
    const { linkFrom, linkTo, edgeStart } = this.graph;
    let steps = 0;
    for (let link = failing.pop(); link !== undefined; link = failing.pop()) {
      if (alive[link] === 0) continue;
      alive[link] = 0;
      this.journal?.links.push(link);
      const u = linkFrom[link];
      const v = linkTo[link];
      degree[u]--;
      degree[v]--;
      if (kept && ((degree[u] === 0 && kept[u] === 1) || (degree[v] === 0 && kept[v] === 1))) return false;
      for (let edge = edgeStart[link]; rows && edge < edgeStart[link + 1]; edge++) {
        if (this.support[edge] > 0) steps += this.breakTriangles(rows, edge, u, v);
      }
      if (++steps > 100_000) {
        this.monitor.spend(steps);
        steps = 0;
      }
    }
    this.monitor.spend(steps);
    return true;
  }

  /** Tells the other two edges of each living triangle on `edge`, which joins u < v. Returns the work done. */
  private breakTriangles(rows: LayerRows, edge: number, u: number, v: number): number {
    const { rowStart, cellTo, cellEdge, edgeRow, edgeLink } = rows;
    let a = rowStart[edgeRow[2 * edge]];
    let b = rowStart[edgeRow[2 * edge + 1]];
    const aEnd = rowStart[edgeRow[2 * edge] + 1];
    const bEnd = rowStart[edgeRow[2 * edge + 1] + 1];
    const steps = 4 * Math.min(aEnd - a, bEnd - b);
    while (a < aEnd && b < bEnd) {
      if (cellTo[a] < cellTo[b]) a = skipTo(cellTo, a + 1, aEnd, cellTo[b]);
      else if (cellTo[a] > cellTo[b]) b = skipTo(cellTo, b + 1, bEnd, cellTo[a]);
      else {
        const fromU = cellEdge[a++];
        const fromV = cellEdge[b++];
        if (this.alive[edgeLink[fromU]] === 0 || this.alive[edgeLink[fromV]] === 0) continue;
        if (v < this.countedTo[fromU]) this.loseTriangle(rows, fromU);
        if (u < this.countedTo[fromV]) this.loseTriangle(rows, fromV);
      }
    }
    return steps;
  }

  private loseTriangle(rows: LayerRows, edge: number): void {
    this.journal?.edges.push(edge, this.support[edge], this.countedTo[edge]);
    if (this.support[edge] === this.needed) {
      if (this.countNextTriangle(rows, edge)) return;
      if (this.firmEdges[rows.edgeLink[edge]]-- === this.lambda) this.failing.push(rows.edgeLink[edge]);
    }
    this.support[edge]--;
  }

  private countNextTriangle({ rowStart, cellTo, cellEdge, edgeRow, edgeLink }: LayerRows, edge: number): boolean {
    const aEnd = rowStart[edgeRow[2 * edge] + 1];
    const bEnd = rowStart[edgeRow[2 * edge + 1] + 1];
    let a = lowerBound(cellTo, rowStart[edgeRow[2 * edge]], aEnd, this.countedTo[edge]);
    let b = lowerBound(cellTo, rowStart[edgeRow[2 * edge + 1]], bEnd, this.countedTo[edge]);
    while (a < aEnd && b < bEnd) {
      if (cellTo[a] < cellTo[b]) a = skipTo(cellTo, a + 1, aEnd, cellTo[b]);
      else if (cellTo[a] > cellTo[b]) b = skipTo(cellTo, b + 1, bEnd, cellTo[a]);
      else if (this.alive[edgeLink[cellEdge[a]]] === 1 && this.alive[edgeLink[cellEdge[b]]] === 1) {
        this.countedTo[edge] = cellTo[a] + 1;
        return true;
      } else {
        a++;
        b++;
      }
    }
    this.countedTo[edge] = EXHAUSTED;
    return false;
  }
}

export function isPinned({ linkFrom, linkTo }: Graph, link: number, { pinned, judged }: PeelOptions): boolean {
  return pinned !== undefined && (pinned[linkFrom[link]] === 1 || pinned[linkTo[link]] === 1) && judged?.[link] !== 1;
}

/** Link → 1 where it has λ layers, and both its ends are marked in `among`, if that is given. */
export function linksToTry(
  { linkCount, linkFrom, linkTo, edgeStart }: Graph,
  lambda: number,
  among?: Uint8Array,
): Uint8Array {
  const marks = new Uint8Array(linkCount);
  for (let link = 0; link < linkCount; link++) {
    if (edgeStart[link + 1] - edgeStart[link] < lambda) continue;
    marks[link] = among ? among[linkFrom[link]] & among[linkTo[link]] : 1;
  }
  return marks;
}

/** The first cell from `at` that reaches `vertex` or a later one: in steps that double, as a hub's row may be long. */
function skipTo(cellTo: Int32Array, at: number, end: number, vertex: number): number {
  let step = 1;
  for (; at + step <= end && cellTo[at + step - 1] < vertex; step *= 2) at += step;
  return step === 1 ? at : lowerBound(cellTo, at, Math.min(end, at + step - 1), vertex);
}
