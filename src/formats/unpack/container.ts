import type { SourceFile } from '../input/sourceFile.js';

/** A file within a container. Its content must be read or left before the next member is asked for. */
export interface Member extends Omit<SourceFile, 'path'> {
  content(): AsyncIterable<Uint8Array | string>;
}

/** A binary file that holds other files, or tables. */
export interface Container {
  /** As a message calls it. */
  readonly name: string;
  recognises(start: Buffer): boolean;
  /** `count` must be told of the bytes that are unpacked on the way to the members' content. */
  members(file: SourceFile, count: (bytes: number) => void): AsyncIterable<Member>;
}

/** One row of a sheet or of a Parquet file, as a line of CSV. */
export function csvLine(cells: readonly string[]): string {
  return `${cells.map((cell) => (/[",\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join()}\n`;
}

/** A day alone, where the time is midnight. */
export function dateText(date: Date): string {
  return Number.isNaN(date.getTime()) ? '' : date.toISOString().replace(/T00:00:00\.000Z|\.000/, '');
}
