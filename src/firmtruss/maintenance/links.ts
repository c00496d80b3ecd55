import { grown } from '../../graph/arrays.js';

const FIRST_CAPACITY = 256;

/** The links of a region, numbered in order of first sight, with their layers and their largest k at each λ. */
export class Links {
  count = 0;
  /** Link → the end whose pack gave it. */
  from = new Int32Array(FIRST_CAPACITY);
  to = new Int32Array(FIRST_CAPACITY);
  /** Link → where its layers start in `layers`. */
  layerStart = new Int32Array(FIRST_CAPACITY);
  /** Link → its number of layers, which is also its largest λ. Zero for one that is yet to be added, or was removed. */
  layerCount = new Int32Array(FIRST_CAPACITY);
  /** Each link's layers, rising. */
  layers = new Uint16Array(FIRST_CAPACITY);
  /** Link → where its k at λ = 1, 2, … start in `maxK`. Until it is touched, it shares them with its pack's group. */
  maxKStart = new Int32Array(FIRST_CAPACITY);
  maxK = new Uint16Array(FIRST_CAPACITY);
  /** `maxKStart` and `layerCount` as the packs have them. */
  private storedStart = new Int32Array(FIRST_CAPACITY);
  storedCount = new Int32Array(FIRST_CAPACITY);
  /** The links whose layers or k were set, whether or not they ended up different. */
  readonly touched: number[] = [];
  /** Filled by `findPoints`. */
  points = new Int32Array(16);
  private layersEnd = 0;
  private maxKEnd = 0;

  /** Makes room for this many more edges at once, which spares copying. */
  reserve(edgeCount: number): void {
    this.layers = grown(this.layers, this.layersEnd + edgeCount);
    this.maxK = grown(this.maxK, this.maxKEnd + edgeCount);
  }

  /** Takes a skyline as k, λ, k, λ, …, and returns where it starts in `maxK`. */
  addSkyline(points: Int32Array, pointCount: number): number {
    const length = pointCount > 0 ? points[2 * pointCount - 1] : 0;
    const start = this.allotMaxK(length);
    const { maxK } = this;
    // The steps, and then their sums: a loop over each run would be mispredicted once for each point.
    for (let p = 2 * pointCount - 2, below = 0; p >= 0; below = points[p], p -= 2)
      maxK[start + points[p + 1] - 1] = points[p] - below;
    for (let at = start + length - 1, k = 0; at >= start; at--) maxK[at] = k += maxK[at];
    return start;
  }

  /** Fills `points` with the link's skyline, as k, λ, k, λ, …, and returns the number of pairs. */
  findPoints(link: number): number {
    const start = this.maxKStart[link];
    const length = this.layerCount[link];
    if (2 * length > this.points.length) this.points = grown(this.points, 2 * length);
    const { maxK, points } = this;
    let last = 0;
    for (let lambda = 1; lambda <= length; lambda++) {
      const k = maxK[start + lambda - 1];
      points[last] = k;
      points[last + 1] = lambda;
      // Moves on where the next k is smaller, with no branch.
      if (lambda < length) last += ((maxK[start + lambda] - k) >> 31) & 2;
    }
    return length > 0 ? (last >>> 1) + 1 : 0;
  }

  /** The link has the first `layerCount` of `layers`, and a `skyline` from `addSkyline`. */
  add(from: number, to: number, layers: Uint16Array, layerCount: number, skyline: number): number {
    const link = this.count++;
    if (link === this.from.length) this.grow();
    this.from[link] = from;
    this.to[link] = to;
    this.maxKStart[link] = this.storedStart[link] = skyline;
    this.storedCount[link] = layerCount;
    this.writeLayers(link, layers, layerCount);
    return link;
  }

  otherEnd(link: number, vertex: number): number {
    return this.from[link] === vertex ? this.to[link] : this.from[link];
  }

  k(link: number, lambda: number): number {
    return lambda <= this.layerCount[link] ? this.maxK[this.maxKStart[link] + lambda - 1] : 0;
  }

  storedK(link: number, lambda: number): number {
    return lambda <= this.storedCount[link] ? this.maxK[this.storedStart[link] + lambda - 1] : 0;
  }

  setK(link: number, lambda: number, k: number): void {
    if (this.maxKStart[link] === this.storedStart[link]) this.touch(link);
    this.maxK[this.maxKStart[link] + lambda - 1] = k;
  }

  layersOf(link: number): Uint16Array {
    return this.layers.subarray(this.layerStart[link], this.layerStart[link] + this.layerCount[link]);
  }

  /** How many of the link's layers come before this one, or -1 where the link lacks it. */
  placeOf(link: number, layer: number): number {
    const start = this.layerStart[link];
    for (let low = start, high = start + this.layerCount[link]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.layers[middle] === layer) return middle - start;
      if (this.layers[middle] < layer) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** Whether both links have one of these layers. */
  shareAny(a: number, b: number, layers: readonly number[]): boolean {
    return layers.some((layer) => this.placeOf(a, layer) >= 0 && this.placeOf(b, layer) >= 0);
  }

  /** For a link that is still untouched. A λ that it reaches for the first time starts at k = 2. */
  setLayers(link: number, layers: readonly number[]): void {
    this.writeLayers(link, Uint16Array.from(layers), layers.length);
    this.touch(link);
  }

  /** Whether the link has the first `layerCount` of `layers`, and no other. */
  hasLayers(link: number, layers: Uint16Array, layerCount: number): boolean {
    if (layerCount !== this.layerCount[link]) return false;
    const own = this.layers;
    for (let i = 0, at = this.layerStart[link]; i < layerCount; i++) if (own[at++] !== layers[i]) return false;
    return true;
  }

  /** Whether the packs gave the link this skyline, which must end at its largest λ. */
  hasStoredSkyline(link: number, points: Int32Array, pointCount: number): boolean {
    const { maxK } = this;
    const start = this.storedStart[link];
    for (let p = 0, first = start; p < 2 * pointCount; first = start + points[p + 1], p += 2) {
      if (maxK[first] !== points[p] || maxK[start + points[p + 1] - 1] !== points[p]) return false;
    }
    return true;
  }

  private writeLayers(link: number, layers: Uint16Array, count: number): void {
    const start = this.layersEnd;
    this.layersEnd += count;
    if (this.layersEnd > this.layers.length) this.layers = grown(this.layers, this.layersEnd);
    const own = this.layers;
    for (let i = 0; i < count; i++) own[start + i] = layers[i];
    this.layerStart[link] = start;
    this.layerCount[link] = count;
  }

  /** Gives the link its own entries of `maxK`. */
  private touch(link: number): void {
    const count = this.layerCount[link];
    const start = this.allotMaxK(count);
    for (let lambda = 1; lambda <= count; lambda++) this.maxK[start + lambda - 1] = this.storedK(link, lambda) || 2;
    this.maxKStart[link] = start;
    this.touched.push(link);
  }

  /** Takes one entry at least, so that no two starts are the same. */
  private allotMaxK(count: number): number {
    const start = this.maxKEnd;
    this.maxKEnd += Math.max(1, count);
    if (this.maxKEnd > this.maxK.length) this.maxK = grown(this.maxK, this.maxKEnd);
    return start;
  }

  private grow(): void {
    const capacity = 4 * this.from.length;
    this.from = grown(this.from, capacity);
    this.to = grown(this.to, capacity);
    this.layerStart = grown(this.layerStart, capacity);
    this.layerCount = grown(this.layerCount, capacity);
    this.maxKStart = grown(this.maxKStart, capacity);
    this.storedStart = grown(this.storedStart, capacity);
    this.storedCount = grown(this.storedCount, capacity);
  }
}
