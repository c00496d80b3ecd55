import type { Resolvers } from './generated.js';
import type { DateProperty } from './parents.js';

export const slices: Resolvers = {
  Graph: {
    slice: async (graph, args, { service, signal }) => graph.at(await service.slices.take(graph.version, args, signal)),
    dateProperties: async (graph, _, { service, signal }) =>
      (await service.slices.dateProperties(graph.version, signal)).map((found) => ({ ...found, graph })),
  },

  DateProperty: {
    earliest: async (property) => (await rangeOf(property))?.earliest ?? null,
    latest: async (property) => (await rangeOf(property))?.latest ?? null,
  },
};

function rangeOf(property: DateProperty) {
  const { version, context } = property.graph;
  if (context.rights.graphs) return null;
  property.range ??= context.service.slices.dateRange(version, property, context.signal);
  return property.range;
}
