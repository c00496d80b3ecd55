// What the columns of a table hold, where no header says so. Whatever the rows do not decide is an error.
import { quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { Role } from '../readOptions.js';
import { listed } from '../report.js';
import { isNumeric, NUMERAL, type SampleRow, usualWidth } from './sampleRows.js';

/** The first line of the paper's format. */
export interface PaperHeader {
  readonly layers: number;
  readonly vertices: number;
  readonly largestId: number;
  /** Otherwise the line may be an edge, and only the counts at the end of the file can tell. */
  readonly sure: boolean;
  /** Whether the keys are whole numbers, as the format intends. Then other text is a fault. */
  readonly integers: boolean;
}

const INTEGER = /^\d+$/;
const EXTENDED: readonly Role[] = ['source', 'layer', 'target', 'target-layer', 'weight'];
const COMUNE: readonly Role[] = ['layer', 'source', 'target', 'weight'];
const ONE_LAYER: readonly Role[] = ['source', 'target', 'weight'];

export const THREE_COLUMNS =
  'The file does not say what its three columns hold. Give --columns layer,source,target or ' +
  '--columns source,target,layer or --columns source,target,weight.';
export const PAPER_HINT = 'If its first line counts layers and vertices, give --format paper.';

export function paperHeaderOf(rows: readonly SampleRow[], builder: DatasetBuilder): PaperHeader | undefined {
  const { format, columns, header } = builder.options;
  if (header === false || (format ?? 'paper') !== 'paper') return undefined;
  if (columns && columns.join() !== 'layer,source,target') return undefined;
  const { cells, line } = rows[0];
  if (cells.length !== 3 || !cells.every((cell) => /^(0|[1-9]\d*)$/.test(cell))) {
    if (format !== 'paper') return undefined;
    throw builder.failure("The paper's format starts with three numbers: layers, vertices and the largest id.", line);
  }
  const [layers, vertices, largestId] = cells.map(Number);
  const edges = rows.slice(1).flatMap((row) => (row.cells.length === 3 ? [row.cells] : []));
  const numbered = edges.filter((edge) => edge.every((cell) => INTEGER.test(cell)));
  const integers = 2 * numbered.length >= edges.length;
  const found = (sure: boolean) => ({ layers, vertices, largestId, sure, integers });
  if (format === 'paper') return found(true);
  const judged = integers ? numbered : edges;
  const ids = new Set(judged.flatMap((edge) => edge.slice(1)));
  const fits = new Set(judged.map((edge) => edge[0])).size <= layers && ids.size <= vertices;
  // As an edge, `2 9 9` would be a self-loop: nothing is lost by taking it for the header.
  if (vertices === largestId && vertices > 1) return fits ? found(true) : undefined;
  const bounded = numbered.every((edge) => Math.max(Number(edge[1]), Number(edge[2])) <= largestId);
  return fits && bounded && vertices <= largestId + 1 ? found(false) : undefined;
}

/** For a first row with no familiar name in it. */
export function looksLikeHeader(rows: readonly SampleRow[], builder: DatasetBuilder): boolean {
  const [{ cells, line }, ...below] = rows;
  if (below.length === 0) return false;
  // pandas numbers the columns that have no name.
  if (cells.length > 2 && cells.every((cell, i) => cell === (i === 0 ? '' : `${i - 1}`))) return true;
  const overWords = below.every((row) => !row.cells.slice(0, 2).some((cell) => NUMERAL.test(cell)));
  if (overWords && cells.every((cell, i) => cell === `${i}`)) return true;
  if (cells.some((cell) => NUMERAL.test(cell))) return false;
  const overNumbers = (column: number) => below.every((row) => NUMERAL.test(row.cells[column] ?? '0'));
  if (
    isNumeric(below) ||
    cells.some((cell, column) => cell !== '' && column < usualWidth(below) && overNumbers(column))
  )
    return true;
  const seen = new Set(below.flatMap((row) => row.cells));
  const numberedLikeData = cells.some(
    (cell, i) => /\d/.test(cell) && below.every((row) => /\d/.test(row.cells[i] ?? '0')),
  );
  if (below.length < 2 || numberedLikeData || cells.some((cell) => seen.has(cell))) return false;
  throw builder.failure(
    `${listed(cells.map(quote))} may be a header or an edge. Give --header yes or --header no.`,
    line,
  );
}

export function inferRoles(
  sample: readonly SampleRow[],
  builder: DatasetBuilder,
  alone: boolean,
  header: readonly string[] | undefined,
): { format: string; roles: readonly Role[] } {
  const { format } = builder.options;
  const width = usualWidth(sample);
  const rows = sample.flatMap(({ cells }) => (cells.length === width ? [cells] : []));
  const indexed = header?.[0] === '';
  const columns = Array.from({ length: width }, (_, column) => rows.map((cells) => cells[column])).slice(
    indexed ? 1 : 0,
  );
  const found = (name: string, roles: readonly Role[], why?: string) => {
    if (why) builder.note(`No header says what the columns hold, but ${why}. --columns overrides this.`);
    return { format: name, roles: [...(indexed ? ['skip' as const] : []), ...roles.slice(0, columns.length)] };
  };
  const comune = (why?: string) => found('CoMuNe edge list', COMUNE, why);
  const extended = (why?: string) => found('muxViz extended edge list', EXTENDED, why);
  const name = builder.file.name.replace(/\.gz$/i, '');

  if (columns.length < 2) {
    const cause =
      'Its rows have one column, and an edge needs two. If they have an unusual separator, give --separator.';
    throw builder.failure(sample.length === 0 ? 'The file has a header and no rows.' : cause, sample[0]?.line);
  }
  if (columns.length === 2) return found('edge table', ONE_LAYER);
  if (format === 'comune') return comune();
  if (format === 'muxviz') return columns.length > 3 ? extended() : found('muxViz layer', ONE_LAYER);

  const sets = columns.map((values) => new Set(values));
  const numeric = columns.map((values) => 2 * values.filter((value) => NUMERAL.test(value)).length > values.length);
  const fractional = columns.map((values, i) => numeric[i] && values.some((value) => /[.,]\d*[1-9]|^-|e/i.test(value)));
  const weighted = (at: number) => columns.length === at || (columns.length === at + 1 && numeric[at]);

  if (weighted(3) && !fractional[2] && /multiplex\.edges$/i.test(name))
    return comune("the file is named as CoMuNe's are");
  if (weighted(4) && 4 * columns[1].filter((value, row) => value === columns[3][row]).length >= rows.length) {
    // Among integers, a vertex equals a weight by chance.
    const chance = columns.length === 4 && (sets[3].size === 1 || sets[1].size > sets[0].size);
    if (!chance) return extended('the second and the fourth agree, as layers do');
  }
  if (columns.length === 3 && fractional[2]) return found('edge table', ONE_LAYER, 'the third holds weights');
  if (weighted(3)) {
    const layer = oddColumn(sets.slice(0, 3), numeric);
    const why = 'two of them share their values, as vertices do';
    if (layer === 2 && numeric[2] && columns.length === 3) {
      if (!alone || builder.options.layerPerFile)
        return found('edge table', ONE_LAYER, `${why}, and each file is a layer`);
    } else if (layer >= 0) {
      const roles = (['source', 'target'] as Role[]).toSpliced(layer, 0, 'layer');
      return found('edge table', [...roles, 'weight'], why);
    }
  }
  if (columns.length === 3 && layerFile(name, builder, alone) && numeric[2] && sets[0].size > 1) {
    return found('muxViz layer', ONE_LAYER, 'muxViz keeps each layer in a .edges file');
  }
  if (columns.length === 4 && numeric[3] && 3 * sets[0].size <= Math.min(sets[1].size, sets[2].size)) {
    return comune('the first has few values, as layers do');
  }
  if (columns.length === 3) throw builder.failure(`${THREE_COLUMNS}${numeric.every(Boolean) ? ` ${PAPER_HINT}` : ''}`);
  const example = columns.length === 4 ? COMUNE.join() : EXTENDED.join();
  throw builder.failure(
    `The file does not say what its ${width} columns hold. Give --columns, as in --columns ${example}.`,
  );
}

function layerFile(name: string, builder: DatasetBuilder, alone: boolean): boolean {
  return /\.edges$/i.test(name) && (!alone || builder.options.layerPerFile === true);
}

/** Of three columns, the one that holds no vertices, or -1. Small integers meet by chance, so they prove nothing. */
function oddColumn(sets: readonly Set<string>[], numeric: readonly boolean[]): number {
  const others = (column: number) => [0, 1, 2].filter((other) => other !== column);
  if (numeric.slice(0, 3).every(Boolean)) return -1;
  const byKind = [0, 1, 2].find((column) => others(column).every((other) => numeric[other] !== numeric[column]));
  if (byKind !== undefined) return byKind;
  const shared = [0, 1, 2].map((column) => {
    const [a, b] = others(column);
    return [...sets[a]].filter((value) => sets[b].has(value)).length;
  });
  return shared.findIndex((count, column) => others(column).every((other) => count > 3 * shared[other]));
}
