/**
 * A set of layers, as those words of its bitset that are not zero: 2 × i → a word's number, rising; the entry after it
 * → its bits. It is never longer than twice the list of layers, and mostly far shorter.
 */
export type LayerSet = readonly number[];

/** The set of the first `count` of `layers`, which rise. */
export function layerSetOf(layers: ArrayLike<number>, count = layers.length): LayerSet {
  if (count === 1) return [layers[0] >>> 5, 1 << layers[0]];
  const set: number[] = [];
  for (let i = 0; i < count; i++) {
    if (i === 0 || layers[i] >>> 5 !== layers[i - 1] >>> 5) set.push(layers[i] >>> 5, 0);
    set[set.length - 1] |= 1 << layers[i];
  }
  return set;
}

export function layersIn(set: LayerSet): number[] {
  const layers: number[] = [];
  for (let i = 0; i < set.length; i += 2) {
    for (let bits = set[i + 1]; bits !== 0; bits &= bits - 1) layers.push(32 * set[i] + lowestBit(bits));
  }
  return layers;
}

/** How many of the set's layers come before this one, or -1 where the set lacks it. */
export function placeOf(set: LayerSet, layer: number): number {
  for (let i = 0, place = 0; i < set.length; place += bitCount(set[i + 1]), i += 2) {
    const bit = 1 << layer;
    if (set[i] === layer >>> 5) return set[i + 1] & bit ? place + bitCount(set[i + 1] & ~-bit) : -1;
  }
  return -1;
}

/** The number of ones in a 32-bit word. */
export function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the lowest one in a word that is not zero. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
