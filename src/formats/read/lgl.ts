import { quote } from '../../core/error.js';
import { Elements } from '../build/elements.js';
import { splitLines } from '../input/rows.js';
import type { Format } from './format.js';

/** `# vertex`, and below it a row for each neighbour, as igraph writes it. As a table, it would be comments and edges. */
export const lgl: Format = {
  recognises: (head, fileName) => /\.lgl(\.gz)?$/i.test(fileName) && head.startsWith('#'),
  async read(text, builder) {
    builder.file.format = 'LGL';
    const elements = new Elements(builder);
    let current = '';
    await splitLines(text, (content, line) => {
      const [to, weight = '', more] = content.split(/\s+/);
      if (content.startsWith('#')) {
        current = content.slice(1).trim();
        elements.node(current, [], line);
      } else if (more) builder.badRow(line, `Expected a neighbour and a weight, not ${quote(content)}.`);
      else elements.edge(current, to, new Map([['weight', weight]]), line);
    });
    elements.finish();
  },
};
