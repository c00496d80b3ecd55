import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { InputText } from '../input/inputText.js';
import type { FormatName, ReadOptions } from '../readOptions.js';

/** A format with a syntax of its own. Any other file is a table. */
export interface Format {
  /** What `--format` calls it, if a file of it can fail to be recognised. */
  readonly names?: readonly FormatName[];
  /** Whether the start of the text, or failing that the file's name, is evidence of this format. */
  recognises(head: string, fileName: string, options: ReadOptions): boolean;
  read(text: InputText, builder: DatasetBuilder): Promise<void>;
}

/** The first line that is neither empty nor a comment. */
export function firstLine(head: string): string {
  return /^[^\S\r\n]*([^\s#%].*)/m.exec(head.slice(0, 2 ** 14))?.[1].trimEnd() ?? '';
}

export function withoutQuotes(word: string): string {
  return word.length > 1 && word.startsWith('"') && word.endsWith('"') ? word.slice(1, -1) : word;
}
