import type { View } from '../state/view.js';
import { ApiError, ask } from './client.js';
import type { Firmness, Layer } from './graphs.js';
import { PAGE_INFO, type Page, readPages } from './paging.js';
import { field, inScope, sliceField } from './slices.js';
import type { Vertex } from './vertices.js';

export interface Community extends Firmness {
  id: string;
  vertexCount: number;
  edgeCount: number;
  density: number;
  layers: Layer[];
}

/** A group's members have an affinity, and may be in its core. */
export interface Member extends Vertex {
  affinity?: number;
  inCore?: boolean;
}

export interface Link {
  from: { key: string };
  to: { key: string };
  layers: string[];
}

/** A community or a group, with the first page of its members and links. */
export interface Found {
  id: string;
  vertexCount: number;
  linkCount: number;
  isGroup: boolean;
  /** False where a group is made of several. */
  connected: boolean;
  /** The community itself, or the group's core. */
  exact: Community | null;
  members: Page<Member>;
  links: Page<Link>;
}

export interface Search {
  found: Found | null;
  reason: { message: string; alternatives: Firmness[] } | null;
  stats: { readMs: number; computeMs: number; consistent: boolean };
}

export interface TopCommunity extends Firmness {
  id: string;
  score: number;
  vertexCount: number;
  layers: Layer[];
  vertices: { nodes: Vertex[] };
}

export type ExportFormat = 'CSV' | 'GRAPHML' | 'CYTOSCAPE_JSON';

const PAGE_SIZE = 5000;
const MOST_READ = 120_000;
const COMMUNITY = 'id k lambda vertexCount edgeCount density layers { name edgeCount }';
const STATS = 'stats { readMs computeMs consistent }';

const memberPage = (after: string | null) =>
  `page: ${field('vertices', { first: PAGE_SIZE, after })} { nodes { key name } ${PAGE_INFO} }`;
const linkPage = (after: string | null) =>
  `${field('links', { first: PAGE_SIZE, after })} { nodes { from { key } to { key } layers } ${PAGE_INFO} totalCount }`;

/** The view's search as a field with its arguments. */
export function searchField({ kind, query, k, lambda, layers, p, within, options }: View): string {
  const { distance, similarity, attributes } = options;
  const firm = { query, k, lambda, layers };
  if (kind === 'group') return field('group', { query, layers });
  if (kind === 'closest') return field('community', firm, { distance });
  if (kind === 'maximal') return field('maximalFirmTruss', firm);
  const values = { ...firm, p: Number.isFinite(p) ? p : String(p), attributes };
  return field('attributedCommunity', values, { similarity, within: within === 'AUTO' ? null : within });
}

/** The view's search as a query to paste elsewhere. */
export function searchText(view: View): string {
  const block = (head: string, ...lines: string[]) => `${head} {\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
  const paged = (name: string, items: string) => block(`${name}(first: 100, after: $after)`, items, PAGE_INFO);
  const measures = ['k', 'lambda', 'vertexCount', 'diameter', 'density'];
  if (view.kind === 'attributed') measures.push('homophily');
  const fields =
    view.kind === 'group'
      ? [
          'vertexCount',
          'vertexKeys',
          paged('members', 'edges { affinity inCore node { key name } }'),
          'core { k lambda vertexCount }',
        ]
      : [
          block(
            'community',
            ...measures,
            'layers { name edgeCount }',
            'vertexKeys',
            paged('vertices', 'nodes { key name }'),
          ),
          'reason { message }',
        ];
  const [slice, search] = [sliceField(view), block(searchField(view), ...fields)];
  const graph = block(field('graph', { name: view.graph }), slice ? block(slice, search) : search);
  return `# vertexKeys has every member. For the next page of names, pass endCursor as $after.\n${block('query ($after: String)', graph)}\n`;
}

/** The first pages come with the search, as on a graph that is being written its id may expire at once. */
export async function search(view: View, signal: AbortSignal): Promise<Search> {
  return view.kind === 'group' ? searchGroup(view, signal) : searchCommunity(view, signal);
}

type Links = Page<Link> & { totalCount: number };

async function searchCommunity(view: View, signal: AbortSignal): Promise<Search> {
  type Result = Omit<Search, 'found'> & { community: (Community & { page: Page<Vertex>; links: Links }) | null };
  const fields = `community { ${COMMUNITY} ${memberPage(null)} ${linkPage(null)} }
    reason { message alternatives { k lambda } } ${STATS}`;
  const { community, reason, stats } = await inSearch<Result>(view, fields, signal);
  if (!community) return { found: null, reason, stats };
  const { page: members, links: all, ...exact } = community;
  const { totalCount: linkCount, ...links } = all;
  const { id, vertexCount } = exact;
  const found = { id, vertexCount, linkCount, isGroup: false, connected: true, exact, members, links };
  return { found, reason: null, stats };
}

async function searchGroup(view: View, signal: AbortSignal): Promise<Search> {
  type Result = Pick<Found, 'id' | 'vertexCount' | 'connected'> & {
    members: { edges: { affinity: number; inCore: boolean; node: Vertex }[]; pageInfo: Page<Member>['pageInfo'] };
    links: Links;
    exact: Community | null;
    stats: Search['stats'];
  };
  // No group has more members than one page holds.
  const fields = `id vertexCount connected exact: core { ${COMMUNITY} } ${linkPage(null)} ${STATS}
    members(first: ${PAGE_SIZE}) { edges { affinity inCore node { key name } } ${PAGE_INFO} }`;
  const { members: page, links: all, stats, ...group } = await inSearch<Result>(view, fields, signal);
  const { totalCount: linkCount, ...links } = all;
  const members = { nodes: page.edges.map(({ node, ...place }) => ({ ...node, ...place })), pageInfo: page.pageInfo };
  return { found: { ...group, linkCount, isGroup: true, members, links }, reason: null, stats };
}

async function inSearch<T>(view: View, fields: string, signal?: AbortSignal): Promise<T> {
  return (await inScope<{ search: T }>(view, `search: ${searchField(view)} { ${fields} }`, signal)).search;
}

/** Fields of whatever the view's search gives now, which unlike those of an id cannot expire. */
async function inAnswer<T>(view: View, fields: string, signal?: AbortSignal): Promise<T> {
  if (view.kind === 'group') return inSearch(view, fields, signal);
  const { community } = await inSearch<{ community: T | null }>(view, `community { ${fields} }`, signal);
  if (community) return community;
  throw new ApiError('EXPIRED', 'The graph has changed, and this search no longer has an answer. Search again.');
}

/** A server keeps an answer for a while after the graph has changed. */
async function inCommunity<T>(id: string, fields: string, signal: AbortSignal): Promise<T> {
  const query = `query ($id: ID!) { community(id: $id, maxAgeSeconds: 60) { ${fields} } }`;
  return (await ask<{ community: T }>(query, { id }, signal)).community;
}

/** The members and links, up to `MOST_READ` of each, and as far as they can be read before the answer changes. */
export async function readAll(view: View, found: Found, signal: AbortSignal, onLinks?: (count: number) => void) {
  async function more<T>(fields: string): Promise<T | undefined> {
    if (!found.isGroup) {
      return inCommunity<T>(found.id, fields, signal).catch((error) =>
        error instanceof ApiError && error.code === 'EXPIRED' ? undefined : Promise.reject(error),
      );
    }
    const group = await inAnswer<T & { id: string }>(view, `id ${fields}`, signal);
    return group.id === found.id ? group : undefined;
  }
  const end = { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };
  const [members, links] = await Promise.all([
    readPages(
      found.members,
      async (after) => (await more<{ page: Page<Member> }>(memberPage(after)))?.page ?? end,
      ({ length }) => length >= MOST_READ,
    ),
    readPages(
      found.links,
      async (after) => (await more<{ links: Page<Link> }>(linkPage(after)))?.links ?? end,
      ({ length }) => {
        onLinks?.(length);
        return length >= MOST_READ;
      },
    ),
  ]);
  return { members, links };
}

export async function measure(id: string, name: 'diameter' | 'homophily', signal: AbortSignal) {
  return (await inCommunity<{ value: number | null }>(id, `value: ${name}`, signal)).value;
}

export async function explain(view: View, key: string, signal: AbortSignal) {
  type Result = { explain: { verdict: string; message: string } };
  return (await inAnswer<Result>(view, `${field('explain', { key })} { verdict message }`, signal)).explain;
}

export async function countMembers(view: View, signal: AbortSignal): Promise<number> {
  return (await inAnswer<{ vertexCount: number }>(view, 'vertexCount', signal)).vertexCount;
}

export function listMembers(view: View): Promise<{ id: string; vertexKeys: string[] }> {
  return inAnswer(view, 'id vertexKeys');
}

export function exportText(view: View, format: ExportFormat): Promise<{ id: string; text: string }> {
  return inAnswer(view, `id text: export(format: ${format})`);
}

export async function querySkyline(view: View, signal: AbortSignal): Promise<Firmness[]> {
  const { query, layers } = view;
  const fields = `${field('skyline', { query, layers })} { k lambda }`;
  return (await inScope<{ skyline: Firmness[] }>(view, fields, signal)).skyline;
}

/** They may be a minute old, which spares a busy database a decomposition. */
export async function topCommunities(view: View, first: number, signal: AbortSignal): Promise<Page<TopCommunity>> {
  const { k: minK, lambda: minLambda, size: maxSize, layers } = view;
  const list = field('topCommunities', { minK, minLambda, maxSize, layers, first, maxAgeSeconds: 60 });
  const nodes = 'id k lambda score vertexCount layers { name edgeCount } vertices(first: 6) { nodes { key name } }';
  return (await inScope<{ top: Page<TopCommunity> }>(view, `top: ${list} { nodes { ${nodes} } ${PAGE_INFO} }`, signal))
    .top;
}
