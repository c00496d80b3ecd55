// Keeps an index right as links change, by our own edits or by other programs.
import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import { type LinkChange, maintainIndex } from '../firmtruss/maintain.js';
import { DamagedIndex, PackReader, packVertex } from '../firmtruss/pack.js';
import { linkSkyline, type Skyline, type Skylines } from '../firmtruss/skyline.js';
import type { NamedGraph, NamedLink } from '../graph/builder.js';
import { EdgeList } from '../graph/edgeList.js';
import { findLink, layersOf } from '../graph/graph.js';
import type { Definition, StoredIndex } from '../store/definition.js';
import type { LinkEdit } from '../store/feed/summary.js';
import type { Transaction } from '../store/neo4j/database.js';
import { arePacked } from './packedLinks.js';
import {
  NO_LINKS,
  type PackChanges,
  type PreviousIndex,
  packBatches,
  packWrite,
  readIndexedGraph,
  readPacks,
  rememberPacks,
  storedPoints,
} from './packs.js';

export interface IndexWork {
  readonly linksExamined: number;
  readonly verticesWritten: number;
  readonly rebuilt: boolean;
}

/** What an edit did to a graph that now has `edgeCount` edges. `removed` are the keys of the vertices that go. */
interface GraphEdit {
  readonly links: readonly LinkEdit[];
  readonly removed: readonly string[];
  readonly edgeCount: number;
}

/** Brings a whole index up to date with an edit, in the edit's transaction. A damaged one is marked as not whole. */
export async function updateIndex(
  transaction: Transaction,
  definition: Definition,
  index: StoredIndex,
  edit: GraphEdit,
  monitor: WorkMonitor,
): Promise<{ index: StoredIndex; work?: IndexWork }> {
  const layers = [...new Set([...index.layers, ...definition.layers.map((layer) => layer.name)])];
  const changes = numbered(
    edit.links.map(({ from, to, after }) => ({ from, to, layers: after })),
    layers,
  );
  const { before, read } = rememberPacks(async (keys) => {
    const found = await readPacks(transaction, definition, keys);
    return keys.map((key) => found.get(key) ?? NO_LINKS);
  });
  try {
    const change = await maintainIndex(changes, read, edit, monitor);
    // Maintenance has read all of these but those in which the edit found no link.
    if (change) await read(edit.removed);
    const miscounted = !change || !arePacked(edit, before, layers, monitor);
    const checked = miscounted ? { ...index, miscounted } : index;
    if (changes.length === 0) return { index: checked };
    const { packs, points, linksExamined } = change
      ? { ...change, points: addPoints(index.points ?? [], change.points) }
      : await rebuild(transaction, definition, layers, changes, monitor);
    for (const rows of packBatches(definition, packs)) transaction.send(packWrite(definition, rows));
    return {
      index: { ...checked, layers, points, edited: true },
      work: { linksExamined, verticesWritten: packs.size, rebuilt: !change },
    };
  } catch (error) {
    if (error instanceof DamagedIndex) return { index: { ...index, whole: false } };
    throw error;
  }
}

/** The packs that turn `previous` into the index of `graph`, which differs by `links`. Null where a rebuild is cheaper. */
export async function repairPacks(
  previous: PreviousIndex,
  { graph, layers }: NamedGraph,
  links: readonly NamedLink[],
  monitor: WorkMonitor,
): Promise<{ points: StoredIndex['points']; packs: PackChanges } | null> {
  const packOf = (key: string) => {
    const vertex = previous.named.keys.find(key);
    return vertex < 0 ? NO_LINKS : packVertex(previous.named, previous.skylines, vertex);
  };
  const read = async (keys: string[]) => keys.map(packOf);
  const change = await maintainIndex(numbered(links, layers), read, graph, monitor).catch((error) =>
    error instanceof DamagedIndex ? null : Promise.reject(error),
  );
  if (!change) return null;
  const packs = new Map([...previous.missing.map((key) => [key, packOf(key)] as const), ...change.packs]);
  return {
    points: addPoints(previous.index.points ?? [], change.points),
    packs: { count: packs.size, packs: () => packs, packOf: (key) => packs.get(key) ?? packOf(key), keyless: false },
  };
}

/** The same repair, as the skylines of the links of `named`. */
export async function repairSkylines(
  previous: PreviousIndex,
  named: NamedGraph,
  links: readonly NamedLink[],
  monitor: WorkMonitor,
): Promise<Skylines | null> {
  if (named === previous.named) return previous.skylines;
  const repaired = await repairPacks(previous, named, links, monitor);
  if (!repaired) return null;
  const { graph, keys } = named;
  const changed = new Map<number, Skyline>();
  for (const [key, pack] of repaired.packs.packs()) {
    for (const reader = new PackReader().open(pack); reader.nextGroup(); ) {
      const skyline = reader.skyline();
      while (reader.nextLink()) {
        const neighbour = keys.findBytes(pack.subarray(reader.keyStart, reader.keyEnd));
        changed.set(findLink(graph, keys.find(key), neighbour), skyline);
      }
    }
  }
  monitor.spend(30 * (graph.vertexCount + graph.linkCount));
  const vertexBefore = Int32Array.from({ length: keys.size }, (_, v) =>
    previous.named.keys.findBytes(keys.keyBytes(v)),
  );
  const pointStart = new Int32Array(graph.linkCount + 1);
  const pointK: number[] = [];
  const pointLambda: number[] = [];
  for (let link = 0; link < graph.linkCount; link++) {
    const [u, v] = [vertexBefore[graph.linkFrom[link]], vertexBefore[graph.linkTo[link]]];
    for (const { k, lambda } of changed.get(link) ??
      linkSkyline(previous.skylines, findLink(previous.named.graph, u, v))) {
      pointK.push(k);
      pointLambda.push(lambda);
    }
    pointStart[link + 1] = pointK.length;
  }
  return { pointStart, pointK: Int32Array.from(pointK), pointLambda: Uint16Array.from(pointLambda) };
}

export function numbered(links: readonly NamedLink[], layerNames: readonly string[]): LinkChange[] {
  const numberOf = new Map(layerNames.map((name, layer) => [name, layer]));
  return links.map(({ from, to, layers }) => ({
    from,
    to,
    layers: layers.map((name) => numberOf.get(name) as number).sort((a, b) => a - b),
  }));
}

export function addPoints(
  points: NonNullable<StoredIndex['points']>,
  changes: readonly { k: number; lambda: number; count: number }[],
): StoredIndex['points'] {
  const sum = [...points];
  for (const { k, lambda, count } of changes) {
    const after = sum.findIndex((point) => point[1] > lambda || (point[1] === lambda && point[0] >= k));
    const at = after < 0 ? sum.length : after;
    if (sum[at]?.[0] === k && sum[at][1] === lambda) sum[at] = [k, lambda, sum[at][2] + count];
    else sum.splice(at, 0, [k, lambda, count]);
  }
  return sum.filter(([, , count]) => count > 0);
}

/** The packs hold the whole graph, and are quicker to read than its relationships. */
async function rebuild(
  transaction: Transaction,
  definition: Definition,
  layers: string[],
  changes: readonly LinkChange[],
  monitor: WorkMonitor,
) {
  const old = await readIndexedGraph({ runner: transaction, definition, now: Date.now(), monitor }, layers);
  const { graph: before, keys } = old.named;
  const edges = new EdgeList();
  const replaced = new Uint8Array(before.linkCount);
  for (const change of changes) {
    const [u, v] = [keys.find(change.from), keys.find(change.to)];
    if (u < 0 || v < 0) throw new DamagedIndex('An edited vertex is missing.');
    const link = findLink(before, u, v);
    if (link >= 0) replaced[link] = 1;
    for (const layer of change.layers) edges.add(u, v, layer);
  }
  for (let link = 0; link < before.linkCount; link++) {
    if (replaced[link] === 0)
      for (const layer of layersOf(before, link)) edges.add(before.linkFrom[link], before.linkTo[link], layer);
  }
  const named = { graph: edges.toGraph(keys.size, layers.length), keys, layers };
  const skylines = decompose(named.graph, monitor);
  const packs = new Map<string, Uint8Array>();
  for (let vertex = 0; vertex < keys.size; vertex++) {
    const pack = packVertex(named, skylines, vertex);
    monitor.spend(40 * pack.length);
    if (Buffer.compare(pack, packVertex(old.named, old.skylines, vertex)) !== 0) packs.set(keys.key(vertex), pack);
  }
  return { packs, points: storedPoints(skylines), linksExamined: named.graph.linkCount };
}
