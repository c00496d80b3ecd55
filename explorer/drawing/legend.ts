import { counted, number } from '../parts/words.js';
import { countLayers, type Figure, type Picture } from '../state/picture.js';
import { type Colours, fullestFirst, type Theme } from './colours.js';
import type { Lines } from './lines.js';

/** The classes that a vertex may have, in the drawing and in the stylesheet, with what each means. */
const MARKS = { query: 'Query', core: 'Core', rim: 'Around the core', joined: 'Joined', left: 'Left' };

export type Mark = keyof typeof MARKS;

/** What a PNG says under its drawing. */
export interface Legend {
  title: string;
  details: string;
  marks: [Mark, string][];
  layers: [colour: string, name: string][];
  caption: string;
}

const MOST_LAYERS = 24;

export function marksOf({ key, inCore, change }: Figure, { query, found }: Picture): Mark[] {
  const marks: Record<Mark, boolean> = {
    query: query.includes(key),
    core: inCore === true,
    rim: inCore === false && found.exact !== null,
    joined: change === 'joined',
    left: change === 'left',
  };
  return (Object.keys(marks) as Mark[]).filter((mark) => marks[mark]);
}

export function usedMarks(picture: Picture): [Mark, string][] {
  const used = new Set(picture.placed.flatMap(({ member }) => marksOf(picture.members[member], picture)));
  return (Object.entries(MARKS) as [Mark, string][]).filter(([mark]) => used.has(mark));
}

/** The layers that have a line in their colour, the most used first. */
export function usedLayers({ drawn, merged }: Lines, colours: Colours): Legend['layers'] {
  const coloured = countLayers(drawn.filter(({ layers }) => !merged || layers.length === 1));
  return fullestFirst(coloured).map(({ name }) => [colours(name), name]);
}

/** What sizes and lines mean. */
export function meaningOf({ found, members }: Picture, { drawn, merged }: Lines): string {
  const sentences = [
    `Larger dots have more ${found.isGroup ? 'affinity' : 'links'}.`,
    merged && drawn.some(({ layers }) => layers.length > 1)
      ? 'Grey lines stand for several layers, and thicker ones for more.'
      : 'One line for each layer.',
    members.some(({ absent }) => absent) && 'What is dashed is not in this answer.',
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Null where all is drawn. */
export function partOf({ found, placed, members, linksRead }: Picture, { drawn, spare }: Lines): string | null {
  const memberCount = placed.filter(({ member }) => !members[member].absent).length;
  const [someMembers, someRead] = [memberCount < found.vertexCount, linksRead < found.linkCount];
  if (!someMembers && !someRead && spare.length === 0) return null;
  return [
    someMembers && `the ${number(memberCount)} of ${counted(found.vertexCount, 'member')} nearest the query, and `,
    `${number(drawn.filter(({ layers }) => layers.length > 0).length)} of ${counted(found.linkCount, 'link')}`,
    someRead && `, chosen among the first ${number(linksRead)}`,
  ]
    .filter(Boolean)
    .join('');
}

const [MARGIN, LINE, GAP] = [20, 20, 16];

/** Paints from the origin down, wrapping at `width`, and gives the height that it took. */
export function paintLegend(context: CanvasRenderingContext2D, legend: Legend, width: number, theme: Theme): number {
  let [x, y] = [MARGIN, 0];
  const breakLine = () => {
    [x, y] = [MARGIN, y + LINE];
  };
  function write(text: string, paintSign?: () => void) {
    const indent = paintSign ? 18 : 0;
    const length = Math.min(indent + context.measureText(text).width, width - 2 * MARGIN);
    if (x + length > width - MARGIN) breakLine();
    context.save();
    context.translate(x + 6, y);
    paintSign?.();
    context.restore();
    context.fillText(text, x + indent, y, length - indent);
    x += length + (paintSign ? GAP : 0);
  }
  function paragraph(text: string, font: string, fillStyle: string) {
    Object.assign(context, { font: `${font} ${theme.font}`, fillStyle, textAlign: 'left', textBaseline: 'middle' });
    breakLine();
    for (const word of text.split(/(?<= )/)) write(word);
  }

  paragraph(legend.title, '700 14px', theme.ink);
  paragraph(legend.details, '12px', theme.ink);
  breakLine();
  for (const [mark, text] of legend.marks) write(text, () => paintMark(context, mark, theme));
  for (const [colour, name] of legend.layers.slice(0, MOST_LAYERS)) {
    write(name, () => Object.assign(context, { fillStyle: colour }).fillRect(-6, -1.5, 13, 3));
  }
  if (legend.layers.length > MOST_LAYERS) write(`and ${legend.layers.length - MOST_LAYERS} more layers`);
  paragraph(legend.caption, '12px', theme.vertex);
  return y + LINE;
}

function paintMark(context: CanvasRenderingContext2D, mark: Mark, theme: Theme): void {
  const colour = { query: theme.ink, core: theme.core, rim: theme.vertex, joined: theme.good, left: theme.bad }[mark];
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.5 });
  context.beginPath();
  if (mark === 'query') {
    context.rotate(Math.PI / 4);
    context.rect(-4, -4, 8, 8);
  } else context.arc(0, 0, 5, 0, 2 * Math.PI);
  if (mark === 'rim') context.stroke();
  else context.fill();
}
