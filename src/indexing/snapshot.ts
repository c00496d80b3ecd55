import { randomUUID } from 'node:crypto';
import type { Skylines } from '../firmtruss/skyline.js';
import { bytesOf, shared } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { type Graph, sharedGraph } from '../graph/graph.js';
import { KeyTable, type KeyTableData } from '../graph/keyTable.js';
import type { Summary } from '../store/definition.js';

/** A whole graph in shared memory: read once, and then searched by every thread. */
export interface Snapshot {
  /** Names what is derived from it, for the caches. */
  readonly id: string;
  readonly graph: Graph;
  readonly keys: KeyTableData;
  readonly layers: readonly string[];
  /** Where it was read from the index. */
  readonly skylines?: Skylines;
  /** Where it was read from the relationships. */
  readonly summary?: Summary;
}

export function snapshotOf({
  named,
  skylines,
  summary,
}: {
  named: NamedGraph;
  skylines?: Skylines;
  summary?: Summary;
}): Snapshot {
  return {
    id: randomUUID(),
    graph: sharedGraph(named.graph),
    keys: named.keys.share(),
    layers: named.layers,
    summary,
    skylines: skylines && {
      pointStart: shared(skylines.pointStart),
      pointK: shared(skylines.pointK),
      pointLambda: shared(skylines.pointLambda),
    },
  };
}

export function namedGraphOf({ graph, keys, layers }: Snapshot): NamedGraph {
  return { graph, keys: new KeyTable(keys), layers };
}

/** `snapshot` must be that of an index. */
export function indexedGraphOf(snapshot: Snapshot): { named: NamedGraph; skylines: Skylines } {
  return { named: namedGraphOf(snapshot), skylines: snapshot.skylines as Skylines };
}

export function snapshotBytes({ graph, keys, skylines }: Snapshot): number {
  return bytesOf(graph) + bytesOf(keys) + bytesOf(skylines ?? {});
}
