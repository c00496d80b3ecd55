import { badInput } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { edgeLayoutOf } from '../infer/edgeColumns.js';
import { isNumeric } from '../infer/sampleRows.js';
import { sampleTable, type Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';
import { SEPARATORS } from '../readOptions.js';
import { counted } from '../report.js';
import { readEdgeTable } from './edgeTable.js';
import { FORMATS } from './registry.js';
import { isVectorFile, readVectors } from './vectors.js';
import { readLayerTable, readVertexTable } from './vertexTable.js';

/** Why a file is read: the user listed it, it lay beside one that they listed, or it is `--attributes`. */
export type Part = 'listed' | 'sibling' | 'attributes';

export interface FileReader {
  readonly holdsEdges?: boolean;
  /** Whether its rows are bare numbers, whose names may lie beside it. */
  readonly numbered?: boolean;
  /** `alone` says that no other file holds edges. */
  read(alone: boolean): Promise<void>;
  /** The part of the work that needs the keys of all edges. */
  afterEdges?(): void;
}

/** `1 2 {'weight': 3}`, whose commas and blanks would pass for separators. */
const PYTHON_DICTS = /^(#.*\s+)?\S+ \S+ \{('.*)?\}[\r\n]/;

/** Picks a file's reader by the start of its text. */
export async function recognise(
  text: InputText,
  builder: DatasetBuilder,
  part: Part,
  place: { readonly first: boolean; readonly only: boolean },
): Promise<FileReader> {
  const { options } = builder;
  const { head, report } = text;
  // `--format` is forced on the first file only, so that a vertex table can follow.
  const graph = FORMATS.find(({ name, recognises }) => {
    const seems = recognises(head, report.name);
    return name === options.format ? seems || place.first : seems && !options.format;
  });
  if (graph && part === 'listed') return { holdsEdges: true, read: () => graph.read(text, builder) };
  if (isVectorFile(head)) return { read: () => readVectors(text, builder) };
  if (PYTHON_DICTS.test(head.slice(0, 4096))) {
    throw badInput(
      `${report.name}: The rows end in Python dicts. Give networkx's write_edgelist data=["layer"], or write GraphML.`,
    );
  }

  const separator = head.includes(options.separator ?? '') ? options.separator : undefined;
  const table = await sampleTable(
    text,
    part === 'listed' ? options : { keyColumn: options.keyColumn, separator },
    part === 'attributes',
  );
  if (!table && !text.whole) throw badInput(`${report.name}: No row was found in the first 128 KiB.`);
  if (!table && place.only && part !== 'sibling') throw badInput(`${report.name}: The file has no rows.`);
  if (part === 'sibling') report.notes.push('Found beside the edges. --no-siblings leaves it out.');
  if (!table || (part === 'sibling' && table.kind !== 'vertices' && table.kind !== 'layers')) {
    report.format = table ? 'no nodeID or layerID header, so not read' : 'empty';
    return { read: async () => {} };
  }
  report.separator = Object.entries(SEPARATORS).find(([, mark]) => mark === table.separator)?.[0] ?? table.separator;
  if (table.titleCount > 0) {
    report.notes.push(
      `The table starts on line ${table.rows[0].line}, below ${counted(table.titleCount, 'title or comment line')}.`,
    );
  }
  if (table.kind === 'layers') return { read: () => readLayerTable(text, table, builder) };
  const edgesByFlag = part === 'listed' && place.only && (options.columns ?? options.sourceColumn);
  if (part === 'attributes' || (table.kind === 'vertices' && !edgesByFlag))
    return vertexTableReader(text, table, builder);
  return {
    holdsEdges: true,
    numbered: isNumeric(table.rows),
    read: (alone) => readEdgeTable(text, table, edgeLayoutOf(table, builder, alone), builder),
  };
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
