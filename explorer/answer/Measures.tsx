import { type Community, measure, type Search } from '../api/search.js';
import { counted, duration, number } from '../parts/words.js';
import { useLoad } from '../state/useLoad.js';

interface Props {
  community: Community;
  stats: Search['stats'] | undefined;
  hasAttributes: boolean;
}

export function Measures({
  community: { id, vertexCount, linkCount, edgeCount, density },
  stats,
  hasAttributes,
}: Props) {
  // These two can take longer than the search, so each is asked for apart.
  const diameter = useMeasure(id, 'diameter', 'The largest distance between two members; a change of layer counts 1');
  const homophily = useMeasure(
    hasAttributes ? id : null,
    'homophily',
    hasAttributes ? 'The p-mean of each member’s summed similarity to the others' : 'The graph has no attributes',
  );
  const measures = {
    Members: [number(vertexCount), 'Vertices in the community'],
    Links: [number(linkCount), `Joined pairs, which make ${counted(edgeCount, 'edge')} over all layers`],
    Diameter: diameter,
    Density: [number(density), 'The largest of (edges of the i-th fullest layer) × i / members'],
    Homophily: homophily,
    Time: stats
      ? [duration(stats.readMs + stats.computeMs), `On the server, of which ${duration(stats.readMs)} reading Neo4j`]
      : ['…', ''],
  };
  return (
    <dl class="measures">
      {Object.entries(measures).map(([name, [value, meaning]]) => (
        <div key={name} title={meaning}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function useMeasure(id: string | null, name: 'diameter' | 'homophily', meaning: string): string[] {
  const { value, loading, error } = useLoad(id, (signal) => measure(id as string, name, signal));
  if (error) return ['unknown', error.message];
  return [loading ? '…' : typeof value === 'number' ? number(value) : '–', meaning];
}
