import { quote } from '../../core/error.js';
import { Elements } from '../build/elements.js';
import { splitLines } from '../input/rows.js';
import { type Format, firstLine } from './format.js';

/** `a b {'layer': 'work', 'weight': 3}`, as networkx's write_edgelist has it by default. */
export const networkxEdgeList: Format = {
  recognises: (head) => /^[^{]+[ \t,;|]\{('.*)?\}$/.test(firstLine(head)),
  async read(text, builder) {
    builder.file.format = 'networkx edge list';
    const elements = new Elements(builder);
    await splitLines(text, (content, line) => {
      if (content.startsWith('#') && !content.endsWith('}')) return;
      const dict = content.indexOf('{');
      const ends = dict > 1 ? content.slice(0, dict - 1).split(content[dict - 1]) : [];
      if (ends.length === 2 && content.endsWith('}'))
        elements.edge(ends[0], ends[1], pythonDict(content.slice(dict)), line);
      else builder.badRow(line, `Expected two vertices and a dict, not ${quote(content)}.`);
    });
    elements.finish();
  },
};

const ENTRY =
  /[{,] ?'([^']*)': ((?:np\.\w+\()?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"?|\[[^\]]*\]?|\{[^}]*\}?|\([^)]*\)?|[^,}]*)\)?)/gy;

/** The entries of a dict as Python prints it. A list stays as its text. */
export function pythonDict(text: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [, name, written] of text.matchAll(ENTRY)) {
    const value = written.replace(/^np\.\w+\((.*)\)$/, '$1');
    if (value !== 'None')
      fields.set(name, /^['"]/.test(value) ? value.slice(1, -1).replace(/\\(['"\\])/g, '$1') : value);
  }
  return fields;
}
