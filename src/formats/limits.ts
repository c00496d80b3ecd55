/** Bytes in one row of a table, or characters in one tag or text of an XML file. */
export const MAX_ROW_LENGTH = 2 ** 20;
export const MAX_COLUMNS = 16_384;
/** Unpacked bytes of all files together, unless `maxBytes` says otherwise. */
export const DEFAULT_MAX_BYTES = 4 * 2 ** 30;
/** Real edge lists pack to a third or a twentieth of their size; a bomb packs to a thousandth. */
export const MAX_PACKING_RATIO = 200;
/** Unpacked bytes below which any ratio is harmless. */
export const HARMLESS_BYTES = 16 * 2 ** 20;
/** JSON, GML and DOT are parsed in one piece, and so are the texts of a workbook. */
export const MAX_WHOLE_BYTES = 256 * 2 ** 20;
/** A Parquet file is decoded a row group at a time. Writers end one at about a million rows. */
export const MAX_ROW_GROUP_VALUES = 50_000_000;
export const MAX_UNPACKED_FILES = 10_000;
export const MAX_ARCHIVE_DEPTH = 3;
/** Cells of vertex tables, and fields of nodes. Unlike edges, they are held as JavaScript values. */
export const MAX_VERTEX_VALUES = 20_000_000;
/** Of XML, GML and DOT. */
export const MAX_DEPTH = 100;

/** Of the folders for uploads and for unpacked archives. A server removes those that a killed process has left. */
export const TEMPORARY_PREFIX = 'firmtruss-upload-';

export function sizeInWords(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}
