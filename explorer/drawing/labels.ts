import type { Core, NodeSingular, Position } from 'cytoscape';
import type { Theme } from './colours.js';

const LINE_HEIGHT = 15;
const LONGEST = 28;

interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

type Side = [dx: number, dy: number];

const SIDES: Side[] = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
];

/** Notes on a node where its label may go: first the side that its links leave most free. */
export function rankSides(node: NodeSingular, neighbours: Position[]): void {
  const { x, y } = node.position();
  const crossing = ([dx, dy]: Side) =>
    neighbours.reduce((sum, other) => {
      const cosine = ((other.x - x) * dx + (other.y - y) * dy) / Math.hypot(other.x - x, other.y - y);
      return sum + Math.max(0, cosine) ** (dx === 0 ? 1 : 4);
    }, Math.abs(dx) / 2);
  const costs = new Map(SIDES.map((side) => [side, crossing(side)]));
  node.scratch(
    'sides',
    SIDES.toSorted((a, b) => (costs.get(a) as number) - (costs.get(b) as number)),
  );
}

/**
 * Writes the names at one size whatever the zoom, and leaves out those that would cover another name or a vertex.
 * `nodes` come in order of their claim to a label.
 */
export function paintLabels(context: CanvasRenderingContext2D, cy: Core, nodes: NodeSingular[], theme: Theme): void {
  const [width, height] = [cy.width(), cy.height()];
  const inView = nodes.flatMap((node) => {
    const { x, y } = node.renderedPosition();
    const radius = (node.data('size') * cy.zoom()) / 2;
    return x < 0 || y < 0 || x > width || y > height ? [] : { node, x, y, halfWidth: radius, halfHeight: radius };
  });
  // In a crowd no place is free of vertices, so a few names are written over them.
  const isCrowd = inView.length > 200;
  const taken: Box[] = isCrowd ? [] : [...inView];
  const margin = isCrowd ? 8 : 1;
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 4 });
  Object.assign(context, { strokeStyle: theme.canvas, fillStyle: theme.ink });

  for (const { node, x, y, halfWidth: radius } of isCrowd ? inView.slice(0, 60) : inView) {
    const isMarked = node.hasClass('query') || node.hasClass('selected') || node.hasClass('pointed');
    const letters = [...(node.data('label') as string)];
    const text = letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join('')}…` : letters.join('');
    context.font = `${isMarked ? '700 13px' : '12px'} ${theme.font}`;
    const [halfWidth, halfHeight] = [context.measureText(text).width / 2, LINE_HEIGHT / 2];
    const [across, down] = [radius + halfWidth + (isMarked ? 9 : 5), radius + halfHeight + (isMarked ? 5 : 2)];
    const places = ((node.scratch('sides') ?? SIDES) as Side[])
      .map(([dx, dy]) => ({ x: x + dx * across, y: y + dy * down, halfWidth, halfHeight }))
      .map((box) => ({ ...box, x: Math.min(Math.max(box.x, halfWidth + 2), width - halfWidth - 2) }));
    const place = places.find((box) => !taken.some((other) => touch(box, other, margin))) ?? (isMarked && places[0]);
    if (!place) continue;
    taken.push(place);
    context.strokeText(text, place.x, place.y);
    context.fillText(text, place.x, place.y);
  }
}

function touch(a: Box, b: Box, margin: number): boolean {
  return (
    Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth + margin &&
    Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight + margin
  );
}
