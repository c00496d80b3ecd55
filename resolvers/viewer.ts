import { WRITES_NOTHING } from '../src/service/service.js';
import type { Resolvers } from './generated.js';

export const viewer: Resolvers = {
  Query: {
    viewer: (_, _args, { rights }) => ({
      tokenName: rights.tokenName,
      graphNames: rights.graphs && [...rights.graphs],
    }),
  },

  Viewer: {
    refusal(_, { action }, { rights, service }) {
      if (rights.barredFromWriting) return rights.barredFromWriting;
      if (action === 'LINK' && rights.graphs) return 'Linking needs a token for all graphs.';
      return action === 'STORE' && service.readOnly ? WRITES_NOTHING : null;
    },
  },
};
