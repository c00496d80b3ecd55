import { ApiError } from './client.js';
import { type Index, inGraph } from './graphs.js';
import { PAGE_INFO, type Page } from './paging.js';
import { field, inScope, type Scope } from './slices.js';

export interface Vertex {
  key: string;
  name: string | null;
}

export interface LabelledVertex extends Vertex {
  labels: string[] | null;
}

export type Properties = Record<string, unknown>;

/** A relationship has a type and two ends, and a shared node has labels. */
export interface Evidence {
  layer: string;
  type: string | null;
  from: string | null;
  to: string | null;
  labels: string[] | null;
  properties: Properties;
}

/** Within the server's default limit on aliases. */
const NAMED_AT_ONCE = 200;
/** A key, as the server's messages quote it. */
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

export const labelOf = ({ key, name }: Vertex): string => name || key;

export async function findVertices(graph: string, search: string, first: number, signal: AbortSignal) {
  const list = field('vertices', { search, bestMatchFirst: true, first });
  const fields = `${list} { nodes { key name labels } ${PAGE_INFO} }`;
  return (await inGraph<{ vertices: Page<LabelledVertex> }>(graph, fields, signal)).vertices;
}

/** Good places to start: the firmest vertices at the largest λ that still has triangles, where the index knows them. */
export async function suggestVertices(graph: string, index: Index | undefined, signal: AbortSignal): Promise<Vertex[]> {
  const first = async (firmestAt: number | null) => {
    const fields = `${field('vertices', { firmestAt, first: 5 })} { nodes { key name } }`;
    return (await inGraph<{ vertices: { nodes: Vertex[] } }>(graph, fields, signal)).vertices.nodes;
  };
  const lambda = index?.status === 'FRESH' ? index.maxKByLambda?.filter((k) => k > 2).length : 0;
  return first(lambda || null).catch((error) => {
    if (error instanceof ApiError && error.code === 'INDEX_NOT_FRESH') return first(null);
    throw error;
  });
}

export async function describeVertex(graph: string, key: string, signal: AbortSignal) {
  type Found = { vertex: (LabelledVertex & { properties: Properties | null }) | null };
  const fields = `${field('vertex', { key })} { key name labels properties }`;
  return (await inGraph<Found>(graph, fields, signal)).vertex;
}

/** A key that the graph lacks has no name. */
export async function nameVertices(graph: string, keys: string[], signal: AbortSignal): Promise<Vertex[]> {
  const named: Vertex[] = [];
  while (named.length < keys.length) {
    const some = keys.slice(named.length, named.length + NAMED_AT_ONCE);
    const fields = some.map((key, i) => `v${i}: ${field('vertex', { key })} { name }`).join(' ');
    const found = await inGraph<Record<string, Pick<Vertex, 'name'> | null>>(graph, fields, signal);
    named.push(...some.map((key, i) => ({ key, name: found[`v${i}`]?.name ?? null })));
  }
  return named;
}

/** A message that quotes nothing but keys, with names in their place. */
export async function withNames(graph: string, message: string, signal: AbortSignal): Promise<string> {
  const keys = (message.match(QUOTED) ?? []).map((quoted): string => JSON.parse(quoted));
  const names = await nameVertices(graph, keys, signal);
  return message.replace(QUOTED, (quoted) => names.shift()?.name || quoted);
}

export async function describeLink(scope: Scope, [from, to]: string[], first: number, signal: AbortSignal) {
  type Found = { link: { from: Vertex; to: Vertex; layers: string[]; evidence: Evidence[] } | null };
  const evidence = `${field('evidence', { first })} { layer type from to labels properties }`;
  const fields = `${field('link', { from, to })} { from { key name } to { key name } layers ${evidence} }`;
  return (await inScope<Found>(scope, fields, signal)).link;
}
