import type { Position } from 'cytoscape';
import type { Picture } from '../state/picture.js';

const MARGIN = 64;
const MOST_STRETCH = 1.35;

/**
 * Each drawn member's place on a canvas, by key. The layout is turned to suit the canvas and stretched a little, and
 * mirrored where that leaves members nearer to where they were `before`.
 */
export function spread({ placed, members }: Picture, width: number, height: number, before: Map<string, Position>) {
  const keys = placed.map(({ member }) => members[member].key);
  const axes = (['x', 'y'] as const).map((axis) => {
    const length = axis === 'x' ? width : height;
    const values = placed.map(({ x, y }) => (width >= height === (axis === 'x') ? x : y));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const offsets = values.map((value) => value - (least + most) / 2);
    const agreement = keys.reduce(
      (sum, key, i) => sum + offsets[i] * ((before.get(key)?.[axis] ?? length / 2) - length / 2),
      0,
    );
    const room = length - 2 * Math.min(MARGIN, length / 9);
    return { length, offsets, sign: agreement < 0 ? -1 : 1, scale: Math.min(4, room / Math.max(1, most - least)) };
  });
  const most = MOST_STRETCH * Math.min(...axes.map(({ scale }) => scale));
  const [xs, ys] = axes.map(({ length, offsets, sign, scale }) =>
    offsets.map((offset) => length / 2 + sign * offset * Math.min(scale, most)),
  );
  return new Map(keys.map((key, i) => [key, { x: xs[i], y: ys[i] }]));
}
