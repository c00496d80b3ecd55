import type { LayerDefinition, Summary } from '../definition.js';
import { type EdgeSource, summarize } from '../edges.js';
import { countVertices } from '../vertices.js';
import { countElements } from './catalog.js';
import { checkAgainstData } from './checkAgainstData.js';
import { ALL, type Reached } from './layerReader.js';
import { readAllLayers } from './layers.js';
import { withProperties } from './sharedLayer.js';
import { labelList } from './stretch.js';
import { wayOf } from './way.js';

/** About as many vertices, and as many relationships of each layer, are read. */
const PREVIEW_SIZE = 250_000;
const CROWDED_PER_LAYER = 10;

export interface Preview extends Summary {
  readonly crowded: readonly { layer: string; vertexCount: number; properties: Record<string, unknown> }[];
}

/** What linking would give. The runner must be one transaction. */
export async function previewLink(source: EdgeSource, megabytes: number, size = PREVIEW_SIZE): Promise<Preview> {
  const { runner, definition } = source;
  await checkAgainstData(source);
  let leastShare = 1;
  async function sample(label: string | undefined, layer?: LayerDefinition): Promise<bigint> {
    const nodeCount = await countElements(runner, { kind: 'nodes', names: labelList(label) });
    let total = layer ? 0 : nodeCount;
    for (const type of new Set(layer && wayOf(definition.label, layer).types.flat()))
      total += await countElements(runner, { kind: 'relationships', names: [type] });
    const count = Math.ceil((nodeCount * size) / Math.max(size, total));
    if (count === nodeCount) return ALL;
    leastShare = Math.min(leastShare, count / nodeCount);
    return BigInt(count);
  }

  const mostReached = new Map<string, Reached[]>();
  function onShared({ name, through }: LayerDefinition, shared: Reached): void {
    const top = mostReached.get(name) ?? [];
    if (through === undefined || shared.vertexCount <= (top[CROWDED_PER_LAYER - 1]?.vertexCount ?? 1)) return;
    mostReached.set(name, [...top, shared].sort(byVertexCount).slice(0, CROWDED_PER_LAYER));
  }

  const { named, listed, leftOut, warnings } = await readAllLayers(source, { megabytes, sample, onShared });
  const summary = summarize(named, listed, leftOut, warnings);
  const reached = [...mostReached].flatMap(([layer, top]) => top.map((shared) => ({ ...shared, layer })));
  const crowded = await withProperties(runner, reached.sort(byVertexCount));
  if (leastShare === 1) return { ...summary, crowded };
  const sampled = `This preview read a sample, down to ${Number((100 * leastShare).toPrecision(2))}% of a layer. Only \`vertexCount\` is of the whole graph.`;
  const vertexCount = await countVertices(source, { search: null, lambda: null });
  return { ...summary, crowded, vertexCount, warnings: [sampled, ...warnings] };
}

function byVertexCount(a: Reached, b: Reached): number {
  return b.vertexCount - a.vertexCount;
}
