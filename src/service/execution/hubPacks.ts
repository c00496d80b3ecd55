// What can be told of a pack without decoding it into a region. A hub's pack is long, and most of it is of no use.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { PackReader } from '../../firmtruss/pack.js';
import { KeyTable } from '../../graph/keyTable.js';
import type { Edge } from '../../search/source.js';

const reader = new PackReader();

/** Counts only the layers that `counts` admits. */
export function hasMoreEdges(pack: Uint8Array, mostEdges: number, counts: (layer: number) => boolean): boolean {
  // An edge takes a byte at least.
  if (pack.length <= mostEdges) return false;
  let edges = 0;
  for (reader.open(pack); reader.nextGroup(); ) {
    while (reader.nextLink()) {
      for (let i = 0; i < reader.layerCount; i++) if (counts(reader.layers[i]) && ++edges > mostEdges) return true;
    }
  }
  return false;
}

/** The edges between these vertices, by their places in `keys`. Each is taken from the shorter of its ends' packs. */
export function edgesBetween(
  keys: readonly string[],
  packs: readonly Uint8Array[],
  mostEdges: number,
  counts: (layer: number) => boolean,
  monitor: WorkMonitor,
): Edge[] {
  const order = [...keys.keys()].sort((a, b) => packs[b].length - packs[a].length);
  const longer = new KeyTable();
  const edges: Edge[] = [];
  for (const from of order) {
    if (edges.length > mostEdges) break;
    const pack = packs[from];
    if (longer.size > 0) monitor.spend(pack.length);
    for (reader.open(pack); longer.size > 0 && reader.nextGroup(); ) {
      while (reader.nextLink()) {
        const to = longer.findBytes(pack.subarray(reader.keyStart, reader.keyEnd));
        for (let i = 0; to >= 0 && i < reader.layerCount; i++) {
          if (counts(reader.layers[i])) edges.push([from, order[to], reader.layers[i]]);
        }
      }
    }
    longer.add(keys[from]);
  }
  return edges;
}
