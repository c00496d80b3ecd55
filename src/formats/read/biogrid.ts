import { Elements } from '../build/elements.js';
import { splitLines } from '../input/rows.js';
import type { Format } from './format.js';

/** BioGRID's TAB 2 and TAB 3. A key is an Entrez id, a name the official symbol, and a layer the experimental system. */
export const biogrid: Format = {
  recognises: (head, _, { columns, sourceColumn }) =>
    /^#?BioGRID Interaction ID\tEntrez Gene Interactor A\t/.test(head) && !columns && !sourceColumn,
  async read(text, builder) {
    builder.file.format = 'BioGRID';
    const elements = new Elements(builder);
    let header: string[] = [];
    await splitLines(text, (content, line) => {
      const cells = content.split('\t');
      if (cells[0].endsWith('BioGRID Interaction ID')) header = cells;
      else if (cells.length !== header.length)
        builder.badRow(line, `Expected ${header.length} columns, but found ${cells.length}.`);
      else {
        const cell = (name: string) => (cells[header.indexOf(name)] ?? '').replace(/^-$/, '');
        const [from, to] = ['A', 'B'].map((end) => {
          const key = cell(`Entrez Gene Interactor ${end}`) || `biogrid:${cell(`BioGRID ID Interactor ${end}`)}`;
          if (elements.ids.find(key) < 0)
            elements.node(key, [['name', cell(`Official Symbol Interactor ${end}`)]], line);
          return key;
        });
        const names = header.filter((name) => !/Interactor [AB]$|Interaction ID$/.test(name));
        elements.edge(from, to, new Map(names.map((name) => [name, cell(name)])), line);
      }
    });
    elements.finish();
  },
};
