import { FirmTrussError, quote } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { type Difference, difference } from '../graph/difference.js';
import type { StoredIndex } from '../store/definition.js';
import { withChangesSince } from '../store/feed/wholeGraph.js';
import type { WholeGraph } from '../store/layers/readEdges.js';
import { findNodes } from '../store/layers/rescan.js';
import { keysIn, ScannedGraph, scanGraph } from '../store/layers/scannedGraph.js';
import { ChangingVertices, confirm } from '../store/versions/confirm.js';
import type { GraphReader } from '../store/versions/graphReader.js';
import type { PreviousIndex } from './packs.js';

/** How long a graph is read again, in the hope that the vertices which keep changing can be read between two commits. */
const PATIENCE = { milliseconds: 3000, failures: Infinity };
/** So many that differ from the index are taken to be changing still. More are rather what has piled up since it was written. */
const FEW_VERTICES = 200;

export interface Changes {
  readonly graph: WholeGraph;
  /** Other programs changed the graph during every scan, so each edge was there, but perhaps not all at once. */
  readonly mixed: boolean;
  /** What has changed since the previous index. Null where that is unknown. */
  readonly since: { readonly previous: PreviousIndex; readonly difference: Difference } | null;
}

/** Scans the graph while its index is being read, and compares the two. Null where a write of ours got in the way. */
export async function findChanges(
  reader: GraphReader,
  reading: Promise<PreviousIndex | null> | null,
  monitor: WorkMonitor,
): Promise<Changes | null> {
  const { definition, state, feed } = reader.version;
  const options = { layerOrder: state.index?.layers, expectedVertices: state.summary.vertexCount };
  monitor.progress('Reading the graph', 0);
  const known = async () => {
    const index = await reading;
    return index && (index.nodes ? { named: index.named, nodes: index.nodes } : findNodes(reader, index.named));
  };
  const [graph, previous] = await Promise.all([scanGraph(reader, options, reading && known, monitor), reading]);
  const compare = ({ named }: WholeGraph) =>
    previous && { previous, difference: difference(previous.named, named, monitor) };
  if (await reader.isEdited()) return null;
  const since = compare(graph);
  const changed = since && keysIn(since.difference);
  // A scan that agrees with a confirmed index is the second of two passes.
  if (!reader.disturbed || (changed?.length === 0 && !previous?.index.mixed)) return { graph, mixed: false, since };

  const outcome = (later: WholeGraph, mixed: boolean) => ({
    graph: later,
    mixed,
    since: later.named === graph.named ? since : compare(later),
  });
  const followed = feed && (await withChangesSince(reader, graph, feed));
  if (followed) return outcome(followed.graph, followed.mixed);

  const scanned = new ScannedGraph(graph, reader, options, monitor);
  const changing = new ChangingVertices();
  if (changed && changed.length <= FEW_VERTICES) changing.note(changed);
  const { verdict } = await confirm(reader, [scanned], changing, PATIENCE);
  if (verdict !== 'RESTLESS') return outcome(scanned.graph, verdict === 'DRIFTING');
  throw new FirmTrussError(
    'INDEX_NOT_FRESH',
    `Some vertices of ${quote(definition.name)} change so often that no single state of it could be read. Its index stays as it was; searches need none.`,
  );
}

/** What is stored about the index of the graph that was found. */
export function indexOf({ graph, mixed }: Changes, points: StoredIndex['points']): StoredIndex {
  return { layers: graph.named.layers, points, whole: true, ...(mixed && { mixed }) };
}
