import { codeOf } from '../api/client.js';
import { type Found, measure, type Search } from '../api/search.js';
import { counted, duration, number } from '../parts/words.js';
import { useLive } from '../state/useLive.js';

interface Props {
  found: Found;
  stats: Search['stats'] | undefined;
  hasAttributes: boolean;
}

export function Measures({ found: { id, vertexCount, linkCount, isGroup, exact }, stats, hasAttributes }: Props) {
  const community = isGroup ? null : exact;
  // These two can take longer than the search, so each is asked for apart.
  const diameter = useMeasure(
    community && id,
    'diameter',
    'The largest distance between two members; a change of layer counts 1',
  );
  const homophily = useMeasure(
    hasAttributes ? community && id : null,
    'homophily',
    hasAttributes ? 'The p-mean of each member’s summed similarity to the others' : 'The graph has no attributes',
  );
  const measures = {
    Members: [number(vertexCount), `Vertices in the ${community ? 'community' : 'group'}`],
    ...(community
      ? {
          Links: [
            number(linkCount),
            `Joined pairs, which make ${counted(community.edgeCount, 'edge')} over all layers`,
          ],
          Diameter: diameter,
          Density: [number(community.density), 'The largest of (edges of the i-th fullest layer) × i / members'],
          Homophily: homophily,
        }
      : {
          Core: [exact ? number(exact.vertexCount) : '–', 'Members of the exact community that is most like the group'],
          Links: [number(linkCount), 'Joined pairs'],
        }),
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
  const { value, loading, error } = useLive(id, (signal) => measure(id as string, name, signal));
  // What has expired is still true of the answer that is shown.
  if (typeof value === 'number' && (!error || codeOf(error) === 'EXPIRED')) return [number(value), meaning];
  return error ? ['unknown', error.message] : [loading ? '…' : '–', meaning];
}
