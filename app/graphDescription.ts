import type { GraphVersion, Service, Summary } from '../src/service/service.js';

/** A graph, as the commands print it. */
export interface GraphDescription {
  readonly name: string;
  readonly origin: string;
  readonly label: string;
  readonly indexStorage: string;
  /** Null where each server has its own, in memory. */
  readonly indexStatus: string | null;
  readonly vertexCount?: number;
  readonly linkCount?: number;
  readonly edgeCount?: number;
  readonly layerCount?: number;
}

export async function describeGraph(
  service: Service,
  version: GraphVersion,
  signal: AbortSignal,
): Promise<GraphDescription> {
  const { name, origin, label, readableLabel = label, indexStorage } = version.definition;
  const indexStatus = indexStorage === 'NODES' ? await service.indexes.status(version, signal) : null;
  return { name, origin, label: readableLabel, indexStorage, indexStatus };
}

export function withCounts(graph: GraphDescription, summary: Summary): Required<GraphDescription> {
  const { vertexCount, linkCount, layers } = summary;
  const edgeCount = layers.reduce((sum, layer) => sum + layer.edgeCount, 0);
  return { ...graph, vertexCount, linkCount, edgeCount, layerCount: layers.length };
}
