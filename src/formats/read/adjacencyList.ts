import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { Elements } from '../build/elements.js';
import type { InputText } from '../input/inputText.js';
import { splitLines } from '../input/rows.js';
import { type Format, withoutQuotes } from './format.js';
import { pythonDict } from './networkxEdgeList.js';

/** A row is a vertex and its neighbours. In networkx's multiline form, each neighbour has a row, with a dict. */
export const adjacencyList: Format = {
  names: ['adjlist'],
  recognises: (head, fileName, { columns }) =>
    !columns && (/\.adjlist(\.gz)?$/i.test(fileName) || /^#.*\r?\n# GMT /.test(head) || listsEveryVertex(head)),
  read: readAdjacencyList,
};

/** Rows of many lengths, each for another vertex, and one for every neighbour. */
function listsEveryVertex(head: string): boolean {
  const lines: string[] = [];
  const firsts = new Set<string>();
  for (const [line, first] of head.matchAll(/^([^\s#]\S*).*/gm)) {
    if (firsts.has(first)) return false;
    firsts.add(first);
    lines.push(line);
  }
  const rows = lines.map((line) => line.trim().split(/\s+/));
  const closed = rows.every((row) => row.every((key) => firsts.has(key)));
  return closed && new Set(rows.map((row) => row.length)).size > 2;
}

async function readAdjacencyList(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'adjacency list';
  const elements = new Elements(builder);
  const data = text.head.replace(/^#.*/gm, '');
  const multiline = /^[^{\r\n]+\{('.*)?\}$/m.test(data.slice(0, 2 ** 14));
  const stated = builder.options.separator ?? ['\t', ',', ';'].find((mark) => data.includes(mark) && !multiline);
  const separator = stated === undefined || stated === ' ' ? /\s+/ : stated;
  let current = '';
  await splitLines(text, (content, line) => {
    if (content.startsWith('#') || line <= (builder.options.skipLines ?? 0)) return;
    const dict = multiline ? content.indexOf('{') : -1;
    if (dict > 0) return elements.edge(current, content.slice(0, dict - 1), pythonDict(content.slice(dict)), line);
    const [key, ...neighbours] = content.split(separator).map((word) => withoutQuotes(word.trim()));
    current = multiline ? content.replace(/\D\d{1,9}$/, '') : key.replace(/:$/, '');
    elements.node(current, [], line);
    for (const to of multiline ? [] : neighbours)
      if (to !== '' && (to !== 'NA' || builder.verbatim)) elements.edge(current, to, new Map(), line);
  });
  elements.finish();
}
