import { Elements } from '../build/elements.js';
import { splitLines } from '../input/rows.js';
import { type Format, firstLine } from './format.js';

/** The columns that are read, which every version has at the same places. */
const [METHOD, TYPE, DATABASE, CONFIDENCE] = [6, 11, 12, 14];
const FEWEST_COLUMNS = 15;

/** PSI-MI TAB, with or without its header. A key is an interactor's first id, and a layer the type of interaction. */
export const mitab: Format = {
  recognises(head, _, { columns, sourceColumn }) {
    const cells = firstLine(head.replace(/^ID/, '#')).split('\t');
    const terms = /\bMI:\d{4}/.test(cells[METHOD] + cells[TYPE]);
    return cells.length >= FEWEST_COLUMNS && cells[0].includes(':') && terms && !columns && !sourceColumn;
  },
  async read(text, builder) {
    builder.file.format = 'MITAB';
    const elements = new Elements(builder);
    let names = Object.assign<string[], object>([], {
      [METHOD]: 'Interaction Detection Method',
      [DATABASE]: 'Source Database',
    });
    await splitLines(text, (content, line) => {
      const cells = content.split('\t');
      if (/^(#|ID)/.test(content)) names = cells.length >= FEWEST_COLUMNS ? cells : names;
      else if (cells.length < FEWEST_COLUMNS)
        builder.badRow(line, `Expected ${FEWEST_COLUMNS} columns, but found ${cells.length}.`);
      else if (cells[0] === '-' || cells[1] === '-') builder.drop('interactions of one molecule');
      else {
        const fields = new Map([METHOD, DATABASE].map((column) => [names[column], termsOf(cells[column])[0]]));
        fields.set('weight', /score:(\d*\.?\d+)/.exec(cells[CONFIDENCE])?.[1] ?? '');
        for (const type of termsOf(cells[TYPE])) {
          const values = new Map([...fields, [names[TYPE] ?? 'Interaction Types', type]]);
          elements.edge(cells[0].split('|')[0], cells[1].split('|')[0], values, line);
        }
      }
    });
    elements.finish();
  },
};

/** `psi-mi:"MI:0407"(direct interaction)` is `direct interaction`. */
function termsOf(cell: string): string[] {
  return cell
    .split('|')
    .map((term) => (term.endsWith(')') ? term.slice(term.indexOf('(') + 1, -1).replaceAll('"', '') : term));
}
