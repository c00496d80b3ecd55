// The work limit. A step is about one multiplication; bench/attributed.js shows what the default allows.
import { FirmTrussError } from '../../core/error.js';
import type { Features } from './features.js';
import { isSummable, peelsLeastTotal } from './objective.js';
import { stepsForAllRows } from './similarities.js';

export const DEFAULT_WORK_LIMIT = 5_000_000_000;

/** Fetching, checking and holding one value. This is what keeps memory in bounds. */
const STEPS_PER_ENTRY = 500;
/** Most p need a table of all pairs, which is 200 MB at this size. */
const MOST_TABLED = 5000;

/** Work beyond the limit. `steps` is what is known to be needed; the truth may be more. */
export interface Excess {
  readonly steps: number;
}

export function readingSteps(vertexCount: number, entryCount: number): number {
  return STEPS_PER_ENTRY * (vertexCount + entryCount);
}

/** What peeling takes at least, whatever the attributes turn out to be. */
export function leastSteps(vertexCount: number, p: number, similarity: Features['similarity']): number {
  const reading = readingSteps(vertexCount, 0);
  if (p === Infinity) return reading;
  if (!peelsLeastTotal(p)) {
    return vertexCount > MOST_TABLED ? Infinity : reading + vertexCount ** 3 / 3 + 150 * vertexCount ** 2;
  }
  return reading + (similarity === 'COSINE' ? 100 * vertexCount ** 1.5 : 12 * vertexCount ** 2);
}

export function peelingSteps(features: Features, p: number): number {
  const { vertexCount, value } = features;
  const known = readingSteps(0, value.length);
  if (p === Infinity) return known + leastSteps(vertexCount, p, 'COSINE');
  if (!peelsLeastTotal(p)) return known + leastSteps(vertexCount, p, 'COSINE') + stepsForAllRows(features) / 2;
  if (isSummable(features)) return known + leastSteps(vertexCount, p, 'COSINE') + 2 * value.length * vertexCount ** 0.5;
  return known + leastSteps(vertexCount, p, 'JACCARD') + 1.5 * stepsForAllRows(features);
}

export function scoringSteps(features: Features): number {
  const { vertexCount, value } = features;
  const pairs = isSummable(features) ? 0 : stepsForAllRows(features) / 2 + 4 * vertexCount ** 2;
  return readingSteps(vertexCount, value.length) + pairs;
}

/** `what` starts the sentence, and `advice` says what else would help. */
export function overLimit(what: string, { steps }: Excess, limit: number, advice: string): FirmTrussError {
  const count = (n: number) => Math.ceil(n).toLocaleString('en-US');
  const cause =
    steps === Infinity
      ? `is not possible: it takes at most ${count(MOST_TABLED)} vertices, whatever FIRMTRUSS_MAX_ATTRIBUTED_WORK allows`
      : `needs ${count(steps)} steps or more, and the limit (FIRMTRUSS_MAX_ATTRIBUTED_WORK) is ${count(limit)}`;
  return new FirmTrussError('LIMIT_EXCEEDED', `${what} ${cause}. ${advice}`);
}
