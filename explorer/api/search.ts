import type { View } from '../state/view.js';
import { ask } from './client.js';
import type { Firmness, Layer } from './graphs.js';
import type { Vertex } from './vertices.js';

export interface Community extends Firmness {
  id: string;
  vertexCount: number;
  linkCount: number;
  edgeCount: number;
  density: number;
  layers: Layer[];
}

export interface Search {
  community: Community | null;
  reason: { message: string; alternatives: Firmness[] } | null;
  stats: { readMs: number; computeMs: number };
}

/** A community's members and links, or the first `MOST_READ` of each. A link's ends are places in `members`. */
export interface Structure {
  members: Vertex[];
  links: { from: number; to: number; layers: string[] }[];
}

export type ExportFormat = 'CSV' | 'GRAPHML' | 'CYTOSCAPE_JSON';

const PAGE_SIZE = 5000;
const MOST_READ = 120_000;

/** The view's search as a field with its arguments. JSON's strings, numbers and lists are also GraphQL's. */
export function searchField({ query, k, lambda, layers, attributed, p }: View): string {
  const given = { query, k, lambda, layers, p: attributed ? (Number.isFinite(p) ? p : String(p)) : null };
  const written = Object.entries(given)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return `${attributed ? 'attributedCommunity' : 'community'}(${written.join(', ')})`;
}

/** The view's search as a query to paste elsewhere. */
export function searchText(view: View): string {
  return `{
  graph(name: ${JSON.stringify(view.graph)}) {
    ${searchField(view)} {
      community {
        k
        lambda
        vertexCount
        diameter
        density${view.attributed ? '\n        homophily' : ''}
        layers { name edgeCount }
        vertices(first: 100) { nodes { key name } }
      }
      reason { message }
    }
  }
}
`;
}

export async function search(view: View, signal: AbortSignal): Promise<Search> {
  const query = `query ($graph: String!) { graph(name: $graph, maxAgeSeconds: 60) { search: ${searchField(view)} {
    community { id k lambda vertexCount linkCount edgeCount density layers { name edgeCount } }
    reason { message alternatives { k lambda } }
    stats { readMs computeMs }
  } } }`;
  return (await ask<{ graph: { search: Search } }>(query, { graph: view.graph }, signal)).graph.search;
}

async function ofCommunity<T>(id: string, field: string, signal?: AbortSignal): Promise<T> {
  const query = `query ($id: ID!) { community(id: $id) { value: ${field} } }`;
  return (await ask<{ community: { value: T } }>(query, { id }, signal)).community.value;
}

export function measure(id: string, name: 'diameter' | 'homophily', signal: AbortSignal): Promise<number | null> {
  return ofCommunity(id, name, signal);
}

export function explain(id: string, key: string, signal: AbortSignal): Promise<{ verdict: string; message: string }> {
  return ofCommunity(id, `explain(key: ${JSON.stringify(key)}) { verdict message }`, signal);
}

export function exportText(id: string, format: ExportFormat): Promise<string> {
  return ofCommunity(id, `export(format: ${format})`);
}

export async function readStructure(
  { id, vertexCount, linkCount }: Community,
  query: string[],
  signal: AbortSignal,
  onLinks: (count: number) => void,
): Promise<Structure> {
  type Link = { from: { key: string }; to: { key: string }; layers: string[] };
  const [members, links] = await Promise.all([
    readPages<Vertex>(id, 'vertices', vertexCount, 'key name', signal),
    readPages<Link>(id, 'links', linkCount, 'from { key } to { key } layers', signal, onLinks),
  ]);
  const places = new Map(members.map(({ key }, i) => [key, i]));
  const placeOf = (key: string) => {
    if (!places.has(key)) places.set(key, members.push({ key, name: null }) - 1);
    return places.get(key) as number;
  };
  for (const key of query) placeOf(key);
  return {
    members,
    links: links.map(({ from, to, layers }) => ({ from: placeOf(from.key), to: placeOf(to.key), layers })),
  };
}

async function readPages<T>(
  id: string,
  list: string,
  count: number,
  fields: string,
  signal: AbortSignal,
  onPage?: (n: number) => void,
) {
  type Page = { nodes: T[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
  const items: T[] = [];
  for (let after: string | null = null; items.length < MOST_READ; ) {
    const field = `${list}(first: ${Math.min(count, PAGE_SIZE)}, after: ${JSON.stringify(after)})`;
    const page: Page = await ofCommunity(
      id,
      `${field} { nodes { ${fields} } pageInfo { hasNextPage endCursor } }`,
      signal,
    );
    items.push(...page.nodes);
    onPage?.(items.length);
    if (!page.pageInfo.hasNextPage) break;
    after = page.pageInfo.endCursor;
  }
  return items;
}
