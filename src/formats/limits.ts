/** Bytes in one row of a table, or characters in one tag or text of an XML file. */
export const MAX_ROW_LENGTH = 2 ** 20;
export const MAX_COLUMNS = 16_384;
/** Unpacked bytes of all files together, unless `maxBytes` says otherwise. */
export const DEFAULT_MAX_BYTES = 4 * 2 ** 30;
/** Real edge lists pack to a third or a twentieth of their size; a bomb packs to a thousandth. */
export const MAX_GZIP_RATIO = 200;
/** Unpacked bytes below which any ratio is harmless. */
export const HARMLESS_BYTES = 16 * 2 ** 20;
/** JSON is parsed in one piece. */
export const MAX_JSON_BYTES = 256 * 2 ** 20;
/** Cells of vertex tables, and fields of nodes. Unlike edges, they are held as JavaScript values. */
export const MAX_VERTEX_VALUES = 20_000_000;
export const MAX_XML_DEPTH = 100;

export function sizeInWords(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}
