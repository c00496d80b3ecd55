import { quote } from '../../core/error.js';
import { KeyTable } from '../../graph/keyTable.js';
import { figure } from '../report.js';

/** Byte → 1 where it is usual in a key. */
const USUAL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  /[a-z\d_-]/.test(String.fromCharCode(byte)) ? 1 : 0,
);

/** A note where texts differ only in case, blanks, Unicode form or a final `.0`, as slips and spreadsheets make them. */
export function lookAlikes(what: string, texts: KeyTable): string[] {
  const folded = new KeyTable();
  /** Folded text → the first text that has it. */
  const owners: number[] = [];
  let first: string | undefined;
  let count = 0;
  for (const id of unusualKeys(texts)) {
    const text = texts.key(id);
    const plain = fold(text);
    if (plain === text) continue;
    const slot = folded.add(plain);
    owners[slot] ??= id;
    const twin = owners[slot] === id ? texts.find(plain) : owners[slot];
    if (twin < 0) continue;
    first ??= `${shown(texts.key(twin))} and ${shown(text)}`;
    count++;
  }
  if (first === undefined) return [];
  return [`${first} look alike, but are different ${what}${count > 1 ? `; so are ${figure(count - 1)} more` : ''}.`];
}

/** Those with more than small letters, digits, `_` and `-`. */
export function unusualKeys(texts: KeyTable): number[] {
  const found: number[] = [];
  for (let id = 0; id < texts.size; id++) if (!texts.isMadeOf(id, USUAL_BYTES)) found.push(id);
  return found;
}

function fold(text: string): string {
  const visible = text.normalize('NFKC').replace(/\p{Cf}/gu, '');
  return visible.replace(/\s+/g, ' ').replaceAll('’', "'").trim().toLowerCase().replace(/\.0?$/, '');
}

function shown(text: string): string {
  return quote(text).replace(
    /(?! )[\s\p{Cf}\p{M}]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
