import type { Database, LayerInput, Property } from '../api/database.js';

/** One way from a vertex to another: `types[i]` leads from `labels[i]` to `labels[i + 1]`. */
export interface Way {
  labels: string[];
  types: string[];
  /** What to call its layer; no two ways have the same. */
  name: string;
  layer: Omit<LayerInput, 'name'>;
  /** The properties that it can be split by. */
  properties: Property[];
}

const MOST_HOPS_OUT = 3;
const MOST_WAYS = 60;

/**
 * The ways between two nodes of a label, shortest first: a relationship between them, or the same hops from each to a
 * node that they share.
 */
export function waysBetween(label: string, { labels, relationshipTypes }: Database): Way[] {
  const hopsFrom = (start: string) =>
    relationshipTypes.flatMap((type) => {
      const reached = [...(type.from.includes(start) ? type.to : []), ...(type.to.includes(start) ? type.from : [])];
      return [...new Set(reached)].map((end) => ({ type, end }));
    });

  const ways: Way[] = hopsFrom(label)
    .filter(({ end }) => end === label)
    .map(({ type: { name, properties } }) => ({
      labels: [label, label],
      types: [name],
      name,
      layer: { types: [name] },
      properties,
    }));

  let halves = [{ labels: [label], types: [] as string[] }];
  for (let hops = 1; hops <= MOST_HOPS_OUT && ways.length < MOST_WAYS; hops++) {
    halves = halves.flatMap((half) =>
      hopsFrom(half.labels[hops - 1])
        .filter(({ end }) => !half.labels.includes(end))
        .map(({ type, end }) => ({ labels: [...half.labels, end], types: [...half.types, type.name] })),
    );
    for (const half of halves) {
      const through = half.labels[hops];
      const visited = [...half.labels, ...half.labels.toReversed().slice(1)];
      const types = [...half.types, ...half.types.toReversed()];
      const path = types.map((type, i) => ({ types: [type], label: visited[i + 1] }));
      let name = `same ${through}`;
      for (let n = 1; ways.some((way) => way.name === name); n++) {
        name = `same ${through} by ${half.types.join(', ')}${n > 1 ? ` (${n})` : ''}`;
      }
      ways.push({
        labels: visited,
        types,
        name,
        layer: hops === 1 ? { types: half.types, through } : { path, through },
        properties: labels.find(({ name }) => name === through)?.properties ?? [],
      });
    }
  }
  return ways;
}
