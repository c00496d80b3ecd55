import { badInput, quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { areNumbers, distinctCount, endLikePairs, listsVertices, type Rows, valuesOf } from '../infer/behaviour.js';
import { hasVagueEnds, keyColumn } from '../infer/columnNames.js';
import { TWO_MODE } from '../infer/edgeColumns.js';
import { isTwoMode, matrixShapeOf } from '../infer/matrixShape.js';
import { isNumeric } from '../infer/sampleRows.js';
import { agreement, sampleTable, type Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';
import { baseName } from '../input/sourceFile.js';
import { SEPARATORS } from '../readOptions.js';
import { counted } from '../report.js';
import { readEdgeTable } from './edgeTable.js';
import { readMatrix } from './matrix.js';
import { FORMATS } from './registry.js';
import { isVectorFile, readVectors } from './vectors.js';
import { readLayerTable, readVertexTable } from './vertexTable.js';

/** Why a file is read: the user listed it, it lay beside one that they listed, or it is `--attributes`. */
export type Part = 'listed' | 'sibling' | 'attributes';

export interface FileReader {
  /** `maybe` where only the vertices of the other files can tell. Such a file is read last, through `decide`. */
  readonly holdsEdges?: boolean | 'maybe';
  /** Whether its rows are bare numbers, whose names may lie beside it. */
  readonly numbered?: boolean;
  decide?(): FileReader;
  read?(): Promise<void>;
  /** The part of the work that needs the keys of all edges. */
  afterEdges?(): void;
}

export interface Place {
  /** Whether it is the first file, or ends as that does. `--format` is forced on those, so a vertex table can follow. */
  readonly likeFirst: boolean;
  readonly only: boolean;
}

/** Picks a file's reader by the start of its text. */
export async function recognise(
  text: InputText,
  builder: DatasetBuilder,
  part: Part,
  place: Place,
): Promise<FileReader> {
  const { options } = builder;
  const { head, report, file } = text;
  const forced = file.format ?? options.format;
  const format = FORMATS.find(({ names, recognises }) => {
    if (part !== 'listed' || (file.convertedFrom && !forced)) return false;
    if (forced && !names?.includes(forced)) return false;
    return (forced && place.likeFirst) || recognises(head, report.name, options);
  });
  if (format) return { holdsEdges: true, read: () => format.read(text, builder) };
  if (isVectorFile(head)) return { read: () => readVectors(text, builder) };

  const separator = head.includes(options.separator ?? '') ? options.separator : undefined;
  const own = part === 'listed' ? options : { keyColumn: options.keyColumn, verbatim: options.verbatim, separator };
  const table = await sampleTable(text, own, part === 'attributes');
  if (!table && !text.whole) throw badInput(`${report.name}: No row was found in the first 128 KiB.`);
  if (!table && place.only && part === 'listed') throw badInput(`${report.name}: The file has no rows.`);
  if (part === 'sibling') report.notes.push('Found beside the edges. --no-siblings leaves it out.');
  if (!table) return passedOver(text, 'empty');
  if (part === 'sibling' && table.kind !== 'vertices' && table.kind !== 'layers')
    return passedOver(text, 'no nodeID or layerID header, so not read');
  if (!file.convertedFrom)
    report.separator = Object.entries(SEPARATORS).find(([, mark]) => mark === table.separator)?.[0] ?? table.separator;
  return tableReader(text, table, builder, part, place);
}

function tableReader(text: InputText, table: Table, builder: DatasetBuilder, part: Part, place: Place): FileReader {
  const { options } = builder;
  const { report, file } = text;
  const forced = file.format ?? options.format;
  const byFlag = options.columns !== undefined || options.sourceColumn !== undefined;
  const mayBeMatrix = part === 'listed' && (forced ? forced === 'matrix' : !byFlag);
  const shape = mayBeMatrix && matrixShapeOf(table, forced === 'matrix');
  if (shape) return { holdsEdges: true, numbered: !shape.labels, read: () => readMatrix(text, table, shape, builder) };
  if (forced === 'matrix' && mayBeMatrix && table.kind !== 'vertices') throw badInput(`${report.name}: ${TWO_MODE}`);

  if (table.titles.length > 0) {
    const titles = counted(table.titles.length, 'title or comment line');
    report.notes.push(`The table starts on line ${table.rows[0].line}, below ${titles}.`);
  }
  if (table.innerQuotes)
    report.notes.push('Its texts lose the quotation marks within their cells. --verbatim keeps them.');
  // Some of CoMuNe's layer tables are headed as its node tables are.
  const misnamed = /_layers\.txt(\.gz)?$/i.test(report.name) && /^nodeid$/i.test(table.rows[0].cells[0]);
  if (table.kind === 'layers' || misnamed) return { read: () => readLayerTable(text, table, builder) };

  const rows = table.rows.map(({ cells }) => cells);
  const vertices = vertexTableReader(text, table, builder);
  const edges = { holdsEdges: true, numbered: isNumeric(table.rows), read: () => readEdgeTable(text, table, builder) };
  if (part === 'attributes') return vertices;
  builder.samples?.add(report, table.rows);
  if (table.kind === 'vertices')
    return (place.only && (byFlag || isTwoMode(rows.slice(1), rows[0]))) || keysAreEnds(rows) ? edges : vertices;
  if (
    (table.kind === 'edges' && !hasVagueEnds(rows[0])) ||
    place.only ||
    (forced && !file.mayBeUnrelated) ||
    file.format
  )
    return edges;

  const keyed = listsVertices(rows.slice(1)) && !rows.slice(1).some(([key]) => key === rows[0][0]);
  const unlike =
    file.mayBeUnrelated &&
    table.kind === 'unknown' &&
    (agreement(table) < 0.8 || endLikePairs(rows.slice(1), [0, 1, 2]).length === 0);
  if (!keyed && !unlike) return edges;
  const decide = () => {
    const share = (column: number) => {
      const values = [...new Set(valuesOf(rows, column))];
      return values.filter((value) => builder.keys.find(value) >= 0).length / Math.max(1, values.length);
    };
    const known = builder.keys.table.size;
    // A small layer may look keyed by chance, but then it has few of the graph's vertices.
    if (keyed && share(0) >= 0.5 && (2 * share(0) * rows.length > known || (rows.length >= 10 && share(0) >= 0.9))) {
      if (share(1) < 0.5 || /label|communit|group|truth|class|node|attr|meta/i.test(baseName(report.name)))
        return vertices;
      if (areNumbers(valuesOf(rows, 1)) && (rows.length >= 0.9 * known || !table.whole)) {
        const advice = `Give it as --attributes, or give --format table for edges.`;
        throw builder.failure(
          `It has no header, and a row for each vertex, such as ${quote(rows[1].join(' '))}: it may list vertices or edges. ${advice}`,
        );
      }
    }
    const foreign = agreement(table) < 0.8 || (known > 0 && [0, 1, 2].every((column) => share(column) < 0.5));
    return file.mayBeUnrelated && foreign ? passedOver(text, 'no table of this graph, so not read') : edges;
  };
  return { holdsEdges: 'maybe', numbered: isNumeric(table.rows.slice(0, 1)), decide };
}

/** In `name,friend`, the first column is called as a key is. But it repeats, and another has the same values. */
function keysAreEnds([header, ...rows]: Rows): boolean {
  const key = keyColumn(header);
  const keys = valuesOf(rows, key);
  if (areNumbers(keys) || distinctCount(keys) > 0.9 * keys.length) return false;
  return endLikePairs(rows, [...header.keys()]).some((pair) => pair.includes(key));
}

function passedOver({ report }: InputText, why: string): FileReader {
  report.format = why;
  return {};
}

function vertexTableReader(text: InputText, table: Table, builder: DatasetBuilder): FileReader {
  let store = () => {};
  return {
    async read() {
      store = await readVertexTable(text, table, builder);
    },
    afterEdges() {
      builder.file = text.report;
      store();
    },
  };
}
