import type { Edit } from './edit.js';
import { IN_DOUBT, INSIDE, Level, OUTSIDE } from './level.js';
import { LinkSet } from './linkSet.js';
import type { Links } from './links.js';
import type { Region } from './region.js';
import { Triangles } from './triangles.js';

/** The edges that go, and what is known of their effect without counting a triangle. */
export class Losses {
  /** λ − 1 → the links whose k at λ may lack its support. */
  readonly suspects: number[][] = [];
  private readonly links: Links;
  private readonly edited: Set<number>;
  private readonly layerCount: number;

  /** Looks at the graph before the edit. */
  constructor(
    private readonly region: Region,
    edits: readonly Edit[],
  ) {
    const losing = edits.filter(({ lost }) => lost.length > 0);
    this.links = region.links;
    this.edited = new Set(losing.map(({ link }) => link));
    this.layerCount = new Set(losing.flatMap(({ lost }) => lost)).size;
    const triangles = new Triangles(region);
    for (const edit of losing) {
      triangles.find(edit.link);
      this.suspectAround(edit, triangles.sides());
    }
  }

  /**
   * Whether the link may leave the (k, λ)-FirmTruss. It stays if it was in one that asks for more than the edit takes:
   * as many more layers as lose an edge, or as many more triangles as there are links that lose one.
   */
  mayLeave(link: number, k: number, lambda: number): boolean {
    const { links, edited } = this;
    if (k <= 2 || links.storedK(link, lambda + this.layerCount) >= k) return false;
    return links.storedK(link, lambda) - edited.size < k || edited.has(link);
  }

  /** Suspects the edited link, and the sides of its triangles wherever they leaned on what goes. */
  private suspectAround({ link, layers, lost }: Edit, sides: readonly number[]): void {
    const { links, suspects } = this;
    const largest = links.layerCount[link];
    while (suspects.length < largest) suspects.push([]);
    for (let lambda = 1; lambda <= Math.min(largest, layers.length); lambda++) suspects[lambda - 1].push(link);
    for (let i = 0; i < sides.length; i++) {
      const side = sides[i];
      const other = sides[i ^ 1];
      // Where the triangle keeps all its layers, it goes only at each λ that the edited link no longer reaches.
      const first = links.shareAny(side, other, lost) ? 1 : layers.length + 1;
      if (first > 1 && (first > largest || !links.shareAny(side, other, layers))) continue;
      let lambda = first;
      for (; lambda <= largest; lambda++) {
        const k = links.k(side, lambda);
        if (k <= 2) break;
        if (this.mayLeave(side, k, lambda) && k <= links.k(link, lambda) && k <= links.k(other, lambda))
          suspects[lambda - 1].push(side);
      }
      this.region.effort.spend(10 + lost.length + lambda - first, 8 * (lambda - first));
    }
  }
}

/** Peels the FirmTrusses from the suspects on. Every step is final, so it can pause for a read. It lasts until then. */
export class Lowering {
  private readonly level: Level;
  private readonly reached: LinkSet;

  constructor(
    private readonly region: Region,
    private readonly losses: Losses,
  ) {
    this.level = new Level(region);
    this.reached = new LinkSet(region);
  }

  /** Lowers k at λ, from the highest level down. Returns false where suspects are left, which wait for a read. */
  lower(lambda: number): boolean {
    const { region, losses } = this;
    const suspectsByK: (number[] | undefined)[] = [];
    for (const link of losses.suspects[lambda - 1]) {
      const k = region.links.k(link, lambda);
      suspectsByK[k] ??= [];
      suspectsByK[k].push(link);
    }
    const waiting: number[] = [];
    let fallen: number[] = [];
    for (let k = suspectsByK.length - 1; k > 2; k--) {
      const suspects = suspectsByK[k];
      if (suspects || fallen.length > 0) fallen = this.peel(k, lambda, fallen.concat(suspects ?? []), waiting);
    }
    for (const link of waiting) region.waitFor(link, lambda);
    losses.suspects[lambda - 1] = waiting;
    return waiting.length === 0;
  }

  /** Returns the links that have left this level, and may leave the next. */
  private peel(k: number, lambda: number, suspects: readonly number[], waiting: number[]): number[] {
    const { region, losses, level, reached } = this;
    const { links } = region;
    level.enter(k, lambda, (link) => {
      const own = links.k(link, lambda);
      if (own < k) return OUTSIDE;
      return own === k && losses.mayLeave(link, k, lambda) ? IN_DOUBT : INSIDE;
    });
    reached.clear();
    region.effort.spend(20 + 5 * suspects.length);
    const queue: number[] = [];
    for (const link of suspects) {
      if (reached.has(link) || !level.doubts(link)) continue;
      reached.add(link);
      queue.push(link);
    }
    const fallen: number[] = [];
    for (const link of queue) {
      if (!region.canExamine(link)) waiting.push(link);
      else if (!level.examine(link, queue)) {
        level.reachSides(reached, queue);
        links.setK(link, lambda, k - 1);
        if (losses.mayLeave(link, k - 1, lambda)) fallen.push(link);
      }
    }
    return fallen;
  }
}
