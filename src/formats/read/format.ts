import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { InputText } from '../input/inputText.js';

/** A format with a syntax of its own. Any other file is a table. */
export interface Format {
  /** What `--format` calls it. */
  readonly name: string;
  /** Whether the start of the text, or failing that the file's name, is evidence of this format. */
  recognises(head: string, fileName: string): boolean;
  read(text: InputText, builder: DatasetBuilder): Promise<void>;
}
