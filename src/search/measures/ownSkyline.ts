import type { Watch } from '../../core/watch.js';
import { decompose } from '../../firmtruss/decompose.js';
import { type Firmness, skylineOf } from '../../firmtruss/skyline.js';
import type { Community } from '../community.js';
import { Components, levelsByLambda } from '../components.js';

/** The strongest (k, λ) at which the community's own links still hold all its members in one connected FirmTruss. */
export function ownSkyline({ graph }: Pick<Community, 'graph'>, watch: Watch): Firmness[] {
  const points: Firmness[] = [];
  for (const { lambda, levels } of levelsByLambda(graph, decompose(graph, watch), { k: 2, lambda: 1 }, watch)) {
    const components = new Components(graph, watch);
    const holding = levels.find(({ k, links }) => components.size[components.add(k, links)[0]] === graph.vertexCount);
    if (!holding) break;
    points.push({ k: holding.k, lambda });
  }
  return skylineOf(points);
}
