// What is allowed in a linked graph, but would make its answers mislead.
import { quote } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedGraph } from '../../graph/builder.js';
import { edgeCountByLayer, type Graph, layersOf } from '../../graph/graph.js';
import type { Definition, LayerDefinition } from '../definition.js';
import type { Findings } from './layerReader.js';

/** Two layers are nearly the same where this share of the links in either is in both. */
const ALIKE = 0.9;
const MOST_ALIKE_PAIRS = 5;

/** An entry of a definition's `layers`, and the layers that came of it. */
export interface LayerGroup {
  readonly layer: LayerDefinition;
  readonly names: readonly string[];
  readonly largest?: Findings['largest'];
}

export function warningsOf(
  { graph, layers }: NamedGraph,
  groups: readonly LayerGroup[],
  monitor: WorkMonitor,
): string[] {
  const counts = edgeCountByLayer(graph);
  const countByName = new Map(layers.map((name, layer) => [name, counts[layer]]));
  const edgeCount = (name: string) => countByName.get(name) ?? 0;
  const warnings = groups.flatMap((group) =>
    group.names.some((name) => edgeCount(name) > 0) ? cliqueWarning(group, edgeCount) : emptyWarning(group.layer),
  );
  // By the order shown, as the layers' numbers depend on the history of the index.
  const numberByName = new Map(layers.map((name, layer) => [name, layer]));
  const order = [...new Set(groups.flatMap(({ names }) => names))].map((name) => numberByName.get(name) as number);
  for (const [a, b, both] of alikeLayers(graph, counts, order, monitor)) {
    warnings.push(
      `The layers ${quote(layers[a])} and ${quote(layers[b])} are nearly the same: ${both} of their ${counts[a] + counts[b] - both} links are in both. They count twice towards λ for one fact.`,
    );
  }
  return warnings;
}

/** For ranges on these properties that met dates in another format: in a layer, or else among the vertices. */
export function misreadWarnings(
  { shownProperties }: Definition,
  layer: LayerDefinition | null,
  properties: readonly string[],
): string[] {
  const place = layer ? `In the layer ${quote(layer.name)}` : "In the vertices' conditions";
  const ranges = properties.map((name) => (shownProperties?.includes(name) === false ? '' : ` on ${quote(name)}`));
  return [...new Set(ranges)].map(
    (on) =>
      `${place}, a range${on} meets text that looks like dates with the year last, and cannot put it in order of time. Give the condition a \`dateFormat\`, such as "dd/MM/yyyy", and ISO operands.`,
  );
}

function emptyWarning({ name, path = [], where = [] }: LayerDefinition): string {
  const everyHop = path.length > 1 && where.some(({ on }) => on === undefined);
  const hint = everyHop ? ' A condition without `on` must hold for every relationship of the path.' : '';
  return `The layer ${quote(name)} has no edges.${hint}`;
}

function cliqueWarning({ layer, names, largest }: LayerGroup, edgeCount: (name: string) => number): string[] {
  const cliques = names.flatMap((name) => {
    const shared = largest?.get(name);
    return shared && shared.pairs >= 3 && 2 * shared.pairs > edgeCount(name) ? [{ name, ...shared }] : [];
  });
  if (cliques.length === 0) return [];
  const [{ name, pairs, vertexCount }] = cliques;
  const which =
    cliques.length === 1
      ? `The layer ${quote(name)} is made mostly by one shared node, whose ${vertexCount} vertices give ${pairs} of its ${edgeCount(name)} edges.`
      : `${cliques.length} layers of ${quote(layer.name)}, such as ${quote(name)}, are each made mostly by one shared node.`;
  return [`${which} A clique is a truss by itself, so a community at λ = 1 may be no more than that node.`];
}

/** [layer, later layer, links in both]. A layer that is like an earlier one is not compared again. */
function alikeLayers(graph: Graph, counts: Int32Array, order: readonly number[], monitor: WorkMonitor) {
  const next = new Int32Array(counts.length + 1);
  for (let layer = 0; layer < counts.length; layer++) next[layer + 1] = next[layer] + counts[layer];
  const start = next.slice();
  /** Links, layer after layer. */
  const links = new Int32Array(graph.edgeCount);
  for (let link = 0; link < graph.linkCount; link++)
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
      links[next[graph.edgeLayer[edge]]++] = link;

  const alike: [number, number, number][] = [];
  const rank = new Map(order.map((layer, place) => [layer, place]));
  const both = new Int32Array(counts.length);
  for (const a of order) {
    rank.delete(a);
    if (alike.length === MOST_ALIKE_PAIRS) break;
    if (alike.some(([, b]) => b === a)) continue;
    const met: number[] = [];
    for (const link of links.subarray(start[a], start[a + 1])) {
      const layerCount = graph.edgeStart[link + 1] - graph.edgeStart[link];
      if (layerCount === 1) continue;
      monitor.spend(layerCount);
      for (const b of layersOf(graph, link)) if (both[b]++ === 0) met.push(b);
    }
    const [like] = met
      .filter((b) => rank.has(b) && both[b] >= ALIKE * (counts[a] + counts[b] - both[b]))
      .sort((b, c) => (rank.get(b) as number) - (rank.get(c) as number));
    if (like !== undefined) alike.push([a, like, both[like]]);
    for (const b of met) both[b] = 0;
  }
  return alike;
}
