import { GraphQLError, GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { z } from 'zod';
import { describeNoCommunity } from '../src/search/explain.js';
import type { Found } from '../src/service/searches.js';
import { checkMaxAge, type SearchRequest } from '../src/service/searchRequest.js';
import type { Resolvers } from './generated.js';
import type { GraphScope } from './graphScope.js';
import { connection, pageOf } from './paging.js';
import type { Search } from './parents.js';

export const search: Resolvers = {
  Exponent: new GraphQLScalarType({
    name: 'Exponent',
    parseValue: parseExponent,
    parseLiteral: (node) => parseExponent(valueFromASTUntyped(node)),
    serialize: (p) => (Number.isFinite(p) ? p : String(p)),
  }),

  Graph: {
    community: (graph, args) => run(graph, { ...args, kind: 'CLOSEST' }),
    attributedCommunity: (graph, args) => run(graph, { ...args, kind: 'ATTRIBUTED' }),
    maximalFirmTruss: (graph, args) => run(graph, { ...args, kind: 'MAXIMAL' }),
    communities(graph, { searches, maxAgeSeconds }, { service, signal }) {
      const requests = searches.map((request): SearchRequest => ({ ...request, kind: 'CLOSEST' }));
      return service.searches
        .batch(graph.view, requests, maxAgeSeconds, signal)
        .map(async (found) => searchOf(graph, await found));
    },
    skyline: ({ view }, { query, layers, maxAgeSeconds }, { service, signal }) =>
      service.searches.skyline(view, query, layers, { maxAgeSeconds: checkMaxAge(maxAgeSeconds), signal }),
    async firmTrusses(scope, args, context) {
      const page = pageOf(context, args, 20, z.int().nonnegative());
      const skip = page.after === null ? 0 : page.after + 1;
      const found = await context.service.searches.firmTrusses(
        scope.view,
        args,
        { skip, count: page.count + 1 },
        context.signal,
      );
      const graph = scope.at(found.view);
      return connection(
        page,
        found.answers.map((answer) => ({ graph, answer, maxAgeSeconds: 0 })),
        (_, i) => skip + i,
        () => found.totalCount,
      );
    },
  },

  Search: {
    community: ({ graph, answer, maxAgeSeconds }) => answer && { graph, answer, maxAgeSeconds },
    reason: ({ graph, reason, maxAgeSeconds }) => reason && { graph, reason, maxAgeSeconds },
  },

  NoCommunity: {
    code: ({ reason }) => reason.code,
    message: ({ reason }) => describeNoCommunity(reason),
    alternatives: ({ graph, reason: { query, k, lambda, layers }, maxAgeSeconds }) =>
      graph.ask('alternatives', { query, k, lambda }, { layers, maxAgeSeconds }),
  },
};

async function run(graph: GraphScope, request: SearchRequest): Promise<Search> {
  const { service, signal } = graph.context;
  return searchOf(graph, await service.searches.search(graph.view, request, signal));
}

function searchOf(graph: GraphScope, found: Found): Search {
  return { ...found, graph: graph.at(found.view) };
}

function parseExponent(value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (value === 'Infinity' || value === '-Infinity') return Number(value);
  throw new GraphQLError(`An Exponent is a number, "Infinity" or "-Infinity", but not ${JSON.stringify(value)}.`, {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}
