import { lowerBound } from '../../graph/arrays.js';
import type { Features } from './features.js';
import type { Meter } from './totals.js';

/** With mixed signs, a cosine below this is the rounding of a true 0. */
const ROUNDING = 1e-14;

/** The similarities of one vertex to all others. Entries are kept by dimension, so sparse keywords cost little. */
export class Similarities {
  /** Dimension → its first cell. */
  private readonly columnStart: Int32Array;
  /** Cell → the vertex, rising within a dimension, and its value there. */
  private readonly cellVertex: Int32Array;
  private readonly cellValue: Float64Array;
  /** Vertex → the sum of its values. */
  private readonly mass: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly features: Features,
    private readonly meter: Meter,
  ) {
    const { vertexCount, dimensionCount, start, dimension, value } = features;
    meter.spend(8 * value.length + 2 * vertexCount);
    this.columnStart = new Int32Array(dimensionCount + 1);
    for (const d of dimension) this.columnStart[d + 1]++;
    for (let d = 0; d < dimensionCount; d++) this.columnStart[d + 1] += this.columnStart[d];
    const next = this.columnStart.slice();
    this.cellVertex = new Int32Array(value.length);
    this.cellValue = new Float64Array(value.length);
    this.mass = new Float64Array(vertexCount);
    this.scratch = new Float64Array(vertexCount);
    for (let v = 0; v < vertexCount; v++) {
      for (let entry = start[v]; entry < start[v + 1]; entry++) {
        const cell = next[dimension[entry]]++;
        this.cellVertex[cell] = v;
        this.cellValue[cell] = value[entry];
        this.mass[v] += value[entry];
      }
    }
  }

  /** Vertex → its similarity to `vertex`, and 0 for itself; only below `end`. Valid until the next call. */
  row(vertex: number, end = this.features.vertexCount): Float64Array {
    const { start, dimension, value, similarity, signed } = this.features;
    const { columnStart, cellVertex, cellValue, mass } = this;
    const row = this.scratch.fill(0, 0, end);
    const cosine = similarity === 'COSINE';
    let steps = 2 * end;
    for (let entry = start[vertex]; entry < start[vertex + 1]; entry++) {
      const x = value[entry];
      const first = columnStart[dimension[entry]];
      const last = lowerBound(cellVertex, first, columnStart[dimension[entry] + 1], end);
      if (cosine) for (let cell = first; cell < last; cell++) row[cellVertex[cell]] += x * cellValue[cell];
      else for (let cell = first; cell < last; cell++) row[cellVertex[cell]] += Math.min(x, cellValue[cell]);
      steps += 2 * (last - first);
    }
    if (!cosine) for (let v = 0; v < end; v++) row[v] &&= row[v] / (mass[v] + mass[vertex] - row[v]);
    else if (signed) for (let v = 0; v < end; v++) if (row[v] < ROUNDING) row[v] = 0;
    row[vertex] = 0;
    this.meter.spend(steps);
    return row;
  }
}

/** The steps that the rows of all vertices take. */
export function stepsForAllRows({ vertexCount, dimensionCount, dimension }: Features): number {
  const holders = new Int32Array(dimensionCount);
  for (const d of dimension) holders[d]++;
  return 2 * holders.reduce((steps, count) => steps + count * count, vertexCount ** 2);
}
