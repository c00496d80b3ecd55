import type { Memo } from '../../core/memo.js';
import { PackWriter } from '../../firmtruss/pack.js';
import type { Edges } from '../../store/layers/readEdges.js';

const writer = new PackWriter();
/** All that is known of a link without the index: any k may be, up to a λ of its number of layers. */
const UNBOUNDED = {
  pointStart: Int32Array.of(0, 1),
  pointK: Int32Array.of(0x7fffffff),
  pointLambda: new Uint16Array(1),
};
const BYTES_PER_LAYER = 200;
let lastNumber = 0;

/** The packs of one version of a graph, each an entry of the thread's cache. They serve every k, λ and choice of layers. */
export class PackCache {
  /** The names behind the packs' layer numbers. Grows as edges are read. */
  readonly layers: string[];
  private readonly layerNumbers: Map<string, number>;
  /** Stands for the version in its entries' names. Should this object be dropped, they are never asked for again. */
  private readonly prefix = `${++lastNumber} `;

  private constructor(
    private readonly cache: Memo,
    layers: readonly string[],
  ) {
    this.layers = [...layers];
    this.layerNumbers = new Map(layers.map((name, layer) => [name, layer]));
  }

  static open(cache: Memo, name: string, layers: readonly string[]): PackCache {
    const known = cache.get<PackCache>(`packs ${name}`);
    if (known) return known;
    const made = new PackCache(cache, layers);
    cache.set(`packs ${name}`, made, BYTES_PER_LAYER * layers.length);
    return made;
  }

  get(key: string): Uint8Array | undefined {
    return this.cache.get<Uint8Array>(this.prefix + key);
  }

  set(key: string, pack: Uint8Array): void {
    this.cache.set(this.prefix + key, pack, pack.length);
  }

  layerNumber(name: string): number {
    if (!this.layerNumbers.has(name)) this.layerNumbers.set(name, this.layers.push(name) - 1);
    return this.layerNumbers.get(name) as number;
  }

  /** Edges read without the index take the same form, so that one kind of region serves both. Their order is lost. */
  packEdges(edges: Edges): Uint8Array {
    const layersTo = new Map<string, number[]>();
    for (const [neighbour, name] of edges) {
      const layer = this.layerNumber(name);
      const layers = layersTo.get(neighbour);
      if (layers) layers.push(layer);
      else layersTo.set(neighbour, [layer]);
    }
    for (const neighbour of [...layersTo.keys()].sort()) {
      let layers = layersTo.get(neighbour) as number[];
      if (layers.length > 1) layers = [...new Set(layers)].sort((a, b) => a - b);
      writer.link(Buffer.from(neighbour), layers);
      UNBOUNDED.pointLambda[0] = layers.length;
      writer.endGroup(UNBOUNDED, 0);
    }
    return writer.finish();
  }
}
