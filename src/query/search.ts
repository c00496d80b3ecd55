// The searches that give one community, or the reason why there is none.
import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { checkFirmness, checkQuery } from '../search/arguments.js';
import { attributedCommunity, type Candidates, type Similarity } from '../search/attributed.js';
import type { Distance } from '../search/ball.js';
import { findCommunity } from '../search/choose.js';
import { type Approach, maximalCommunity } from '../search/closest.js';
import type { Community, NoCommunity, Outcome } from '../search/community.js';
import { firmTrussAround } from '../search/firmTrusses.js';
import { attributeReader, type GraphFacts, type InLayers, type OperationContext, sorted } from './operation.js';

export type Algorithm = 'AUTO' | 'GLOBAL' | 'LOCAL' | 'INDEXED_GLOBAL' | 'INDEXED_LOCAL';
/** A COMPONENT is one of `firmTrusses` or `topCommunities`. */
export type SearchKind = 'CLOSEST' | 'MAXIMAL' | 'ATTRIBUTED' | 'COMPONENT';

/** Null stands for the default. */
export interface SearchRequest {
  readonly kind: SearchKind;
  readonly query: readonly string[];
  readonly k?: number | null;
  readonly lambda?: number | null;
  readonly layers?: readonly string[] | null;
  readonly distance?: Distance | null;
  readonly algorithm?: Algorithm | null;
  readonly p?: number | null;
  readonly similarity?: Similarity | null;
  readonly attributes?: readonly string[] | null;
  readonly within?: Candidates | null;
  /** Of a settled search that is run again. */
  readonly unpeeled?: true;
}

interface Common extends InLayers {
  /** For a COMPONENT, its least key. */
  readonly query: readonly string[];
  readonly distance: Distance;
}

type Open = { readonly k: number | null; readonly lambda: number | null };
type Likeness = { readonly similarity: Similarity; readonly attributes: readonly string[] | null };

export type SearchArgs = Common &
  (
    | ({ readonly kind: 'CLOSEST'; readonly approach: Approach } & Open)
    | ({ readonly kind: 'ATTRIBUTED'; readonly p: number; readonly within: Candidates } & Open & Likeness)
    | ({ readonly kind: 'MAXIMAL' | 'COMPONENT' } & Firmness)
  );

/** A search with nothing left to choose. */
export interface SettledSearch extends Common, Firmness, Partial<Likeness> {
  readonly kind: SearchKind;
  /** As text, since JSON has no infinity. */
  readonly p?: string;
  readonly within?: 'MAXIMAL' | 'CLOSEST';
  /** Set where AUTO kept every candidate, which CLOSEST might not. */
  readonly unpeeled?: true;
}

/** A community, with the search that gives it again. */
export interface Found {
  readonly search: SettledSearch;
  readonly community: Community;
  /** Where it was ranked by this. */
  readonly score?: number;
}

export type NotFound = NoCommunity & Pick<Common, 'query' | 'layers'>;
export type SearchOutcome = { found: Found; reason?: undefined } | { found?: undefined; reason: NotFound };

/** By default an index is used where there is a fresh one. */
export type IndexUse = 'REQUIRED' | 'UNUSED' | undefined;

export function indexUseOf(algorithm: Algorithm): IndexUse {
  return algorithm === 'AUTO' ? undefined : algorithm.startsWith('INDEXED') ? 'REQUIRED' : 'UNUSED';
}

/** The request that gives a settled search's answer again. */
export function requestOf(search: SettledSearch): SearchRequest {
  return { ...search, p: search.p === undefined ? null : Number(search.p) };
}

export function checkSearch(request: SearchRequest, graph: GraphFacts): SearchArgs {
  const { kind, k = null, lambda = null } = request;
  checkFirmness(k, lambda);
  const common = { ...checkQueryIn(request, graph), distance: request.distance ?? 'MULTILAYER' };
  if (kind === 'CLOSEST')
    return { kind, ...common, k, lambda, approach: request.algorithm?.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL' };
  if (kind !== 'ATTRIBUTED') return { kind, ...common, ...checkFixed(request) };
  const likeness = { similarity: request.similarity ?? 'COSINE', attributes: checkAttributes(request, graph) };
  const within = request.unpeeled ? 'AUTO' : (request.within ?? 'AUTO');
  return { kind, ...common, k, lambda, p: request.p ?? 1, within, ...likeness };
}

export async function runSearch(context: OperationContext, args: SearchArgs): Promise<SearchOutcome> {
  const { kind, query, layers, distance } = args;
  const { community, reason, within, unpeeled } = await outcomeOf(context, args);
  if (reason) return { reason: { ...reason, query, layers } };
  const { k, lambda } = community;
  const search = { kind, query, k, lambda, layers, distance };
  if (args.kind !== 'ATTRIBUTED') return { found: { search, community } };
  const { p, similarity, attributes } = args;
  return { found: { search: { ...search, p: String(p), similarity, attributes, within, unpeeled }, community } };
}

function outcomeOf(
  context: OperationContext,
  args: SearchArgs,
): Promise<Outcome & Pick<SettledSearch, 'within' | 'unpeeled'>> {
  const { source, monitor, workLimit } = context;
  switch (args.kind) {
    case 'CLOSEST':
      return findCommunity(source, args, args.approach, monitor);
    case 'ATTRIBUTED':
      return attributedCommunity(source, { ...args, workLimit }, attributeReader(context, args.attributes), monitor);
    case 'MAXIMAL':
      return maximalCommunity(source, args, monitor);
    case 'COMPONENT':
      return firmTrussAround(source, args, args.query[0], monitor);
  }
}

export function checkQueryIn(request: Pick<SearchRequest, 'query' | 'layers'>, graph: GraphFacts) {
  const query = checkQuery(request.query);
  graph.checkQuerySize?.(query.length);
  return { query, layers: sorted(request.layers) };
}

export function checkFixed({ k, lambda }: Pick<SearchRequest, 'k' | 'lambda'>): Firmness {
  checkFirmness(k, lambda);
  if (k == null || lambda == null) throw badInput('This search needs both `k` and `lambda`.');
  return { k, lambda };
}

function checkAttributes({ attributes }: SearchRequest, { attributeNames, noAttributes }: GraphFacts): string[] | null {
  if (attributeNames.length === 0) throw badInput(noAttributes);
  if (attributes?.length === 0) throw badInput('`attributes` is empty. Name at least one, or leave it out to use all.');
  const unknown = attributes?.find((name) => !attributeNames.includes(name));
  if (unknown === undefined) return sorted(attributes);
  throw badInput(`There is no attribute ${quote(unknown)}.${didYouMean(unknown, attributeNames)}`);
}
