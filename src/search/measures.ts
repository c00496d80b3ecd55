import { badInput } from '../core/error.js';
import { edgeCountByLayer } from '../graph/graph.js';
import type { Community } from './community.js';

export { diameter } from './measures/diameter.js';
export { modularity } from './measures/modularity.js';
export { ownSkyline } from './measures/ownSkyline.js';
export { score } from './measures/score.js';

/** The paper's ρ_β: the best trade between many edges in each layer and many layers. A larger β favours layers. */
export function density({ graph }: Pick<Community, 'graph'>, beta: number): number {
  if (!Number.isFinite(beta) || beta < 0) {
    throw badInput(`\`beta\` must be a number of at least 0, but is ${beta}.`, ['beta']);
  }
  const counts = edgeCountByLayer(graph).sort().reverse();
  let best = 0;
  for (let i = 0; i < counts.length && counts[i] > 0; i++) {
    best = Math.max(best, (counts[i] * (i + 1) ** beta) / graph.vertexCount);
  }
  if (best === Infinity) throw badInput(`At \`beta\` ${beta} the density is too large for a number.`, ['beta']);
  return best;
}

export interface Comparison {
  /** The share of the members that are among the others. */
  readonly precision: number;
  /** The share of the others that are members. */
  readonly recall: number;
  readonly f1: number;
  /** Those in both, over those in either. */
  readonly jaccard: number;
  /** Those in both, over the size of the smaller set. */
  readonly overlap: number;
}

/** Repeats count once. Against an empty set, every measure is 0. */
export function compare(members: readonly string[], others: readonly string[]): Comparison {
  const ours = new Set(members);
  const theirs = new Set(others);
  let both = 0;
  for (const key of theirs) if (ours.has(key)) both++;
  const share = (whole: number) => (both === 0 ? 0 : both / whole);
  return {
    precision: share(ours.size),
    recall: share(theirs.size),
    f1: share((ours.size + theirs.size) / 2),
    jaccard: share(ours.size + theirs.size - both),
    overlap: share(Math.min(ours.size, theirs.size)),
  };
}
