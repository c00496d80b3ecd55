import { createHash } from 'node:crypto';
import { GraphQLScalarType } from 'graphql';
import { checkMaxAge } from '../src/service/limits.js';
import { edgeCountOf } from '../src/service/service.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { payload } from './userErrors.js';

export const graphs: Resolvers = {
  JSON: new GraphQLScalarType({ name: 'JSON' }),

  Query: {
    async graphs(_, args, context) {
      const summary = checkMaxAge(args.maxAgeSeconds);
      return (await context.service.graphs(context.signal)).map(
        (version) => new GraphScope(context, version, { summary }),
      );
    },
    graph: (_, { name, maxAgeSeconds }, context) =>
      GraphScope.open(context, name, { summary: checkMaxAge(maxAgeSeconds) }),
  },

  Mutation: {
    graphCreate: (_, { name }, context) =>
      payload(async () => {
        await context.service.changes.create(name);
        return { graph: await GraphScope.open(context, name) };
      }, {}),
    graphDelete: (_, { name, force }, { service, signal }) =>
      payload(
        async () => {
          await service.changes.delete(name, force ?? false, signal);
          return { deletedName: name };
        },
        {},
        ([field]) => [field === 'graph' ? 'name' : field],
      ),
  },

  Graph: {
    id: ({ version }) => version.definition.id,
    name: ({ version }) => version.definition.name,
    revision: ({ version: { tag } }) => tag && createHash('sha256').update(tag).digest('base64url').slice(0, 22),
    origin: ({ version }) => version.definition.origin,
    label: ({ version }) => version.definition.readableLabel ?? version.definition.label,
    attributeNames: ({ version }) => version.definition.attributeProperties,
    vertexCount: async (graph) => (await graph.summary()).vertexCount,
    linkCount: async (graph) => (await graph.summary()).linkCount,
    edgeCount: async (graph) => edgeCountOf(await graph.summary()),
    layers: async (graph) => (await graph.summary()).layers,
    leftOut: async (graph) => (await graph.summary()).leftOut,
    warnings: async (graph, _, { service, signal }) => [
      ...(await graph.summary()).warnings,
      ...(await service.linking.advice(graph.version, signal)),
    ],
  },
};
