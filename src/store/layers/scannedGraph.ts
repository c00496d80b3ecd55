import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedGraph } from '../../graph/builder.js';
import { type Difference, difference, withEdgesAt } from '../../graph/difference.js';
import { layersOf } from '../../graph/graph.js';
import { edgeCountOf, type GraphRecord, summarize } from '../definition.js';
import type { Rereadable } from '../versions/confirm.js';
import type { GraphReader } from '../versions/graphReader.js';
import {
  type Edges,
  needsTransaction,
  readEdgesAround,
  readWholeGraph,
  type WholeGraph,
  type WholeGraphOptions,
} from './readEdges.js';
import { findNodes, type KnownGraph, mayRescan, rescanGraph } from './rescan.js';

/** Below this many edges a scan is one quick statement. */
export const SMALL_GRAPH = 20_000;

/** Whether knowing an earlier state of the graph makes a scan cheaper. */
export function isWorthRescanning({ definition, state }: GraphRecord): boolean {
  return edgeCountOf(state.summary) > SMALL_GRAPH && mayRescan(definition, state.summary);
}

/** Reads the whole graph. Where an earlier state of it is `known`, that may spare most of the reading. */
export async function scanGraph(
  reader: GraphReader,
  options: WholeGraphOptions,
  known: (() => Promise<KnownGraph | null>) | null,
  monitor: WorkMonitor,
): Promise<WholeGraph> {
  const { definition } = reader.version;
  const rescanned = known && isWorthRescanning(reader.version) ? await rescanGraph(reader, known(), monitor) : null;
  return rescanned ?? reader.read((context) => readWholeGraph(context, options), needsTransaction(definition));
}

/** A whole graph that has been scanned, in the form in which it can be confirmed. */
export class ScannedGraph implements Rereadable {
  readonly isScan = true;
  /** What `rereadSome` has read, for the next scan to take on. */
  private replaced = new Map<string, Edges | null>();

  constructor(
    public graph: WholeGraph,
    private readonly reader: GraphReader,
    private readonly options: WholeGraphOptions,
    private readonly monitor: WorkMonitor,
  ) {}

  holds(): boolean {
    return true;
  }

  async rereadSome(keys: ReadonlySet<string>): Promise<string[]> {
    const together = needsTransaction(this.reader.version.definition);
    const found = await this.reader.read((context) => readEdgesAround(context, [...keys]), together);
    const before = (key: string) => (this.replaced.has(key) ? this.replaced.get(key) : edgesAt(this.graph.named, key));
    const changed = [...keys].filter((key) => spelled(before(key)) !== spelled(found.get(key)));
    this.replaced = new Map(Array.from(keys, (key) => [key, found.get(key) ?? null]));
    return changed;
  }

  async rereadOthers(keys: ReadonlySet<string>): Promise<string[]> {
    const next = await scanGraph(
      this.reader,
      this.options,
      () => findNodes(this.reader, this.graph.named),
      this.monitor,
    );
    const { vertices, links } = difference(this.graph.named, next.named, this.monitor);
    const agrees = [...this.replaced].every(([key, edges]) => spelled(edges) === spelled(edgesAt(next.named, key)));
    this.graph = agrees ? next : this.withReplaced(next);
    this.replaced = new Map();
    return keysIn({
      vertices: vertices.filter((key) => !keys.has(key)),
      links: links.filter(({ from, to }) => !keys.has(from) && !keys.has(to)),
    });
  }

  private withReplaced({ named: scanned, summary }: WholeGraph): WholeGraph {
    const named = withEdgesAt(scanned, this.replaced, this.monitor);
    const listed = new Set([...summary.layers.map(({ name }) => name), ...named.layers.slice(scanned.layers.length)]);
    return { named, summary: summarize(named, [...listed], summary.leftOut, summary.warnings) };
  }
}

function edgesAt({ graph, keys, layers }: NamedGraph, key: string): Edges | null {
  const vertex = keys.find(key);
  if (vertex < 0) return null;
  const edges: Edges = [];
  for (let arc = graph.arcStart[vertex]; arc < graph.arcEnd[vertex]; arc++)
    for (const layer of layersOf(graph, graph.arcLink[arc])) edges.push([keys.key(graph.arcTo[arc]), layers[layer]]);
  return edges;
}

/** The same for the same edges, whatever their order and repeats. */
function spelled(edges: Edges | null | undefined): string {
  return edges ? [...new Set(edges.map((edge) => JSON.stringify(edge)))].sort().join() : 'no vertex';
}

/** The vertices that a difference touches. */
export function keysIn({ vertices, links }: Difference): string[] {
  return [...new Set([...vertices, ...links.flatMap(({ from, to }) => [from, to])])];
}
