import type { ElementDefinition } from 'cytoscape';
import { labelOf } from '../api/vertices.js';
import type { Picture } from '../state/picture.js';
import type { Colours } from './colours.js';
import { marksOf } from './legend.js';
import type { Line, Lines } from './lines.js';

const SIGNS = { joined: '+ ', left: '− ', none: '' };

export const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
/** Ids are made of numbers alone, so that no key or name ever reaches a selector. */
export const idOf = (member: number) => `v${member}`;

export function nodesOf(picture: Picture): ElementDefinition[] {
  return picture.placed.map(({ member, degree }) => {
    const figure = picture.members[member];
    const label = SIGNS[figure.change ?? 'none'] + labelOf(figure);
    return {
      data: { id: idOf(member), member, degree, key: figure.key, label, size: 1 },
      classes: [...marksOf(figure, picture), ...(figure.absent ? ['absent'] : [])],
    };
  });
}

/**
 * Lines get thinner and fainter as they get more, and fainter outside a group's core. A merged line of several layers
 * has no colour, and more weight.
 */
export function edgeMaker({ links, members, found }: Picture, { drawn, merged }: Lines, colours: Colours) {
  const count = drawn.reduce((sum, { layers }) => sum + (merged ? 1 : layers.length), 1);
  const width = clamp(22 / Math.sqrt(count), 0.7, 2.2);
  const opacity = clamp(16 / Math.sqrt(count), 0.32, 0.85);
  const mostLayers = drawn.reduce((most, { layers }) => Math.max(most, layers.length), 2);
  return ({ link, layers }: Line): ElementDefinition[] => {
    const { from, to } = links[link];
    const isRim = found.isGroup && found.exact && !(members[from].inCore && members[to].inCore);
    const line = { source: idOf(from), target: idOf(to), width, opacity: isRim ? 0.4 * opacity : opacity };
    if (layers.length === 0) return [{ data: { ...line, id: `l${link}`, width: 1, opacity }, classes: 'absent' }];
    if (merged && layers.length > 1) {
      const share = layers.length / mostLayers;
      return [{ data: { ...line, id: `l${link}`, width: width * (1 + 2 * share * share) } }];
    }
    return layers.map((layer, i) => ({
      data: { ...line, id: `l${link}-${i}`, colour: colours(layer) },
      classes: layers.length > 1 ? 'strand' : '',
    }));
  };
}
