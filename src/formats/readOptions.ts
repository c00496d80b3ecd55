import type { CalendarUnit } from '../core/calendar.js';
import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';

export interface InputFile {
  readonly path: string;
  /** What messages show and layers are named after. `path` never appears in a message. */
  readonly name: string;
}

const FORMATS = [
  ...(['table', 'paper', 'comune', 'muxviz', 'matrix', 'adjlist', 'sif', 'mpx', 'pajek', 'dl'] as const),
  ...(['graphml', 'gexf', 'gml', 'dot', 'json', 'cytoscape'] as const),
];
const ROLES = ['source', 'target', 'layer', 'target-layer', 'weight', 'time', 'skip'] as const;
const PERIODS = ['day', 'week', 'month', 'quarter', 'year'] as const;
export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', space: ' ' } as const;

export type FormatName = (typeof FORMATS)[number];
/** What a column of an edge table holds. */
export type Role = (typeof ROLES)[number];

/** Plain data. What is left out is found from the files' content. */
export interface ReadOptions {
  attributes?: InputFile;
  /** Look on disk for the node and layer tables beside a `.edges` file. Never for uploads. */
  siblings?: boolean;
  format?: FormatName;
  columns?: readonly Role[];
  sourceColumn?: string;
  targetColumn?: string;
  layerColumn?: string;
  layerColumns?: readonly string[];
  layerPerFile?: boolean;
  weightColumn?: string;
  minWeight?: number;
  splitBy?: string;
  splitEvery?: CalendarUnit | Lowercase<CalendarUnit>;
  verbatim?: boolean;
  keyColumn?: string;
  nameColumn?: string;
  attributeColumns?: readonly string[];
  header?: boolean;
  separator?: string;
  decimal?: 'point' | 'comma';
  encoding?: string;
  skipLines?: number;
  skipBadRows?: boolean;
  maxBytes?: number;
  /** What an error names as the way to raise `maxBytes`, where that is not the flag. */
  maxBytesSetting?: string;
}

export interface ReadOption {
  /** The flag without its dashes, and the query parameter. */
  readonly name: string;
  readonly field: Exclude<keyof ReadOptions, 'maxBytesSetting'>;
  /** What `--help` calls the value. A switch has none. */
  readonly value?: string;
  readonly help: string;
  readonly parse: (text: string, flag: string) => ReadOptions[keyof ReadOptions];
}

/** The options that are given as text: the command line's flags, and an upload's query parameters. */
export const READ_OPTIONS: readonly ReadOption[] = [
  option('format', 'name', oneOf(FORMATS), FORMATS.join(', ')),
  option('columns', 'roles', roles, `what each column of an edge table holds, in order: ${ROLES.join(', ')}`),
  option('source-column', 'name', filled, "the column with an edge's first vertex"),
  option('target-column', 'name', filled, "the column with an edge's second vertex"),
  option('layer-column', 'name', filled, 'the column or edge attribute with the layer'),
  option('layer-columns', 'names', list, 'columns that are a layer each, with an edge where they are not 0 or empty'),
  option('layer-per-file', undefined, yesOrNo, 'make each file one layer, whatever its columns say'),
  option('weight-column', 'name', filled, 'the column or edge attribute with the weight'),
  option('min-weight', 'number', number, 'leave out the edges of a lower weight'),
  option('split-by', 'name', filled, 'make a layer NAME:value for each value of this column'),
  option('split-every', 'period', oneOf(PERIODS), `with --split-by on dates, a layer for each ${PERIODS.join(', ')}`),
  option(
    'verbatim',
    undefined,
    yesOrNo,
    'take keys and layers as written: NA is a key, 1.0 is not 1, a;b is one layer',
  ),
  option('key-column', 'name', filled, 'the column of a vertex table with the keys'),
  option('name-column', 'name', filled, 'the column of a vertex table with the names'),
  option('attribute-columns', 'names', list, 'the columns that attributed search compares (default: all)'),
  option('header', 'yes|no', yesOrNo, "whether an edge table's first row names its columns"),
  option('separator', 'name', separator, `${Object.keys(SEPARATORS).join(', ')}, or one character`),
  option('decimal', 'point|comma', oneOf(['point', 'comma']), "the decimal mark of a vertex table's numbers"),
  option('encoding', 'name', encoding, 'such as shift_jis (default: UTF-8, UTF-16 or Windows-1252, by content)'),
  option('skip-lines', 'count', count, 'lines to pass over at the top of each listed table'),
  option('skip-bad-rows', undefined, yesOrNo, 'count the rows that cannot be read, and go on'),
  option('max-bytes', 'size', size, 'the most that the files may unpack to, such as 500M (default: 4G)'),
];

/** A server must bound `maxBytes` itself afterwards. A switch is on as `true`, `yes`, `1` or empty text. */
export function parseReadOptions(given: Readonly<Record<string, string>>): ReadOptions {
  const options: Record<string, unknown> = {};
  for (const [name, text] of Object.entries(given)) {
    const known = READ_OPTIONS.find((candidate) => candidate.name === name);
    if (!known) {
      const names = READ_OPTIONS.map((candidate) => candidate.name);
      throw badInput(`There is no option ${quote(name)}.${didYouMean(name, names)}`);
    }
    if (typeof text !== 'string') throw badInput(`--${name} can be given only once.`);
    options[known.field] = known.parse(text, `--${name}`);
  }
  for (const [one, other] of CLASHES) {
    if (one in given && other in given) throw badInput(`Give either --${one} or --${other}, not both.`);
  }
  if (options.splitEvery && !options.splitBy)
    throw badInput('--split-every needs --split-by, the column with the date.');
  return options;
}

const CLASHES = [
  ['columns', 'source-column'],
  ['columns', 'target-column'],
  ['columns', 'layer-column'],
  ['layer-per-file', 'layer-column'],
  ['layer-columns', 'layer-column'],
  ['layer-columns', 'layer-per-file'],
];

function option(name: string, value: string | undefined, parse: ReadOption['parse'], help: string): ReadOption {
  const field = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as ReadOption['field'];
  return { name, field, value, parse, help };
}

function oneOf<T extends string>(choices: readonly T[]): (text: string, flag: string) => T {
  return (text, flag) => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice) return choice;
    throw badInput(`${flag} takes ${choices.join(', ')}, not ${quote(text)}.${didYouMean(text, choices)}`);
  };
}

function filled(text: string, flag: string): string {
  if (text === '') throw badInput(`${flag} needs a value.`);
  return text;
}

function list(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

function roles(text: string, flag: string): Role[] {
  const short: Record<string, string> = { u: 'source', from: 'source', v: 'target', to: 'target', w: 'weight' };
  const found = list(text.replace(/\s+/g, ',')).map((word) =>
    oneOf(ROLES)(Object.hasOwn(short, word) ? short[word] : word, flag),
  );
  for (const role of ROLES) {
    const times = found.filter((other) => other === role).length;
    if (times > 1 && role !== 'skip') throw badInput(`${flag} names ${role} twice.`);
    const needed = role === 'source' || role === 'target' || (role === 'layer' && found.includes('target-layer'));
    if (times === 0 && needed) throw badInput(`${flag} must name a ${role} column, as in source,target,layer.`);
  }
  return found;
}

function yesOrNo(text: string, flag: string): boolean {
  if (/^(|true|yes|1)$/i.test(text)) return true;
  if (/^(false|no|0)$/i.test(text)) return false;
  throw badInput(`${flag} takes yes or no, not ${quote(text)}.`);
}

function separator(text: string, flag: string): string {
  if (Object.hasOwn(SEPARATORS, text)) return SEPARATORS[text as keyof typeof SEPARATORS];
  if (text === '\\t') return '\t';
  if (/^[\t !#-/:-@[-`{-~]$/.test(text)) return text;
  throw badInput(`${flag} takes ${Object.keys(SEPARATORS).join(', ')} or one punctuation mark, not ${quote(text)}.`);
}

function encoding(text: string, flag: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw badInput(`${flag} takes an encoding such as utf-8, windows-1250 or shift_jis, not ${quote(text)}.`);
  }
}

function count(text: string, flag: string): number {
  if (!/^\d{1,9}$/.test(text)) throw badInput(`${flag} takes a whole number, not ${quote(text)}.`);
  return Number(text);
}

function number(text: string, flag: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw badInput(`${flag} takes a number, not ${quote(text)}.`);
  return Number(text);
}

function size(text: string, flag: string): number {
  const match = /^(\d{1,15})\s*(?:([kmg])i?)?b?$/i.exec(text);
  if (!match) throw badInput(`${flag} takes a size such as 500M or 8G, not ${quote(text)}.`);
  return Number(match[1]) * 1024 ** ' kmg'.indexOf(match[2]?.toLowerCase() ?? ' ');
}
