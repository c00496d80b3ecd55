// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008), on a graph whose degrees count links that
// leave it. It raises Σ over clusters of (weight inside) − resolution × (volume)², with each link counted from both ends.
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { WeightedGraph } from './weightedGraph.js';

/** How often a vertex is looked at on one level, on average. Later looks move next to nothing. */
const MOST_VISITS = 10;

/** Vertex → its cluster, a number below the vertex count. `seed` picks the order in which vertices are visited. */
export function louvain(graph: WeightedGraph, resolution: number, seed: number, monitor: WorkMonitor): Int32Array {
  let clusterOf = singletons(graph.vertexCount);
  for (let level = graph; ; ) {
    const clusters = singletons(level.vertexCount);
    if (!moveVertices(level, clusters, resolution, seed, monitor)) break;
    level = contract(level, clusters);
    clusterOf = clusterOf.map((cluster) => clusters[cluster]);
  }
  // A vertex that was merged early may fit better elsewhere by now.
  moveVertices(graph, clusterOf, resolution, seed, monitor);
  return clusterOf;
}

function singletons(count: number): Int32Array<ArrayBuffer> {
  return new Int32Array(count).map((_, v) => v);
}

/** Moves each vertex to the neighbouring cluster that gains most, until none moves. Says whether any did. */
function moveVertices(
  graph: WeightedGraph,
  clusterOf: Int32Array,
  resolution: number,
  seed: number,
  monitor: WorkMonitor,
) {
  const { vertexCount, arcStart, arcTo, arcWeight, degree } = graph;
  /** Cluster → the sum of its degrees. */
  const volume = new Float64Array(vertexCount);
  for (let v = 0; v < vertexCount; v++) volume[clusterOf[v]] += degree[v];
  /** Cluster → the weight of its links to the vertex at hand. `touched` lists those where that is not 0. */
  const pull = new Float64Array(vertexCount);
  const touched = new Int32Array(vertexCount);
  const bestCluster = (v: number) => {
    let count = 0;
    for (let arc = arcStart[v]; arc < arcStart[v + 1]; arc++) {
      const cluster = clusterOf[arcTo[arc]];
      if (pull[cluster] === 0) touched[count++] = cluster;
      pull[cluster] += arcWeight[arc];
    }
    const cost = resolution * degree[v];
    let best = clusterOf[v];
    let bestGain = pull[best] - cost * volume[best];
    for (let i = 0; i < count; i++) {
      const gain = pull[touched[i]] - cost * volume[touched[i]];
      pull[touched[i]] = 0;
      if (gain <= bestGain) continue;
      best = touched[i];
      bestGain = gain;
    }
    return best;
  };

  // A ring buffer of the vertices to look at. After the first look, those are the ones whose neighbours have moved.
  const queue = shuffled(vertexCount, seed);
  const isQueued = new Uint8Array(vertexCount).fill(1);
  let moved = false;
  monitor.spend(4 * arcTo.length);
  for (let head = 0, tail = vertexCount; head < tail && head < MOST_VISITS * vertexCount; head++) {
    const v = queue[head % vertexCount];
    const from = clusterOf[v];
    isQueued[v] = 0;
    volume[from] -= degree[v];
    const to = bestCluster(v);
    volume[to] += degree[v];
    if (to === from) continue;
    clusterOf[v] = to;
    moved = true;
    for (let arc = arcStart[v]; arc < arcStart[v + 1]; arc++) {
      if (isQueued[arcTo[arc]] === 1 || clusterOf[arcTo[arc]] === to) continue;
      isQueued[arcTo[arc]] = 1;
      queue[tail++ % vertexCount] = arcTo[arc];
    }
  }
  return moved;
}

function shuffled(count: number, seed: number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0, state = seed; i < count; i++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    const j = Math.floor((state / 2 ** 32) * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/** The graph of the clusters, without the links inside them. Renumbers `clusterOf` to its vertices. */
function contract(graph: WeightedGraph, clusterOf: Int32Array): WeightedGraph {
  const number = new Int32Array(graph.vertexCount).fill(-1);
  const members: number[][] = [];
  for (let v = 0; v < graph.vertexCount; v++) {
    if (number[clusterOf[v]] < 0) number[clusterOf[v]] = members.push([]) - 1;
    clusterOf[v] = number[clusterOf[v]];
    members[clusterOf[v]].push(v);
  }
  const vertexCount = members.length;
  const arcStart = new Int32Array(vertexCount + 1);
  const arcTo = new Int32Array(Math.min(graph.arcTo.length, vertexCount ** 2));
  const arcWeight = new Float64Array(arcTo.length);
  const degree = new Float64Array(vertexCount);
  /** Cluster → the latest arc that reaches it. */
  const latestArc = new Int32Array(vertexCount).fill(-1);
  let arcCount = 0;
  for (let cluster = 0; cluster < vertexCount; cluster++) {
    for (const v of members[cluster]) {
      degree[cluster] += graph.degree[v];
      for (let arc = graph.arcStart[v]; arc < graph.arcStart[v + 1]; arc++) {
        const to = clusterOf[graph.arcTo[arc]];
        if (to === cluster) continue;
        if (latestArc[to] < arcStart[cluster]) latestArc[to] = arcCount++;
        arcTo[latestArc[to]] = to;
        arcWeight[latestArc[to]] += graph.arcWeight[arc];
      }
    }
    arcStart[cluster + 1] = arcCount;
  }
  return { vertexCount, arcStart, arcTo: arcTo.subarray(0, arcCount), arcWeight, degree, volume: graph.volume };
}
