// Everything that is computed from a graph, for the library and the service alike. A new operation is an entry here, a
// field in schema/, a line in resolvers/ and a method in library/.
import { hasCode } from '../core/error.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { type ExportFormat, writeGraph } from '../formats/writeGraph.js';
import { checkKeyLength } from '../search/arguments.js';
import { homophily, type Similarity } from '../search/attributed.js';
import { explain } from '../search/explain.js';
import { firmTrusses } from '../search/firmTrusses.js';
import { diameter, modularity, ownSkyline, score } from '../search/measures.js';
import { alternatives, querySkyline } from '../search/querySkyline.js';
import { topCommunities } from '../search/topCommunities.js';
import { type Answer, inKeyOrder } from './answer.js';
import { checkRanking, rankVertices } from './firmest.js';
import { checkGroup, GroupAnswer, runGroup, withMembers } from './group.js';
import { asComponent, checkPage, checkTop, type PageRequest } from './lists.js';
import { attributeReader, type InLayers, type Operation, operation } from './operation.js';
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

  group: operation({ check: checkGroup, run: runGroup }),

  firmTrusses: operation({
    check: (request: Firmness & PageRequest) => ({ ...checkFixed(request), ...checkPage(request) }),
    async run({ source, monitor }, { k, lambda, layers, page }) {
      const { communities, totalCount } = await firmTrusses(source, { k, lambda }, page, monitor);
      return { found: communities.map((community) => asComponent(community, layers)), totalCount };
    },
  }),

  topCommunities: operation({
    check: checkTop,
    async run({ source, monitor }, { search, layers, page }) {
      const { ranked, totalCount } = await topCommunities(source, search, page, monitor);
      return {
        found: ranked.map(({ community, score }): Found => ({ ...asComponent(community, layers), score })),
        totalCount,
      };
    },
  }),

  skyline: operation({
    check: checkQueryIn,
    run: ({ source, monitor }, { query }) => querySkyline(source, query, monitor),
  }),

  alternatives: operation({
    check: ({ query, k, lambda, layers }: NotFound) => ({ query, failed: { k, lambda }, layers }),
    run: ({ source, monitor }, { query, failed }) => alternatives(source, query, failed, monitor),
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
      return explain(context.source, explained, community, key, readAttributes, context.monitor);
    },
    readsAttributes: ({ search }) => search.kind === 'ATTRIBUTED',
  }),

  diameter: operation({
    check: (answer: Answer) => ({ ...about(answer), layers: null }),
    run: async ({ monitor }, { search, community }) => diameter(community, search.distance, monitor),
  }),

  modularity: operation({
    check: about,
    run: ({ source, monitor }, { community }) => modularity(source, community, monitor),
  }),

  ownSkyline: operation({
    check: (answer: Answer) => ({ ...about(answer), layers: null }),
    run: async ({ monitor }, { community }) => ownSkyline(community, monitor),
  }),

  score: operation({ check: about, run: ({ source, monitor }, { community }) => score(source, community, monitor) }),

  homophily: operation({
    check: checkHomophily,
    async run(context, { keys, p, similarity, attributes }) {
      if (context.attributeNames.length === 0) return null;
      const values = await attributeReader(context, attributes)(keys);
      return homophily(keys, values, p, similarity, context.monitor, context.workLimit);
    },
  }),

  export: operation({
    check: ({ answer, format }: { answer: Answer | GroupAnswer; format: ExportFormat }) => ({
      ...{ subgraph: answer.subgraph, query: answer.query, format },
      members: answer instanceof GroupAnswer ? answer.members : null,
      layers: null,
    }),
    async run({ readVertexData, monitor }, { subgraph, query, members, format }) {
      monitor.spend(1000 * subgraph.graph.edgeCount);
      const ordered = inKeyOrder(subgraph);
      const exported = { ...ordered, vertexData: await readVertexData(ordered.keys), query };
      return [...writeGraph(format, members ? withMembers(exported, members) : exported)].join('');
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
