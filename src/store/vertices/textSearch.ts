// Finds vertices by text, whatever its case and accents. Neo4j folds what is stored, and the same is done here to what
// is asked for.
import { type Definition, kindsOf, namesOf } from '../definition.js';
import { type Statement, statement } from '../neo4j/statement.js';
import { keyPrefixes } from './vertexParts.js';

/** Those that Unicode does not split into a plain letter and an accent. */
const LETTERS = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ς: 'σ',
  '’': "'",
};
const ACCENTS = Array.from({ length: 0x70 }, (_, i) => String.fromCharCode(0x300 + i));
const FOLDS: Record<string, string> = { ...LETTERS, ...Object.fromEntries(ACCENTS.map((accent) => [accent, ''])) };
/** Text with none of these. */
const FOLDED = `[^${Object.keys(LETTERS).join('')}${ACCENTS[0]}-${ACCENTS.at(-1)}]*`;

/** The part of a statement that keeps the rows whose `vertex` and `key` match, and gives each its `closeness`. */
export function textSearch(definition: Definition, search: string | null): Statement {
  if (search === null) return statement('vertices/matchAll');
  const text = fold(search);
  // A space at either end says that a word starts or ends there.
  const words = [...new Set(text.match(/(^ )?[^\s,]+( $)?/g) ?? [text])];
  const parameters = { text, words, keyPrefixes: keyPrefixes(kindsOf(definition)), folds: FOLDS, folded: FOLDED };
  return statement('vertices/matchText', parameters, { ...namesOf(definition), name: nameOfVertex(definition) });
}

/** The part of a statement that gives the name of `vertex`, after a space. */
export function nameOfVertex(definition: Definition): Statement {
  const nameProperties = kindsOf(definition).map((kind) => kind.nameProperties);
  return statement('vertices/name', { nameProperties }, namesOf(definition));
}

function fold(text: string): string {
  return Array.from(text.normalize('NFKD').toLowerCase(), (character) => FOLDS[character] ?? character).join('');
}
