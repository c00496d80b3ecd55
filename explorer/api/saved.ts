import { codeOf, mutate } from './client.js';
import { inGraph } from './graphs.js';
import { PAGE_INFO, type Page, readPages } from './paging.js';
import { field } from './slices.js';

/** What release 0.1.0 saved has no time, kind or search. */
export interface Saved {
  name: string;
  savedAt: string | null;
  vertexCount: number | null;
  kind: 'GROUP' | 'CLOSEST' | 'ATTRIBUTED' | 'MAXIMAL' | 'COMPONENT' | null;
  query: string[];
  k: number | null;
  lambda: number | null;
  layers: string[] | null;
  slices: unknown;
  search: unknown;
}

const USER_ERRORS = 'userErrors { code message }';

/** Every one, the latest first, each with the cursor that comes before it. */
async function readSaved<T>(graph: string, fields: string, signal?: AbortSignal) {
  type Listed = { edges: { cursor: string; node: T }[]; pageInfo: Page<T>['pageInfo'] };
  async function page(after: string | null) {
    const list = `saved: ${field('savedCommunities', { after })} { edges { cursor node { ${fields} } } ${PAGE_INFO} }`;
    const { edges, pageInfo } = (await inGraph<{ saved: Listed }>(graph, list, signal)).saved;
    return { nodes: edges.map(({ node }, i) => ({ node, after: edges[i - 1]?.cursor ?? after })), pageInfo };
  }
  return readPages(await page(null), page);
}

/** Fields that are too costly to ask of the whole list. Null where none has that name. */
async function inSaved<T>(graph: string, name: string, fields: string, signal?: AbortSignal): Promise<T | null> {
  const listed = (await readSaved<{ name: string }>(graph, 'name', signal)).find(({ node }) => node.name === name);
  if (!listed) return null;
  const one = `saved: ${field('savedCommunities', { first: 1, after: listed.after })} { nodes { name ${fields} } }`;
  const [node] = (await inGraph<{ saved: Page<T & { name: string }> }>(graph, one, signal)).saved.nodes;
  // Someone may have saved or deleted one in between.
  return node?.name === name ? node : inSaved(graph, name, fields, signal);
}

export async function listSaved(graph: string, signal: AbortSignal): Promise<Saved[]> {
  const fields = 'name savedAt vertexCount kind query k lambda layers slices search';
  return (await readSaved<Saved>(graph, fields, signal)).map(({ node }) => node);
}

/** Its members as they were saved. */
export async function savedMembers(graph: string, name: string, signal: AbortSignal): Promise<string[] | null> {
  return (await inSaved<{ vertexKeys: string[] | null }>(graph, name, 'vertexKeys', signal))?.vertexKeys ?? null;
}

/** For one that was saved from a list, and so has no query: a member to search from, who is still in it if any is. */
export async function savedQuery(graph: string, name: string): Promise<string[]> {
  type Keys = { vertexKeys: string[] | null };
  const saved = await inSaved<Keys & { community: Keys | null }>(graph, name, 'vertexKeys community { vertexKeys }');
  const [then, now] = [saved?.vertexKeys ?? [], new Set(saved?.community?.vertexKeys)];
  return [...then.filter((key) => now.has(key)), ...then].slice(0, 1);
}

/** False where the id has expired. One from the last minute may still do. */
export function saveCommunity(id: string, name: string): Promise<boolean> {
  const query = `mutation ($id: ID!, $name: String!) {
    communitySave(id: $id, name: $name, maxAgeSeconds: 60) { ${USER_ERRORS} }
  }`;
  return mutate(query, { id, name }).then(
    () => true,
    (error) => (codeOf(error) === 'NOT_FOUND' ? false : Promise.reject(error)),
  );
}

export async function unsaveCommunity(graph: string, name: string): Promise<void> {
  const query = `mutation ($graph: String!, $name: String!) { communityUnsave(graph: $graph, name: $name) { ${USER_ERRORS} } }`;
  await mutate(query, { graph, name });
}
