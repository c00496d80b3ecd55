import { writeCsv } from './write/csv.js';
import { writeCytoscape } from './write/cytoscape.js';
import type { ExportSource } from './write/exportSource.js';
import { writeGraphml } from './write/graphml.js';

export type { ExportSource };
export type ExportFormat = 'CSV' | 'GRAPHML' | 'CYTOSCAPE_JSON';

const WRITERS = { CSV: writeCsv, GRAPHML: writeGraphml, CYTOSCAPE_JSON: writeCytoscape };
const CHUNK_LENGTH = 2 ** 16;

/** The export's text, in chunks. What the format cannot carry is refused by this call, before any chunk is made. */
export function writeGraph(format: ExportFormat, source: ExportSource): Iterable<string> {
  return joined(WRITERS[format](source));
}

function* joined(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}
