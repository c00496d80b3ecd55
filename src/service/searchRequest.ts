// A search as a client gives it, and the question that it becomes once it is checked.
import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import { checkFirmness, checkQuery } from '../search/arguments.js';
import type { Candidates, Similarity } from '../search/attributed.js';
import type { Distance } from '../search/ball.js';
import type { View } from '../store/view.js';
import type { SettledSearch } from './answerId.js';
import { enforce, type Limits } from './limits.js';
import type { Asked } from './tasks.js';

export type Algorithm = 'AUTO' | 'GLOBAL' | 'LOCAL' | 'INDEXED_GLOBAL' | 'INDEXED_LOCAL';

/** Null stands for the default. */
export interface SearchRequest {
  readonly kind: SettledSearch['kind'];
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
  readonly maxAgeSeconds?: number | null;
}

export type SearchQuestion = 'closest' | 'maximal' | 'attributed' | 'component';

export function checkKeys(limits: Limits, given: readonly string[]): string[] {
  const query = checkQuery(given);
  enforce(limits, 'maxQueryVertices', query.length, `This query has ${query.length} vertices`);
  return query;
}

export function checkRequest(
  limits: Limits,
  view: View,
  request: SearchRequest,
): { search: Omit<SettledSearch, 'k' | 'lambda'>; asked: Asked<SearchQuestion> } {
  const { kind, k = null, lambda = null } = request;
  checkFirmness(k, lambda);
  const [query, layers, distance] = [
    checkKeys(limits, request.query),
    sorted(request.layers),
    request.distance ?? 'MULTILAYER',
  ];
  const search = { kind, query, layers, distance };
  if (kind === 'CLOSEST') {
    const approach = request.algorithm?.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL';
    return { search, asked: { question: 'closest', layers, args: { query, k, lambda, distance, approach } } };
  }
  if (kind === 'ATTRIBUTED') {
    const [p, similarity, attributes] = [
      request.p ?? 1,
      request.similarity ?? 'COSINE',
      checkAttributes(view, sorted(request.attributes)),
    ];
    const args = { query, k, lambda, p, similarity, attributes, within: request.within ?? 'AUTO' };
    return {
      search: { ...search, p: String(p), similarity, attributes },
      asked: { question: 'attributed', layers, args },
    };
  }
  if (k === null || lambda === null) throw badInput('This search needs both `k` and `lambda`.');
  if (kind === 'MAXIMAL')
    return { search, asked: { question: 'maximal', layers, args: { query, k, lambda, distance } } };
  return { search, asked: { question: 'component', layers, args: { key: query[0], k, lambda } } };
}

export function sorted(names: readonly string[] | null | undefined): string[] | null {
  return names ? [...new Set(names)].sort() : null;
}

export function checkMaxAge(seconds: number | null | undefined): number {
  if (seconds != null && seconds < 0) throw badInput(`\`maxAgeSeconds\` cannot be negative, but is ${seconds}.`);
  return seconds ?? 0;
}

function checkAttributes(
  { definition: { name, attributeProperties: known, origin } }: View,
  wanted: string[] | null,
): string[] | null {
  if (known.length === 0) {
    const how =
      origin === 'LINKED'
        ? 'Link it with `attributeProperties`.'
        : 'Give it some with verticesSet, or import it with --attributes.';
    throw badInput(`The graph ${quote(name)} has no attributes. ${how}`);
  }
  if (wanted?.length === 0) throw badInput('`attributes` is empty. Name at least one, or leave it out to use all.');
  const unknown = wanted?.find((attribute) => !known.includes(attribute));
  if (unknown !== undefined) throw badInput(`There is no attribute ${quote(unknown)}.${didYouMean(unknown, known)}`);
  return wanted;
}
