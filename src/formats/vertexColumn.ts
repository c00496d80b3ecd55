import { quote } from '../core/error.js';
import { propertyNameFault, RESERVED_PREFIX } from '../core/names.js';
import type { AttributeValue } from '../graph/dataset.js';
import type { DatasetBuilder } from './datasetBuilder.js';
import { type DecimalMark, isMissing, isNotFinite, numberOf, parseVector } from './numbers.js';

/** What a file declares. Without it, the values decide. `list` is a list in brackets. */
export type ValueType = 'number' | 'vector' | 'text' | 'keywords' | 'boolean' | 'list';

/** One attribute's texts over all vertices: its kind is decided once, from all of them. */
export class VertexColumn {
  readonly vertices: number[] = [];
  readonly texts: string[] = [];
  readonly places: (number | string)[] = [];

  constructor(
    readonly name: string,
    readonly type?: ValueType,
  ) {}

  add(vertex: number, text: string, place: number | string): void {
    if (text === '') return;
    this.vertices.push(vertex);
    this.texts.push(text);
    this.places.push(place);
  }
}

/** The value, undefined where it is missing, or the end of a sentence on why it cannot be read. */
type Reading = AttributeValue | boolean | undefined | { fault: string };
type Reader = { readonly kind: string; read(text: string): Reading };

/** Stores each column as an attribute or a property, and lists it in the file's report. */
export function storeColumns(columns: readonly VertexColumn[], builder: DatasetBuilder, usual?: DecimalMark): void {
  const marks = columns.map((column) => (column.type === undefined || column.type === 'number' ? marksOf(column) : []));
  const proven = new Set(marks.flatMap((fitting) => (fitting.length === 1 ? fitting : [])));
  const mark = builder.options.decimal ?? (proven.size === 1 ? [...proven][0] : undefined);
  columns.forEach((column, i) => {
    builder.vertexColumns.add(column.name);
    const name = /^(key|name)$/.test(column.name) ? `${column.name}_` : column.name;
    if (column.texts.length === 0 || name.startsWith(RESERVED_PREFIX)) {
      builder.file.columns.push({ column: column.name, readAs: 'not read' });
      return;
    }
    const fault = propertyNameFault(name);
    if (fault) throw builder.failure(fault);
    const compared = column.type !== 'boolean' && builder.isAttribute(column.name);
    const reader = readerOf(column, marks[i], mark, usual, compared, builder);
    const readAs = `${compared ? 'attribute' : 'property'}${name === column.name ? '' : ` ${name}`} (${reader.kind})`;
    builder.file.columns.push({ column: column.name, readAs });
    column.texts.forEach((text, row) => {
      const vertex = column.vertices[row];
      const value = reader.read(text);
      if (value === undefined) {
        builder.drop('missing values');
        return;
      }
      const cause =
        typeof value === 'object' && 'fault' in value
          ? `The ${quote(name)} of vertex ${quote(builder.keys.key(vertex))} ${value.fault}.`
          : builder.setValue(vertex, name, value, compared);
      if (cause) builder.badRow(column.places[row], cause);
    });
  });
}

function numerals({ texts }: VertexColumn): string[] {
  return texts.filter((text) => !isMissing(text) && !isNotFinite(text));
}

/** The decimal marks under which the whole column is numbers. */
function marksOf(column: VertexColumn): DecimalMark[] {
  const texts = numerals(column);
  if (texts.length === 0) return [];
  return (['point', 'comma'] as const).filter((mark) => texts.every((text) => !Number.isNaN(numberOf(text, mark))));
}

function readerOf(
  column: VertexColumn,
  fitting: readonly DecimalMark[],
  filesMark: DecimalMark | undefined,
  usual: DecimalMark | undefined,
  compared: boolean,
  builder: DatasetBuilder,
): Reader {
  const { name, type, texts } = column;
  if (type === 'text') return { kind: 'text', read: (text) => text };
  if (type === 'boolean') return { kind: 'true or false', read: (text) => /^(true|1)$/i.test(text) };
  const isNumeral = (text: string) => !Number.isNaN(numberOf(text, 'point')) || !Number.isNaN(numberOf(text, 'comma'));
  // 007 and a 20-digit id would not survive as numbers.
  const isCode = (text: string) => /^0\d\d+$/.test(text) || (/^\d+$/.test(text) && !Number.isSafeInteger(Number(text)));
  const present = numerals(column);
  const words = type === undefined ? present.filter((text) => !isNumeral(text) || isCode(text)) : present;
  if (type === 'number' || (present.length > 0 && words.length === 0)) {
    const only = builder.options.decimal ?? (fitting.length === 1 ? fitting[0] : filesMark);
    return numberReader(only ?? undoubtedMark(column, fitting, usual, builder), type === 'number');
  }
  if (
    type === 'vector' ||
    (type !== 'keywords' && texts.some((text) => /^\[\s*[+-]?\.?\d[\d\s.,;e+-]*\]$/i.test(text)))
  ) {
    return { kind: 'vector', read: readVector };
  }
  if (type === undefined && words.length > 0 && (2 * words.length < present.length || words.every(isCode))) {
    const place = column.places[texts.indexOf(words[0])];
    builder.note(`${quote(name)} is read as text, not as numbers, because of ${quote(words[0])} on line ${place}.`);
  }
  const mark =
    type === 'keywords'
      ? ';'
      : compared && type === undefined
        ? [';', '|'].find((m) => texts.some((t) => t.includes(m)))
        : undefined;
  const bracketed = texts.every((text) => text.startsWith('[') && text.endsWith(']'));
  if (bracketed) return { kind: 'keywords', read: readKeywordList };
  if (!mark) return { kind: 'text', read: (text) => text };
  return { kind: `keywords, split at ${mark}`, read: (text) => nonEmpty(text.split(mark).map((word) => word.trim())) };
}

/** Where nothing in the file proves the mark. 1,234 is never guessed; 1.234 only where points are `usual`. */
function undoubtedMark(
  column: VertexColumn,
  fitting: readonly DecimalMark[],
  usual: DecimalMark | undefined,
  builder: DatasetBuilder,
): DecimalMark {
  if (fitting.length === 0) return usual ?? 'point';
  const doubt = column.texts.findIndex((text) => (usual === 'point' ? /,/ : /[.,]/).test(text) && !isMissing(text));
  if (doubt < 0) return 'point';
  const cause = `${quote(column.texts[doubt])} in ${quote(column.name)} may have decimals or thousands.`;
  const place = column.places[doubt];
  throw builder.failure(
    `${cause} Give --decimal point or --decimal comma.`,
    typeof place === 'number' ? place : undefined,
  );
}

function numberReader(mark: DecimalMark, declared: boolean): Reader {
  return {
    kind: mark === 'comma' ? 'number, decimal comma' : 'number',
    read(text) {
      if (isMissing(text)) return undefined;
      const value = numberOf(text, mark);
      if (Number.isFinite(value)) return value;
      const hint = declared || isNotFinite(text) ? '' : ` with a decimal ${mark} (see --decimal)`;
      return { fault: `is ${quote(text)}, which is not a finite number${hint}` };
    },
  };
}

function readVector(text: string): Reading {
  if (isMissing(text)) return undefined;
  const vector = parseVector(text.replace(/^\[(.*)\]$/s, '$1'));
  return typeof vector === 'string' ? { fault: vector } : vector;
}

/** JSON, or a list as Python prints it. */
function readKeywordList(text: string): Reading {
  try {
    const words = (JSON.parse(text) as unknown[]).map((item) =>
      typeof item === 'string' ? item : JSON.stringify(item),
    );
    return nonEmpty(words);
  } catch {
    const items = text.slice(1, -1).match(/'[^']*'|"[^"]*"|[^,\s][^,]*/g) ?? [];
    return nonEmpty(items.map((item) => item.trim().replace(/^(['"])(.*)\1$/s, '$2')));
  }
}

function nonEmpty(words: readonly string[]): string[] | undefined {
  const kept = words.filter((word) => word !== '');
  return kept.length > 0 ? kept : undefined;
}
