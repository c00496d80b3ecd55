import type { WorkMonitor } from '../../core/workMonitor.js';
import { decompose } from '../../firmtruss/decompose.js';
import { type Firmness, skylineOf } from '../../firmtruss/skyline.js';
import type { Community } from '../community.js';
import { Components, levelsByLambda } from '../components.js';

/** The strongest (k, λ) at which the community's own links still hold all its members in one connected FirmTruss. */
export function ownSkyline({ graph }: Pick<Community, 'graph'>, monitor: WorkMonitor): Firmness[] {
  const points: Firmness[] = [];
  for (const { lambda, levels } of levelsByLambda(graph, decompose(graph, monitor), { k: 2, lambda: 1 }, monitor)) {
    const components = new Components(graph, monitor);
    const holding = levels.find(({ k, links }) => components.size[components.add(k, links)[0]] === graph.vertexCount);
    if (!holding) break;
    points.push({ k: holding.k, lambda });
  }
  return skylineOf(points);
}
