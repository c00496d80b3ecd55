import type { Region } from './region.js';

/** A set of links, as bits of their ends' blocks, so that 32 are looked up at once. It lasts until the next read. */
export class LinkSet {
  /** Block → those of its bits that are in the set. */
  readonly bits: Int32Array;
  private readonly used: number[] = [];

  constructor(private readonly region: Region) {
    this.bits = new Int32Array(region.adjacency.blockCount);
  }

  has(link: number): boolean {
    const { adjacency, links } = this.region;
    return (this.bits[adjacency.arcBlock[adjacency.fromArc[link]]] & (1 << links.to[link])) !== 0;
  }

  add(link: number): void {
    const { arcBlock, fromArc, toArc } = this.region.adjacency;
    const { from, to } = this.region.links;
    this.addBits(arcBlock[fromArc[link]], 1 << to[link]);
    if (toArc[link] >= 0) this.addBits(arcBlock[toArc[link]], 1 << from[link]);
  }

  delete(link: number): void {
    const { arcBlock, fromArc, toArc } = this.region.adjacency;
    const { from, to } = this.region.links;
    this.bits[arcBlock[fromArc[link]]] &= ~(1 << to[link]);
    if (toArc[link] >= 0) this.bits[arcBlock[toArc[link]]] &= ~(1 << from[link]);
  }

  /** Adds links at this end alone. */
  addBits(block: number, bits: number): void {
    if (this.bits[block] === 0 && bits !== 0) this.used.push(block);
    this.bits[block] |= bits;
  }

  clear(): void {
    const { bits, used } = this;
    while (used.length > 0) bits[used.pop() as number] = 0;
  }
}
