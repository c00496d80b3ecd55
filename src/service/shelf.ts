import { PackWriter } from '../firmtruss/pack.js';

const writer = new PackWriter();
const ENTRY_BYTES = 200;
/** All that is known of a link without the index: any k may be, up to a λ of its number of layers. */
const UNBOUNDED = {
  pointStart: Int32Array.of(0, 1),
  pointK: Int32Array.of(0x7fffffff),
  pointLambda: new Uint16Array(1),
};

/** The packs read so far from one version of a graph. They serve every k, λ and choice of layers. */
export class Shelf {
  readonly packs = new Map<string, Uint8Array>();
  /** The names behind the packs' layer numbers. Grows as edges are read. */
  readonly layers: string[];
  bytes = 0;
  private readonly layerNumbers: Map<string, number>;

  constructor(layers: readonly string[]) {
    this.layers = [...layers];
    this.layerNumbers = new Map(layers.map((name, layer) => [name, layer]));
  }

  put(key: string, pack: Uint8Array): void {
    if (this.packs.has(key)) return;
    this.packs.set(key, pack);
    this.bytes += ENTRY_BYTES + key.length + pack.length;
  }

  /** Edges read without the index take the same form, so that one kind of region serves both. */
  putEdges(key: string, edges: readonly (readonly [neighbour: string, layer: string])[]): void {
    const layersTo = new Map<string, Set<number>>();
    for (const [neighbour, name] of edges) {
      if (!this.layerNumbers.has(name)) this.layerNumbers.set(name, this.layers.push(name) - 1);
      layersTo.set(
        neighbour,
        (layersTo.get(neighbour) ?? new Set<number>()).add(this.layerNumbers.get(name) as number),
      );
    }
    for (const [neighbour, layers] of layersTo) {
      writer.link(
        Buffer.from(neighbour),
        [...layers].sort((a, b) => a - b),
      );
      UNBOUNDED.pointLambda[0] = layers.size;
      writer.endGroup(UNBOUNDED, 0);
    }
    this.put(key, writer.finish());
  }
}
