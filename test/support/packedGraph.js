import { unmonitored } from '../../src/core/workMonitor.js';
import { decompose } from '../../src/firmtruss/decompose.js';
import { maintainIndex } from '../../src/firmtruss/maintain.js';
import { packVertex } from '../../src/firmtruss/pack.js';
import { pointCounts } from '../../src/firmtruss/skyline.js';
import { GraphBuilder } from '../../src/graph/builder.js';

const pairOf = (from, to) => JSON.stringify([from, to].sort());

/** A graph and its index in memory, standing in for the store. Layers are numbers. */
export class PackedGraph {
  /** Pair → { from, to, layers }. */
  links = new Map();
  /** The keys of each read of the last edit. */
  reads = [];

  /** `edges` are [from, to, layer name]. */
  constructor(edges) {
    const names = [...new Set(edges.map(([, , name]) => name))];
    for (const [from, to, name] of edges) {
      if (from === to) continue;
      const layers = [...new Set([...this.layersOf(from, to), names.indexOf(name)])].sort((a, b) => a - b);
      this.links.set(pairOf(from, to), { from, to, layers });
    }
    Object.assign(this, this.freshIndex());
  }

  layersOf(from, to) {
    return this.links.get(pairOf(from, to))?.layers ?? [];
  }

  /** { packs: key → hex, points: "k,λ" → count } of a full decomposition. */
  freshIndex() {
    const builder = new GraphBuilder();
    const layerCount = Math.max(0, ...[...this.links.values()].map(({ layers }) => layers.at(-1) + 1));
    for (let layer = 0; layer < layerCount; layer++) builder.layer(`${layer}`);
    for (const { from, to, layers } of this.links.values()) {
      for (const layer of layers) builder.addEdge(from, to, `${layer}`);
    }
    const named = builder.build();
    const skylines = decompose(named.graph);
    return {
      packs: new Map(
        [...named.keys].map((key, v) => [key, Buffer.from(packVertex(named, skylines, v)).toString('hex')]),
      ),
      points: new Map(pointCounts(skylines).map(({ k, lambda, count }) => [`${k},${lambda}`, count])),
    };
  }

  /** Applies the changes, of which the last for each pair counts, and returns what `maintainIndex` did. */
  async edit(changes, { edgeCount = 1e9, monitor = unmonitored } = {}) {
    const distinct = new Map(changes.map((change) => [pairOf(change.from, change.to), change]));
    this.reads = [];
    const read = async (keys) => {
      this.reads.push(keys);
      return keys.map((key) => Buffer.from(this.packs.get(key) ?? '', 'hex'));
    };
    const result = await maintainIndex([...distinct.values()], read, { edgeCount }, monitor);
    if (result === null) return null;
    for (const [pair, change] of distinct) {
      if (change.layers.length > 0) this.links.set(pair, change);
      else this.links.delete(pair);
    }
    for (const [key, pack] of result.packs) {
      const hex = Buffer.from(pack).toString('hex');
      if (hex === (this.packs.get(key) ?? '')) throw new Error(`The pack of ${key} was written, but is the same.`);
      if (pack.length > 0) this.packs.set(key, hex);
      else this.packs.delete(key);
    }
    for (const { k, lambda, count } of result.points) {
      const total = (this.points.get(`${k},${lambda}`) ?? 0) + count;
      if (total === 0) this.points.delete(`${k},${lambda}`);
      else this.points.set(`${k},${lambda}`, total);
    }
    return result;
  }
}
