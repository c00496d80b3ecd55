import { FirmTrussError, quote } from '../../core/error.js';
import { MAX_LAYERS } from '../../core/names.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { Elements } from '../build/elements.js';
import { TWO_MODE } from '../infer/edgeColumns.js';
import { type InputText, wholeText } from '../input/inputText.js';
import { Tokens } from '../input/tokens.js';
import { type Format, withoutQuotes } from './format.js';

/** UCINET's data language. */
export const dl: Format = {
  names: ['dl'],
  recognises: (head) => /^\s*dl[\s,]+(n[rcm]?\s*[=\s]\s*\d|format\b|labels\b)/i.test(head),
  read: readDl,
};

const HEADING = /(?:(?:row|col|column|matrix|level)\s+)?labels(?:\s+embedded\b:?|\s?:)|data\s?:/i;
const TOKEN = new RegExp(String.raw`[\s,=]+|(${HEADING.source}|"[^"]*"|[^\s,=]+)`, 'i');
const WHOLE_HEADING = new RegExp(`^(${HEADING.source})$`, 'i');

interface Header {
  sizes: Record<string, number>;
  format: string;
  diagonal: boolean;
  labels: Record<string, string[]>;
  /** Whether the labels of the rows, and of the columns, stand among the data. */
  embedded: { row: boolean; col: boolean };
}

async function readDl(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'UCINET DL';
  const tokens = new Tokens(builder.file.name, await wholeText(text), TOKEN);
  const header = readHeader(tokens);
  const { sizes, format, labels, embedded } = header;
  const { n = sizes.nr, nc = n, nm = 1 } = sizes;
  const differ = labels.row && labels.col && labels.row.join().toLowerCase() !== labels.col.join().toLowerCase();
  if (nc !== n || differ || format.endsWith('2')) throw builder.failure(TWO_MODE);
  if (nm > MAX_LAYERS) throw builder.overLimit(`A graph can have at most ${MAX_LAYERS} layers.`);

  const elements = new Elements(builder, { numbered: true });
  const names = labels.all ?? labels.row ?? labels.col ?? [];
  const isList = /^(el|nl|edgelist|nodelist)1?$/.test(format);
  if (!isList && !/^(fm|full(matrix)?|[ul]h|(upp|low)erhalf)$/.test(format))
    throw new FirmTrussError(
      'UNSUPPORTED_FORMAT',
      builder.failure(`DL's format ${quote(format)} cannot be read.`).message,
    );
  if (!isList && !(n > 1)) throw builder.failure('A matrix needs its size, as in N=5.');
  if (!embedded.row && !embedded.col)
    for (const [i, name] of names.entries()) elements.node(`${i + 1}`, [['label', name]], 'the labels');
  for (let level = 0; level < nm; level++) {
    const layer = labels.matrix?.[level] ?? (nm > 1 ? `${level + 1}` : undefined);
    if (isList) readList(tokens, header, elements, layer, builder);
    else readMatrix(tokens, header, n, elements, layer, builder);
    tokens.skip('!');
  }
  if (tokens.next !== '') throw tokens.unexpected('the end of the data');
  elements.finish();
}

function readHeader(tokens: Tokens): Header {
  const header: Header = {
    sizes: {},
    format: 'fullmatrix',
    diagonal: true,
    labels: {},
    embedded: { row: false, col: false },
  };
  tokens.expect('dl');
  while (!/^data\s?:$/i.test(tokens.next)) {
    if (!/^(n[rcm]?|format|diagonal)$/i.test(tokens.next) && !WHOLE_HEADING.test(tokens.next))
      throw tokens.unexpected('"DATA:"');
    const word = tokens.take().toLowerCase();
    const of = /^(row|col|matrix|level)/.exec(word)?.[0].replace('level', 'matrix') ?? 'all';
    if (word === 'format') header.format = tokens.take().toLowerCase();
    else if (word === 'diagonal') header.diagonal = !/^(absent|no)/i.test(tokens.take());
    else if (word.startsWith('n')) {
      if (!/^\d+$/.test(tokens.next)) throw tokens.unexpected('a number');
      header.sizes[word] = Number(tokens.take());
    } else if (word.includes('embedded')) {
      header.embedded.row ||= of === 'row' || of === 'all';
      header.embedded.col ||= of === 'col' || of === 'all';
    } else {
      const most = of === 'matrix' ? header.sizes.nm : (header.sizes.n ?? header.sizes[of === 'col' ? 'nc' : 'nr']);
      const labels: string[] = [];
      while (tokens.next !== '' && !WHOLE_HEADING.test(tokens.next) && labels.length !== most)
        labels.push(withoutQuotes(tokens.take()));
      header.labels[of] = labels;
    }
  }
  tokens.take();
  return header;
}

/** A row is an edge and its value, or a vertex and its neighbours. `!` ends a layer. */
function readList(
  tokens: Tokens,
  header: Header,
  elements: Elements,
  layer: string | undefined,
  builder: DatasetBuilder,
): void {
  while (tokens.next !== '' && tokens.next !== '!') {
    const { line } = tokens;
    const words: string[] = [];
    while (tokens.line === line && tokens.next !== '' && tokens.next !== '!') words.push(withoutQuotes(tokens.take()));
    const [from, ...rest] = words;
    if (rest.length === 0) elements.node(from, [], line);
    else if (header.format.startsWith('n')) for (const to of rest) elements.edge(from, to, new Map(), line, layer);
    else if (rest.length > 2) builder.badRow(line, `Expected two vertices and a value, not ${quote(words.join(' '))}.`);
    else elements.cell(from, rest[0], rest[1] ?? '1', line, layer);
  }
}

function readMatrix(
  tokens: Tokens,
  header: Header,
  size: number,
  elements: Elements,
  layer: string | undefined,
  builder: DatasetBuilder,
): void {
  const { format, diagonal, embedded } = header;
  const take = () => {
    if (tokens.next === '') throw tokens.unexpected(`the rest of a ${size} by ${size} matrix`);
    return withoutQuotes(tokens.take());
  };
  const labels: string[] = [];
  while (embedded.col && labels.length < size) labels.push(take());
  const idOf = (i: number) => labels[i] ?? `${i + 1}`;
  for (let row = 0; row < size; row++) {
    const label = embedded.row ? take() : undefined;
    if (label && embedded.col && label.toLowerCase() !== labels[row].toLowerCase()) throw builder.failure(TWO_MODE);
    elements.node(idOf(row), label && !embedded.col ? [['label', label]] : [], tokens.line);
    const end = format.startsWith('l') ? row + 1 : size;
    for (let column = format.startsWith('u') ? row : 0; column < end; column++) {
      const { line } = tokens;
      if (diagonal || column !== row) elements.cell(idOf(row), idOf(column), take(), line, layer);
    }
  }
}
