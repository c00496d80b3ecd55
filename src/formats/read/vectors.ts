import { quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { parseVector } from '../infer/numbers.js';
import type { InputText } from '../input/inputText.js';
import { splitLines } from '../input/rows.js';

/** Whether the text starts with a row such as `7 [0.5, 1]`. */
export function isVectorFile(head: string): boolean {
  return /^\s*[^\s[\],;]+[ \t\u00a0]+\[[^[\]\r\n]*(\][ \t]*([\r\n]|$)|[\r\n]|$)/.test(
    head.slice(0, 4096).replace(/^#.*/gm, ''),
  );
}

/** The paper's attribute files. All vectors form one attribute, `vector`. */
export async function readVectors(text: InputText, builder: DatasetBuilder): Promise<void> {
  const { file } = builder;
  file.format = 'attribute vectors';
  builder.vertexColumns.add('vector');
  const compared = builder.isAttribute('vector');
  const read = (line: string): string | null => {
    const open = line.indexOf('[');
    const key = line.slice(0, open).trim();
    if (open < 1 || !line.endsWith(']')) return `Expected a key and a vector, as in 7 [0.5, 1], not ${quote(line)}.`;
    const vector = parseVector(line.slice(open + 1, -1));
    if (typeof vector === 'string') return `The vector of vertex ${quote(key)} ${vector}.`;
    return keyFault(key) ?? builder.setValue(builder.keys.add(key), 'vector', vector, compared);
  };
  await splitLines(text, (line, number) => {
    if (line.startsWith('#') && !line.endsWith(']')) return;
    file.rowCount++;
    const fault = read(line);
    if (fault) builder.badRow(number, fault);
  });
}
