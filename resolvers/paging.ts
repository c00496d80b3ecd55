import type { z } from 'zod';
import { badInput } from '../src/core/error.js';
import { enforce } from '../src/service/limits.js';
import type { Context } from './context.js';

/** GraphQL's default resolver calls those fields that are functions, so they cost nothing unless asked for. */
export interface Connection<Node> {
  readonly nodes: readonly Node[];
  edges(): { cursor: string; node: Node }[];
  totalCount(): number | Promise<number>;
  pageInfo(): { hasNextPage: boolean; hasPreviousPage: boolean; startCursor: string | null; endCursor: string | null };
}

export interface PageArguments {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** A cursor holds its item's place in the order, so a page goes on rightly after an edit. */
export interface Page<Place> {
  readonly count: number;
  readonly after: Place | null;
}

export function pageSize({ service }: Context, first: number | null | undefined, byDefault: number): number {
  const count = first ?? byDefault;
  if (count < 0) throw badInput(`\`first\` cannot be negative, but is ${count}.`);
  enforce(service.limits, 'maxPageSize', count, `\`first\` is ${count}`);
  return count;
}

export function pageOf<Place>(
  context: Context,
  { first, after }: PageArguments,
  byDefault: number,
  place: z.ZodType<Place>,
): Page<Place> {
  const count = pageSize(context, first, byDefault);
  if (after == null) return { count, after: null };
  try {
    return { count, after: place.parse(JSON.parse(Buffer.from(after, 'base64url').toString())) };
  } catch {
    throw badInput('`after` is not a cursor of this list. Take it from `pageInfo.endCursor`.');
  }
}

/** `found` is the page and, if there is one, the item after it. */
export function connection<Node, Place>(
  page: Page<Place>,
  found: readonly Node[],
  placeOf: (node: Node, index: number) => Place,
  totalCount: Connection<Node>['totalCount'],
): Connection<Node> {
  const nodes = found.slice(0, page.count);
  const cursor = (i: number) => Buffer.from(JSON.stringify(placeOf(nodes[i], i))).toString('base64url');
  return {
    nodes,
    totalCount,
    edges: () => nodes.map((node, i) => ({ node, cursor: cursor(i) })),
    pageInfo: () => ({
      hasNextPage: found.length > page.count,
      hasPreviousPage: page.after !== null,
      startCursor: nodes.length > 0 ? cursor(0) : null,
      endCursor: nodes.length > 0 ? cursor(nodes.length - 1) : null,
    }),
  };
}

/** A page of a list that is in memory and sorted by place, where a place is one or more keys. */
export function sortedConnection<Node>(
  page: Page<string[]>,
  length: number,
  at: (index: number) => Node,
  placeOf: (node: Node) => string[],
): Connection<Node> {
  const { after } = page;
  let start = 0;
  for (let end = after ? length : 0; after && start < end; ) {
    const middle = (start + end) >>> 1;
    const place = placeOf(at(middle));
    const differs = place.findIndex((key, i) => key !== after[i]);
    if (differs >= 0 && place[differs] > after[differs]) end = middle;
    else start = middle + 1;
  }
  const found = Array.from({ length: Math.min(page.count + 1, length - start) }, (_, i) => at(start + i));
  return connection(page, found, placeOf, () => length);
}
