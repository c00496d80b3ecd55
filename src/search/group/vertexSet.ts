import type { WeightedGraph } from './weightedGraph.js';

/** A set of vertices that knows how much of its members' weight stays inside it. */
export class VertexSet {
  /** Counted from both ends of each link. */
  inside = 0;
  /** The sum of the members' degrees. */
  volume = 0;
  private readonly isMember: Uint8Array;
  /** Vertex → the weight of its links to members. */
  private readonly pull: Float64Array;

  constructor(
    private readonly graph: WeightedGraph,
    members: readonly number[] = [],
  ) {
    this.isMember = new Uint8Array(graph.vertexCount);
    this.pull = new Float64Array(graph.vertexCount);
    for (const v of members) this.toggle(v);
  }

  get members(): number[] {
    const members: number[] = [];
    for (let v = 0; v < this.isMember.length; v++) if (this.isMember[v] === 1) members.push(v);
    return members;
  }

  /** The weight of a vertex's links to members. */
  weightFrom(v: number): number {
    return this.pull[v];
  }

  /** The share of the members' weight that stays inside, from 0 for what chance gives to 1 for all of it. */
  get separation(): number {
    const chance = this.volume / this.graph.volume;
    return this.volume === 0 || chance === 1 ? 0 : (this.inside / this.volume - chance) / (1 - chance);
  }

  /** Adds a vertex that is out, or removes one that is in. */
  toggle(v: number): void {
    const { arcStart, arcTo, arcWeight, degree } = this.graph;
    const sign = this.isMember[v] === 1 ? -1 : 1;
    this.isMember[v] ^= 1;
    this.volume += sign * degree[v];
    this.inside += 2 * sign * this.pull[v];
    for (let arc = arcStart[v]; arc < arcStart[v + 1]; arc++) this.pull[arcTo[arc]] += sign * arcWeight[arc];
  }

  /**
   * Removes members whose own share of weight inside is less than half of the set's, as each such removal raises the
   * set's share. The first `queryCount` vertices stay.
   */
  trim(queryCount: number): this {
    for (;;) {
      const least = this.inside / this.volume / 2;
      const loose = this.members.filter((v) => v >= queryCount && this.pull[v] < least * this.graph.degree[v]);
      if (loose.length === 0) return this;
      for (const v of loose) this.toggle(v);
    }
  }
}
