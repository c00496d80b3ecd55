// Relationships that read just as an index has them are no mix of two states, however old it is. So beside a writer,
// a look at packs that are mostly cached takes the place of one more read of the relationships.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { PackReader } from '../../firmtruss/pack.js';
import { KeyTable } from '../../graph/keyTable.js';
import type { NamedEdge } from '../../store/layers/plainLayers.js';
import { edgesBetween, hasMoreEdges } from './hubPacks.js';

/** Packs by key, and the names behind their layer numbers. */
export interface Packs {
  readonly layers: readonly string[];
  get(keys: readonly string[]): Promise<(Uint8Array | undefined)[]>;
}

/** What has been read of some vertices in place of their packs. */
export interface PartialRead {
  readonly keys: readonly string[];
  /** Those whose edges count. Null for all. */
  readonly layers: readonly string[] | null;
  readonly mostEdges: number;
  /** The edges between them, or over `mostEdges` of those. Without this, each vertex has over `mostEdges` edges. */
  readonly edges?: readonly NamedEdge[];
}

/** All that an attempt holds of the relationships. */
export interface Held {
  readonly packs: ReadonlyMap<string, Uint8Array | undefined>;
  readonly layers: readonly string[];
  readonly partial: readonly PartialRead[];
}

const LAYER_NUMBERS = 2 ** 17;
const reader = new PackReader();

export async function matchesIndex(held: Held, index: Packs, monitor: WorkMonitor): Promise<boolean> {
  const keys = [...new Set([...held.packs.keys(), ...held.partial.flatMap((read) => read.keys)])];
  const found = await index.get(keys);
  const indexed = new Map<string, Uint8Array>();
  for (const [i, pack] of found.entries()) {
    // An index does not tell whether a vertex without links was there.
    if (!pack?.length) return false;
    indexed.set(keys[i], pack);
  }
  const packOf = (key: string) => indexed.get(key) as Uint8Array;
  const numbers = new EdgeNumbers(index.layers);
  const heldLayers = held.layers.map((name) => numbers.layerOf(name));
  for (const [key, pack] of held.packs) {
    if (!pack) return false;
    monitor.spend(pack.length + packOf(key).length);
    if (!areSame(numbers.ofPack(pack, heldLayers), numbers.ofPack(packOf(key)))) return false;
  }
  return held.partial.every(({ keys, layers, mostEdges, edges }) => {
    const counts = (layer: number) => layers?.includes(index.layers[layer]) ?? true;
    if (!edges) return keys.every((key) => hasMoreEdges(packOf(key), mostEdges, counts));
    const between = edgesBetween(keys, keys.map(packOf), mostEdges, counts, monitor);
    if (Math.max(between.length, edges.length) > mostEdges) return Math.min(between.length, edges.length) > mostEdges;
    monitor.spend(50 * edges.length);
    const spelled = new Set(between.map(([from, to, layer]) => `${Math.min(from, to)} ${Math.max(from, to)} ${layer}`));
    const place = new Map(keys.map((key, i) => [key, i]));
    const isBetween = ([from, to, layer]: NamedEdge) => {
      const [u = -1, v = -1] = [place.get(from), place.get(to)];
      return spelled.has(`${Math.min(u, v)} ${Math.max(u, v)} ${numbers.layerOf(layer)}`);
    };
    return spelled.size === edges.length && edges.every(isBetween);
  });
}

/** One number for each neighbour and layer, with the layers numbered as in the index. */
class EdgeNumbers {
  private readonly keys = new KeyTable();
  private readonly layers: ReadonlyMap<string, number>;

  constructor(layers: readonly string[]) {
    this.layers = new Map(layers.map((name, layer) => [name, layer]));
  }

  layerOf(name: string): number {
    return this.layers.get(name) ?? LAYER_NUMBERS - 1;
  }

  /** Sorted. `layers` gives the index's number for each of the pack's. */
  ofPack(pack: Uint8Array, layers?: readonly number[]): Float64Array {
    const numbers: number[] = [];
    for (reader.open(pack); reader.nextGroup(); ) {
      while (reader.nextLink()) {
        const first = LAYER_NUMBERS * this.keys.addBytes(pack, reader.keyStart, reader.keyEnd);
        for (let i = 0; i < reader.layerCount; i++)
          numbers.push(first + (layers?.[reader.layers[i]] ?? reader.layers[i]));
      }
    }
    return new Float64Array(numbers).sort();
  }
}

function areSame(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((number, i) => number === b[i]);
}
