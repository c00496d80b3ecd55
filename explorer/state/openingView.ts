import { describeVertex } from '../api/vertices.js';
import { emptyView, type View } from './view.js';

/** The search that examples/README.md starts with. */
const EXAMPLE: View = { ...emptyView('example'), query: ['mira'], kind: 'closest', k: 4, lambda: 2 };

/** What to show someone who has asked for nothing yet. */
export async function openingView(graph: string, signal: AbortSignal): Promise<View> {
  const isExample = graph === EXAMPLE.graph && (await describeVertex(graph, EXAMPLE.query[0], signal));
  return isExample ? EXAMPLE : emptyView(graph);
}
