import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitRows } from '../../../src/formats/input/rows.js';
import { writeGraph } from '../../../src/formats/writeGraph.js';
import { read } from '../../support/files.js';

const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns });

const letter = fc.constantFrom(...'abZ09é€😀');
const awkward = fc.constantFrom(...' ,;|\t"\'#%=<&\\\n');
/** Letters at both ends, as cells lose the blanks around them. */
const text = fc
  .tuple(letter, fc.array(fc.oneof(letter, awkward), { maxLength: 4 }), letter)
  .map((parts) => parts.flat().join(''));
const edges = fc
  .tuple(fc.uniqueArray(text, { minLength: 2, maxLength: 6 }), fc.array(text, { minLength: 1, maxLength: 3 }))
  .chain(([keys, layers]) =>
    fc.array(fc.tuple(fc.shuffledSubarray(keys, { minLength: 2, maxLength: 2 }), fc.constantFrom(...layers)), {
      minLength: 1,
    }),
  )
  .map((rows) => rows.map((row) => row.flat()));

const listed = (rows) => [...new Set(rows.map(([u, v, layer]) => [...[u, v].sort(), layer].join('|')))].sort();
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const table = (rows, separator, lineEnd, quoteAll) =>
  rows
    .map((row) => row.map((cell) => (quoteAll || /[,;|\t"\n]/.test(cell) ? quoted(cell) : cell)).join(separator))
    .join(lineEnd);
const dialect = [fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n', '\r'), fc.boolean()];
const HEADER = ['source', 'target', 'layer'];

test('separators, line ends, quoting and encodings do not change a table', () =>
  holds(150, edges, fc.tuple(...dialect), fc.nat(2), async (rows, style, encoding) => {
    const csv = table([HEADER, ...rows], ...style);
    const bytes = [csv, `\ufeff${csv}`, Buffer.from(`\ufeff${csv}`, 'utf16le')][encoding];
    expect((await read(bytes)).edges).toEqual(listed(rows));
  }));

test.each(['CSV', 'GRAPHML', 'CYTOSCAPE_JSON'])('a graph written as %s reads back the same', (format) =>
  holds(60, edges, async (rows) => {
    const { dataset } = await read(table([HEADER, ...rows], ',', '\n', true));
    const written = [...writeGraph(format, { ...dataset, keys: [...dataset.keys] })].join('');
    expect((await read(written)).edges).toEqual(listed(rows));
  }),
);

test('rows do not depend on where chunks end', () =>
  holds(300, edges, fc.tuple(...dialect), fc.array(fc.nat()), async (rows, style, cuts) => {
    const characters = [...table(rows, ...style)];
    const ends = [0, ...cuts.map((cut) => cut % characters.length).sort((a, b) => a - b)];
    const chunks = ends.map((from, i) => Buffer.from(characters.slice(from, ends[i + 1]).join('')));
    const found = [];
    await splitRows(chunks, { name: 'rows', separator: style[0], skipLines: 0 }, (row) => found.push(row.cells()));
    expect(found).toEqual(rows);
  }));
