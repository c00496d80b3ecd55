import { z } from 'zod';
import type { SubgraphAnswer } from '../src/query/answer.js';
import { compare, density } from '../src/search/measures.js';
import { checkMaxAge } from '../src/service/limits.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { type PageArguments, pageOf, sortedConnection } from './paging.js';
import { KeyPlace } from './vertices.js';

const LinkPlace = z.array(z.string()).length(2);

export const community: Resolvers = {
  Query: {
    async community(_, args, context) {
      const maxAgeSeconds = checkMaxAge(args.maxAgeSeconds);
      const { version, answer } = await context.service.searches.byId(args.id, {
        maxAgeSeconds,
        signal: context.signal,
      });
      return { answer, graph: new GraphScope(context, version, { index: maxAgeSeconds }) };
    },
  },

  Community: {
    id: ({ graph, answer }) => graph.idOf(answer),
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
    links: linksOf,
    async diameter({ graph, answer }) {
      answer.diameter ??= await graph.run('diameter', answer);
      return answer.diameter;
    },
    density: ({ answer }, { beta }) => density(answer.community, beta ?? 1),
    compare: ({ answer }, { keys }) => compare(answer.keys, keys),
    modularity: ({ graph, answer }) => graph.run('modularity', answer),
    skyline: ({ graph, answer }) => graph.run('ownSkyline', answer),
    score: ({ graph, answer, score }) => score ?? graph.run('score', answer),
    homophily: ({ graph, answer }, args) => graph.run('homophily', { ...args, answer }),
    explain: ({ graph, answer }, { key }) => graph.run('explain', { answer, key }),
    export: ({ graph, answer }, { format }, { embed }) => graph.run('encodedExport', { answer, format }).then(embed),
  },
};

/** A page of the links of a community or a group. */
export function linksOf({ graph, answer }: { graph: GraphScope; answer: SubgraphAnswer }, args: PageArguments) {
  return sortedConnection(
    pageOf(graph.context, args, 100, LinkPlace),
    answer.subgraph.graph.linkCount,
    (i) => ({ ...answer.link(i), graph }),
    ({ from, to }) => [from, to],
  );
}
