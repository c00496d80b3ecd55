import { maxKByLambda } from '../src/firmtruss/skyline.js';
import { indexProperties } from '../src/service/service.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { payload } from './userErrors.js';

export const jobs: Resolvers = {
  Query: {
    job: async (_, { id }, { service }) => (await service.jobs.list({ id }))[0] ?? null,
    jobs: (_, { graph }, { service }) => service.jobs.list({ graph }),
  },

  Mutation: {
    indexBuild: (_, { graph }, { service }) =>
      payload(async () => ({ job: await service.indexes.build(await service.graph(graph)) }), {}),
    indexFollow: (_, { graph, follow }, context) =>
      payload(async () => {
        const version = await context.service.changes.follow(graph, follow ?? true, context.signal);
        return { graph: new GraphScope(context, version) };
      }, {}),
    jobCancel: (_, { id }, { service }) => payload(async () => ({ job: await service.jobs.cancel(id) }), {}),
  },

  Graph: { index: (graph) => graph },

  Index: {
    status: ({ version }, _, { service, signal }) => (version.whole ? 'NONE' : service.indexes.status(version, signal)),
    ageSeconds: ({ version }, _, { service }) => service.indexes.ageSeconds(version),
    changeSource: ({ version }) => (version.feed ? 'FEED' : 'SCAN'),
    followed: ({ version }) => version.definition.follow === true,
    storage: ({ version }) => version.definition.indexStorage,
    job: ({ version }, _, { service }) =>
      version.whole ? null : service.jobs.underWay(version.definition.name, 'INDEX'),
    maxKByLambda({ version }) {
      const points = version.state.index?.points;
      return points ? maxKByLambda(points.map(([k, lambda]) => ({ k, lambda }))) : null;
    },
    skylinePointCount: ({ version }) =>
      version.state.index?.points?.reduce((sum, [, , count]) => sum + count, 0) ?? null,
    maxKProperty: ({ version: { definition } }) =>
      definition.indexStorage === 'NODES' ? indexProperties(definition).maxK : null,
  },

  Job: { graphName: ({ graph }) => graph },
};
