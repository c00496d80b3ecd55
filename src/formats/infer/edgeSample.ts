import { quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { Role } from '../readOptions.js';
import { listed } from '../report.js';
import type { Rows } from './behaviour.js';
import { columnNamed } from './columnNames.js';

export type Column =
  | Role
  | 'direction'
  | 'source name'
  | 'target name'
  | 'source (layer) target'
  | 'layer, if any'
  | 'layer of its own'
  | 'weight, 0 for no edge';

/** The first edges. A column's role is `skip` until it is found. */
export interface EdgeSample {
  readonly header: readonly string[];
  readonly rows: Rows;
  readonly columns: Column[];
  readonly isTable: boolean;
}

export function assignRole(
  { header, columns }: EdgeSample,
  column: number | undefined,
  role: Column,
  builder: DatasetBuilder,
): void {
  if (column === undefined || column < 0) return;
  const name = header[column];
  if (columns[column] !== 'skip')
    throw builder.failure(`The column ${quote(name)} cannot be both ${columns[column]} and ${role}.`);
  if (name !== '' && header.lastIndexOf(name) !== header.indexOf(name))
    throw builder.failure(`Two columns are called ${quote(name)}. Say what each holds with --columns.`);
  columns[column] = role;
}

/** The column that a flag names, if the flag is given. */
export function flaggedColumn(header: readonly string[], name: string | undefined, builder: DatasetBuilder) {
  if (name === undefined) return undefined;
  const column = columnNamed(header, name);
  if (column >= 0) return column;
  const known = header.filter((cell) => cell !== '');
  const others = known.length > 0 ? ` It has ${listed(known.map(quote))}.` : '';
  throw builder.failure(`There is no column ${quote(name)}.${didYouMean(name, known) || others}`);
}
