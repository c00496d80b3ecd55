// The lists of a whole graph's communities.
import { compareKeys } from '../core/names.js';
import { checkAtLeast } from '../search/arguments.js';
import type { Community } from '../search/community.js';
import { type InLayers, sorted } from './operation.js';
import type { Found } from './search.js';

export interface PageRequest extends Partial<InLayers> {
  readonly skip: number;
  readonly count: number;
}

/** Null stands for the default. */
export interface TopRequest extends PageRequest {
  readonly minK?: number | null;
  readonly minLambda?: number | null;
  readonly maxSize?: number | null;
}

export function checkPage({ skip, count, layers }: PageRequest) {
  return { page: { skip, count }, layers: sorted(layers) };
}

export function checkTop(request: TopRequest) {
  checkAtLeast('minK', request.minK, 2);
  checkAtLeast('minLambda', request.minLambda, 1);
  checkAtLeast('maxSize', request.maxSize, 2);
  const search = { minK: request.minK ?? 3, minLambda: request.minLambda ?? 1, maxSize: request.maxSize ?? 100 };
  return { search, ...checkPage(request) };
}

/** A community of a list, with the search that gives it again. */
export function asComponent(community: Community, layers: InLayers['layers']): Found {
  const { k, lambda, keys } = community;
  const query = [keys.reduce((a, b) => (compareKeys(b, a) < 0 ? b : a))];
  return { community, search: { kind: 'COMPONENT', query, k, lambda, layers, distance: 'MULTILAYER' } };
}
