import type { LayerSet } from './layerSet.js';

/** A link of the region. Its arrays may be shared with other links, so only `setK` writes to one. */
export class Link {
  /** λ − 1 → the largest k at λ, so far. */
  maxK: readonly number[];
  layerCount: number;
  /** Listed when the link is first examined. */
  triangles: Triangles | null = null;
  /** The pass that last examined the link. `spare` holds for that pass alone. */
  examinedIn = 0;
  /** How many triangles the link can lose, at least, and keep the k that it was examined for. */
  spare = 0;
  /** The pass in whose queue the link stands. */
  queuedIn = 0;
  /** The level at which the link was last shown not to rise. */
  refusedIn = 0;

  constructor(
    /** An end that has been read. */
    readonly from: number,
    readonly to: number,
    /** Empty where the link does not exist, before or after the edit. */
    public layers: LayerSet,
    /** `maxK` as the packs have it. */
    readonly storedK: readonly number[],
  ) {
    this.maxK = storedK;
    this.layerCount = storedK.length;
  }

  k(lambda: number): number {
    return lambda <= this.maxK.length ? this.maxK[lambda - 1] : 0;
  }

  setK(lambda: number, k: number): void {
    const own = this.maxK === this.storedK ? this.storedK.slice() : (this.maxK as number[]);
    own[lambda - 1] = k;
    this.maxK = own;
  }
}

/** The triangles on one link. */
export interface Triangles {
  /** 2 × triangle, and the entry after it → its other two links. */
  readonly sides: Link[];
  /** The length of a row of `inLayer`. */
  readonly words: number;
  /** For each of the link's layers in turn, a row with one bit for each triangle that the layer has. */
  readonly inLayer: Int32Array;
}

/** A triangle that an edit made or broke in some layer, seen from one of its links. */
export interface Corner {
  readonly link: Link;
  readonly left: Link;
  readonly right: Link;
  /** The layers that `left` gained or lost. */
  readonly layers: readonly number[];
}

export function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
