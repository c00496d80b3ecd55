import { type ExportSource, exportedEdges, SKYLINE_FIELD } from './exportSource.js';

/** Gephi keeps parallel edges apart by `kind`, and reads `type` as the direction. */
export const CSV_EXPORT_COLUMNS = ['source', 'target', 'layer', 'kind', 'type'];

/** What a spreadsheet would run, behind any apostrophes, so that the guard can be told from the text and undone. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/** An edge table. It has no place for properties, or for a vertex without an edge. */
export function* writeCsv(source: ExportSource): Generator<string> {
  const keys = source.keys.map(cell);
  const layers = source.layers.map(cell);
  const named = [...source.vertexData.values()].some((data) => data.name);
  const names = named ? keys.map((_, vertex) => cell(source.vertexData.get(vertex)?.name ?? '')) : undefined;
  const header = [...CSV_EXPORT_COLUMNS];
  if (names) header.push('source_name', 'target_name');
  if (source.skylines) header.push(SKYLINE_FIELD);
  yield `${header.join(',')}\n`;
  for (const { from, to, layer, skyline } of exportedEdges(source)) {
    const edge = `${keys[from]},${keys[to]},${layers[layer]},${layers[layer]},Undirected`;
    yield `${edge}${names ? `,${names[from]},${names[to]}` : ''}${skyline ? `,"${skyline}"` : ''}\n`;
  }
}

/** A spreadsheet may split at semicolons or tabs too, and a reader may take `#` or `%` for a comment. */
export function cell(text: string): string {
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#%]|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The text that an exported cell stands for. */
export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
