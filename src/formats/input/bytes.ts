import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, type Gunzip } from 'node:zlib';
import { badInput, FirmTrussError } from '../../core/error.js';
import { unmonitored, type WorkMonitor } from '../../core/workMonitor.js';
import { DEFAULT_MAX_BYTES, HARMLESS_BYTES, MAX_PACKING_RATIO, sizeInWords } from '../limits.js';
import type { InputFile, ReadOptions } from '../readOptions.js';

export type Chunks = AsyncGenerator<Buffer, void>;

/** The unpacked bytes of one read, over all its files. */
export class ByteBudget {
  private used = 0;

  constructor(private readonly options: Pick<ReadOptions, 'maxBytes' | 'maxBytesSetting'>) {}

  take(name: string, bytes: number): void {
    const { maxBytes = DEFAULT_MAX_BYTES, maxBytesSetting = '--max-bytes' } = this.options;
    this.used += bytes;
    if (this.used <= maxBytes) return;
    const limit = `the limit of ${sizeInWords(maxBytes)} (${maxBytesSetting})`;
    throw new FirmTrussError('LIMIT_EXCEEDED', `${name}: The unpacked input is larger than ${limit}.`);
  }
}

export function refuseBomb(name: string, unpacked: number, packed: number): void {
  if (unpacked <= Math.max(HARMLESS_BYTES, MAX_PACKING_RATIO * packed)) return;
  const cause = `The file unpacks to over ${MAX_PACKING_RATIO} times its size. If that is right, unpack it first.`;
  throw new FirmTrussError('LIMIT_EXCEEDED', `${name}: ${cause}`);
}

/** The first `length` bytes or more, and the stream with them put back. */
export async function peek(source: Chunks, length: number): Promise<{ head: Buffer; whole: boolean; all: Chunks }> {
  const parts: Buffer[] = [];
  let whole = false;
  for (let size = 0; size < length && !whole; ) {
    const next = await source.next();
    if (next.done) whole = true;
    else size += parts[parts.push(next.value) - 1].length;
  }
  const head = Buffer.concat(parts);
  async function* all(): Chunks {
    yield head;
    yield* source;
  }
  return { head, whole, all: all() };
}

/** A look at a file before it is read. Empty for a pipe, which can be read only once, and for what is not there. */
export async function startOf(file: InputFile): Promise<Buffer> {
  if (!(await stat(file.path).catch(() => null))?.isFile()) return Buffer.alloc(0);
  const bytes = fileBytes(file, new ByteBudget({}), unmonitored);
  return (await peek(bytes, 512).finally(() => bytes.return())).head;
}

/** A file's content, out of its gzip if it has one. */
export async function* fileBytes(file: InputFile, budget: ByteBudget, monitor: WorkMonitor, onGzip = () => {}): Chunks {
  let packedBytes = 0;
  let bytes = 0;
  let size = 0;
  async function* fromDisk(): Chunks {
    const handle = await open(file.path);
    try {
      const stats = await handle.stat();
      size = stats.size;
      // On macOS, /dev/stdin stays where `startOf` has left it.
      for await (const chunk of handle.createReadStream({ autoClose: false, start: stats.isFile() ? 0 : undefined })) {
        packedBytes += chunk.length;
        yield chunk;
      }
    } finally {
      await handle.close();
    }
  }
  const disk = fromDisk();
  let gunzip: Gunzip | undefined;
  async function* plain(): Chunks {
    try {
      const { head, all } = await peek(disk, 2);
      if (head[0] === 0x1f && head[1] === 0x8b) {
        gunzip = createGunzip({ chunkSize: 2 ** 16 });
        onGzip();
      }
      yield* gunzip ? pipeline(Readable.from(all, { highWaterMark: 1 }), gunzip, () => {}) : all;
    } catch (error) {
      throw readFailure(file.name, error);
    } finally {
      await disk.return();
    }
  }
  for await (const chunk of plain()) {
    bytes += chunk.length;
    budget.take(file.name, chunk.length);
    if (gunzip) refuseBomb(file.name, bytes, gunzip.bytesWritten);
    monitor.spend(chunk.length);
    monitor.progress(`Reading ${file.name}`, size > 0 ? Math.min(1, packedBytes / size) : 0);
    yield chunk;
  }
}

/** The system's own message would show the path. */
function readFailure(name: string, error: unknown): unknown {
  const code = (error as NodeJS.ErrnoException).code;
  if (typeof code !== 'string') return error;
  if (code.startsWith('Z_')) return badInput(`${name}: The gzip data is damaged or cut short.`);
  const causes: Record<string, string> = {
    ENOENT: 'There is no such file.',
    ENOTDIR: 'There is no such file.',
    EISDIR: 'This is a folder. Name the files in it.',
    EACCES: 'You have no permission to read this file.',
  };
  return badInput(`${name}: ${causes[code] ?? `The file cannot be read (${code}).`}`);
}
