import type { Core, NodeSingular } from 'cytoscape';
import type { Theme } from './colours.js';

const LINE_HEIGHT = 15;
const LONGEST = 28;

interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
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
    const [across, down] = [radius + halfWidth + 5, radius + halfHeight + (isMarked ? 5 : 2)];
    const outwards = y < height / 2 ? -down : down;
    const places = [
      [0, outwards],
      [0, -outwards],
      [across, 0],
      [-across, 0],
    ].map(([dx, dy]) => ({
      x: Math.min(Math.max(x + dx, halfWidth + 2), width - halfWidth - 2),
      y: y + dy,
      halfWidth,
      halfHeight,
    }));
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
