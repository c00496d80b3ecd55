import { useState } from 'preact/hooks';
import { savedMembers } from '../api/saved.js';
import { type Found, readAll, type Search, search, searchField } from '../api/search.js';
import { sliceField } from '../api/slices.js';
import { nameVertices, withNames } from '../api/vertices.js';
import { plan } from '../drawing/plan.js';
import { number } from '../parts/words.js';
import { isEarlier } from './period.js';
import {
  type Baseline,
  type Comparison,
  comparisonOf,
  countLayers,
  figuresOf,
  type Picture,
  type Read,
  structureOf,
} from './picture.js';
import { useLive } from './useLive.js';
import { pinned, type View } from './view.js';

/** All that the page shows of one search, so that its parts are never of different moments. */
export interface Answer extends Search {
  picture?: Picture;
  /** Where the view asks for one: the comparison, or why there is none. */
  comparison?: Comparison | string;
  /** Tells whether a later answer differs. */
  signature: string;
}

export type AnswerLoad = ReturnType<typeof useAnswer>;

const NOTHING: Read = { members: [], links: [] };
const TOO_LARGE = 'Not all members could be read, so there is no comparison.';
/** Of those who have left a saved community, the others go by their keys. */
const MOST_NAMED = 1000;

const questionOf = (view: View) => JSON.stringify([sliceField(view), searchField(view), view.versus, view.saved]);

export function useAnswer(view: View) {
  const question = view.query.length > 0 ? questionOf(view) : null;
  const [progress, setProgress] = useState({ question, text: '' });
  const load = useLive<Answer>(
    question,
    (signal, before) => readAnswer(view, before, signal, (text) => setProgress({ question, text })),
    80,
  );
  return { ...load, progress: (progress.question === question && progress.text) || 'Searching…' };
}

async function readAnswer(
  view: View,
  before: Answer | undefined,
  signal: AbortSignal,
  tell: (progress: string) => void,
): Promise<Answer> {
  tell('');
  const { found, reason: why, stats } = await search(view, signal);
  const reason = why && { ...why, message: await withNames(view.graph, why.message, signal) };
  const baseline = await readBaseline(view, found, signal);
  // An id stands for the links, but not for names and affinities.
  const signature = JSON.stringify([found && { ...found, links: null }, reason, stats.consistent, baseline]);
  const isWhole = before?.picture?.linksRead === before?.found?.linkCount;
  if (before?.signature === signature && isWhole) return before;

  const onLinks = (count: number) => tell(`Reading links: ${number(count)} of ${number(found?.linkCount ?? 0)}…`);
  const { members, links } = found ? await readAll(view, found, signal, onLinks) : NOTHING;
  const other = baseline && members.length < (found?.vertexCount ?? 0) ? TOO_LARGE : baseline;
  const compared = typeof other === 'string' ? null : other;
  const figures = figuresOf(members, compared);
  const comparison = typeof other === 'string' ? other : compared ? comparisonOf(figures) : undefined;
  const answer = { found, reason, stats, comparison, signature };
  if (!found) return answer;

  tell('Laying out…');
  const { query } = view;
  const structure = structureOf(figures, links, compared, query);
  const layers = found.exact && !found.isGroup ? found.exact.layers : countLayers(links);
  const described = { found, view, query, question: questionOf(view), linksRead: links.length, layers };
  return {
    ...answer,
    picture: { ...described, ...structure, ...(await plan(structure, query, before?.picture, signal)) },
  };
}

/** Null where the view compares nothing, and words where it cannot. */
async function readBaseline(view: View, found: Found | null, signal: AbortSignal): Promise<Baseline | string | null> {
  const { graph, period, versus, saved } = view;
  if (period && versus) {
    const otherView = { ...pinned(view, found?.exact), period: versus };
    const other = (await search(otherView, signal)).found;
    const read = other ? await readAll(otherView, other, signal) : NOTHING;
    return read.members.length < (other?.vertexCount ?? 0)
      ? TOO_LARGE
      : { ...read, isEarlier: isEarlier(versus, period) };
  }
  if (saved === null) return null;
  const keys = await savedMembers(graph, saved, signal);
  if (!keys) return 'Nothing is saved under that name any more.';
  const here = new Set(found?.members.nodes.map(({ key }) => key));
  const gone = await nameVertices(graph, keys.filter((key) => !here.has(key)).slice(0, MOST_NAMED), signal);
  const names = new Map(gone.map(({ key, name }) => [key, name]));
  return { members: keys.map((key) => ({ key, name: names.get(key) ?? null })), links: [], isEarlier: true };
}
