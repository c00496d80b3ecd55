// Turns a Parquet file into CSV, a step for each message that it gets.
import { parentPort, workerData } from 'node:worker_threads';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import {
  asyncBufferFromFile,
  type Compressors,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
  snappyUncompress,
} from 'hyparquet';
import { csvLine, dateText } from './container.js';

/** Text, the size of the row group that is decoded next, or null at the end. */
export type ParquetStep = string | { readonly bytes: number; readonly values: number } | null;

const ROWS_AT_ONCE = 5000;

const steps = stepsOf(workerData);
parentPort?.on('message', async () => parentPort?.postMessage((await steps.next()).value ?? null));

async function* stepsOf(path: string): AsyncGenerator<ParquetStep> {
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  // pandas stores an index without a name last. In its CSV, that comes first.
  const columns = names.at(-1) === '__index_level_0__' ? [...names.slice(-1), ...names.slice(0, -1)] : names;
  yield csvLine(columns.map((column) => column.replace('__index_level_0__', '')));
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const total = (field: 'num_values' | 'total_uncompressed_size') =>
      group.columns.reduce((sum, column) => sum + Math.abs(Number(column.meta_data?.[field] ?? 0)), 0);
    const [bytes, rowEnd] = [total('total_uncompressed_size'), rowStart + Number(group.num_rows)];
    yield { bytes, values: Math.max(total('num_values'), (rowEnd - rowStart) * names.length) };
    const rows = await parquetReadObjects({ file, metadata, compressors: compressorsWithin(bytes), rowStart, rowEnd });
    for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) {
      const some = rows.slice(at, at + ROWS_AT_ONCE);
      yield some.map((row) => csvLine(columns.map((column) => textOf(row[column])))).join('');
    }
    rowStart = rowEnd;
  }
}

/** A page is counted before room is made for it. */
function compressorsWithin(declaredBytes: number): Compressors {
  let left = declaredBytes;
  const counting = (unpack: (page: Uint8Array, size: number) => Uint8Array) => (page: Uint8Array, size: number) => {
    left -= Math.abs(size);
    if (left < 0) throw new Error('its pages are larger than it declares');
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
