import { startOf } from '../input/bytes.js';
import { baseName, type SourceFile } from '../input/sourceFile.js';

const HEADER_FILE = /[_-]header\.csv(\.gz)?$/i;
const PART_FILE = /([_-](part[_-]?)?\d+)?\.csv(\.gz)?$/i;

/**
 * Tables that were written in parts. GDS and neo4j-admin keep the header in `X_header.csv` and the rows in `X_0.csv`,
 * `X_1.csv`, …; Spark writes `X/part-00000…`. The parts of a table are one layer.
 */
export async function joinParts(files: readonly SourceFile[]): Promise<SourceFile[]> {
  const stems = new Set(files.map(({ name }) => name.replace(PART_FILE, '')));
  const headers = new Map<string, string>();
  const rest: SourceFile[] = [];
  for (const file of files) {
    const stem = file.name.replace(HEADER_FILE, '');
    const text = stem !== file.name && stems.has(stem) ? (await startOf(file)).toString().trim() : '';
    if (/^.*:(START_)?ID.*$/.test(text)) headers.set(stem, text);
    else rest.push(file);
  }
  return rest.map((file) => {
    const stem = file.name.replace(PART_FILE, '');
    const header = headers.get(stem);
    if (header) return { ...file, header, layer: baseName(stem).replace(/^relationships_/, '') };
    const base = baseName(file.name);
    const type = /^relationships_(.+)_\d+\.csv$/.exec(base)?.[1];
    if (type && !/_(19|20)\d\d\.csv$/.test(base)) return { ...file, layer: type };
    if (!/^part-\d{5}\b/.test(base)) return file;
    return { ...file, layer: baseName(file.name.slice(0, -base.length).slice(0, -1)) || 'part' };
  });
}
