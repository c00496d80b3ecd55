import { FirmTrussError, quote } from './error.js';
import { didYouMean } from './suggest.js';

export const MAX_LAYERS = 65_000;
/** Well below what a Neo4j index takes, at three bytes a character. */
export const MAX_KEY_LENGTH = 1024;
export const MAX_NAME_LENGTH = 255;
/** Node properties that start so belong to the index. */
export const RESERVED_PREFIX = 'firmtruss_';

/** Why `key` cannot identify a vertex, or null where it can. */
export function keyFault(key: string): string | null {
  return textFault('A vertex key', key, MAX_KEY_LENGTH);
}

/** Why `name` cannot name a graph, layer or property, or null where it can. `what` starts the sentence. */
export function nameFault(what: string, name: string): string | null {
  return textFault(what, name, MAX_NAME_LENGTH);
}

/** Why a created graph's vertices cannot have an attribute or property of this name, or null where they can. */
export function propertyNameFault(name: string): string | null {
  if (name === 'key' || name === 'name' || name.startsWith(RESERVED_PREFIX)) {
    return `The property name ${quote(name)} is reserved.`;
  }
  return nameFault('A property name', name);
}

function textFault(what: string, text: string, longest: number): string | null {
  if (text === '') return `${what} cannot be empty.`;
  if (text.length > longest) return `${what} can have ${longest} characters, but ${quote(text)} has ${text.length}.`;
  if (text.includes('\0')) return `${what} cannot hold a NUL character, as ${quote(text)} does.`;
  if (!text.isWellFormed()) return `${what} must be valid Unicode, but ${quote(text)} holds half a surrogate pair.`;
  return null;
}

/** A name as a reader sees it: without what has no shape, and with blanks as a page shows them. */
export function lookOf(name: string): string {
  return name
    .replace(/[\s\u2800]/g, ' ')
    .replace(/[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '')
    .replace(/ +/g, ' ')
    .trim()
    .normalize();
}

/** Suggests the nearest of the `known` names. */
export function noSuchGraph(name: string, known: Iterable<string>): FirmTrussError {
  const message = `There is no graph ${quote(name)}.`;
  return new FirmTrussError('NOT_FOUND', message + didYouMean(name, known), ['graph'], message);
}

/** Key order: plain string order. */
export function compareKeys(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A vertex's place in a list that is ordered by falling rank, and then by key. */
export interface RankedKey {
  readonly key: string;
  readonly rank: number;
}
