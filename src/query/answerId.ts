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

export const Search = z.union([OfCommunity, OfGroup]);

const Condition = z.strictObject({
  on: z.string().optional(),
  property: z.string(),
  equals: z.unknown().optional(),
  notEquals: z.unknown().optional(),
  in: z.array(z.unknown()).optional(),
  atLeast: z.unknown().optional(),
  atMost: z.unknown().optional(),
  withinDays: z.int().optional(),
  dateFormat: z.string().optional(),
});

/** Only their form. What they ask for is checked whenever they are taken, as anyone can write an id. */
export const Slices = z.array(
  z.strictObject({
    where: z.array(Condition).optional(),
    merge: z.array(z.strictObject({ name: z.string(), layers: names })).optional(),
  }),
);

const Id = z.tuple([z.literal(1), z.string(), Search, z.string(), Slices.optional()]);

export interface AnswerId {
  readonly graph: string;
  readonly slices: z.infer<typeof Slices>;
  readonly search: SettledSearch | GroupSearch;
  readonly digest: string;
}

export function answerId(graph: string, { search, digest }: Answer | GroupAnswer, slices?: readonly object[]): string {
  const parts = [1, graph, Search.parse(search), digest, ...(slices ? [slices] : [])];
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

export function parseAnswerId(id: string): AnswerId {
  try {
    const [, graph, search, digest, slices = []] = Id.parse(JSON.parse(Buffer.from(id, 'base64url').toString()));
    return { graph, slices, search, digest };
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
