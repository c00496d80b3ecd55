import { grown, lowerBound } from '../../graph/arrays.js';
import { bitCount } from '../../graph/bits.js';
import type { Region } from './region.js';

/** The triangles on one link, up to 32 in an entry. `find` takes those of any layers, and the rest narrows them down. */
export class Triangles {
  /** The number of entries. */
  length = 0;
  /** Entry → a block of the link's `from`, and the block of its `to` for the same word. */
  near = new Int32Array(16);
  far = new Int32Array(16);
  /** Entry → the triangles' third vertices. */
  bits = new Int32Array(16);
  private link = 0;
  /** Place among the link's layers → its support there. Filled by `firmSupport`. */
  private supports = new Int32Array(16);
  /** Support → how many layers have it. All zeros between calls. */
  private tally = new Int32Array(16);

  constructor(private readonly region: Region) {}

  /** Both of the link's ends must have been read. */
  find(link: number): void {
    const { links, adjacency, effort } = this.region;
    const { blockStart, blockEnd, blockWord, blockBits } = adjacency;
    let a = blockStart[links.from[link]];
    let b = blockStart[links.to[link]];
    const aEnd = blockEnd[links.from[link]];
    const bEnd = blockEnd[links.to[link]];
    const most = Math.min(aEnd - a, bEnd - b);
    if (most > this.bits.length) this.grow(most);
    effort.spend(10 + 2 * most);
    const { near, far, bits } = this;
    let length = 0;
    while (a < aEnd && b < bEnd) {
      const aWord = blockWord[a];
      const bWord = blockWord[b];
      if (aWord < bWord) a = skip(blockWord, a, aEnd, bWord);
      else if (bWord < aWord) b = skip(blockWord, b, bEnd, aWord);
      else {
        const common = blockBits[a] & blockBits[b];
        near[length] = a++;
        far[length] = b++;
        bits[length] = common;
        if (common !== 0) length++;
      }
    }
    this.link = link;
    this.length = length;
  }

  /** The other two links of each triangle, one after the other. */
  sides(): number[] {
    const { adjacency } = this.region;
    const sides: number[] = [];
    for (let i = 0; i < this.length; i++) {
      for (let bits = this.bits[i]; bits !== 0; bits &= bits - 1) {
        sides.push(adjacency.linkAt(this.near[i], bits & -bits), adjacency.linkAt(this.far[i], bits & -bits));
      }
    }
    return sides;
  }

  /** The link's λ-th largest support. It has at least λ layers, and `count` triangles, which is not zero. */
  firmSupport(lambda: number, count: number): number {
    const layerCount = this.region.links.layerCount[this.link];
    if (layerCount > this.supports.length) this.supports = grown(this.supports, layerCount);
    if (count >= this.tally.length) this.tally = grown(this.tally, count + 1);
    const { supports, tally } = this;
    for (let place = 0; place < layerCount; place++) supports[place] = 0;
    this.countByLayer(layerCount);
    for (let place = 0; place < layerCount; place++) tally[supports[place]]++;
    let firm = count;
    for (let layers = tally[firm]; layers < lambda; layers += tally[firm]) firm--;
    if (layerCount < count) for (let place = 0; place < layerCount; place++) tally[supports[place]] = 0;
    else for (let support = 0; support <= count; support++) tally[support] = 0;
    return firm;
  }

  /** After `firmSupport`: keeps the triangles of the layers in which the link has this much. */
  keepInFirmLayers(enough: number): void {
    const { supports } = this;
    const places: number[] = [];
    for (let place = 0, end = this.region.links.layerCount[this.link]; place < end; place++) {
      if (supports[place] >= enough) places.push(place);
    }
    this.keepInLayers(places);
  }

  keepInAnyLayer(): void {
    this.keepInLayers(null);
  }

  /** Keeps the triangles that lie in any of the link's layers at these places, or at all places. */
  keepInLayers(places: readonly number[] | null): void {
    const { links, adjacency, columns, effort } = this.region;
    const { link, length, near, far, bits } = this;
    if (length === 0) return;
    const count = places ? places.length : links.layerCount[link];
    effort.spend((length * (4 + count)) >>> 2);
    const from = links.from[link];
    const to = links.to[link];
    const nearRows = columns.rowsOf(from, adjacency.fromArc[link]);
    const farRows = columns.rowsOf(to, adjacency.toArc[link]);
    for (let i = 0; i < length; i++) {
      const nearColumn = columns.columnOf(from, near[i]);
      const farColumn = columns.columnOf(to, far[i]);
      const { rows, words } = columns;
      let missing = bits[i];
      for (let p = 0; p < count && missing !== 0; p++) {
        const place = places ? places[p] : p;
        missing &= ~(words[nearColumn + rows[nearRows + place]] & words[farColumn + rows[farRows + place]]);
      }
      bits[i] &= ~missing;
    }
  }

  private countByLayer(layerCount: number): void {
    const { links, adjacency, columns, effort } = this.region;
    const { link, length, near, far, bits, supports } = this;
    effort.spend(((1 + length) * (2 + layerCount)) >>> 1);
    const from = links.from[link];
    const to = links.to[link];
    const nearRows = columns.rowsOf(from, adjacency.fromArc[link]);
    const farRows = columns.rowsOf(to, adjacency.toArc[link]);
    for (let i = 0; i < length; i++) {
      const nearColumn = columns.columnOf(from, near[i]);
      const farColumn = columns.columnOf(to, far[i]);
      const { rows, words } = columns;
      const all = bits[i];
      // `| 0` spares V8 a check for overflow in this, the hottest loop.
      for (let place = 0; place < layerCount; place++) {
        const nearWord = words[(nearColumn + rows[(nearRows + place) | 0]) | 0];
        const farWord = words[(farColumn + rows[(farRows + place) | 0]) | 0];
        supports[place] += bitCount(all & nearWord & farWord);
      }
    }
  }

  private grow(length: number): void {
    this.near = grown(this.near, length);
    this.far = grown(this.far, length);
    this.bits = grown(this.bits, length);
  }
}

/** The first place after `at` that holds `value` or more. Mostly that is the next, but beside a hub it is far off. */
function skip(sorted: Int32Array, at: number, end: number, value: number): number {
  return at + 1 === end || sorted[at + 1] >= value ? at + 1 : lowerBound(sorted, at + 2, end, value);
}
