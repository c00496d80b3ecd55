import { z } from 'zod';
import { compare, density } from '../src/search/measures.js';
import type { ArgumentsOf, Question } from '../src/service/questions.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { pageOf, sortedConnection } from './paging.js';
import type { Community } from './parents.js';
import { payload } from './userErrors.js';
import { KeyPlace } from './vertices.js';

const LinkPlace = z.array(z.string()).length(2);

export const community: Resolvers = {
  Query: {
    async community(_, { id }, context) {
      const { view, ...found } = await context.service.searches.byId(id, context.signal);
      return { ...found, graph: new GraphScope(context, view) };
    },
  },

  Mutation: {
    communitySave: (_, { id, name }, { service, signal }) =>
      payload(async () => {
        const { view, answer } = await service.searches.byId(id, signal);
        return { cypher: await service.changes.save(view, answer, name) };
      }, {}),
    communityUnsave: (_, { graph, name }, { service }) =>
      payload(async () => {
        await service.changes.unsave(graph, name);
        return {};
      }, {}),
  },

  Community: {
    id: ({ answer }) => answer.id,
    k: ({ answer }) => answer.community.k,
    lambda: ({ answer }) => answer.community.lambda,
    vertexCount: ({ answer }) => answer.community.graph.vertexCount,
    linkCount: ({ answer }) => answer.community.graph.linkCount,
    edgeCount: ({ answer }) => answer.community.graph.edgeCount,
    vertexKeys: ({ answer }) => answer.keys,
    layers: ({ answer }) => answer.layers,
    queryDistance: ({ answer }) => answer.community.queryDistance,
    vertices: ({ graph, answer: { keys } }, args, context) =>
      sortedConnection(
        pageOf(context, args, 100, KeyPlace),
        keys.length,
        (i) => ({ graph, key: keys[i] }),
        ({ key }) => [key],
      ),
    links: ({ graph, answer }, args, context) =>
      sortedConnection(
        pageOf(context, args, 100, LinkPlace),
        answer.community.graph.linkCount,
        (i) => ({ ...answer.link(i), graph }),
        ({ from, to }) => [from, to],
      ),
    async diameter({ graph, answer, maxAgeSeconds }) {
      const args = { community: answer.community, distance: answer.search.distance };
      answer.diameter ??= await graph.ask('diameter', args, { layers: null, maxAgeSeconds });
      return answer.diameter;
    },
    density: ({ answer }, { beta }) => density(answer.community, beta ?? 1),
    compare: ({ answer }, { keys }) => compare(answer.keys, keys),
    modularity: (parent) => ask(parent, 'modularity', { community: parent.answer.community }),
    homophily(parent, { p, similarity }) {
      const { keys, search } = parent.answer;
      return ask(parent, 'homophily', {
        keys,
        p: p ?? Number(search.p ?? 1),
        similarity: similarity ?? search.similarity ?? 'COSINE',
        attributes: search.attributes ?? null,
      });
    },
    explain(parent, { key }) {
      const { community, search } = parent.answer;
      return ask(parent, 'explain', {
        ...search,
        p: Number(search.p ?? 1),
        attributes: search.attributes ?? null,
        community,
        key,
      });
    },
    export(parent, { format }) {
      const { community, search } = parent.answer;
      return ask(parent, 'export', { community, format, query: search.kind === 'COMPONENT' ? [] : search.query });
    },
  },
};

function ask<Q extends Question>({ graph, answer, maxAgeSeconds }: Community, question: Q, args: ArgumentsOf<Q>) {
  return graph.ask(question, args, { layers: answer.search.layers, maxAgeSeconds });
}
