import { z } from 'zod';
import { compare } from '../src/search/measures.js';
import { linksOf } from './community.js';
import type { Resolvers } from './generated.js';
import { connection, pageOf } from './paging.js';
import { listCommunities } from './search.js';

const MemberPlace = z.object({ affinity: z.number(), key: z.string() });

export const groups: Resolvers = {
  Graph: {
    async group(scope, args, { service }) {
      const graph = scope.accepting(args);
      const result = await service.groups.find(graph.version, args, graph.policy);
      return { ...result, graph: graph.at(result.version) };
    },
    topCommunities: (graph, args) => listCommunities(graph, 'topCommunities', args),
  },

  Group: {
    id: ({ graph, answer }) => graph.idOf(answer),
    vertexCount: ({ answer }) => answer.members.length,
    vertexKeys: ({ answer }) => answer.keys,
    members({ graph, answer: { members } }, args, context) {
      const page = pageOf(context, args, 100, MemberPlace);
      const { after } = page;
      const rest = members.filter(
        ({ affinity, key }) => !after || affinity < after.affinity || (affinity === after.affinity && key > after.key),
      );
      return connection(
        page,
        rest.map((member) => ({ ...member, graph })),
        ({ affinity, key }) => ({ affinity, key }),
        () => members.length,
      );
    },
    links: linksOf,
    core: ({ graph, core }) => core && { graph, answer: core },
    connected: ({ answer }) => answer.connected,
    compare: ({ answer }, { keys }) => compare(answer.keys, keys),
    export: ({ graph, answer }, { format }) => graph.run('export', { answer, format }),
  },

  GroupMemberEdge: {
    affinity: ({ node }) => node.affinity,
    inCore: ({ node }) => node.inCore,
  },
};
