import { z } from 'zod';
import { checkMaxAge } from '../src/service/limits.js';
import { bySaving, cypherOfSaved } from '../src/service/savedCommunities.js';
import type { Resolvers } from './generated.js';
import { connection, pageOf } from './paging.js';
import type { SavedCommunity } from './parents.js';
import { payload } from './userErrors.js';

const SavedPlace = z.object({ savedAt: z.int().nullable(), name: z.string() });

export const saved: Resolvers = {
  Graph: {
    async savedCommunities(scope, args, context) {
      const page = pageOf(context, args, 50, SavedPlace);
      const graph = scope.at(scope.version.whole ?? scope.version);
      const all = await context.service.saved.list(graph.version, context.signal);
      const { after } = page;
      return connection(
        page,
        all.filter((one) => !after || bySaving(after, one) < 0).map((one) => ({ ...one, graph })),
        ({ savedAt, name }) => ({ savedAt, name }),
        () => all.length,
      );
    },
  },

  Mutation: {
    communitySave: (_, { id, name, ...args }, { service, signal }) =>
      payload(async () => {
        const policy = { maxAgeSeconds: checkMaxAge(args.maxAgeSeconds), signal };
        const { version, answer } = await service.groups.groupOrCommunity(id, policy);
        return { cypher: await service.changes.save(version, answer, name, signal) };
      }, {}),
    communityUnsave: (_, { graph, name }, { service, signal }) =>
      payload(async () => {
        await service.changes.unsave(graph, name, signal);
        return {};
      }, {}),
  },

  SavedCommunity: {
    id: ({ graph, name }) => Buffer.from(`${graph.version.definition.id}:${name}`).toString('base64url'),
    savedAt: ({ savedAt }) => (savedAt === null ? null : new Date(savedAt).toISOString()),
    kind: ({ search }) => search?.kind ?? null,
    layers: ({ search }) => search?.layers ?? null,
    // It may have been saved before a relink hid a property.
    slices: ({ graph, slices }) =>
      slices.map(({ where, ...rest }) => ({
        ...rest,
        ...(where && {
          where: where.filter(({ property }) => graph.version.definition.shownProperties?.includes(property) ?? true),
        }),
      })),
    vertexCount: async (one) => (await keysOf(one)).length,
    vertexKeys: keysOf,
    cypher: ({ graph, name }) => cypherOfSaved(graph.version.definition.name, name),
    joined: async (one) => (await repeated(one)).joined ?? null,
    left: async (one) => (await repeated(one)).left ?? null,
    obstacle: async (one) => (await repeated(one)).obstacle ?? null,
    async community(one) {
      const { community } = await repeated(one);
      return community ? { answer: community.answer, graph: one.graph.at(community.version) } : null;
    },
    async group(one) {
      const { group } = await repeated(one);
      return group ? { ...group, graph: one.graph.at(group.version) } : null;
    },
  },
};

function keysOf(one: SavedCommunity): Promise<string[]> {
  const { version, context } = one.graph;
  one.keys ??= context.service.saved.keys(version, one, context.signal);
  return one.keys;
}

function repeated(one: SavedCommunity) {
  const { version, context } = one.graph;
  one.repeated ??= keysOf(one).then((keys) => context.service.saved.repeat(version, one, keys, context.signal));
  return one.repeated;
}
