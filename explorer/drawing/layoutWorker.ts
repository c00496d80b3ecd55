import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { Plan } from '../state/picture.js';
import { choosePart } from './part.js';
import type { Outline } from './plan.js';

type Placed = Plan['placed'][number];

self.onmessage = ({ data }: MessageEvent<Outline>) => postMessage(layOut(data));

/** A force layout in which links with many common neighbours pull hardest. The same outline gives the same picture. */
function layOut(outline: Outline): Plan {
  const { members, degree, links, overlap } = choosePart(outline);
  const nodes = members.map((member): Placed => {
    const { x = Number.NaN, y = Number.NaN } = outline.start.get(member) ?? {};
    return { member, degree: degree[member], x, y };
  });
  const isSettled = nodes.filter(({ member }) => outline.start.has(member)).length > nodes.length / 2;
  // All the links of a dense community would pull it into one ball.
  const springs = links
    .slice(0, Math.max(600, 3 * members.length))
    .map((link) => ({ source: outline.from[link], target: outline.to[link], overlap: overlap[link] }));
  const springCount = new Map<number, number>();
  for (const end of springs.flatMap(({ source, target }) => [source, target])) {
    springCount.set(end, (springCount.get(end) ?? 0) + 1);
  }
  const strengths = springs.map(({ source, target, overlap }) => {
    const fewest = Math.min(springCount.get(source) as number, springCount.get(target) as number);
    return (0.25 + 0.75 * overlap) / fewest;
  });
  const pull = forceLink<Placed, (typeof springs)[number]>(springs)
    .id(({ member }) => member)
    .distance(({ overlap }) => 90 - 40 * overlap)
    .strength((_, i) => strengths[i]);
  const ticks = members.length > 300 ? 160 : 400;
  forceSimulation(nodes)
    .alpha(isSettled ? 0.1 : 1)
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force('pull', pull)
    .force('push', forceManyBody().strength(-260))
    .force('room', forceCollide(24))
    .force('x', forceX().strength(0.06))
    .force('y', forceY().strength(0.06))
    .stop()
    .tick(ticks);
  return { placed: isSettled ? nodes : alongMainAxis(nodes), linkOrder: links };
}

function alongMainAxis(nodes: Placed[]): Placed[] {
  const mean = (of: (node: Placed) => number) => nodes.reduce((sum, node) => sum + of(node), 0) / nodes.length;
  const [midX, midY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - midX) * (y - midY));
  const excess = mean(({ x, y }) => (x - midX) ** 2 - (y - midY) ** 2);
  const angle = Math.atan2(2 * covariance, excess) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return nodes.map(({ member, degree, x, y }) => ({ member, degree, x: x * cos + y * sin, y: y * cos - x * sin }));
}
