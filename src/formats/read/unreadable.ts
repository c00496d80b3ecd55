import { FirmTrussError } from '../../core/error.js';
import { type Format, firstLine } from './format.js';

/** Formats that are not read, and would pass for tables. */
const SIGNS: Record<string, (head: string, fileName: string) => boolean> = {
  GDF: (head) => /^nodedef>/i.test(firstLine(head)),
  TGF: (head, name) => /^#\r?$/m.test(head) && (/\.tgf$/i.test(name) || /^1 \D.*\r?\n2 \D/.test(head)),
  DIMACS: (head) => /^p (edge|col|sp|max) \d+ \d+\r?$/m.test(head),
  METIS: (head, name) => /\.metis(\.gz)?$/i.test(name) && /^\d+\s+\d+/.test(firstLine(head)),
};

const nameOf = (head: string, fileName: string) => Object.keys(SIGNS).find((name) => SIGNS[name](head, fileName));

export const unreadable: Format = {
  recognises: (head, fileName, { columns }) => !columns && nameOf(head, fileName) !== undefined,
  async read({ head, report: { name } }) {
    const cause = `This is ${nameOf(head, name)}, which cannot be read. Save it as GraphML or as an edge table.`;
    throw new FirmTrussError('UNSUPPORTED_FORMAT', `${name}: ${cause}`);
  },
};
