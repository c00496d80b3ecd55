import { quote } from '../../core/error.js';
import { KeyTable } from '../../graph/keyTable.js';
import { figure } from '../report.js';

/** A note where texts differ only in case, blanks, Unicode form or a final `.0`, as slips and spreadsheets make them. */
export function lookAlikes(what: string, texts: KeyTable): string[] {
  const folded = new KeyTable();
  /** Folded text → the first text that has it. */
  const owners: number[] = [];
  let first: string | undefined;
  let count = 0;
  for (let id = 0; id < texts.size; id++) {
    const text = texts.key(id);
    if (/^[a-z\d_-]*$/.test(text)) continue;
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
