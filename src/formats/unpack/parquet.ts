import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { Compressors } from 'hyparquet';
import { FirmTrussError } from '../../core/error.js';
import type { SourceFile } from '../input/sourceFile.js';
import { MAX_ROW_GROUP_VALUES } from '../limits.js';
import { figure } from '../report.js';
import { type Container, csvLine, dateText } from './container.js';

const ROWS_AT_ONCE = 1000;

export const parquet: Container = {
  name: 'Parquet file',
  recognises: (start) => start.toString('latin1', 0, 4) === 'PAR1' && start.includes(0),
  async *members(file, count) {
    yield { name: file.name, convertedFrom: 'Parquet', content: () => csvOf(file, count) };
  },
};

async function* csvOf({ name, path }: SourceFile, count: (bytes: number) => void): AsyncGenerator<string> {
  const library = await import('hyparquet');
  const file = await library.asyncBufferFromFile(path);
  const metadata = await library.parquetMetadataAsync(file);
  const compressors = await countingCompressors(count);
  const names = library.parquetSchema(metadata).children.map(({ element }) => element.name);
  // pandas stores an index without a name last. In its CSV, that comes first.
  const columns = names.at(-1) === '__index_level_0__' ? [...names.slice(-1), ...names.slice(0, -1)] : names;
  yield csvLine(columns.map((column) => column.replace('__index_level_0__', '')));
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const values = group.columns.reduce((sum, column) => sum + Number(column.meta_data?.num_values), 0);
    if (!(Math.max(values, Number(group.num_rows) * names.length) <= MAX_ROW_GROUP_VALUES)) {
      const cause = `A row group can have ${figure(MAX_ROW_GROUP_VALUES)} values at most.`;
      throw new FirmTrussError('LIMIT_EXCEEDED', `${name}: ${cause}`);
    }
    const rowEnd = rowStart + Number(group.num_rows);
    const rows = await library.parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd });
    for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) {
      const some = rows.slice(at, at + ROWS_AT_ONCE);
      yield some.map((row) => csvLine(columns.map((column) => textOf(row[column])))).join('');
    }
    rowStart = rowEnd;
  }
}

/** A page is counted before room is made for it. */
async function countingCompressors(count: (bytes: number) => void): Promise<Compressors> {
  const [{ snappyUncompress }, { decompress }] = await Promise.all([import('hyparquet'), import('fzstd')]);
  const counting = (unpack: (page: Uint8Array, size: number) => Uint8Array) => (page: Uint8Array, size: number) => {
    count(Math.max(0, size));
    return unpack(page, size);
  };
  return {
    SNAPPY: counting((page, size) => {
      const bytes = new Uint8Array(size);
      snappyUncompress(page, bytes);
      return bytes;
    }),
    ZSTD: counting((page, size) => decompress(page, new Uint8Array(size))),
    GZIP: counting((page, size) => new Uint8Array(gunzipSync(page, { maxOutputLength: size + 1 }))),
    BROTLI: counting((page, size) => new Uint8Array(brotliDecompressSync(page, { maxOutputLength: size + 1 }))),
  };
}

function textOf(value: unknown): string {
  if (value == null || Number.isNaN(value)) return '';
  if (value instanceof Date) return dateText(value);
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? Number(item) : item));
}
