import { useState } from 'preact/hooks';
import { type Community, readStructure, type Structure, search, searchField } from '../api/search.js';
import { type Plan, plan } from '../drawing/plan.js';
import { type Load, useLoad } from './useLoad.js';
import type { View } from './view.js';

export interface Picture extends Structure, Plan {
  community: Community;
  query: string[];
}

export type Answer = ReturnType<typeof useAnswer>;

/** The view's search, and then the picture of its community. */
export function useAnswer(view: View) {
  const key = view.query.length > 0 ? [view.graph, searchField(view)] : null;
  const found = useLoad(key, (signal) => search(view, signal), { delayMs: 80 });
  const community = found.value?.community;
  const [read, setRead] = useState({ id: '', links: 0 });

  // While a search runs, the key stays set, and so the picture before it stays up.
  const picture: Load<Picture | undefined> = useLoad(
    community?.id ?? (found.loading || null),
    async (signal): Promise<Picture | undefined> => {
      if (!community) return picture.latest;
      const { id } = community;
      const structure = await readStructure(community, view.query, signal, (links) => setRead({ id, links }));
      return { community, query: view.query, ...structure, ...(await plan(structure, view.query, signal)) };
    },
  );

  return {
    search: found.value,
    /** The search's community, or the one before while it runs. */
    community: found.latest?.community ?? undefined,
    picture: picture.latest,
    searching: found.loading,
    loading: found.loading || picture.loading,
    linksRead: read.id === community?.id ? read.links : 0,
    error: found.error ?? picture.error,
    reload() {
      found.reload();
      picture.reload();
    },
  };
}
