// What the columns of a table hold, where no header says so. Whatever the rows do not decide is an error.
import type { FirmTrussError } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { FormatName, Role } from '../readOptions.js';
import {
  areAlike,
  areFractions,
  areNumbers,
  areTimes,
  distinctCount,
  endLikePairs,
  listsVertices,
  type Rows,
  sharedCount,
  valuesOf,
} from './behaviour.js';
import { PAPER_HINT } from './paperHeader.js';

export interface BareLayout {
  readonly format: string;
  readonly roles: readonly Role[];
  /** The evidence, as the end of a sentence. */
  readonly why?: string;
}

/** What is known of a file apart from its rows. */
export interface BareContext {
  readonly format: FormatName | undefined;
  readonly name: string;
  /** Whether the layer can come from the file, so that a third number is a weight. */
  readonly isLayer: boolean;
}

/** Column → its values. */
type Columns = readonly (readonly string[])[];

const EXTENDED: readonly Role[] = ['source', 'layer', 'target', 'target-layer', 'weight'];
const LAYER_FIRST: readonly Role[] = ['layer', 'source', 'target-layer', 'target', 'weight'];
const COMUNE: readonly Role[] = ['layer', 'source', 'target', 'weight'];
const ONE_LAYER: readonly Role[] = ['source', 'target', 'weight'];
const MOST_READINGS = 4;

const table = (roles: readonly Role[], why?: string) => ({ format: 'edge table', roles, why });
const comune = (why?: string) => ({ format: 'CoMuNe edge list', roles: COMUNE, why });
const extended = (roles: readonly Role[], why?: string) => ({ format: 'extended edge list', roles, why });

/** The roles may go on past the last column. */
export function bareLayoutOf(columns: Columns, context: BareContext): BareLayout | undefined {
  const { format, name, isLayer } = context;
  if (columns.length === 2) return table(ONE_LAYER.slice(0, 2));
  if (format === 'comune') return comune();
  if (format === 'muxviz')
    return columns.length > 3 ? extended(EXTENDED) : { format: 'muxViz layer', roles: ONE_LAYER };

  const numeric = columns.map(areNumbers);
  const sizes = columns.map(distinctCount);
  const weighted = (at: number) => columns.length === at || (columns.length === at + 1 && numeric[at]);
  if (weighted(3) && !areFractions(columns[2]) && /multiplex\.edges$/i.test(name))
    return comune("the file is named as CoMuNe's are");
  const found = timed(columns, context) ?? (weighted(4) ? withTwoLayers(columns, sizes) : undefined);
  if (found) return found;

  const float = (values: readonly string[]) => values.every((value) => /\d\.\d/.test(value));
  const ones = columns[2].every((value) => value === '1') && sizes[0] > 1 && sizes[1] > 1;
  if (
    columns.length === 3 &&
    numeric[2] &&
    (areFractions(columns[2]) || ones || (float(columns[2]) && !float(columns[1])))
  )
    return table(ONE_LAYER, 'the third holds weights');
  if (
    columns.length === 3 &&
    numeric[2] &&
    areAlike(columns[0], columns[1]) &&
    sizes[2] > 2 * Math.max(sizes[0], sizes[1])
  ) {
    const rising = columns[2].every((value, row) => Number(value) >= Number(columns[2][row - 1] ?? 0));
    return table(['source', 'target', rising ? 'time' : 'weight'], 'the third has too many values for a layer');
  }
  const layer = weighted(3) ? oddColumn(columns, numeric) : -1;
  const why = 'two of them share their values, as vertices do';
  if (layer === 2 && numeric[2] && columns.length === 3)
    return isLayer ? table(ONE_LAYER, `${why}, and each file is a layer`) : undefined;
  if (layer >= 0 && (sizes[layer] < columns[layer].length || sizes[layer] < 6))
    return table([...(['source', 'target'] as Role[]).toSpliced(layer, 0, 'layer'), 'weight'], why);
  if (columns.length === 3 && isLayer && /\.edges$/i.test(name) && numeric[2] && sizes[0] > 1)
    return { format: 'muxViz layer', roles: ONE_LAYER, why: 'muxViz keeps each layer in a .edges file' };
  if (columns.length === 4 && numeric[3] && !areFractions(columns[2]) && 3 * sizes[0] <= Math.min(sizes[1], sizes[2]))
    return comune('the first has few values, as layers do');
  return undefined;
}

/** SocioPatterns' `t i j …`, and SNAP's `u v t` and `u v rating t`. */
function timed(columns: Columns, context: BareContext): BareLayout | undefined {
  const steps = columns[0].map(Number);
  const ticks = distinctCount(columns[0]) > 2 && steps.every((t, i) => t % 20 === 0 && t >= (steps[i - 1] ?? 0));
  const times = columns.map(
    (values, i) => areTimes(values) || (i === 0 && ticks && columns[1].some((id) => Number(id) % 20 !== 0)),
  );
  const time = times.indexOf(true);
  if (time < 0 || time === 1 || time !== times.lastIndexOf(true)) return undefined;
  const rest = columns.toSpliced(time, 1);
  const found = (roles: readonly Role[]) => {
    const all = rest.map((_, i) => roles[i] ?? 'skip').toSpliced(time, 0, 'time');
    return table(all, `column ${time + 1} holds times (see --split-by time)`);
  };
  // The two last columns of SocioPatterns describe the two people.
  const describes = (i: number) =>
    distinctCount(rest[i].map((id, row) => `${id}\0${rest[i + 2][row]}`)) === distinctCount(rest[i]);
  if (
    time === 0 &&
    (rest.length === 4 ? describes(0) && describes(1) : rest.length === 3 && describes(0) && distinctCount(rest[2]) > 1)
  )
    return found(['source', 'target']);
  const [first, , third] = rest.map(distinctCount);
  if (time === 3 && rest.length === 3 && areNumbers(rest[2]) && third < first && third < distinctCount(rest[1]))
    return found(ONE_LAYER);
  const inner = bareLayoutOf(rest, context);
  return inner && found(inner.roles);
}

/** `u layer v layer`, as muxViz has it, or `layer u layer v`, as Infomap does. Layers are fewer than vertices. */
function withTwoLayers(columns: Columns, sizes: readonly number[]): BareLayout | undefined {
  const share = (i: number) =>
    columns[i].filter((value, row) => value === columns[i + 2][row]).length / columns[i].length;
  const size = (i: number) => distinctCount([...columns[i], ...columns[i + 2]]);
  const fourth = extended(EXTENDED, 'the second and the fourth behave as layers do');
  if (share(0) >= 0.25 && share(0) + share(1) >= 0.75) {
    if (size(1) < size(0) && (columns.length === 5 || share(1) > 0)) return fourth;
    if (size(0) < size(1) && share(0) > share(1))
      return extended(LAYER_FIRST, 'the first and the third behave as layers do');
    if (share(1) < 0.5) return undefined;
  }
  // Among integers, a vertex equals a weight by chance.
  const chance = columns.length === 4 && (sizes[3] === 1 || sizes[1] > sizes[0]);
  const few = columns.length === 5 && share(1) > 0 && 3 * size(1) <= size(0);
  return (share(1) >= 0.25 && !chance) || few ? fourth : undefined;
}

/** Of three columns, the one that holds no vertices, or -1. Small integers meet by chance, so they prove nothing. */
function oddColumn(columns: Columns, numeric: readonly boolean[]): number {
  const others = (column: number) => [0, 1, 2].filter((other) => other !== column);
  if (numeric.slice(0, 3).every(Boolean)) return -1;
  const byKind = [0, 1, 2].find((column) => others(column).every((other) => numeric[other] !== numeric[column]));
  if (byKind !== undefined) return byKind;
  const shared = [0, 1, 2].map((column) => sharedCount(columns[others(column)[0]], columns[others(column)[1]]));
  return shared.findIndex((count, column) => others(column).every((other) => count > 3 * shared[other]));
}

/** Names the readings that the rows allow. */
export function undecided(rows: Rows, builder: DatasetBuilder): FirmTrussError {
  const all = rows[0].map((_, column) => column);
  const values = all.map((column) => valuesOf(rows, column));
  const alike = ([a, b]: [number, number]) => b - a <= 2 && areNumbers(values[a]) === areNumbers(values[b]);
  const possible = endLikePairs(rows, all).filter(alike);
  const likely = possible.filter(([a, b]) => areAlike(values[a], values[b]));
  const varied = possible.filter((pair) => pair.every((column) => distinctCount(values[column]) > 10));
  const pairs = [likely, varied].find((some) => some.length > 0) ?? possible;
  const neighbours = pairs.filter(([a, b]) => b === a + 1);
  const readings = (neighbours.length > 0 ? neighbours : pairs).slice(0, 2).flatMap(([source, target]) => {
    const rest = all.filter((column) => column !== source && column !== target);
    const layers = rest.filter(
      (i) => !areFractions(values[i]) && distinctCount(values[i]) < Math.max(rows.length / 2, 6),
    );
    return [...layers.slice(0, 2), -1].flatMap((layer) => {
      const weight = rest.find((i) => i > target && i !== layer && areNumbers(values[i]) && !areTimes(values[i]));
      const roles = new Map([
        [source, 'source'],
        [target, 'target'],
        [layer, 'layer'],
        [weight, 'weight'],
      ]);
      return source > 0 && layers.includes(0) && layer !== 0
        ? []
        : `--columns ${all.map((i) => roles.get(i) ?? 'skip').join()}`;
    });
  });
  const advice = [`The file does not say what its ${all.length} columns hold.`];
  if (readings.length > 0) advice.push(`Give ${readings.slice(0, MOST_READINGS).sort().join(' or ')}.`);
  else
    advice.push(
      'No two of them share a value, as the ends of edges do. If it lists edges, give --columns with the role of each.',
    );
  if (likely.length === 0 && listsVertices(rows))
    advice.push('If it lists vertices, give it as --attributes, beside a file of edges.');
  const counts = rows[0].map(Number);
  if (
    all.length === 3 &&
    counts.every(Number.isInteger) &&
    counts[1] >= distinctCount([...values[1], ...values[2]]) / 2
  )
    advice.push(PAPER_HINT);
  return builder.failure(advice.join(' '));
}
