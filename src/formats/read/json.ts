import { FirmTrussError } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { type InputText, wholeText } from '../input/inputText.js';
import { splitLines } from '../input/rows.js';
import type { Format } from './format.js';
import { JsonGraph } from './jsonGraph.js';

/** One JSON document, or one on each line. */
export const json: Format = {
  names: ['json', 'cytoscape'],
  recognises: (head) => /^\s*(\{\s*["}]|\[\s*[{[\]])/.test(head),
  read: readJson,
};

async function readJson(text: InputText, builder: DatasetBuilder): Promise<void> {
  const lines = /^\s*\{.*\}[^\S\r\n]*[\r\n]\s*\{/.test(text.head);
  builder.file.format = lines ? 'JSON lines' : 'JSON';
  const graph = new JsonGraph(builder);
  if (lines) await splitLines(text, (content, line) => graph.add(parsed(content, builder, line), line));
  else graph.add(parsed(await wholeText(text), builder));
  if (builder.file.rowCount === 0 && !graph.hasEdges) {
    const cause = 'This JSON has no "nodes" with "edges" or "links", and no records with a source and a target.';
    throw new FirmTrussError('UNSUPPORTED_FORMAT', builder.failure(cause).message);
  }
  if (!graph.hasEdges) builder.withoutEdges.add(builder.file);
  graph.finish();
}

const UNUSUAL = /NaN|Infinity|\u00a0|\d{16}/;
const TEXT_OR_VALUE = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?Infinity|NaN|\u00a0|-?\d[\d.eE+-]*/g;

/** Python writes NaN, pasted text has no-break spaces, and a long id must not be rounded into its neighbour. */
function parsed(text: string, builder: DatasetBuilder, line?: number): unknown {
  const mended = (token: string) => {
    if (/^(-?Infinity|NaN|\u00a0)$/.test(token)) return token === '\u00a0' ? ' ' : 'null';
    return /^-?\d{16,}$/.test(token) && `${Number(token)}` !== token ? `"${token}"` : token;
  };
  try {
    return JSON.parse(UNUSUAL.test(text) ? text.replace(TEXT_OR_VALUE, mended) : text);
  } catch (error) {
    throw builder.failure(`The JSON is malformed: ${(error as Error).message}`, line);
  }
}
