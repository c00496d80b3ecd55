import { FirmTrussError } from '../../core/error.js';
import { stemOf } from '../input/sourceFile.js';
import { type Attributes, type Tag, XmlParser } from '../input/xml.js';
import { MAX_COLUMNS, MAX_WHOLE_BYTES, sizeInWords } from '../limits.js';
import { csvLine, dateText, type Member } from './container.js';

export const WORKBOOK = 'xl/workbook.xml';
const LAST_ROW = 2 ** 20;

/** What the cells of all sheets refer to. */
interface Workbook {
  readonly strings: string[];
  /** Style → whether its numbers are dates. */
  readonly dateStyles: boolean[];
  /** The number that stands for 1 January 1970. */
  epochDay: number;
}

/** The visible sheets of an Excel workbook, as CSV. Formulas give the values that were saved with them. */
export async function* sheetsOf(
  name: string,
  parts: ReadonlyMap<string, () => AsyncIterable<Buffer>>,
  count: (bytes: number) => void,
): AsyncGenerator<Member> {
  async function* textOf(part: string, most = Infinity): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    for await (const chunk of parts.get(part)?.() ?? [Buffer.from('<none/>')]) {
      count(chunk.length);
      most -= chunk.length;
      if (most < 0)
        throw new FirmTrussError(
          'LIMIT_EXCEEDED',
          `${name}: Its texts can be ${sizeInWords(MAX_WHOLE_BYTES)} at most.`,
        );
      yield decoder.decode(chunk, { stream: true });
    }
  }
  const read = (part: string, close: (tag: Tag) => void) =>
    new XmlParser(name, { close }).read(textOf(part, MAX_WHOLE_BYTES));

  const book: Workbook = { strings: [], dateStyles: [], epochDay: 25_569 };
  const sheets: Attributes[] = [];
  await read(WORKBOOK, ({ name, attributes }) => {
    if (name === 'sheet' && !/hidden/i.test(attributes.state ?? '')) sheets.push(attributes);
    if (name === 'workbookPr' && /1|true/.test(attributes.date1904 ?? '')) book.epochDay = 24_107;
  });
  const targets = new Map<string | undefined, string>();
  await read('xl/_rels/workbook.xml.rels', ({ attributes: { Id, Target = '' } }) => {
    targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`);
  });
  let text = '';
  await read('xl/sharedStrings.xml', (tag) => {
    if (isCellText(tag)) text += tag.text;
    if (tag.name === 'si') [book.strings[book.strings.length], text] = [text, ''];
  });
  const dateFormats = new Set(['14', '15', '16', '17', '22']);
  await read('xl/styles.xml', ({ name, parent, attributes: { numFmtId = '', formatCode = '' } }) => {
    if (name === 'numFmt' && /[dy]/i.test(formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')))
      dateFormats.add(numFmtId);
    if (name === 'xf' && parent?.name === 'cellXfs') book.dateStyles.push(dateFormats.has(numFmtId));
  });

  for (const sheet of sheets) {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1];
    const own = sheets.length > 1 && !/^(sheet|tabelle|feuil|hoja) ?1$/i.test(sheet.name ?? '');
    yield {
      name: `${name}/${sheet.name}`,
      layer: own ? sheet.name : stemOf(name),
      convertedFrom: 'Excel sheet',
      content: () => csvOf(name, textOf(targets.get(id) ?? ''), book),
    };
  }
}

/** `rPh` holds a guide to pronunciation. */
function isCellText({ name, parent }: Tag): boolean {
  return name === 't' && parent?.name !== 'rPh';
}

async function* csvOf(name: string, xml: AsyncIterable<string>, book: Workbook): AsyncGenerator<string> {
  let [csv, text] = ['', ''];
  let cells: string[] = [];
  let [lines, firstColumn, column] = [0, 0, -1];
  const close = (tag: Tag) => {
    const { r, ref = 'A' } = tag.attributes;
    if (tag.name === 'dimension') firstColumn = columnOf(ref);
    else if (tag.name === 'v' || isCellText(tag)) text += tag.text;
    else if (tag.name === 'c') {
      column = r ? columnOf(r) - firstColumn : column + 1;
      if (!(column >= 0 && column < MAX_COLUMNS)) throw new Error('a cell lies outside its sheet');
      if (text !== '') cells[column] = cellText(text, tag.attributes, book);
      text = '';
    } else if (tag.name === 'row') {
      // Empty rows are kept, so that a message's line is the sheet's row.
      const gap = Math.max(0, Math.min(Number(r) || 0, LAST_ROW) - lines - 1);
      csv += '\n'.repeat(gap) + csvLine(cells);
      [lines, cells, column] = [lines + gap + 1, [], -1];
    }
  };
  const parser = new XmlParser(name, { close });
  for await (const piece of xml) {
    parser.write(piece);
    yield csv;
    csv = '';
  }
  parser.end();
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  return (
    [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? '')].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
  );
}

function cellText(text: string, { t: type = 'n', s: style }: Attributes, book: Workbook): string {
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  if (type === 'n' && book.dateStyles[Number(style)])
    return dateText(new Date(1000 * Math.round((Number(text) - book.epochDay) * 86_400)));
  if (type === 'n') return /^\d+$/.test(text) ? text : String(Number(text));
  const written = type === 's' ? (book.strings[Number(text)] ?? '') : text;
  return written.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}
