// Two states of one graph, whose vertices and layers may be numbered differently.
import type { WorkMonitor } from '../core/workMonitor.js';
import { GraphBuilder, type NamedGraph, type NamedLink } from './builder.js';
import { findLink, layersOf } from './graph.js';

export interface Difference {
  /** The keys that only one of the two has. */
  readonly vertices: string[];
  /** The links that differ, each with the layers that it has afterwards; none where it has gone. */
  readonly links: NamedLink[];
}

export function difference(before: NamedGraph, after: NamedGraph, monitor: WorkMonitor): Difference {
  const [old, now] = [before.graph, after.graph];
  const vertices: string[] = [];
  const links: NamedLink[] = [];
  if (before === after) return { vertices, links };
  monitor.spend(30 * (old.vertexCount + now.vertexCount));
  /** Vertex of `before` → the same in `after`, or -1. */
  const vertexNow = new Int32Array(old.vertexCount);
  const vertexKept = new Uint8Array(now.vertexCount);
  for (let v = 0; v < old.vertexCount; v++) {
    vertexNow[v] = after.keys.findBytes(before.keys.keyBytes(v));
    if (vertexNow[v] < 0) vertices.push(before.keys.key(v));
    else vertexKept[vertexNow[v]] = 1;
  }
  for (let v = 0; v < now.vertexCount; v++) if (vertexKept[v] === 0) vertices.push(after.keys.key(v));

  const numberNow = new Map(after.layers.map((name, layer) => [name, layer]));
  const layerNow = Int32Array.from(before.layers, (name) => numberNow.get(name) ?? after.layers.length);
  /** Layer of `after` → 1 + the last link of `before` that was in it. */
  const lastIn = new Int32Array(after.layers.length + 1);
  const linkKept = new Uint8Array(now.linkCount);
  for (let link = 0; link < old.linkCount; link++) {
    if (link % 4096 === 0) monitor.spend(100_000);
    const [u, v] = [vertexNow[old.linkFrom[link]], vertexNow[old.linkTo[link]]];
    const twin = u < 0 || v < 0 ? -1 : findLink(now, u, v);
    if (twin < 0) {
      links.push({ from: before.keys.key(old.linkFrom[link]), to: before.keys.key(old.linkTo[link]), layers: [] });
      continue;
    }
    let same = old.edgeStart[link + 1] - old.edgeStart[link] === now.edgeStart[twin + 1] - now.edgeStart[twin];
    for (let e = old.edgeStart[link]; e < old.edgeStart[link + 1]; e++) lastIn[layerNow[old.edgeLayer[e]]] = link + 1;
    for (let e = now.edgeStart[twin]; e < now.edgeStart[twin + 1]; e++) same &&= lastIn[now.edgeLayer[e]] === link + 1;
    if (same) linkKept[twin] = 1;
  }
  for (let link = 0; link < now.linkCount; link++) {
    if (linkKept[link] === 1) continue;
    monitor.spend(200);
    const layers = Array.from(layersOf(now, link), (layer) => after.layers[layer]);
    links.push({ from: after.keys.key(now.linkFrom[link]), to: after.keys.key(now.linkTo[link]), layers });
  }
  return { vertices, links };
}

/** A copy in which each of these vertices has just the given [neighbour, layer] edges, or is gone where it has null. */
export function withEdgesAt(
  { graph, keys, layers }: NamedGraph,
  replaced: ReadonlyMap<string, readonly (readonly [string, string])[] | null>,
  monitor: WorkMonitor,
): NamedGraph {
  monitor.spend(30 * graph.vertexCount + 20 * graph.edgeCount);
  const builder = new GraphBuilder(layers);
  /** Vertex → its number in the copy, or -1 where it is replaced. */
  const copied = new Int32Array(graph.vertexCount);
  for (const key of replaced.keys()) if (keys.find(key) >= 0) copied[keys.find(key)] = -1;
  for (let v = 0; v < graph.vertexCount; v++) {
    const key = keys.keyBytes(v);
    if (copied[v] === 0) copied[v] = builder.keys.addBytes(key, 0, key.length);
  }
  for (let link = 0; link < graph.linkCount; link++) {
    const [u, v] = [copied[graph.linkFrom[link]], copied[graph.linkTo[link]]];
    if (u < 0 || v < 0) continue;
    for (let e = graph.edgeStart[link]; e < graph.edgeStart[link + 1]; e++) builder.edges.add(u, v, graph.edgeLayer[e]);
  }
  for (const [key, edges] of replaced) {
    if (edges) builder.keys.add(key);
    for (const [neighbour, layer] of edges ?? []) builder.addEdge(key, neighbour, layer);
  }
  return builder.build();
}
