// An answer's id holds its search and a digest of what that gave, so any server can give the answer again, or tell
// that it has expired, with nothing stored.
import { z } from 'zod';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import type { Answer } from './answer.js';
import type { GroupAnswer, GroupSearch } from './group.js';
import type { SettledSearch } from './search.js';

const names = z.array(z.string());

/** Clients keep ids, so fields may be added to this but never changed. */
const OfCommunity: z.ZodType<SettledSearch> = z.object({
  kind: z.enum(['CLOSEST', 'MAXIMAL', 'ATTRIBUTED', 'COMPONENT']),
  query: names.min(1),
  k: z.int(),
  lambda: z.int(),
  layers: names.nullable(),
  distance: z.enum(['MULTILAYER', 'HOPS']),
  p: z.string().optional(),
  similarity: z.enum(['COSINE', 'JACCARD']).optional(),
  attributes: names.nullable().optional(),
  within: z.enum(['MAXIMAL', 'CLOSEST']).optional(),
  unpeeled: z.literal(true).optional(),
});

const OfGroup: z.ZodType<GroupSearch> = z.object({
  kind: z.literal('GROUP'),
  query: names.min(1),
  layers: names.nullable(),
});

const Search = z.union([OfCommunity, OfGroup]);
const Id = z.tuple([z.literal(1), z.string(), Search, z.string()]);

export function answerId(graph: string, { search, digest }: Answer | GroupAnswer): string {
  return Buffer.from(JSON.stringify([1, graph, Search.parse(search), digest])).toString('base64url');
}

export function parseAnswerId(id: string): { graph: string; search: SettledSearch | GroupSearch; digest: string } {
  try {
    const [, graph, search, digest] = Id.parse(JSON.parse(Buffer.from(id, 'base64url').toString()));
    return { graph, search, digest };
  } catch {
    throw badInput('This is not the `id` of a community. Take it from the `id` field of an answer.', ['id']);
  }
}

/** For an id whose search now gives something else, or whose graph is gone. */
export function expired(graph: string, { kind }: SettledSearch | GroupSearch): FirmTrussError {
  const answer = kind === 'GROUP' ? 'group' : 'community';
  const message = `The graph ${quote(graph)} has changed, and that search no longer gives this ${answer}. Search again.`;
  return new FirmTrussError('EXPIRED', message, ['id']);
}
