import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Crew } from './crew.js';
import { listedTriangles, type TriangleLists } from './listedTriangles.js';
import { type NeighbourLists, searchedTriangles } from './searchedTriangles.js';
import { shrinkingTruss } from './shrinkingTruss.js';
import { progressOf } from './slices.js';
import type { SupportedLinks } from './supportedLinks.js';

export type Direction = 'row' | 'column';

const [UNTAKEN, ROW, COLUMN] = [0, 1, 2];
const [K_BEYOND, LAMBDA_BEYOND, ALL_TAKEN] = [0, 1, 2];
/** No k reaches this: such a FirmTruss has more links than a graph can hold. */
const K_LIMIT = 2 ** 16;

interface StaircaseJob {
  readonly supported: SupportedLinks;
  readonly lists: TriangleLists | NeighbourLists;
  readonly directions: readonly Direction[] | undefined;
  /** Step of the corner → the direction that the thread which took its sweep chose. */
  readonly path: Int32Array;
  /** A k and a λ that no FirmTruss within the corner reaches, and whether the path has come to its end. */
  readonly known: Int32Array;
}

export function staircaseJob(
  { supported, lists, directions }: Pick<StaircaseJob, 'supported' | 'lists' | 'directions'>,
  layerCount: number,
  crew: Crew,
): StaircaseJob {
  const path = crew.integers(layerCount + Math.ceil(Math.sqrt(2 * supported.links.length)));
  const known = crew.integers(3);
  known[K_BEYOND] = K_LIMIT + layerCount;
  known[LAMBDA_BEYOND] = layerCount + 1;
  return { supported, lists, directions, path, known };
}

/**
 * The non-empty (k, λ)-FirmTrusses form a staircase. Its corner is the FirmTruss that holds all those not yet found.
 * A sweep peels the corner to nothing, along a row (rising k) or a column (rising λ), and the corner is then restored
 * and moves past that row or column. The column of k = 2 needs no sweep: there a link reaches its number of layers.
 *
 * Every thread moves a corner of its own along the same path, and makes the sweeps that it is the first to come to.
 * Returns how far the links came: a link's first edge + λ − 1 → the largest k at which it was seen at λ, or 0.
 */
export function sweepStaircase(job: StaircaseJob, monitor: WorkMonitor): Uint16Array[] {
  const { supported, lists, directions, path, known } = job;
  const support = supported.support.slice();
  const triangles =
    'sides' in lists ? listedTriangles(lists) : searchedTriangles(lists, supported.edgeStart, support, monitor);
  const reach = new Uint16Array(support.length);
  const truss = shrinkingTruss(supported, support, triangles, reach, monitor);
  const progress = progressOf('Peeling', monitor);
  let done = 0;

  function sweep(isRow: boolean, share: number): void {
    const size = truss.size();
    while (truss.size() > 0) {
      progress(done + share * (1 - truss.size() / size));
      if (isRow) truss.raiseK();
      else truss.raiseLambda();
    }
    // These only guide the choice of direction, so it does no harm if another thread's overwrite them.
    if (isRow) Atomics.store(known, K_BEYOND, Math.min(known[K_BEYOND], truss.k()));
    else Atomics.store(known, LAMBDA_BEYOND, Math.min(known[LAMBDA_BEYOND], truss.lambda()));
  }

  for (let step = 0; truss.size() > 0; step++) {
    const rowsLeft = Math.max(1, Atomics.load(known, LAMBDA_BEYOND) - truss.lambda());
    const columnsLeft = Math.max(1, Atomics.load(known, K_BEYOND) - truss.k());
    const wantsRow = directions ? directions[step % directions.length] === 'row' : rowsLeft <= columnsLeft;
    const isOurs = Atomics.compareExchange(path, step, UNTAKEN, wantsRow ? ROW : COLUMN) === UNTAKEN;
    const isRow = Atomics.load(path, step) === ROW;
    // The corner shrinks, so each sweep is taken for twice the mean of those left.
    const share = ((1 - done) * 2) / (1 + Math.min(rowsLeft, columnsLeft));
    if (isOurs) {
      truss.save();
      sweep(isRow, share);
    }
    if (Atomics.load(known, ALL_TAKEN)) break;
    if (isOurs) truss.restore();
    done += share;
    if (isRow) truss.raiseLambda();
    else truss.raiseK();
  }
  Atomics.store(known, ALL_TAKEN, 1);
  return [reach];
}
