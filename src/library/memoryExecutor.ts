import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import type { Skylines } from '../firmtruss/skyline.js';
import type { ExportSource } from '../formats/writeGraph.js';
import { bytesOf } from '../graph/arrays.js';
import type { Attributes, Dataset } from '../graph/dataset.js';
import { inKeyOrder } from '../query/answer.js';
import type { GraphFacts, OperationContext } from '../query/operation.js';
import { type OperationName, operations, type RequestOf, type ResultOf } from '../query/operations.js';
import type { IndexUse } from '../query/search.js';
import { Cache } from '../runtime/cache.js';
import { DEFAULT_WORK_LIMIT } from '../search/attributed.js';
import type { NamedSubgraph } from '../search/community.js';
import { MemorySource } from '../search/memorySource.js';

const LEAST_CACHE_MEGABYTES = 256;

/** Runs operations on a graph in memory, as the service's Executor does on one in Neo4j. */
export class MemoryExecutor implements GraphFacts {
  readonly attributeNames: readonly string[];
  readonly noAttributes = 'The graph has no attributes to compare.';
  /** What searches derive from the graph. Each part is at most as large as the graph. */
  private readonly memo: Cache;
  private skylines: Skylines | undefined;

  constructor(
    readonly dataset: Dataset,
    readonly monitor: WorkMonitor,
  ) {
    const names = new Set<string>();
    for (const { attributes } of dataset.vertexData.values())
      for (const name of Object.keys(attributes ?? {})) names.add(name);
    this.attributeNames = [...names].sort();
    this.memo = new Cache(Math.max(LEAST_CACHE_MEGABYTES, (2 * bytesOf(dataset.graph)) / 2 ** 20));
  }

  async run<Name extends OperationName>(
    name: Name,
    request: RequestOf<Name>,
    { index, workLimit = DEFAULT_WORK_LIMIT }: { index?: IndexUse; workLimit?: number } = {},
  ): Promise<ResultOf<Name>> {
    const { check, run } = operations[name];
    const args = check(request, this);
    const { layers } = args;
    if (index === 'REQUIRED' && !layers) this.index();
    const skylines = index === 'UNUSED' ? undefined : this.skylines;
    const source = new MemorySource(this.dataset, this.monitor, { skylines, layers, memo: this.memo });
    const context: OperationContext = {
      source: index === 'REQUIRED' ? await source.withIndex() : source,
      attributeNames: this.attributeNames,
      readAttributes: async (keys, names) => this.attributesOf(keys, names),
      readVertexData: async (keys) => this.vertexDataOf(keys),
      workLimit,
      monitor: this.monitor,
    };
    return run(context, args);
  }

  /** Decomposes the graph, once. */
  index(): Skylines {
    this.skylines ??= decompose(this.dataset.graph, this.monitor);
    return this.skylines;
  }

  /** The named ones, or all. */
  attributesOf(keys: readonly string[], names?: readonly string[] | null): (Attributes | undefined)[] {
    const wanted = names && names.length < this.attributeNames.length ? new Set(names) : null;
    return keys.map((key) => {
      const all = this.dataOf(key)?.attributes;
      return all && wanted ? Object.fromEntries(Object.entries(all).filter(([name]) => wanted.has(name))) : all;
    });
  }

  exportSourceOf(subgraph: NamedSubgraph): ExportSource {
    const ordered = inKeyOrder(subgraph);
    return { ...ordered, vertexData: this.vertexDataOf(ordered.keys) };
  }

  private vertexDataOf(keys: readonly string[]): ExportSource['vertexData'] {
    return new Map(
      keys.map((key, place) => {
        const { name, attributes, properties } = this.dataOf(key) ?? {};
        return [place, { name, properties: { ...attributes, ...properties } }];
      }),
    );
  }

  private dataOf(key: string) {
    return this.dataset.vertexData.get(this.dataset.keys.find(key));
  }
}
