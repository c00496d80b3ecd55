// Brings the index up to date with an edit, reading and writing only the packs around it. docs/algorithms-index.md
// explains why lowering and then raising gives exactly the skylines of a fresh decomposition.
import type { WorkMonitor } from '../core/workMonitor.js';
import { Effort, RebuildIsCheaper } from './maintenance/effort.js';
import { layerSetOf, layersIn } from './maintenance/layerSet.js';
import { type Corner, Link, sameNumbers } from './maintenance/link.js';
import { lower } from './maintenance/lower.js';
import { raise } from './maintenance/raise.js';
import { type ReadPacks, Region } from './maintenance/region.js';
import { compareMaxK, pointChanges, repack } from './maintenance/repack.js';
import { listTriangles } from './maintenance/support.js';
import { DamagedIndex } from './pack.js';
import type { Firmness } from './skyline.js';

export interface LinkChange {
  from: string;
  to: string;
  /** The link's complete new layers, rising. Empty where the link is removed. */
  layers: readonly number[];
}

export interface IndexChange {
  /** Key → new pack, only where the bytes changed. Empty for a vertex that has no links left. */
  packs: Map<string, Uint8Array>;
  /** The change in the number of links that have each skyline point. */
  points: (Firmness & { count: number })[];
  linksExamined: number;
}

/**
 * What `changes`, which name each pair at most once, do to the index; or null where a rebuild is cheaper.
 * `read` gives the packs from before the edit in its keys' order, and is never asked for a key twice.
 * Throws `DamagedIndex` where the packs that it reads contradict each other.
 */
export async function maintainIndex(
  changes: readonly LinkChange[],
  read: ReadPacks,
  limits: { edgeCount: number },
  monitor: WorkMonitor,
): Promise<IndexChange | null> {
  const region = new Region(new Effort(limits.edgeCount, monitor));
  if (!region.effort.isWorthStarting(changes.length)) return null;
  try {
    const edits = await readEdits(region, changes, read);
    const suspects = findSuspects(region, edits);
    for (const { link, after } of edits) region.setLayers(link, after);
    const gains = findGains(region, edits);
    for (let lambda = settle(region, 1, suspects, gains); lambda !== null; ) {
      await region.readWanted(read);
      lambda = settle(region, lambda, suspects, gains);
    }
    return indexChange(region, edits, monitor);
  } catch (error) {
    if (error instanceof RebuildIsCheaper) return null;
    throw error;
  }
}

interface Edit {
  readonly link: Link;
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/** The changes that change something. */
async function readEdits(region: Region, changes: readonly LinkChange[], read: ReadPacks): Promise<Edit[]> {
  if (changes.length === 0) return [];
  const ends = changes.map(({ from, to }) => [region.wantKey(from), region.wantKey(to)]);
  await region.readWanted(read);
  return ends.flatMap(([from, to], i) => {
    region.linksAt(to);
    const link = region.linksAt(from).get(to) ?? new Link(from, to, [], []);
    const [before, after] = [layersIn(link.layers), changes[i].layers];
    return sameNumbers(before, after) ? [] : [{ link, before, after }];
  });
}

/** λ − 1 → the links whose k at λ leaned on an edge that goes. Looks at the graph before the edit. */
function findSuspects(region: Region, edits: readonly Edit[]): Link[][] {
  const suspects: Link[][] = [];
  for (const { link: edited, before, after } of edits) {
    const lost = without(before, after);
    if (lost.length === 0) continue;
    while (suspects.length < before.length) suspects.push([]);
    for (let lambda = 1; lambda <= before.length; lambda++) suspects[lambda - 1].push(edited);
    for (const { link, left, right } of corners(region, edited, lost)) {
      let lambda = 1;
      for (; link.k(lambda) > 2 && lambda <= before.length; lambda++) {
        if (link.k(lambda) <= Math.min(left.k(lambda), right.k(lambda))) suspects[lambda - 1].push(link);
      }
      region.effort.spend(4 * lambda, 8 * lambda);
    }
  }
  return suspects;
}

/** Where a rise can start. A link that gained a layer stands as its own corner. Looks at the graph after the edit. */
function findGains(region: Region, edits: readonly Edit[]): Corner[] {
  const gains = new Map<Link, Corner>();
  for (const { link, before, after } of edits) {
    const layers = without(after, before);
    if (layers.length > 0) gains.set(link, { link, left: link, right: link, layers });
  }
  const beside: Corner[] = [];
  const amongGains = new Set<Link>();
  for (const { link, layers } of gains.values()) {
    for (const corner of corners(region, link, layers)) {
      if (gains.has(corner.link)) amongGains.add(corner.link);
      else beside.push(corner);
    }
  }
  // One corner for all its layers stands for the many triangles that a link may share with other gains.
  for (const link of amongGains) gains.set(link, { link, left: link, right: link, layers: layersIn(link.layers) });
  return [...gains.values(), ...beside];
}

/** The triangles on a link in these layers, as each of their other links sees them. */
function corners(region: Region, edited: Link, layers: readonly number[]): Corner[] {
  const { sides } = listTriangles(region, edited, layerSetOf(layers), layers.length);
  region.effort.spend(10 * sides.length, 64 * sides.length);
  return sides.map((link, i) => ({ link, left: edited, right: sides[i ^ 1], layers }));
}

/**
 * Lowers and raises at each λ from `first` on. Returns the first λ that waits for a read, or null where all is done.
 * It goes on past that λ, so that one round reads for all of them, and then takes those rises back.
 */
function settle(region: Region, first: number, suspects: Link[][], allGains: readonly Corner[]): number | null {
  let unsettled: number | null = null;
  const guesses: { lambda: number; raised: Link[] }[] = [];
  let gains = gainsAt(allGains, first);
  for (let lambda = first; lambda <= suspects.length || gains.length > 0; gains = gainsAt(gains, ++lambda)) {
    if (lambda <= suspects.length) {
      suspects[lambda - 1] = lower(region, lambda, suspects[lambda - 1]);
      if (suspects[lambda - 1].length > 0) unsettled ??= lambda;
    }
    const raised: Link[] = [];
    if (!raise(region, lambda, gains, raised)) unsettled ??= lambda;
    if (unsettled !== null) guesses.push({ lambda, raised });
  }
  for (const { lambda, raised } of guesses) for (const link of raised) link.setK(lambda, link.k(lambda) - 1);
  return unsettled;
}

function gainsAt(gains: readonly Corner[], lambda: number): Corner[] {
  return gains.filter(
    ({ link, left, right }) => Math.min(link.layerCount, left.layerCount, right.layerCount) >= lambda,
  );
}

function indexChange(region: Region, edits: readonly Edit[], monitor: WorkMonitor): IndexChange {
  const changed = new Set(edits.map(({ link }) => link));
  for (const link of region.touched) if (compareMaxK(link.storedK, link.maxK) !== 0) changed.add(link);
  const vertices = new Set<number>();
  for (const { from, to, maxK } of changed) {
    if (maxK.some((k, i) => i > 0 && k > maxK[i - 1])) throw new DamagedIndex('The stored skylines do not nest.');
    vertices.add(from).add(to);
  }
  const packs = new Map<string, Uint8Array>();
  for (const vertex of vertices) {
    const pack = repack(region, vertex);
    packs.set(region.keys.key(vertex), pack);
    monitor.spend(10 * pack.length);
  }
  return { packs, points: pointChanges(changed), linksExamined: region.linksExamined };
}

function without(layers: readonly number[], others: readonly number[]): number[] {
  const excluded = new Set(others);
  return layers.filter((layer) => !excluded.has(layer));
}
