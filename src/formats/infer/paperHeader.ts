import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { counted, figure } from '../report.js';
import type { SampleRow } from './sampleRows.js';

/** The first line of the paper's format. */
export interface PaperHeader {
  readonly layers: number;
  readonly vertices: number;
  readonly largestId: number;
  /** Otherwise the line may be an edge, and only the counts at the end of the file can tell. */
  readonly sure: boolean;
  /** Whether the keys are whole numbers, as the format intends. Then other text is a fault. */
  readonly integers: boolean;
}

const INTEGER = /^\d+$/;

const THREE_COLUMNS =
  'The file does not say what its three columns hold. Give --columns layer,source,target or ' +
  '--columns source,target,layer or --columns source,target,weight.';
export const PAPER_HINT = 'If its first line counts layers and vertices, give --format paper.';

export function paperHeaderOf(rows: readonly SampleRow[], builder: DatasetBuilder): PaperHeader | undefined {
  const { format, columns, header } = builder.options;
  if (header === false || (format ?? 'paper') !== 'paper') return undefined;
  if (columns && columns.join() !== 'layer,source,target') return undefined;
  const { cells, line } = rows[0];
  if (cells.length !== 3 || !cells.every((cell) => /^(0|[1-9]\d*)$/.test(cell))) {
    if (format !== 'paper') return undefined;
    throw builder.failure("The paper's format starts with three numbers: layers, vertices and the largest id.", line);
  }
  const [layers, vertices, largestId] = cells.map(Number);
  const edges = rows
    .slice(1)
    .map((row) => row.cells)
    .filter((edge) => edge.length === 3);
  const numbered = edges.filter((edge) => edge.every((cell) => INTEGER.test(cell)));
  const integers = 2 * numbered.length >= edges.length;
  const found = (sure: boolean) => ({ layers, vertices, largestId, sure, integers });
  if (format === 'paper') return found(true);
  const judged = integers ? numbered : edges;
  const ids = new Set(judged.flatMap((edge) => edge.slice(1)));
  const fits = new Set(judged.map((edge) => edge[0])).size <= layers && ids.size <= vertices;
  // As an edge, `2 9 9` would be a self-loop: nothing is lost by taking it for the header.
  if (vertices === largestId && vertices > 1) return fits ? found(true) : undefined;
  const bounded = numbered.every((edge) => Math.max(Number(edge[1]), Number(edge[2])) <= largestId);
  return fits && bounded && vertices <= largestId + 1 ? found(false) : undefined;
}

/** The builder's counts are this file's only where it is the `first` with edges. */
export function checkPaperHeader(
  header: PaperHeader,
  { cells, line }: SampleRow,
  first: boolean,
  builder: DatasetBuilder,
): void {
  const [keys, { layers }] = [builder.keys.table, builder];
  if (!header.sure) {
    const signs = [layers.size === header.layers, keys.size === header.vertices, keys.find(cells[2]) >= 0];
    const within = !first || (layers.size <= header.layers && keys.size <= header.vertices);
    if (!within || signs.filter(Boolean).length < 2) {
      if (!builder.options.columns) throw builder.failure(`${THREE_COLUMNS} ${PAPER_HINT}`);
      builder.file.format = 'edge table';
      builder.file.rowCount++;
      const fault = builder.addEdge(
        cells[1],
        cells[2],
        builder.options.layerPerFile ? builder.layerOfFile() : cells[0],
      );
      if (fault) builder.badRow(line, fault);
      return;
    }
  }
  const says = `${counted(header.layers, 'layer')} and ${counted(header.vertices, 'vertex', 'vertices')}`;
  const differs = first && (layers.size !== header.layers || keys.size !== header.vertices);
  const found = differs ? `; the edges have ${figure(layers.size)} and ${figure(keys.size)}` : '';
  builder.note(`Line ${line} is the header, and counts ${says}${found}.`);
}
