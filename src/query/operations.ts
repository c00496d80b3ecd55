// Everything that is computed from a graph, for the library and the service alike. A new operation is an entry here, a
// field in schema/, a line in resolvers/ and a method in library/.
import { hasCode } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { type ExportFormat, writeGraph } from '../formats/writeGraph.js';
import { checkKeyLength } from '../search/arguments.js';
import { homophily, type Similarity } from '../search/attributed.js';
import { explain } from '../search/explain.js';
import { firmTrusses } from '../search/firmTrusses.js';
import { diameter, modularity } from '../search/measures.js';
import { alternatives, querySkyline } from '../search/querySkyline.js';
import type { Answer } from './answer.js';
import { checkRanking, rankVertices } from './firmest.js';
import { attributeReader, type InLayers, type Operation, operation, sorted } from './operation.js';
import {
  checkFixed,
  checkQueryIn,
  checkSearch,
  type Found,
  type NotFound,
  runSearch,
  type SearchArgs,
  type SearchOutcome,
} from './search.js';

/** This bounds the memory of a batch. */
const SIDE_BY_SIDE = 50;

const entries = {
  search: operation({ check: checkSearch, run: runSearch, readsAttributes: ({ kind }) => kind === 'ATTRIBUTED' }),

  /** Checked searches on the same layers, side by side, so that they share their reads. One with a bad key gives null. */
  searches: operation({
    check: (searches: readonly SearchArgs[]) => ({ searches, layers: searches[0].layers }),
    async run(context, { searches }) {
      const outcomes: (SearchOutcome | null)[] = [];
      while (outcomes.length < searches.length) {
        const some = searches.slice(outcomes.length, outcomes.length + SIDE_BY_SIDE);
        for (const settled of await Promise.allSettled(some.map((search) => runSearch(context, search)))) {
          if (settled.status === 'rejected' && !hasCode(settled.reason, 'BAD_USER_INPUT')) throw settled.reason;
          outcomes.push(settled.status === 'fulfilled' ? settled.value : null);
        }
      }
      return outcomes;
    },
  }),

  firmTrusses: operation({
    check: (request: Firmness & Partial<InLayers> & { skip: number; count: number }) => ({
      ...checkFixed(request),
      page: { skip: request.skip, count: request.count },
      layers: sorted(request.layers),
    }),
    async run({ source, watch }, { k, lambda, layers, page }) {
      const { communities, totalCount } = await firmTrusses(source, { k, lambda }, page, watch);
      const found = communities.map((community): Found => {
        const query = [community.keys.reduce((a, b) => (compareKeys(b, a) < 0 ? b : a))];
        return { community, search: { kind: 'COMPONENT', query, k, lambda, layers, distance: 'MULTILAYER' } };
      });
      return { found, totalCount };
    },
  }),

  skyline: operation({
    check: checkQueryIn,
    run: ({ source, watch }, { query }) => querySkyline(source, query, watch),
  }),

  alternatives: operation({
    check: ({ query, k, lambda, layers }: NotFound) => ({ query, failed: { k, lambda }, layers }),
    run: ({ source, watch }, { query, failed }) => alternatives(source, query, failed, watch),
  }),

  firmest: operation({ check: checkRanking, run: rankVertices }),

  explain: operation({
    check({ answer, key }: { answer: Answer; key: string }) {
      checkKeyLength(key, 'key');
      return { ...about(answer), key };
    },
    run(context, { search, community, key }) {
      const explained = { ...search, p: Number(search.p ?? 1) };
      const readAttributes = attributeReader(context, search.attributes);
      return explain(context.source, explained, community, key, readAttributes, context.watch);
    },
    readsAttributes: ({ search }) => search.kind === 'ATTRIBUTED',
  }),

  diameter: operation({
    check: (answer: Answer) => ({ ...about(answer), layers: null }),
    run: async ({ watch }, { search, community }) => diameter(community, search.distance, watch),
  }),

  modularity: operation({
    check: about,
    run: ({ source, watch }, { community }) => modularity(source, community, watch),
  }),

  homophily: operation({
    check: checkHomophily,
    async run(context, { keys, p, similarity, attributes }) {
      if (context.attributeNames.length === 0) return null;
      const values = await attributeReader(context, attributes)(keys);
      return homophily(keys, values, p, similarity, context.watch, context.workLimit);
    },
  }),

  export: operation({
    check: ({ answer: { community, query }, format }: { answer: Answer; format: ExportFormat }) => ({
      ...{ community, query, format },
      layers: null,
    }),
    async run({ readVertexData, watch }, { community, query, format }) {
      watch.spend(1000 * community.graph.edgeCount);
      const vertexData = await readVertexData(community.keys);
      return [...writeGraph(format, { ...community, vertexData, query })].join('');
    },
  }),
};

function about({ search, community }: Answer): Found & InLayers {
  return { search, community, layers: search.layers };
}

/** What is left out is as in the answer's own search. */
export function checkHomophily(request: { answer: Answer; p?: number | null; similarity?: Similarity | null }) {
  const { keys, search } = request.answer;
  const similarity = request.similarity ?? search.similarity ?? 'COSINE';
  return { keys, p: request.p ?? Number(search.p ?? 1), similarity, attributes: search.attributes, layers: null };
}

/** For each operation of a table, what it takes and gives. */
export type Signatures<Entries> = {
  [Name in keyof Entries]: Entries[Name] extends Operation<infer Request, infer Args, infer Result, never>
    ? { request: Request; args: Args; result: Result }
    : never;
};

type Signature = Signatures<typeof entries>;
export type OperationName = keyof Signature;
export type RequestOf<Name extends OperationName> = Signature[Name]['request'];
export type ResultOf<Name extends OperationName> = Signature[Name]['result'];

export const operations: {
  [Name in OperationName]: Operation<RequestOf<Name>, Signature[Name]['args'], ResultOf<Name>>;
} = entries;
