import type { WorkMonitor } from '../../core/workMonitor.js';
import { peel } from '../../firmtruss/peel.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import { filterLinks } from '../../graph/subgraph.js';
import { connected } from '../connected.js';
import { wholeFirmTruss } from '../firmTrusses.js';
import type { GraphSource, Region } from '../source.js';
import { Bounds } from './bounds.js';
import { readOrScan, type Surroundings, type Wishes } from './surroundings.js';

/** One FirmTruss as an index would give it. */
export interface ExactTruss {
  readonly region: Region;
  /** Whether one connected part holds all these vertices. Throws `UnknownVertex`. */
  joins(keys: readonly string[]): Promise<boolean>;
}

/** Without an index, links are settled as `work` comes to them. It starts again where a scan turns out cheaper. */
export async function withExactTruss<T>(
  source: GraphSource,
  firmness: Firmness,
  monitor: WorkMonitor,
  work: (truss: ExactTruss) => Promise<T>,
): Promise<T> {
  if (source.indexed) return work(trussOf(await source.region(firmness), monitor));
  return readOrScan(
    source,
    monitor,
    (surroundings) => work(settledTruss(surroundings, firmness, monitor)),
    async () => work(trussOf(await wholeFirmTruss(source, firmness, monitor), monitor)),
  );
}

function trussOf(region: Region, monitor: WorkMonitor): ExactTruss {
  const joins = async (keys: readonly string[]) => {
    const vertices = await region.locate(keys);
    return vertices.every((v) => region.arcEnd[v] > region.arcStart[v]) && connected(region, vertices, monitor);
  };
  return { region, joins };
}

function settledTruss(surroundings: Surroundings, firmness: Firmness, monitor: WorkMonitor): ExactTruss {
  const { graph, keys, layers } = surroundings.known;
  const settle = async (ask: (bounds: Bounds) => boolean | null): Promise<boolean> => {
    for (;;) {
      const { known } = surroundings;
      const bounds = new Bounds(known, firmness, peel(known.graph, firmness, monitor).alive, monitor);
      const answer = ask(bounds);
      if (answer !== null) {
        Object.assign(region, filterLinks(known.graph, bounds.sure), { layers: known.layers });
        return answer;
      }
      const wishes: Wishes = new Map();
      bounds.addWishes(wishes);
      await surroundings.readMore(wishes);
    }
  };
  const region: Region = {
    ...graph,
    exact: true,
    keys,
    layers,
    async locate(wanted) {
      const vertices = await surroundings.locate(wanted);
      await region.read(vertices);
      return vertices;
    },
    async read(vertices) {
      await surroundings.readAll(vertices);
      await settle((bounds) => bounds.settles(vertices) || null);
    },
  };
  const joins = async (wanted: readonly string[]) => {
    const vertices = await surroundings.locate(wanted);
    return settle((bounds) => bounds.joins(vertices));
  };
  return { region, joins };
}
