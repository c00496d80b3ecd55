import type { Picture } from '../state/picture.js';
import { showing, type View } from '../state/view.js';

/** A link with those of its layers that are shown. That of someone absent has none. */
export interface Line {
  link: number;
  layers: string[];
}

export interface Lines {
  drawn: Line[];
  /** Shown links between drawn members that are beyond the budget. A selected vertex still gets its own. */
  spare: Line[];
  /** One line for each link, where one for each of its layers would be too many to tell apart. */
  merged: boolean;
}

export const MOST_LINKS = 1500;
const MOST_STRANDS = 1500;
const MOST_STRANDS_OF_A_LINK = 6;

export function chooseLines({ links, linkOrder }: Picture, shown: View['shown']): Lines {
  const isShown = showing(shown);
  const lines = linkOrder
    .map((link) => ({ link, layers: links[link].layers.filter(isShown) }))
    .filter(({ link, layers }) => layers.length > 0 || links[link].layers.length === 0);

  const strands = lines.reduce((sum, { layers }) => sum + layers.length, 0);
  return {
    drawn: lines.slice(0, MOST_LINKS),
    spare: lines.slice(MOST_LINKS),
    merged: strands > MOST_STRANDS || lines.some(({ layers }) => layers.length > MOST_STRANDS_OF_A_LINK),
  };
}
