import { z } from 'zod';
import type { Resolvers } from './generated.js';
import { connection, pageOf, pageSize, sortedConnection } from './paging.js';

const RankedKey = z.object({ key: z.string(), rank: z.int() });
export const KeyPlace = z.array(z.string()).length(1);

export const vertices: Resolvers = {
  Graph: {
    vertex: async (graph, { key }) => ((await graph.details.load(key)) ? { graph, key } : null),
    async vertices(graph, args, context) {
      const page = pageOf(context, args, 50, RankedKey);
      const selection = { search: args.search ?? null, lambda: args.firmestAt ?? null };
      const listed = await context.service.vertices.list(
        graph.view,
        selection,
        { ...page, count: page.count + 1 },
        context.signal,
      );
      const found = listed.page.map(({ key }) => ({ graph, key }));
      return connection(page, found, (_, i) => listed.page[i], listed.totalCount);
    },
    async link(graph, { from, to }) {
      const link = (await graph.links.load(from))?.to(to);
      return link ? { ...link, graph } : null;
    },
  },

  Vertex: {
    id: ({ graph, key }) => Buffer.from(`${graph.view.definition.id}:${key}`).toString('base64url'),
    name: async ({ graph, key }) => (await graph.details.load(key))?.name ?? null,
    properties: async ({ graph, key }) => (await graph.details.load(key))?.properties ?? null,
    skyline: async ({ graph, key }) => (graph.indexIsFresh ? ((await graph.links.load(key))?.skyline ?? null) : null),
    async links({ graph, key }, args, context) {
      const page = pageOf(context, args, 50, KeyPlace);
      if (args.layers) await context.service.vertices.checkLayers(graph.view, args.layers, context.signal);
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
      graph.indexIsFresh ? ((await graph.links.load(from))?.to(to)?.skyline ?? null) : null,
    evidence: (link, { first }, context) =>
      context.service.vertices.evidence(link.graph.view, link, pageSize(context, first, 20)),
  },
};
