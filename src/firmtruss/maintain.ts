// Brings the index up to date with an edit, reading and writing only the packs around it. docs/algorithms-index.md
// explains why lowering and then raising gives exactly the skylines of a fresh decomposition.
import type { WorkMonitor } from '../core/workMonitor.js';
import type { Edit } from './maintenance/edit.js';
import { Effort, RebuildIsCheaper } from './maintenance/effort.js';
import { Losses, Lowering } from './maintenance/lower.js';
import { Gains, Raising } from './maintenance/raise.js';
import { type ReadPacks, Region } from './maintenance/region.js';
import { changedSkylines, pointChanges, repack } from './maintenance/repack.js';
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
    const losses = new Losses(region, edits);
    for (const { link, layers } of edits) region.setLayers(link, layers);
    const gains = new Gains(region, edits);
    const outcomes: Outcome[] = [];
    while (!settle(region, losses, gains, outcomes)) await region.readWanted(read);
    return indexChange(region, edits, monitor);
  } catch (error) {
    if (error instanceof RebuildIsCheaper) return null;
    throw error;
  }
}

/** The changes that change something. */
async function readEdits(region: Region, changes: readonly LinkChange[], read: ReadPacks): Promise<Edit[]> {
  if (changes.length === 0) return [];
  const links = await region.readLinks(changes, read);
  return links.flatMap((link, i) => {
    const [before, { layers }] = [[...region.links.layersOf(link)], changes[i]];
    const [lost, gained] = [without(before, layers), without(layers, before)];
    return lost.length + gained.length > 0 ? [{ link, layers, lost, gained }] : [];
  });
}

/** What the last round made of one λ. */
interface Outcome {
  /** Each link once for each level that it rose, in rising order. */
  readonly raised: readonly number[];
  /** Whether lowering, and raising, needed nothing that was unread. */
  readonly lowered: boolean;
  readonly certain: boolean;
}

/**
 * One round: lowers and raises at each λ in turn, and returns false where some λ waits for a read. It goes on past that
 * λ, so that one read serves them all. The next round repeats each λ that waited, or whose λ − 1 has since changed.
 */
function settle(region: Region, losses: Losses, gains: Gains, outcomes: Outcome[]): boolean {
  const { links } = region;
  const lowering = losses.suspects.length > 0 && new Lowering(region, losses);
  const raising = gains.seeds.length > 0 && new Raising(region, gains);
  let changedBelow = false;
  for (let lambda = 1; lambda <= Math.max(losses.suspects.length, gains.largestLambda); lambda++) {
    const last: Outcome | undefined = outcomes[lambda - 1];
    if (last?.lowered && last.certain && !changedBelow) continue;
    for (const link of last?.raised ?? []) links.setK(link, lambda, links.k(link, lambda) - 1);
    const lowered = !lowering || lambda > losses.suspects.length || lowering.lower(lambda);
    const { raised, certain } = raising ? raising.raise(lambda) : { raised: [], certain: true };
    raised.sort((a, b) => a - b);
    changedBelow = !last?.lowered || !areSameNumbers(raised, last.raised);
    outcomes[lambda - 1] = { raised, lowered, certain };
  }
  return outcomes.every(({ lowered, certain }) => lowered && certain);
}

function indexChange(region: Region, edits: readonly Edit[], monitor: WorkMonitor): IndexChange {
  const { links, linksExamined } = region;
  const changed = changedSkylines(links);
  const packs = repack(region, changed.concat(edits.map(({ link }) => link)), monitor);
  return { packs, points: pointChanges(links, changed), linksExamined };
}

function without(layers: readonly number[], others: readonly number[]): number[] {
  const excluded = new Set(others);
  return layers.filter((layer) => !excluded.has(layer));
}

function areSameNumbers(some: readonly number[], others: readonly number[]): boolean {
  return some.length === others.length && some.every((number, i) => number === others[i]);
}
