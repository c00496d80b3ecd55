import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { ReadOptions } from '../formats/readOptions.js';
import type { Candidates, Similarity } from '../search/attributed.js';
import type { Distance } from '../search/ball.js';

/** A vertex's key or a layer's name. A number stands for its text. */
export type Key = string | number;

export const DISTANCES = ['MULTILAYER', 'HOPS'] as const;
export const ALGORITHMS = ['AUTO', 'GLOBAL', 'LOCAL', 'INDEXED_GLOBAL', 'INDEXED_LOCAL'] as const;
export const SIMILARITIES = ['COSINE', 'JACCARD'] as const;
export const CANDIDATES = ['AUTO', 'MAXIMAL', 'CLOSEST'] as const;
export const EXPORT_FORMATS = ['CSV', 'GRAPHML', 'CYTOSCAPE_JSON'] as const;

export interface SearchOptions {
  /** The vertices that the community must hold. */
  readonly query: readonly Key[];
  /** Every link lies in k − 2 triangles, in each of `lambda` layers. Chosen where left out. */
  readonly k?: number | null;
  /** Chosen where left out. */
  readonly lambda?: number | null;
  /** Search a graph of just these layers. */
  readonly layers?: readonly Key[] | null;
}

export interface CommunityOptions extends SearchOptions {
  /** MULTILAYER by default, where a change of layer costs a step. */
  readonly distance?: Distance | null;
  /** All give the same answer. AUTO uses the index if there is one. */
  readonly algorithm?: (typeof ALGORITHMS)[number] | null;
}

export interface AttributedOptions extends SearchOptions {
  /** The exponent of the mean, from -Infinity to Infinity; 1 by default. */
  readonly p?: number | null;
  /** COSINE by default. */
  readonly similarity?: Similarity | null;
  /** The names of the attributes to compare; all by default. */
  readonly attributes?: readonly string[] | null;
  /** Where peeling starts. AUTO is CLOSEST, but removes members only where that is clearly for the better. */
  readonly within?: Candidates | null;
  /** In steps, as FIRMTRUSS_MAX_ATTRIBUTED_WORK is for the server. */
  readonly workLimit?: number | null;
}

export interface TopOptions {
  /** 3 by default. */
  readonly minK?: number | null;
  /** 1 by default. */
  readonly minLambda?: number | null;
  /** The most members of one community; 100 by default. */
  readonly maxSize?: number | null;
  /** Search a graph of just these layers. */
  readonly layers?: readonly Key[] | null;
  /** How many to give; 20 by default, and all with Infinity. */
  readonly first?: number | null;
}

export interface SliceOptions {
  /** Layers to treat as one, such as three months. Those not named stay as they are. */
  readonly merge: readonly { readonly name: Key; readonly layers: readonly Key[] }[];
}

/** The command line's file flags, in camel case. What is left out is found from the files' content. */
export interface FileOptions extends Omit<ReadOptions, 'attributes' | 'maxBytesSetting'> {
  /** The path of a vertex table, or of rows of `key [x, y, …]`. */
  attributes?: string;
}

/** A misspelt option would otherwise be passed over, and the answer be one to another question. */
export function checkOptions(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw badInput(`Expected an object of options (${known.join(', ')}), but got ${shown(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw badInput(`There is no option ${quote(unknown)}.${didYouMean(unknown, known)}`);
}

/** The first choice is the default. */
export function oneOf<T extends string>(name: string, value: T | null | undefined, choices: readonly T[]): T {
  if (value == null || choices.includes(value)) return value ?? choices[0];
  throw badInput(`\`${name}\` must be one of ${choices.join(', ')}, but is ${shown(value)}.`);
}

export function textOf(name: string, key: Key): string {
  if (typeof key === 'string' || Number.isFinite(key)) return String(key);
  throw badInput(`${name} must be text or a number, but is ${shown(key)}.`);
}

export function textsOf(name: string, keys: readonly Key[]): string[] {
  if (!Array.isArray(keys)) throw badInput(`\`${name}\` must be an array, but is ${shown(keys)}.`);
  return Array.from(keys, (key) => textOf(`Each of \`${name}\``, key));
}

export function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return Array.isArray(value) ? 'an array' : typeof value === 'object' && value !== null ? 'an object' : String(value);
}
