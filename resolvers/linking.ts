import { inputOf, type LinkInput, type LinkTarget } from '../src/service/linking.js';
import type { Context } from './context.js';
import { asInt } from './counts.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import type { RelationshipTypeSummary } from './parents.js';
import { payload } from './userErrors.js';

export const linking: Resolvers = {
  Query: {
    database: (_, _args, { service, signal }) => service.linking.names(signal),
  },

  Mutation: {
    graphLink: (_, { input }, context) => link(context, input, 'NEW'),
    graphRelink: (_, { input }, context) => link(context, input, 'EXISTING'),
  },

  Database: {
    labels: ({ labels }) => labels.map((name) => ({ name })),
    relationshipTypes: ({ types }, { names }) =>
      types.filter((name) => names?.includes(name) ?? true).map((name) => ({ name })),
    ways: (_, { labels }, { service, signal }) => service.linking.ways(labels, signal),
    preview: (_, { input }, { service, signal }) => service.linking.preview(input, signal),
    definition: async (_, { graph }, { service, signal }) => inputOf((await service.graph(graph, signal)).definition),
  },

  LinkPreview: {
    vertexCount: ({ vertexCount }) => asInt(vertexCount),
    exactVertexCount: ({ vertexCount }) => vertexCount,
  },

  LeftOut: {
    count: ({ count }) => asInt(count),
    exactCount: ({ count }) => count,
  },

  LabelSummary: {
    nodeCount: ({ name }, _, context) => countOf('nodes', name, context).then(asInt),
    exactNodeCount: ({ name }, _, context) => countOf('nodes', name, context),
    properties: ({ name }, _, { service, signal }) =>
      service.linking.properties({ kind: 'nodes', names: [name] }, signal),
  },

  RelationshipTypeSummary: {
    relationshipCount: ({ name }, _, context) => countOf('relationships', name, context).then(asInt),
    exactRelationshipCount: ({ name }, _, context) => countOf('relationships', name, context),
    from: async (type, _, context) => (await endsOf(type, context)).from,
    to: async (type, _, context) => (await endsOf(type, context)).to,
    properties: ({ name }, _, { service, signal }) =>
      service.linking.properties({ kind: 'relationships', names: [name] }, signal),
  },
};

function link(context: Context, input: LinkInput, target: LinkTarget) {
  const { service, signal } = context;
  const work = async () => {
    await service.linking.link(await service.linking.survey(input, target, signal), signal);
    return { graph: await GraphScope.open(context, input.name) };
  };
  return payload(work, {}, (field) => ['input', ...(field[0] === 'graph' ? ['name'] : field)]);
}

function countOf(kind: 'nodes' | 'relationships', name: string, { service, signal }: Context): Promise<number> {
  return service.linking.count({ kind, names: [name] }, signal);
}

function endsOf(type: RelationshipTypeSummary, { service, signal }: Context) {
  type.ends ??= service.linking.ends(type.name, signal);
  return type.ends;
}
