import { quote } from '../../core/error.js';
import { Elements } from '../build/elements.js';
import { splitLines } from '../input/rows.js';
import type { Format } from './format.js';

/** Cytoscape's simple format: a vertex, a layer, and its neighbours there. With any tab, blanks belong to names. */
export const sif: Format = {
  names: ['sif'],
  recognises: (head, fileName, { columns }) =>
    /\.sif(\.gz)?$/i.test(fileName) && !columns && !/^(source|participant_a)\s/i.test(head),
  async read(text, builder) {
    builder.file.format = 'SIF';
    const elements = new Elements(builder);
    const separator = text.head.includes('\t') ? / ?\t[\t ]*/ : /\s+/;
    await splitLines(text, (content, line) => {
      if (/^#(\s|$)/.test(content)) return;
      const [from, layer, ...neighbours] = content.split(separator);
      if (layer === undefined) elements.node(from, [], line);
      else if (neighbours.length === 0)
        builder.badRow(line, `Expected a vertex, a layer and a neighbour, not ${quote(content)}.`);
      for (const to of neighbours) elements.edge(from, to, new Map(), line, layer);
    });
    elements.finish();
  },
};
