import { ask, mutate } from './client.js';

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
  origin: ListedGraph['origin'];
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

export async function inGraph<T>(graph: string, fields: string, signal?: AbortSignal): Promise<T> {
  const query = `query ($graph: String!) { graph(name: $graph) { ${fields} } }`;
  return (await ask<{ graph: T }>(query, { graph }, signal)).graph;
}

export async function listGraphs(signal: AbortSignal): Promise<ListedGraph[]> {
  return (await ask<{ graphs: ListedGraph[] }>('{ graphs { id name origin } }', {}, signal)).graphs;
}

export async function deleteGraph(name: string, force: boolean): Promise<void> {
  const query = `mutation ($name: String!, $force: Boolean) {
    graphDelete(name: $name, force: $force) { userErrors { code message } }
  }`;
  await mutate(query, { name, force });
}

export function describeGraph(graph: string, signal: AbortSignal): Promise<Graph> {
  return inGraph(graph, 'name origin vertexCount edgeCount layers { name edgeCount } attributeNames warnings', signal);
}

/** Cheap enough to poll. */
export function describeState(graph: string, signal: AbortSignal): Promise<{ revision: string | null; index: Index }> {
  return inGraph(graph, 'revision index { status maxKByLambda job { id } }', signal);
}
