import type { FormatName, InputFile } from '../readOptions.js';

/** A file to read, with what its container or its neighbours say of it. */
export interface SourceFile extends InputFile {
  /** The layer of its edges that name none, where that is not the file's name. */
  readonly layer?: string;
  /** It came in an archive or a workbook among others, so it may have nothing to do with the graph. */
  readonly mayBeUnrelated?: boolean;
  /** What it was before it became comma-separated UTF-8, such as `Parquet`. */
  readonly convertedFrom?: string;
  /** Its header line, which another file holds. */
  readonly header?: string;
  readonly format?: FormatName;
}

/** Without its folders. */
export function baseName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}

/** Without its folders and its ending. */
export function stemOf(name: string): string {
  const base = baseName(name);
  return base.replace(/\.gz$/i, '').replace(/\.[a-z]\w{0,7}$/i, '') || base || 'layer';
}
