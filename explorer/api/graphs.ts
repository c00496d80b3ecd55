import { ask } from './client.js';

export interface Firmness {
  k: number;
  lambda: number;
}

export interface Layer {
  name: string;
  edgeCount: number;
}

export interface ListedGraph {
  /** Changes when the graph is replaced, or linked anew. */
  id: string;
  name: string;
  origin: 'CREATED' | 'LINKED';
}

export interface Graph {
  name: string;
  vertexCount: number;
  edgeCount: number;
  layers: Layer[];
  attributeNames: string[];
  warnings: string[];
}

export interface Index {
  status: 'NONE' | 'BUILDING' | 'FRESH' | 'STALE';
  maxKByLambda: number[] | null;
  job: { id: string } | null;
}

/** Fields of one graph. Its counts may be a minute old, which spares a busy database a full read. */
export async function inGraph<T>(
  graph: string,
  fields: string,
  variables: Record<string, [type: string, value: unknown]>,
  signal: AbortSignal,
): Promise<T> {
  const entries = Object.entries({ graph: ['String!', graph], ...variables });
  const declared = entries.map(([name, [type]]) => `$${name}: ${type}`).join(', ');
  const values = Object.fromEntries(entries.map(([name, [, value]]) => [name, value]));
  const query = `query (${declared}) { graph(name: $graph, maxAgeSeconds: 60) { ${fields} } }`;
  return (await ask<{ graph: T }>(query, values, signal)).graph;
}

export async function listGraphs(signal: AbortSignal): Promise<ListedGraph[]> {
  return (await ask<{ graphs: ListedGraph[] }>('{ graphs { id name origin } }', {}, signal)).graphs;
}

export function describeGraph(graph: string, signal: AbortSignal): Promise<Graph> {
  return inGraph(graph, 'name vertexCount edgeCount layers { name edgeCount } attributeNames warnings', {}, signal);
}

export async function describeIndex(graph: string, signal: AbortSignal): Promise<Index> {
  return (await inGraph<{ index: Index }>(graph, 'index { status maxKByLambda job { id } }', {}, signal)).index;
}
