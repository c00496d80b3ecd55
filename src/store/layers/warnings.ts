// What is allowed in a graph, but would make its answers mislead.
import { quote } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedGraph } from '../../graph/builder.js';
import { edgeCountByLayer } from '../../graph/graph.js';
import { overlapWarnings } from '../../graph/overlappingLayers.js';
import type { Definition, LayerDefinition } from '../definition.js';
import type { Findings } from './layerReader.js';

/** An entry of a definition's `layers`, and the layers that came of it. */
export interface LayerGroup {
  readonly layer: LayerDefinition;
  readonly names: readonly string[];
  readonly largest?: Findings['largest'];
}

export function warningsOf(
  { origin }: Definition,
  named: NamedGraph,
  groups: readonly LayerGroup[],
  monitor: WorkMonitor,
): string[] {
  // By the order shown, as the layers' numbers depend on the history of the index.
  const overlaps = overlapWarnings(
    named,
    monitor,
    groups.map(({ names }) => names),
  );
  if (origin === 'CREATED') return overlaps;
  const counts = edgeCountByLayer(named.graph);
  const countByName = new Map(named.layers.map((name, layer) => [name, counts[layer]]));
  const edgeCount = (name: string) => countByName.get(name) ?? 0;
  const warnings = groups.flatMap((group) =>
    group.names.some((name) => edgeCount(name) > 0) ? cliqueWarning(group, edgeCount) : emptyWarning(group.layer),
  );
  return [...warnings, ...overlaps];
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

export function emptyWarning({ name, path = [], where = [] }: LayerDefinition): string {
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
