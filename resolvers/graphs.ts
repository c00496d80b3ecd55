import { GraphQLScalarType } from 'graphql';
import { checkMaxAge } from '../src/service/searchRequest.js';
import { edgeCountOf } from '../src/service/service.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { payload } from './userErrors.js';

export const graphs: Resolvers = {
  JSON: new GraphQLScalarType({ name: 'JSON' }),

  Query: {
    async graphs(_, args, context) {
      const maxAgeSeconds = checkMaxAge(args.maxAgeSeconds);
      return (await context.service.graphs(context.signal)).map((view) => new GraphScope(context, view, maxAgeSeconds));
    },
    graph: (_, { name, maxAgeSeconds }, context) => GraphScope.open(context, name, checkMaxAge(maxAgeSeconds)),
  },

  Mutation: {
    graphCreate: (_, { name }, context) =>
      payload(async () => {
        await context.service.changes.create(name);
        return { graph: await GraphScope.open(context, name) };
      }, {}),
    graphDelete: (_, { name, force }, { service }) =>
      payload(
        async () => {
          await service.changes.delete(name, force ?? false);
          return { deletedName: name };
        },
        {},
        ([field]) => [field === 'graph' ? 'name' : field],
      ),
  },

  Graph: {
    id: ({ view }) => view.definition.id,
    name: ({ view }) => view.definition.name,
    origin: ({ view }) => view.definition.origin,
    label: ({ view }) => view.definition.readableLabel ?? view.definition.label,
    attributeNames: ({ view }) => view.definition.attributeProperties,
    vertexCount: async (graph) => (await graph.summary()).vertexCount,
    linkCount: async (graph) => (await graph.summary()).linkCount,
    edgeCount: async (graph) => edgeCountOf(await graph.summary()),
    layers: async (graph) => (await graph.summary()).layers,
    leftOut: async (graph) => (await graph.summary()).leftOut,
    warnings: async (graph) => (await graph.summary()).warnings,
  },
};
