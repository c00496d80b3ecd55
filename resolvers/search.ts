import { GraphQLError, GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { z } from 'zod';
import type { RequestOf } from '../src/query/operations.js';
import type { SearchRequest } from '../src/query/search.js';
import { describeNoCommunity } from '../src/search/explain.js';
import type { SearchResult } from '../src/service/searches.js';
import type { Resolvers } from './generated.js';
import type { GraphScope } from './graphScope.js';
import { connection, type PageArguments, pageOf } from './paging.js';
import type { CommunityConnection, Search } from './parents.js';

export const search: Resolvers = {
  Exponent: new GraphQLScalarType({
    name: 'Exponent',
    parseValue: parseExponent,
    parseLiteral: (node) => parseExponent(valueFromASTUntyped(node)),
    serialize: (p) => (Number.isFinite(p) ? p : String(p)),
  }),

  Graph: {
    community: (graph, args) => run(graph, { kind: 'CLOSEST', ...args }),
    attributedCommunity: (graph, args) => run(graph, { ...args, kind: 'ATTRIBUTED' }),
    maximalFirmTruss: (graph, args) => run(graph, { ...args, kind: 'MAXIMAL' }),
    communities(scope, args, { service }) {
      const graph = scope.accepting(args);
      const requests = args.searches.map((request): SearchRequest => ({ ...request, kind: 'CLOSEST' }));
      return service.searches
        .batch(graph.version, requests, graph.policy)
        .map(async (result) => searchOf(graph, await result));
    },
    skyline: (graph, args) =>
      graph.accepting(args).run('skyline', args, { passive: false, identity: JSON.stringify(['skyline', args]) }),
    firmTrusses: (graph, args) => listCommunities(graph, 'firmTrusses', args),
  },

  Search: {
    community: ({ graph, answer }) => answer && { graph, answer },
    reason: ({ graph, reason }) => reason && { graph, reason },
  },

  NoCommunity: {
    code: ({ reason }) => reason.code,
    message: ({ reason }) => describeNoCommunity(reason),
    alternatives: ({ graph, reason }) => graph.run('alternatives', reason),
  },
};

type List = 'firmTrusses' | 'topCommunities';

/** A page of one of the lists of a whole graph's communities. */
export async function listCommunities<Name extends List>(
  scope: GraphScope,
  name: Name,
  args: Omit<RequestOf<Name>, 'skip' | 'count'> & PageArguments & { maxAgeSeconds?: number | null },
): Promise<CommunityConnection> {
  const { executor, searches } = scope.context.service;
  const graph = scope.accepting(args);
  const page = pageOf(scope.context, args, 20, z.int().nonnegative());
  const skip = page.after === null ? 0 : page.after + 1;
  const request = { ...args, skip, count: page.count + 1 } as RequestOf<List>;
  const execution = await executor.run<List>(graph.version, name, request, graph.policy);
  const later = graph.at(execution.version);
  return connection(
    page,
    execution.result.found.map((found) => ({
      graph: later,
      answer: searches.keep(found, execution),
      score: found.score,
    })),
    (_, i) => skip + i,
    () => execution.result.totalCount,
  );
}

async function run(scope: GraphScope, request: SearchRequest & { maxAgeSeconds?: number | null }): Promise<Search> {
  const graph = scope.accepting(request);
  return searchOf(graph, await graph.context.service.searches.search(graph.version, request, graph.policy));
}

function searchOf(graph: GraphScope, result: SearchResult): Search {
  return { graph: graph.at(result.version), ...result };
}

function parseExponent(value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (value === 'Infinity' || value === '-Infinity') return Number(value);
  throw new GraphQLError(`An Exponent is a number, "Infinity" or "-Infinity", but not ${JSON.stringify(value)}.`, {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}
