import type { WorkMonitor } from '../core/workMonitor.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { ALL_VALUES, WEAKEST } from './skyline/range.js';
import { skylineByIndex } from './skyline/reach.js';
import { type Subject, settleSkylines } from './skyline/settle.js';
import type { GraphSource } from './source.js';

/** The undominated (k, λ) of the range for which one connected FirmTruss holds the whole query, by rising λ. */
export async function querySkyline(
  source: GraphSource,
  query: readonly string[],
  monitor: WorkMonitor,
  range = ALL_VALUES,
): Promise<Firmness[]> {
  if (source.indexed) return skylineByIndex(source, query, range, monitor);
  const subject: Subject = {
    keys: query,
    skylineIn: (indexed) => skylineByIndex(indexed, query, range, monitor),
    isIn: (bounds, vertices) => bounds.joins(vertices),
  };
  return [...(await settleSkylines(source, [subject], range, monitor))[0]];
}

/** The least that must be given up of `failed` to get an answer, by rising λ. Empty where nothing has one. */
export function alternatives(
  source: GraphSource,
  query: readonly string[],
  failed: Firmness,
  monitor: WorkMonitor,
): Promise<Firmness[]> {
  return querySkyline(source, query, monitor, { least: WEAKEST, most: failed });
}
