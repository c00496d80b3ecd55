import { counted } from '../report.js';

/** What the weights of a read were like. The graph keeps none. */
export class Weights {
  count = 0;
  private notPositive = 0;
  /** Of those up to 1. */
  private leastPositive = 1;

  add(weight: number): void {
    this.count++;
    if (weight <= 0) this.notPositive++;
    else if (weight < this.leastPositive) this.leastPositive = weight;
  }

  notes(): string[] {
    if (this.notPositive === 0) return [];
    const rows = counted(this.notPositive, 'row');
    return [
      `A weight of 0 or less still makes an edge: ${rows}. --min-weight ${this.leastPositive} leaves just those out.`,
    ];
  }
}
