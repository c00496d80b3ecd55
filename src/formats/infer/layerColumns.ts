// Tables with a column for each layer.
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { areTimes, valuesOf } from './behaviour.js';
import { pairsOf, plainName } from './columnNames.js';
import type { EdgeSample } from './edgeSample.js';
import { cellValue } from './numbers.js';

/** Columns that say something of a tie of any kind. */
export const NO_LAYER =
  /^(id|key|total|sum|year|date|time|sign|weight)$|direct|mutual|recipro|reversed|oneway|^(active|valid)$/;

/** STRING scores each channel of evidence in a column, in its downloads and in its API. */
export function stringChannels({ header, rows }: EdgeSample, unread: readonly number[]): number[] {
  const names = header.map(plainName);
  const isChannel = names.includes('combinedscore')
    ? (name: string) => name !== 'combinedscore' && !name.endsWith('id')
    : (name: string) => names.includes('stringida') && /^.score$/.test(name);
  return unread.filter(
    (column) => isChannel(names[column]) && rows.every((cells) => cellValue(cells[column] ?? '') >= 0),
  );
}

/** Columns of yes and no, or of amounts that are often 0. Throws where that may be chance. */
export function columnsThatAreLayers(sample: EdgeSample, unread: readonly number[], builder: DatasetBuilder): number[] {
  const { header, rows, columns } = sample;
  const ofEnds = pairsOf(header).flatMap(({ source, target, stem }) =>
    /^(layer|wave|t|day|year)$/.test(stem) ? [] : [source, target],
  );
  const others = unread
    .filter((column) => !ofEnds.includes(column))
    .filter((column) => !NO_LAYER.test(plainName(header[column])) && !areTimes(valuesOf(rows, column)));
  const cells = new Map(others.map((column) => [column, rows.map((row) => cellValue(row[column] ?? ''))]));
  const where = (among: number[], test: (values: number[]) => boolean) =>
    among.filter((column) => test(cells.get(column) as number[]));
  const isFlag = (values: number[]) => values.every((value) => value === 0 || value === 1);
  // `x` and `y` are two words, though each alone could be a mark.
  const words = (column: number) =>
    new Set(
      valuesOf(rows, column)
        .filter((text) => /^\p{L}/u.test(text) && cellValue(text) === 1)
        .map((text) => text.toLowerCase()),
    );
  const amounts = where(others, (values) => values.every((value) => value >= 0)).filter(
    (column) => words(column).size < 2,
  );
  const sparse = where(amounts, (values) => isFlag(values) || 10 * values.filter((v) => v === 0).length >= rows.length);
  const used = where(sparse, (values) => values.some((value) => value > 0));
  const empty = others.filter((column) => valuesOf(rows, column).length === 0);
  const telling = where(used, (values) => values.includes(0));
  if (used.length < 2 || telling.length === 0) return [];

  const covered = rows.every((_, row) => used.some((column) => cells.get(column)?.[row]));
  const flags = where(sparse, isFlag).length === sparse.length;
  if (covered && flags && telling.length > 1) return sparse;
  if (2 * (sparse.length - empty.length) <= others.length - empty.length) return [];
  const nothingElse = sparse.length === others.length && !columns.includes('weight');
  const adjectives = sparse.some((column) => /^(is|has)([_ .]|\p{Lu})/u.test(header[column]));
  if (adjectives && !covered) return [];
  if (covered ? flags || sparse.length === amounts.length : flags && nothingElse) return sparse;
  const names = JSON.stringify((flags ? sparse : amounts).map((column) => header[column]).join());
  throw builder.failure(
    `Several columns may each be a layer, or just describe the edges. Give --layer-columns ${names} or --layer-per-file.`,
  );
}
