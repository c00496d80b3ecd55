import type { Layer } from '../api/graphs.js';

export type Colours = (layer: string) => string;

/** Each can be seen on the light and on the dark background. */
const FIRST = [
  '#3b7ddd',
  '#e8792b',
  '#1fa482',
  '#cf4f9b',
  '#8f6be0',
  '#c2a013',
  '#2cb1cf',
  '#dc4b4b',
  '#7fa832',
  '#a5744f',
];
const GOLDEN_ANGLE = 137.508;

export const fullestFirst = (layers: Layer[]): Layer[] => layers.toSorted((a, b) => b.edgeCount - a.edgeCount);

/** One colour for each layer of a graph, the same in every search. The fullest layers get the most distinct ones. */
export function layerColours(layers: Layer[]): Colours {
  const ranks = new Map(fullestFirst(layers).map(({ name }, rank) => [name, rank]));
  return (layer) => {
    if (!ranks.has(layer)) ranks.set(layer, ranks.size);
    const rank = ranks.get(layer) as number;
    return FIRST[rank] ?? `hsl(${((rank * GOLDEN_ANGLE) % 360).toFixed(1)}, 62%, ${42 + 8 * (rank % 3)}%)`;
  };
}

/** The stylesheet's colours, for what is painted on a canvas. */
export function readTheme() {
  const style = getComputedStyle(document.documentElement);
  const value = (name: string) => style.getPropertyValue(`--${name}`).trim();
  return {
    canvas: value('canvas'),
    ink: value('ink'),
    vertex: value('vertex'),
    merged: value('merged'),
    core: value('core'),
    good: value('good'),
    bad: value('bad'),
    accent: value('accent'),
    font: style.fontFamily,
  };
}

export type Theme = ReturnType<typeof readTheme>;
