import { ApiError } from './client.js';
import { describeIndex, type Firmness, inGraph } from './graphs.js';

export interface Vertex {
  key: string;
  name: string | null;
}

export type Properties = Record<string, unknown>;

export const labelOf = ({ key, name }: Vertex): string => name || key;

export async function findVertices(graph: string, search: string, signal: AbortSignal): Promise<Vertex[]> {
  const { vertex, vertices } = await inGraph<{ vertex: Vertex | null; vertices: { nodes: Vertex[] } }>(
    graph,
    'vertex(key: $key) { key name } vertices(search: $search, first: 8) { nodes { key name } }',
    { key: ['ID!', search], search: ['String', search] },
    signal,
  );
  return vertex ? [vertex, ...vertices.nodes.filter(({ key }) => key !== vertex.key)] : vertices.nodes;
}

/** Good places to start: the firmest vertices at the largest λ that still has triangles, where the index knows them. */
export async function suggestVertices(graph: string, signal: AbortSignal): Promise<Vertex[]> {
  const first = async (lambda: number | null) => {
    const fields = 'vertices(firmestAt: $lambda, first: 5) { nodes { key name } }';
    const found = await inGraph<{ vertices: { nodes: Vertex[] } }>(graph, fields, { lambda: ['Int', lambda] }, signal);
    return found.vertices.nodes;
  };
  const { status, maxKByLambda } = await describeIndex(graph, signal);
  const lambda = status === 'FRESH' ? maxKByLambda?.filter((k) => k > 2).length : 0;
  return first(lambda || null).catch((error) => {
    if (error instanceof ApiError && error.code === 'INDEX_NOT_FRESH') return first(null);
    throw error;
  });
}

export async function describeVertex(graph: string, key: string, signal: AbortSignal) {
  type Found = { vertex: (Vertex & { properties: Properties | null }) | null };
  return (await inGraph<Found>(graph, 'vertex(key: $key) { key name properties }', { key: ['ID!', key] }, signal))
    .vertex;
}

export async function describeLink(graph: string, from: string, to: string, signal: AbortSignal) {
  type Evidence = { layer: string; properties: Properties };
  type Found = { link: { from: Vertex; to: Vertex; layers: string[]; evidence: Evidence[] } | null };
  const fields =
    'link(from: $from, to: $to) { from { key name } to { key name } layers evidence { layer properties } }';
  return (await inGraph<Found>(graph, fields, { from: ['ID!', from], to: ['ID!', to] }, signal)).link;
}

export async function querySkyline(graph: string, query: string[], layers: string[] | null, signal: AbortSignal) {
  const { skyline } = await inGraph<{ skyline: Firmness[] }>(
    graph,
    'skyline(query: $query, layers: $layers) { k lambda }',
    { query: ['[ID!]!', query], layers: ['[String!]', layers] },
    signal,
  );
  return skyline;
}
