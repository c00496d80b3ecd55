import { readFile } from 'node:fs/promises';
import { CsvError, parse } from 'csv-parse/sync';
import { badInput, quote } from '../../src/core/error.js';

/** A line of a file of queries or of known groups. */
export interface KeyList {
  /** From 1. */
  readonly line: number;
  readonly keys: readonly string[];
}

/** A list on each line that is not blank, with commas or tabs between its keys, and quotes as in CSV. */
export async function readKeyLists(path: string): Promise<KeyList[]> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    const why = { ENOENT: 'There is no such file', EISDIR: 'It is a folder' }[error.code ?? ''] ?? error.message;
    throw badInput(`${quote(path)} cannot be read. ${why}.`);
  });
  const lists: KeyList[] = [];
  try {
    parse(bytes, {
      bom: true,
      delimiter: [',', '\t'],
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record(cells: string[], { lines }) {
        const keys = cells.filter((key) => key !== '');
        if (keys.length > 0) lists.push({ line: lines, keys });
        return null;
      },
    });
  } catch (error) {
    throw error instanceof CsvError ? badInput(`${quote(path)} cannot be read. ${error.message}.`) : error;
  }
  if (lists.length === 0) throw badInput(`${quote(path)} is empty. It needs a list of vertex keys on each line.`);
  return lists;
}

/** Spaces separate keys too, in what is no key as a whole but has one among its words. */
export function splitAtSpaces(lists: readonly KeyList[], isKey: (text: string) => boolean): KeyList[] {
  const split = (text: string) => {
    const words = text.split(/ +/);
    return !isKey(text) && words.some(isKey) ? words : text;
  };
  return lists.map(({ line, keys }) => ({ line, keys: keys.flatMap(split) }));
}
