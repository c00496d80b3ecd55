import { inGraph } from '../api/graphs.js';
import { describeVertex, suggestVertices } from '../api/vertices.js';
import { emptyView, type View } from './view.js';

/** The search that examples/README.md starts with. */
const EXAMPLE: View = { ...emptyView('example'), query: ['mira'], k: 4, lambda: 2 };
const MOST_SKYLINE_POINTS = 20_000;

/** What to show someone who has asked for nothing yet: a community, where one is sure to be found quickly. */
export async function openingView(graph: string, signal: AbortSignal): Promise<View> {
  if (graph === EXAMPLE.graph && (await describeVertex(graph, EXAMPLE.query[0], signal))) return EXAMPLE;
  type Found = { index: { skylinePointCount: number | null } };
  const { index } = await inGraph<Found>(graph, 'index { skylinePointCount }', {}, signal);
  const isSmall = index.skylinePointCount !== null && index.skylinePointCount <= MOST_SKYLINE_POINTS;
  const suggested = isSmall ? await suggestVertices(graph, signal) : [];
  return { ...emptyView(graph), query: suggested.slice(0, 1).map(({ key }) => key) };
}
