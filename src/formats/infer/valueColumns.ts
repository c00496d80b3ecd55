// What the named columns beside an edge's two vertices hold. Attributes of edges are such columns too.
import { quote } from '../../core/error.js';
import { RESERVED_PREFIX } from '../../core/names.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { listed } from '../report.js';
import { areFractions, areNumbers, areTimes, distinctCount, isCategory, valuesOf } from './behaviour.js';
import { amountColumn, isBookkeeping, isDirection, layerColumn, plainName, weightColumn } from './columnNames.js';
import { assignRole, type Column, type EdgeSample, flaggedColumn } from './edgeSample.js';
import { columnsThatAreLayers, NO_LAYER, stringChannels } from './layerColumns.js';
import { cellValue } from './numbers.js';

export function findValueColumns(sample: EdgeSample, builder: DatasetBuilder): void {
  const { header, rows, columns } = sample;
  const { options } = builder;
  const split = flaggedColumn(header, options.splitBy, builder);
  const free = (column: number) => columns[column] === 'skip';
  const assign = (column: number | undefined, role: Column) => assignRole(sample, column, role, builder);

  assign(flaggedColumn(header, options.layerColumn, builder), 'layer');
  for (const name of new Set(options.layerColumns)) assign(flaggedColumn(header, name, builder), 'layer of its own');
  assign(flaggedColumn(header, options.weightColumn, builder), 'weight');
  const type = header.findIndex((cell, column) => free(column) && plainName(cell) === 'type');
  if (type >= 0 && valuesOf(rows, type).every(isDirection)) assign(type, 'direction');
  if (!columns.includes('weight') && free(weightColumn(header))) assign(weightColumn(header), 'weight');

  const unread = () =>
    header.flatMap((cell, column) =>
      free(column) && column !== split && !isBookkeeping(cell) && !cell.startsWith(RESERVED_PREFIX) ? column : [],
    );
  if (!hasLayer(columns) && !options.layerPerFile) {
    const found = namedLayer(sample, unread()) ?? guessedLayers(sample, unread(), builder);
    for (const column of found?.columns ?? []) assign(column, found?.role ?? 'layer');
  }
  if (!columns.includes('weight')) findAmount(sample, unread(), builder);
  if (!hasLayer(columns) && !options.layerPerFile && split === undefined) hintAtLayers(sample, unread(), builder);

  // Our own exports write each layer twice, for two programs.
  const [layer, twin] = [
    header.indexOf('layer'),
    header.findLastIndex((name) => /^(label|interaction|kind)$/.test(name)),
  ];
  builder.verbatim ||= layer >= 0 && twin >= 0 && rows.every((cells) => cells[layer] === cells[twin]);
}

/** For an attribute that none of the first edges had. */
export function roleOfLateField(name: string, columns: readonly Column[], { options }: DatasetBuilder): Column {
  if (weightColumn([name]) === 0 && !columns.some((column) => column.startsWith('weight'))) return 'weight';
  if (!hasLayer(columns)) return layerColumn([name]) === 0 && !options.layerPerFile ? 'layer, if any' : 'skip';
  return columns.includes('layer of its own') && !options.layerColumns ? 'layer of its own' : 'skip';
}

function hasLayer(columns: readonly Column[]): boolean {
  return columns.some((column) => column.startsWith('layer'));
}

type Found = { columns: number[]; role?: Column } | undefined;

function namedLayer({ header, rows, columns, isTable }: EdgeSample, unread: readonly number[]): Found {
  const name = (column: number) => plainName(header[column]);
  const usable = (column: number) =>
    unread.includes(column) && (name(column).startsWith('layer') || !valuesOf(rows, column).every(isDirection));
  // Gephi leaves the kind of an ordinary edge empty.
  const gephi = !isTable || columns.includes('direction');
  const layer = layerColumn(header, usable);
  if (layer >= 0) return { columns: [layer], role: gephi && name(layer) === 'kind' ? 'layer, if any' : 'layer' };

  const firstOf = (names: RegExp, fits: (values: string[]) => boolean) =>
    unread.filter((column) => names.test(name(column)) && fits(valuesOf(rows, column))).slice(0, 1);
  // Neo4j, Gephi and yEd write an edge's type as its label. A label may also be a weight, or a remark.
  const labels = firstOf(/^(edge)?label$/, (values) => {
    const remarks = values.length >= 20 && 2 * distinctCount(values) > values.length;
    return !isTable && values.length > 0 && !remarks && !areFractions(values);
  });
  // The keys of a networkx multigraph, unless it counted them from 0 itself.
  const keys = firstOf(/^(networkx)?key$|^id$/, (values) => {
    const counted = areNumbers(values) && (values.includes('0') || 2 * distinctCount(values) > values.length);
    return !isTable && distinctCount(values) < values.length && !counted;
  });
  const [found] = [...labels, ...keys];
  return found === undefined ? undefined : { columns: [found], role: 'layer, if any' };
}

function guessedLayers(sample: EdgeSample, unread: readonly number[], builder: DatasetBuilder): Found {
  const { header, rows, columns, isTable } = sample;
  const channels = stringChannels(sample, unread);
  const own = channels.length > 1 ? channels : builder.alone ? columnsThatAreLayers(sample, unread, builder) : [];
  if (own.length > 0) {
    builder.note('Each of several columns is a layer. --layer-columns names others, and --layer-per-file none.');
    return { columns: own, role: 'layer of its own' };
  }
  const filled = unread.filter((column) => plainName(header[column]) !== 'id' && valuesOf(rows, column).length > 0);
  const categories = builder.alone ? filled.filter((column) => isCategory(valuesOf(rows, column), rows.length)) : [];
  const sole = isTable && filled.length === 1;
  const found = sole ? categories : categories.filter((column) => tellsEdgesApart(sample, column));
  if (found.length === 1) {
    const why = sole ? 'is the only other column' : 'tells apart the edges of one pair';
    builder.note(`${quote(header[found[0]])} ${why}, so it is the layer. --layer-per-file ignores it.`);
    return { columns: found };
  }
  const kind = unread.find((column) => plainName(header[column]) === 'kind' && columns.includes('direction'));
  return kind === undefined ? undefined : { columns: [kind], role: 'layer, if any' };
}

function pairOf({ columns }: EdgeSample, cells: readonly string[]): string {
  return [cells[columns.indexOf('source')], cells[columns.indexOf('target')]].sort().join('\0');
}

/** Whether pairs recur with other values, and those do not just describe one end. */
function tellsEdgesApart(sample: EdgeSample, column: number): boolean {
  const varies = (group: (cells: readonly string[]) => string) =>
    distinctCount(sample.rows.map((cells) => `${group(cells)}\0${cells[column]}`)) >
    1.05 * distinctCount(sample.rows.map(group));
  const ends = (['source', 'target'] as const).map((end) => sample.columns.indexOf(end));
  return varies((cells) => pairOf(sample, cells)) && ends.every((end) => varies((cells) => cells[end]));
}

/** A weight under another name. In a melted matrix, which lists every pair, its 0 means that there is no edge. */
function findAmount(sample: EdgeSample, unread: readonly number[], builder: DatasetBuilder): void {
  const { header, rows, columns } = sample;
  const cells = (column: number) => rows.map((row) => cellValue(row[column] ?? ''));
  const numeric = unread.filter(
    (column) => valuesOf(rows, column).length > 0 && 10 * cells(column).filter(Number.isNaN).length <= rows.length,
  );
  const named = amountColumn(header, (column) => numeric.includes(column));
  const pairsWith = (column: number, zero: boolean) =>
    distinctCount(
      rows.filter((row) => (cellValue(row[column] ?? '') === 0) === zero).map((row) => pairOf(sample, row)),
    );
  const pairCount = distinctCount(rows.map((row) => pairOf(sample, row)));
  // Where every pair comes with 0 and without, the column counts waves or layers.
  const mayBeTie = (column: number) => {
    const counts = [pairsWith(column, true), pairsWith(column, false)];
    return !NO_LAYER.test(plainName(header[column])) && Math.min(...counts) > 0 && Math.min(...counts) < pairCount;
  };
  const ties = sample.isTable && !columns.includes('layer of its own') ? numeric.filter(mayBeTie) : [];
  const column = named >= 0 ? named : ties.length === 1 ? ties[0] : -1;
  if (column < 0) return;
  if (cells(column).includes(0) && listsEveryPair(sample) && !builder.options.weightColumn) {
    columns[column] = 'weight, 0 for no edge';
    const name = quote(header[column]);
    builder.note(`The rows list every pair, so 0 as ${name} is no edge. --weight-column ${name} keeps those rows.`);
  } else if (named >= 0) columns[column] = 'weight';
  else if (cells(column).every((value) => value === 0 || value === 1)) {
    const name = quote(header[column]);
    builder.note(`If 0 as ${name} means no edge, give --weight-column ${name} --min-weight 1.`);
  }
}

/** The sample may end before the table does, so only the vertices that it has finished are judged. */
function listsEveryPair(sample: EdgeSample): boolean {
  const ends = (['source', 'target'] as const).map((end) => valuesOf(sample.rows, sample.columns.indexOf(end)));
  const [all, finished] = [distinctCount(ends.flat()), Math.max(1, Math.min(...ends.map(distinctCount)) - 1)];
  const pairs = distinctCount(sample.rows.map((cells) => pairOf(sample, cells)));
  return (finished > 1 || all > 100) && pairs >= 0.9 * (finished * (all - finished) + (finished * (finished - 1)) / 2);
}

function hintAtLayers({ header, rows }: EdgeSample, unread: readonly number[], builder: DatasetBuilder): void {
  const filled = unread.filter((column) => valuesOf(rows, column).length > 0 && !/^(id|key)$/i.test(header[column]));
  const times = filled.filter((column) => areTimes(valuesOf(rows, column)));
  const others = filled.filter((column) => !times.includes(column) && !areFractions(valuesOf(rows, column)));
  if (others.length > 0) {
    const names = listed(others.map((column) => quote(header[column])));
    builder.note(`If ${others.length > 1 ? 'one of ' : ''}${names} is the layer, give --layer-column.`);
  }
  const amounts = filled.filter(
    (column) => rows.every((cells) => cellValue(cells[column] ?? '') >= 0) && !times.includes(column),
  );
  if (amounts.length > 1 && amounts.some((column) => rows.some((cells) => cellValue(cells[column] ?? '') === 0)))
    builder.note('If several columns are a layer each, name them with --layer-columns.');
  const time = times.find((column) => /^(\d{4}-|\d{9,10}\b)/.test(valuesOf(rows, column)[0]));
  if (time !== undefined)
    builder.note(`--split-by ${quote(header[time])} --split-every month makes a layer for each month.`);
}
