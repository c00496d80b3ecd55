// The exact skylines of vertices and links, with an index or without. Those of one call share their reads.
import type { WorkMonitor } from '../core/workMonitor.js';
import type { Skyline } from '../firmtruss/skyline.js';
import { ALL_VALUES, clip } from './skyline/range.js';
import { type Subject, settleSkylines } from './skyline/settle.js';
import type { GraphSource, KeyPair } from './source.js';

/** Of the values in the range. Throws `UnknownVertex`. */
export async function vertexSkylines(
  source: GraphSource,
  keys: readonly string[],
  monitor: WorkMonitor,
  range = ALL_VALUES,
): Promise<Skyline[]> {
  if (source.indexed) return (await source.vertexSkylines(keys)).map((skyline) => clip(skyline, range));
  const subjectOf = (key: string): Subject => ({
    keys: [key],
    skylineIn: async (indexed) => clip((await indexed.vertexSkylines([key]))[0], range),
    isIn: (bounds, vertices) => bounds.joins(vertices),
  });
  return settleSkylines(source, keys.map(subjectOf), range, monitor);
}

/** Empty for two vertices that have no link. It does not look for an index. Throws `UnknownVertex`. */
export function linkSkylines(source: GraphSource, links: readonly KeyPair[], monitor: WorkMonitor): Promise<Skyline[]> {
  const subjectOf = (link: KeyPair): Subject => ({
    keys: link,
    skylineIn: async (indexed) => (await indexed.linkSkylines([link]))[0],
    isIn: (bounds, [from, to]) => bounds.holdsLink(from, to),
  });
  return settleSkylines(source, links.map(subjectOf), ALL_VALUES, monitor);
}
