import { isAscii, isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, type Gunzip } from 'node:zlib';
import { badInput, FirmTrussError } from '../../core/error.js';
import type { Watch } from '../../core/watch.js';
import { HARMLESS_BYTES, MAX_GZIP_RATIO, sizeInWords } from '../limits.js';
import type { InputFile } from '../readOptions.js';
import type { FileReport } from '../report.js';

/** A file as a stream of valid UTF-8 without NUL or byte-order mark. It is read once, so a pipe works too. */
export interface InputText {
  readonly report: FileReport;
  /** The start of the text, from which its format is told. */
  readonly head: string;
  /** Whether `head` is all of it. */
  readonly whole: boolean;
  /** All of the text, cut between characters. */
  readonly chunks: AsyncIterable<Buffer>;
  close(): Promise<unknown>;
}

/** The unpacked bytes of one read, over all its files. */
export interface ByteBudget {
  readonly setting?: string;
  readonly most: number;
  used: number;
}

type Chunks = AsyncGenerator<Buffer, void>;

const HEAD_BYTES = 2 ** 17;

export async function openText(
  file: InputFile,
  encoding: string | undefined,
  budget: ByteBudget,
  watch: Watch,
): Promise<InputText> {
  const report: FileReport = {
    name: file.name,
    format: '',
    gzip: false,
    encoding: 'UTF-8',
    columns: [],
    rowCount: 0,
    notes: [],
  };
  const source = decoded(unpacked(file, report, budget, watch), encoding, report);
  const { head, whole, all } = await peek(source, HEAD_BYTES);
  return { report, head: head.toString(), whole, chunks: all, close: () => source.return() };
}

/** The first `length` bytes or more, and the stream with them put back. */
async function peek(source: Chunks, length: number): Promise<{ head: Buffer; whole: boolean; all: Chunks }> {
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

async function* unpacked(file: InputFile, report: FileReport, budget: ByteBudget, watch: Watch): Chunks {
  let packedBytes = 0;
  let bytes = 0;
  let size = 0;
  async function* fromDisk(): Chunks {
    const handle = await open(file.path);
    try {
      size = (await handle.stat()).size;
      for await (const chunk of handle.createReadStream({ autoClose: false })) {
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
      report.gzip = head[0] === 0x1f && head[1] === 0x8b;
      if (report.gzip) gunzip = createGunzip({ chunkSize: 2 ** 16 });
      yield* gunzip ? pipeline(Readable.from(all, { highWaterMark: 1 }), gunzip, () => {}) : all;
    } catch (error) {
      throw readFailure(file.name, error);
    } finally {
      await disk.return();
    }
  }
  for await (const chunk of plain()) {
    bytes += chunk.length;
    budget.used += chunk.length;
    if (budget.used > budget.most) {
      const limit = `the limit of ${sizeInWords(budget.most)} (${budget.setting ?? '--max-bytes'})`;
      throw new FirmTrussError('LIMIT_EXCEEDED', `${file.name}: The unpacked input is larger than ${limit}.`);
    }
    if (gunzip && bytes > HARMLESS_BYTES && bytes > MAX_GZIP_RATIO * gunzip.bytesWritten) {
      const cause = `The file unpacks to over ${MAX_GZIP_RATIO} times its size. If that is right, unpack it first.`;
      throw new FirmTrussError('LIMIT_EXCEEDED', `${file.name}: ${cause}`);
    }
    watch.spend(chunk.length);
    watch.progress(`Reading ${file.name}`, size > 0 ? Math.min(1, packedBytes / size) : 0);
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

async function* decoded(source: Chunks, given: string | undefined, report: FileReport): Chunks {
  try {
    const { head, all } = await peek(source, 256);
    refuseBinary(head, report.name);
    const encoding = markedEncoding(head) ?? given ?? declaredEncoding(head);
    let first = true;
    const known = encoding !== undefined && encoding !== 'utf-8';
    for await (const chunk of known ? transcoded(all, encoding, report) : utf8(all, encoding === undefined, report)) {
      if (chunk.includes(0)) throw badInput(`${report.name}: This is not a text file: it holds NUL bytes.`);
      yield first && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf ? chunk.subarray(3) : chunk;
      first = false;
    }
  } finally {
    await source.return();
  }
}

const BINARY_FORMATS = [
  ['504b0304', 'a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV'],
  ['d0cf11e0', 'an Excel workbook. Save the sheet as CSV'],
  ['fd377a58', 'packed with xz. Unpack it first'],
  ['28b52ffd', 'packed with zstd. Unpack it first'],
  ['425a6839', 'packed with bzip2. Unpack it first'],
  ['1f8b', 'packed with gzip twice. Unpack it first'],
  ['fffe0000', 'UTF-32. Save it as UTF-8'],
  ['0000feff', 'UTF-32. Save it as UTF-8'],
];

function refuseBinary(head: Buffer, name: string): void {
  const binary = BINARY_FORMATS.find(([magic]) => head.toString('hex', 0, 4).startsWith(magic));
  if (binary) throw new FirmTrussError('UNSUPPORTED_FORMAT', `${name}: This file is ${binary[1]}.`);
}

/** By the byte-order mark, or by the zero bytes that UTF-16 puts beside Latin letters. */
function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 6);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^fffe|^((?!00)..00){3}/.test(start)) return 'utf-16le';
  if (/^feff|^(00(?!00)..){3}/.test(start)) return 'utf-16be';
  return undefined;
}

/** What an XML declaration names. One that says UTF-8 or UTF-16 has often outlived a change of encoding. */
function declaredEncoding(head: Buffer): string | undefined {
  const label = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head.toString('latin1', 0, 200))?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Passes UTF-8 on as it is. Where `mayFallBack`, the first chunk beyond ASCII decides between it and Windows-1252. */
async function* utf8(source: Chunks, mayFallBack: boolean, report: FileReport): Chunks {
  let held: Buffer = Buffer.alloc(0);
  for (let done = false; !done; ) {
    const next = await source.next();
    done = next.done === true;
    const bytes = next.done ? held : held.length > 0 ? Buffer.concat([held, next.value]) : next.value;
    const chunk = bytes.subarray(0, done ? bytes.length : lastBoundary(bytes));
    held = bytes.subarray(chunk.length);
    if (isUtf8(chunk)) {
      mayFallBack &&= isAscii(chunk);
      yield chunk;
    } else if (mayFallBack) {
      report.notes.push('The text is not UTF-8, so it was read as Windows-1252. --encoding names another encoding.');
      yield* transcoded(source, 'windows-1252', report, bytes);
      return;
    } else {
      throw badInput(`${report.name}: The file mixes UTF-8 with another encoding. Save it again, or give --encoding.`);
    }
  }
}

/** Where the last character starts, if it may go on in the next chunk. */
function lastBoundary(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

async function* transcoded(source: Chunks, encoding: string, report: FileReport, first?: Buffer): Chunks {
  report.encoding = encoding.toUpperCase().replace('WINDOWS', 'Windows');
  const decoder = new TextDecoder(encoding, { fatal: true });
  // Always as a stream: some releases of Node otherwise read Windows-1252 as Latin-1.
  const convert = (bytes?: Buffer) => {
    try {
      return Buffer.from(decoder.decode(bytes, { stream: bytes !== undefined }));
    } catch {
      throw badInput(`${report.name}: The text is not valid ${report.encoding}. --encoding names another encoding.`);
    }
  };
  if (first) yield convert(first);
  for await (const chunk of source) yield convert(chunk);
  yield convert();
}
