import { DamagedIndex, PackReader } from '../../firmtruss/pack.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import { bytesOf, grown } from '../../graph/arrays.js';
import { KeyTable } from '../../graph/keyTable.js';

const reader = new PackReader();

/** The arcs of one (k, λ) region, decoded from packs as they arrive. It only ever grows, so searches can share it. */
export class RegionArcs {
  readonly keys = new KeyTable();
  /** Vertex → 1 once its arcs are here. */
  isRead = new Uint8Array(64);
  arcStart = new Int32Array(64);
  arcEnd = new Int32Array(64);
  arcTo = new Int32Array(256);
  /** Each arc is a link of its own here: its other direction may never be read. */
  arcLink = new Int32Array(256);
  edgeStart = new Int32Array(257);
  edgeLayer = new Uint16Array(256);
  private arcCount = 0;

  /** `layers` may grow. Only those in `wanted` count, if it is given. */
  constructor(
    private readonly firmness: Firmness,
    readonly layers: readonly string[],
    private readonly wanted: ReadonlySet<string> | null,
  ) {}

  get byteSize(): number {
    return bytesOf(this) + this.keys.byteSize;
  }

  /** Whether edges of this layer count. */
  hasLayer(layer: number): boolean {
    if (layer >= this.layers.length) throw new DamagedIndex('A pack names an unknown layer.');
    return this.wanted === null || this.wanted.has(this.layers[layer]);
  }

  add(key: string): number {
    const vertex = this.keys.add(key);
    this.fitVertices();
    return vertex;
  }

  /** How many bytes of this pack `fill` would decode. It skips the groups below the region's k and λ. */
  bytesToDecode(pack: Uint8Array): number {
    let bytes = 0;
    for (reader.open(pack); reader.nextGroup(); ) {
      if (reader.kAt(this.firmness.lambda) >= this.firmness.k) bytes += reader.bytesLeft;
    }
    return bytes;
  }

  fill(vertex: number, pack: Uint8Array): void {
    const { k, lambda } = this.firmness;
    const first = this.arcCount;
    for (reader.open(pack); reader.nextGroup(); ) {
      if (reader.kAt(lambda) >= k) while (reader.nextLink()) this.addArc(pack);
    }
    this.fitVertices();
    this.arcStart[vertex] = first;
    this.arcEnd[vertex] = this.arcCount;
    this.isRead[vertex] = 1;
  }

  private addArc(pack: Uint8Array): void {
    const arc = this.arcCount;
    if (arc === this.arcTo.length) {
      this.arcTo = grown(this.arcTo, arc + 1);
      this.arcLink = grown(this.arcLink, arc + 1);
      this.edgeStart = grown(this.edgeStart, this.arcTo.length + 1);
    }
    let edge = this.edgeStart[arc];
    if (edge + reader.layerCount > this.edgeLayer.length)
      this.edgeLayer = grown(this.edgeLayer, edge + reader.layerCount);
    for (let i = 0; i < reader.layerCount; i++) {
      if (this.hasLayer(reader.layers[i])) this.edgeLayer[edge++] = reader.layers[i];
    }
    if (edge - this.edgeStart[arc] < this.firmness.lambda) return;
    this.arcTo[arc] = this.keys.addBytes(pack, reader.keyStart, reader.keyEnd);
    this.arcLink[arc] = arc;
    this.edgeStart[++this.arcCount] = edge;
  }

  private fitVertices(): void {
    if (this.keys.size <= this.isRead.length) return;
    this.isRead = grown(this.isRead, this.keys.size);
    this.arcStart = grown(this.arcStart, this.isRead.length);
    this.arcEnd = grown(this.arcEnd, this.isRead.length);
  }
}
