import { z } from 'zod';
import type { Resolvers } from './generated.js';
import { mayBeKey } from './graphScope.js';
import { connection, pageOf, pageSize, sortedConnection } from './paging.js';

const RankedKey = z.object({ key: z.string(), rank: z.int() });
export const KeyPlace = z.array(z.string()).length(1);

export const vertices: Resolvers = {
  Graph: {
    async vertex(scope, args) {
      const [graph, { key }] = [scope.accepting(args), args];
      return mayBeKey(key) && (await graph.details.load(key)) ? { graph, key } : null;
    },
    async vertices(scope, args, context) {
      const graph = scope.accepting(args);
      const page = pageOf(context, args, 50, RankedKey);
      const selection = {
        search: args.search ?? null,
        lambda: args.firmestAt ?? null,
        bestMatchFirst: args.bestMatchFirst ?? false,
      };
      const wanted = { ...page, count: page.count + 1 };
      const listed = await context.service.vertices.list(graph.version, selection, wanted, graph.policy);
      const found = listed.page.map(({ key }) => ({ graph, key }));
      return connection(page, found, (_, i) => listed.page[i], listed.totalCount);
    },
    async link(scope, args) {
      const graph = scope.accepting(args);
      const link = mayBeKey(args.from) && (await graph.links.load(args.from))?.to(args.to);
      return link ? { ...link, graph } : null;
    },
  },

  Vertex: {
    id: ({ graph, key }) => Buffer.from(`${graph.version.definition.id}:${key}`).toString('base64url'),
    name: async ({ graph, key }) => (await graph.details.load(key))?.name ?? null,
    labels: async ({ graph, key }) => (await graph.details.load(key))?.labels ?? null,
    properties: async ({ graph, key }) => (await graph.details.load(key))?.properties ?? null,
    skyline: async ({ graph, key }) =>
      (graph.hasIndex && (await graph.links.load(key))?.skyline) || graph.vertexSkylines.load(key),
    async links({ graph, key }, args, context) {
      const page = pageOf(context, args, 50, KeyPlace);
      if (args.layers) await context.service.vertices.checkLayers(graph.version, args.layers, graph.policy);
      const links = (await graph.links.load(key))?.list(args.layers ?? null) ?? [];
      return sortedConnection(
        page,
        links.length,
        (i) => ({ ...links[i], graph }),
        ({ to }) => [to],
      );
    },
  },

  Link: {
    from: ({ graph, from }) => ({ graph, key: from }),
    to: ({ graph, to }) => ({ graph, key: to }),
    skyline: async ({ graph, from, to }) =>
      (graph.hasIndex && (await graph.links.load(from))?.to(to)?.skyline) || graph.linkSkylines.load([from, to]),
    evidence: (link, { first }, context) =>
      context.service.vertices.evidence(link.graph.version, link, pageSize(context, first, 20), link.graph.policy),
  },
};
