import type { LayerDefinition, Summary } from '../definition.js';
import { ALL, type Reached } from '../layers/layerReader.js';
import { readWholeGraph } from '../layers/readEdges.js';
import { withProperties } from '../layers/sharedLayer.js';
import { wayOf } from '../layers/way.js';
import type { ReadContext } from '../readContext.js';
import { countVertices } from '../vertices/vertices.js';
import { countElements } from './catalog.js';
import { checkAgainstData } from './checkAgainstData.js';

/** About as many vertices, and as many relationships of each layer, are read. */
const PREVIEW_SIZE = 250_000;
const CROWDED_PER_LAYER = 10;

export interface Preview extends Summary {
  readonly crowded: readonly {
    layer: string;
    elementId: string;
    vertexCount: number;
    properties: Record<string, unknown>;
  }[];
}

/** What linking would give. The runner must be one transaction. */
export async function previewLink(context: ReadContext, megabytes: number, size = PREVIEW_SIZE): Promise<Preview> {
  const { runner, definition } = context;
  await checkAgainstData(context);
  let leastShare = 1;
  async function sample(labels: readonly string[], layer?: LayerDefinition): Promise<bigint> {
    const nodeCount = await countElements(runner, { kind: 'nodes', names: labels });
    let total = layer ? 0 : nodeCount;
    for (const type of new Set(layer && wayOf(definition, layer).types.flat()))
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

  const { summary } = await readWholeGraph(context, { megabytes, sample, onShared });
  const reached = [...mostReached].flatMap(([layer, top]) => top.map((shared) => ({ ...shared, layer })));
  const crowded = await withProperties(context, reached.sort(byVertexCount));
  if (leastShare === 1) return { ...summary, crowded };
  const sampled = `This preview read a sample, down to ${Number((100 * leastShare).toPrecision(2))}% of a layer. Only \`vertexCount\` is of the whole graph.`;
  const vertexCount = await countVertices(context, { search: null, lambda: null });
  return { ...summary, crowded, vertexCount, warnings: [sampled, ...summary.warnings] };
}

function byVertexCount(a: Reached, b: Reached): number {
  return b.vertexCount - a.vertexCount;
}
