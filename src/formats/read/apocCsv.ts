import { Elements, type NodeField } from '../build/elements.js';
import { splitRows } from '../input/rows.js';
import { type Format, firstLine } from './format.js';

/** APOC's one table for a whole graph: the columns of nodes, and from `_start` on, those of relationships. */
export const apocCsv: Format = {
  recognises: (head) => /^"?_id"?(.)"?_labels\b.*\b_start"?\1"?_end"?\1"?_type\b/.test(firstLine(head)),
  async read(text, builder) {
    builder.file.format = "APOC's CSV";
    const elements = new Elements(builder);
    const separator = /_id"?(.)/.exec(text.head)?.[1] ?? ',';
    let header: string[] | undefined;
    await splitRows(text.chunks, { name: builder.file.name, separator, skipLines: 0 }, (row) => {
      const cells = row.cells();
      // `useTypes` adds one to each name.
      header ??= cells.map((name) => name.replace(/:\w+$/, ''));
      if (cells[0].startsWith('_id')) return;
      const start = header.indexOf('_start');
      const fields = (from: number, to?: number) =>
        (header ?? []).slice(from, to).map((name, i): [string, string] => [name, row.text(from + i)]);
      if (cells[0] === '') {
        const values = new Map([...fields(start + 3), [':TYPE', row.text(start + 2)]]);
        elements.edge(row.text(start), row.text(start + 1), values, row.line);
      } else {
        const labels: NodeField = ['labels', row.text(1).replaceAll(':', ';'), 'keywords'];
        elements.node(cells[0], [labels, ...fields(2, start)], row.line);
      }
    });
    elements.finish();
  },
};
