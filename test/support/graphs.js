import { GraphBuilder } from '../../src/graph/builder.js';
import { layersOf } from '../../src/graph/graph.js';
import { sortLinks } from './naive.js';

/** A named graph of [from, to, layer] rows. */
export function graphOf(edges) {
  const builder = new GraphBuilder();
  for (const [from, to, layer] of edges) builder.addEdge(from, to, layer);
  return builder.build();
}

/** The links of a named graph or a community, in the form that naive.js uses. */
export function listLinks({ graph, keys, layers }) {
  const names = [...keys];
  return sortLinks(
    Array.from({ length: graph.linkCount }, (_, link) => {
      const [from, to] = [names[graph.linkFrom[link]], names[graph.linkTo[link]]].sort();
      return { from, to, layers: Array.from(layersOf(graph, link), (layer) => layers[layer]).sort() };
    }),
  );
}

/** Every pair of `members`, in each of `layers`. */
export function clique(members, layers) {
  return layers.flatMap((layer) => members.flatMap((u, i) => members.slice(i + 1).map((v) => [u, v, layer])));
}
