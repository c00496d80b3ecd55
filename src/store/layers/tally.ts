import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown } from '../../graph/arrays.js';
import type { AddEdge } from './layerReader.js';
import { type Amount, isEnough, type Threshold } from './threshold.js';

/** Holds a direct layer's relationships until all are known, and then gives the edges that have enough of them. */
export class Tally {
  /** Relationship → its ends, the number of its layer, and its amount. */
  private from = new Int32Array(16);
  private to = new Int32Array(16);
  private layer = new Int32Array(16);
  private readonly amounts: (Amount | null)[] = [];
  private readonly layerNumbers = new Map<string, number>();

  constructor(
    private readonly threshold: Threshold,
    private readonly monitor: WorkMonitor,
  ) {}

  add(from: number, to: number, layer: string, amount: Amount | null): void {
    const count = this.amounts.push(amount);
    if (!this.layerNumbers.has(layer)) this.layerNumbers.set(layer, this.layerNumbers.size);
    this.from = grown(this.from, count);
    this.to = grown(this.to, count);
    this.layer = grown(this.layer, count);
    this.from[count - 1] = from;
    this.to[count - 1] = to;
    this.layer[count - 1] = this.layerNumbers.get(layer) as number;
  }

  listEdges(add: AddEdge): void {
    const { from, to, layer, amounts } = this;
    const names = [...this.layerNumbers.keys()];
    const compare = (a: number, b: number) => from[a] - from[b] || to[a] - to[b] || layer[a] - layer[b];
    this.monitor.spend(100 * amounts.length);
    const order = Int32Array.from(amounts.keys()).sort(compare);
    for (let first = 0, end = 0; first < order.length; first = end) {
      const one = order[first];
      const some: Amount[] = [];
      for (; end < order.length && compare(one, order[end]) === 0; end++) {
        const amount = amounts[order[end]];
        if (amount !== null) some.push(amount);
      }
      if (isEnough(this.threshold, end - first, some)) add(from[one], to[one], names[layer[one]]);
    }
  }
}
