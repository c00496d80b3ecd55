import { unwatched, type Watch } from '../core/watch.js';
import { lowerBound } from '../graph/arrays.js';
import type { Graph } from '../graph/graph.js';
import type { Skylines } from './skyline.js';

/** The skyline of every link: one peel by rising k for each λ. */
export function decompose(graph: Graph, watch: Watch = unwatched): Skylines {
  const { linkCount, edgeStart } = graph;
  const gone = new Uint8Array(linkCount);
  const support = new Int32Array(graph.edgeCount);
  let maxLambda = 0;
  for (let link = 0; link < linkCount; link++) {
    maxLambda = Math.max(maxLambda, edgeStart[link + 1] - edgeStart[link]);
    triangles(graph, link, gone, watch, (edge) => support[edge]++);
  }
  const points: number[][] = Array.from({ length: linkCount }, () => []);
  let left = Array.from({ length: linkCount }, (_, link) => link);
  for (let lambda = 1; lambda <= maxLambda; lambda++) {
    watch.progress('Peeling', (lambda - 1) / maxLambda);
    for (const link of left) {
      if (edgeStart[link + 1] - edgeStart[link] >= lambda) continue;
      triangles(graph, link, gone, watch, (_, a, b) => {
        support[a]--;
        support[b]--;
      });
      gone[link] = 1;
    }
    left = left.filter((link) => gone[link] === 0);
    peel(graph, left, lambda, support.slice(), gone.slice(), watch, (link, k) => {
      if (points[link].at(-2) === k) points[link].length -= 2;
      points[link].push(k, lambda);
    });
  }
  const pointStart = new Int32Array(linkCount + 1);
  for (let link = 0; link < linkCount; link++) pointStart[link + 1] = pointStart[link] + points[link].length / 2;
  const flat = points.flat();
  const length = flat.length / 2;
  return {
    pointStart,
    pointK: Int32Array.from({ length }, (_, p) => flat[2 * p]),
    pointLambda: Uint16Array.from({ length }, (_, p) => flat[2 * p + 1]),
  };
}

function peel(
  graph: Graph,
  links: number[],
  lambda: number,
  support: Int32Array,
  gone: Uint8Array,
  watch: Watch,
  found: (link: number, k: number) => void,
): void {
  const queued = new Uint8Array(graph.linkCount);
  for (let k = 2, left = links; left.length > 0; k++) {
    const queue: number[] = [];
    const check = (link: number) => {
      if (queued[link] === 1) return;
      let layers = 0;
      for (let e = graph.edgeStart[link]; e < graph.edgeStart[link + 1]; e++) if (support[e] > k - 2) layers++;
      if (layers >= lambda) return;
      queued[link] = 1;
      queue.push(link);
    };
    left.forEach(check);
    watch.spend(left.length);
    for (const link of queue) {
      found(link, k);
      triangles(graph, link, gone, watch, (_, a, b, linkA, linkB) => {
        if (--support[a] === k - 2) check(linkA);
        if (--support[b] === k - 2) check(linkB);
      });
      gone[link] = 1;
    }
    left = left.filter((link) => gone[link] === 0);
  }
}

function triangles(
  { linkFrom, linkTo, arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer }: Graph,
  link: number,
  gone: Uint8Array,
  watch: Watch,
  visit: (edge: number, a: number, b: number, linkA: number, linkB: number) => void,
): void {
  let u = linkFrom[link];
  let v = linkTo[link];
  if (arcEnd[u] - arcStart[u] > arcEnd[v] - arcStart[v]) [u, v] = [v, u];
  watch.spend((arcEnd[u] - arcStart[u]) * (edgeStart[link + 1] - edgeStart[link]));
  for (let arc = arcStart[u], other = arcStart[v]; arc < arcEnd[u]; arc++) {
    const linkA = arcLink[arc];
    if (gone[linkA] === 1) continue;
    other = lowerBound(arcTo, other, arcEnd[v], arcTo[arc]);
    if (other === arcEnd[v]) return;
    const linkB = arcLink[other];
    if (arcTo[other] !== arcTo[arc] || gone[linkB] === 1) continue;
    let a = edgeStart[linkA];
    let b = edgeStart[linkB];
    for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) {
      const layer = edgeLayer[edge];
      while (a < edgeStart[linkA + 1] && edgeLayer[a] < layer) a++;
      while (b < edgeStart[linkB + 1] && edgeLayer[b] < layer) b++;
      if (a === edgeStart[linkA + 1] || b === edgeStart[linkB + 1]) break;
      if (edgeLayer[a] === layer && edgeLayer[b] === layer) visit(edge, a, b, linkA, linkB);
    }
  }
}
