import type { WorkMonitor } from '../core/workMonitor.js';
import { type Ball, UNREACHED } from './ball.js';
import type { Refusal } from './community.js';
import type { Region } from './source.js';

/** Rims up to this size are read together, as a round trip costs more than they do. */
const SMALL_RIM = 32;

/**
 * Grows the query vertices' balls until each holds them all, or says why that cannot be. The smallest rims go first,
 * so a query that is not connected costs about its smaller side. `grow` may find a refusal of its own.
 */
export async function joinQuery(
  region: Region,
  query: readonly number[],
  balls: readonly Ball[],
  monitor: WorkMonitor,
  grow: (balls: readonly Ball[]) => Promise<Refusal | null> = (chosen) => growBalls(region, chosen, monitor),
): Promise<Refusal | null> {
  const outside = query.find((q) => region.arcStart[q] === region.arcEnd[q]);
  if (outside !== undefined) return { code: 'NOT_IN_FIRMTRUSS', outside };
  for (;;) {
    const apart = balls.filter((ball) => query.some((q) => ball.distanceTo(q) === UNREACHED));
    if (apart.length === 0) return null;
    if (apart.some((ball) => ball.complete)) return { code: 'NOT_CONNECTED' };
    const affordable = Math.max(SMALL_RIM, 2 * Math.min(...apart.map((ball) => ball.rim.length)));
    const refusal = await grow(apart.filter((ball) => ball.rim.length <= affordable));
    if (refusal) return refusal;
  }
}

/** One more ring for each ball, in one read. */
export async function growBalls(region: Region, balls: readonly Ball[], monitor: WorkMonitor): Promise<null> {
  await region.read(balls.length === 1 ? balls[0].rim : balls.flatMap((ball) => ball.rim));
  for (const ball of balls) ball.grow(monitor);
  return null;
}
