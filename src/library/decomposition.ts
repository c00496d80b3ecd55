import {
  type Firmness,
  linkSkyline,
  maxKByLambda,
  pointCounts,
  type Skylines,
  vertexSkyline,
} from '../firmtruss/skyline.js';
import type { NamedGraph } from '../graph/builder.js';
import { findLink } from '../graph/graph.js';
import { suggestVertex } from '../graph/suggestVertex.js';
import { UnknownVertex } from '../search/source.js';
import { type Key, textOf } from './options.js';

/** Which FirmTrusses hold each link and vertex. A skyline is the undominated (k, λ), by rising λ. */
export interface Decomposition {
  /** Entry i is the largest k at λ = i + 1. */
  readonly maxKByLambda: readonly number[];
  /** Over all links. */
  readonly skylinePointCount: number;
  vertexSkyline(key: Key): Firmness[];
  /** Empty where the two are not linked. */
  linkSkyline(from: Key, to: Key): Firmness[];
}

export function decompositionOf(named: NamedGraph, skylines: Skylines): Decomposition {
  const { graph, keys } = named;
  const vertexOf = (given: Key) => {
    const key = textOf('A key', given);
    const vertex = keys.find(key);
    if (vertex < 0) throw new UnknownVertex(key, suggestVertex(key, named));
    return vertex;
  };
  return {
    maxKByLambda: maxKByLambda(pointCounts(skylines)),
    skylinePointCount: skylines.pointK.length,
    vertexSkyline: (key) => vertexSkyline(graph, skylines, vertexOf(key)),
    linkSkyline(from, to) {
      const link = findLink(graph, vertexOf(from), vertexOf(to));
      return link < 0 ? [] : linkSkyline(skylines, link);
    },
  };
}
