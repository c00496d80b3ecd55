import type { Edit } from '../src/service/changes.js';
import type { Context } from './context.js';
import type { Resolvers } from './generated.js';
import { GraphScope } from './graphScope.js';
import { payload } from './userErrors.js';

export const edits: Resolvers = {
  Mutation: {
    edgesAdd: (_, { graph, edges }, context) => edit(context, graph, { kind: 'edgesAdd', items: edges }),
    edgesRemove: (_, { graph, edges }, context) => edit(context, graph, { kind: 'edgesRemove', items: edges }),
    verticesSet: (_, { graph, vertices }, context) => edit(context, graph, { kind: 'verticesSet', items: vertices }),
    verticesRemove: (_, { graph, keys }, context) => edit(context, graph, { kind: 'verticesRemove', items: keys }),
  },

  EditPayload: {
    // Only when asked for, and so that a failure to look does not hide that the edit was committed.
    graph: ({ edited }, _, context) => (edited === null ? null : GraphScope.open(context, edited)),
  },
};

function edit(context: Context, graph: string, change: Edit) {
  const work = async () => ({ ...(await context.service.changes.edit(graph, change, context.signal)), edited: graph });
  return payload(work, { changed: 0, skipped: 0, edited: null });
}
