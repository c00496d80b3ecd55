import type { Resolvers } from './generated.js';

export const slices: Resolvers = {
  Graph: {
    slice: async (graph, args, { service, signal }) => graph.at(await service.slices.take(graph.version, args, signal)),
  },
};
