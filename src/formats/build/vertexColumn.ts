import { quote } from '../../core/error.js';
import { propertyNameFault, RESERVED_PREFIX } from '../../core/names.js';
import type { AttributeValue } from '../../graph/dataset.js';
import { type DecimalMark, isMissing, isNotFinite, numberOf, parseVector } from '../infer/numbers.js';
import type { DatasetBuilder } from './datasetBuilder.js';

/** What a file declares. Without it, the values decide. */
export type ValueType = 'number' | 'vector' | 'text' | 'keywords' | 'boolean' | 'json';

/** One attribute's texts over all vertices: its kind is decided once, from all of them. */
export class VertexColumn {
  vertices: number[] = [];
  readonly texts: string[] = [];
  readonly places: (number | string)[] = [];
  /** Whether it is a property, whatever it holds. */
  shownOnly = false;

  constructor(
    readonly name: string,
    public type?: ValueType,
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

interface Reader {
  readonly kind: string;
  /** Whether attributed search could not compare these values. */
  readonly propertyOnly?: boolean;
  read(text: string): Reading;
}

const TEXT: Reader = { kind: 'text', read: (text) => text };
const BOOLEAN: Reader = { kind: 'true or false', propertyOnly: true, read: (text) => /^(true|1)$/i.test(text) };
const VECTOR: Reader = { kind: 'vector', read: readVector };
const KEYWORD_LIST: Reader = { kind: 'keywords', read: readKeywordList };

/**
 * Stores each column as an attribute or a property, and lists it in the file's report.
 * `usual` is the decimal mark that such a file has, if there is one.
 */
export function storeColumns(columns: readonly VertexColumn[], builder: DatasetBuilder, usual?: DecimalMark): void {
  const marks = columns.map((column) => (column.type === undefined || column.type === 'number' ? marksOf(column) : []));
  const proven = new Set(marks.flatMap((fitting) => (fitting.length === 1 ? fitting : [])));
  const mark = proven.size === 1 ? [...proven][0] : undefined;
  columns.forEach((column, i) => {
    builder.vertexColumns.add(column.name);
    const name = /^(key|name)$/.test(column.name) ? `${column.name}_` : column.name;
    if (column.texts.length === 0 || name.startsWith(RESERVED_PREFIX)) {
      builder.file.columns.push({ column: column.name, readAs: 'not read' });
      return;
    }
    const fault = propertyNameFault(name);
    if (fault) throw builder.failure(fault);
    const reader = isNumbers(column)
      ? numberReader(
          builder.options.decimal ?? markOf(column, marks[i], mark, usual, builder),
          column.type === 'number',
        )
      : otherReader(column, builder);
    const compared = !reader.propertyOnly && !column.shownOnly && builder.isAttribute(column.name);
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
          ? `The ${quote(name)} of vertex ${quote(builder.keys.table.key(vertex))} ${value.fault}.`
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

function isNumeral(text: string): boolean {
  return !Number.isNaN(numberOf(text, 'point')) || !Number.isNaN(numberOf(text, 'comma'));
}

/** 007 and a 20-digit id would not survive as numbers. */
function isQuantity(text: string): boolean {
  return isNumeral(text) && !/^0\d\d+$/.test(text) && !(/^\d{16,}$/.test(text) && !Number.isSafeInteger(Number(text)));
}

function isNumbers(column: VertexColumn): boolean {
  if (column.type !== undefined) return column.type === 'number';
  const present = numerals(column);
  return present.length > 0 && present.every(isQuantity);
}

function otherReader(column: VertexColumn, builder: DatasetBuilder): Reader {
  const { name, type, texts } = column;
  if (type === 'keywords') return splitAt(';');
  if (type === 'json') return jsonReader(texts);
  if (type !== undefined) return type === 'vector' ? VECTOR : type === 'boolean' ? BOOLEAN : TEXT;
  if (texts.some((text) => /^\[\s*[+-]?\.?\d[\d\s.,;e+-]*\]$/i.test(text))) return VECTOR;
  if (texts.every((text) => text.startsWith('[') && text.endsWith(']'))) return KEYWORD_LIST;
  const words = numerals(column).filter((text) => !isQuantity(text));
  const amounts = words.every((text) => isNumeral(text.replace(/[%\p{Sc}]/gu, '').trim()));
  if (words.length > 0 && (2 * words.length < texts.length || amounts)) {
    const line = column.places[texts.indexOf(words[0])];
    builder.note(`${quote(name)} is read as text, not as numbers, because of ${quote(words[0])} on line ${line}.`);
  }
  const mark = [';', '|'].find((candidate) => texts.some((text) => text.includes(candidate)));
  return mark && builder.isAttribute(name) ? splitAt(mark) : TEXT;
}

function splitAt(mark: string): Reader {
  return { kind: `keywords, split at ${mark}`, read: (text) => nonEmpty(text.split(mark).map((word) => word.trim())) };
}

/** Vectors of one length and lists of words are attributes. Other JSON is kept as its text. */
function jsonReader(texts: readonly string[]): Reader {
  const lists = texts.map(jsonList);
  const all = (test: (item: unknown) => boolean) => lists.every((list) => list?.every(test));
  if (all((item) => typeof item === 'string')) return KEYWORD_LIST;
  const even = lists.every((list) => list?.length === lists[0]?.length);
  return even && all(Number.isFinite) ? VECTOR : { ...TEXT, propertyOnly: true };
}

function jsonList(text: string): unknown[] | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The mark that the column proves, or else its file. Failing that, 1,234 is never guessed; nor 1.234, unless `usual`. */
function markOf(
  column: VertexColumn,
  fitting: readonly DecimalMark[],
  filesMark: DecimalMark | undefined,
  usual: DecimalMark | undefined,
  builder: DatasetBuilder,
): DecimalMark {
  if (fitting.length === 1) return fitting[0];
  if (filesMark) return filesMark;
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
  const list = jsonList(text);
  if (list?.every((item) => typeof item === 'string')) return nonEmpty(list);
  const items = text.slice(1, -1).match(/'[^']*'|"[^"]*"|[^,\s][^,]*/g) ?? [];
  return nonEmpty(items.map((item) => item.trim().replace(/^(['"])(.*)\1$/s, '$2')));
}

function nonEmpty(words: readonly string[]): string[] | undefined {
  const kept = words.filter((word) => word !== '').map((word) => word.toWellFormed());
  return kept.length > 0 ? kept : undefined;
}
