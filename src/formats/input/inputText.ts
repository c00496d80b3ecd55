import { isAscii, isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { badInput, FirmTrussError } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { MAX_WHOLE_BYTES, sizeInWords } from '../limits.js';
import type { FileReport } from '../report.js';
import { type ByteBudget, type Chunks, fileBytes, peek } from './bytes.js';
import type { SourceFile } from './sourceFile.js';

/** A file as a stream of valid UTF-8 without NUL or byte-order mark. It is read once, so a pipe works too. */
export interface InputText {
  readonly file: SourceFile;
  readonly report: FileReport;
  /** The start of the text, from which its format is told. */
  readonly head: string;
  /** Whether `head` is all of it. */
  readonly whole: boolean;
  /** All of the text, cut between characters. */
  readonly chunks: AsyncIterable<Buffer>;
  close(): Promise<unknown>;
}

export const NOT_TEXT = 'This is not a text file: it holds NUL bytes.';

const HEAD_BYTES = 2 ** 17;

export async function openText(
  file: SourceFile,
  encoding: string | undefined,
  budget: ByteBudget,
  monitor: WorkMonitor,
): Promise<InputText> {
  const report: FileReport = {
    name: file.name,
    format: '',
    convertedFrom: file.convertedFrom,
    gzip: false,
    encoding: 'UTF-8',
    columns: [],
    rowCount: 0,
    notes: [],
  };
  const bytes = fileBytes(file, budget, monitor, () => {
    report.gzip = true;
  });
  const source = decoded(bytes, file.convertedFrom ? 'utf-8' : encoding, report);
  const { head, whole, all } = await peek(source, HEAD_BYTES);
  const text = { file, report, head: head.toString(), whole, chunks: all, close: () => source.return() };
  if (!whole) return text;
  const plain = withoutMarkdown(text.head);
  return { ...text, head: plain, chunks: Readable.from([Buffer.from(plain)]) };
}

/** Text that was copied with its code fence, or as a Markdown table. Its lines keep their numbers. */
function withoutMarkdown(text: string): string {
  const fence = /^\s*(```|~~~)[\w -]{0,30}(?=[\r\n])/.exec(text);
  const end = text.trimEnd();
  const inner = fence && end.endsWith(fence[1]) ? fence[0].replace(/\S.*/, '') + end.slice(fence[0].length, -3) : text;
  return inner.replace(/^(\s*\|.*\r?\n)\|(?: ?:?-+:? ?\|)+(?=[\r\n])/, '$1');
}

/** All of the text, for the formats that are parsed in one piece. */
export async function wholeText({ chunks, report }: InputText): Promise<string> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += parts[parts.push(chunk) - 1].length;
    if (bytes <= MAX_WHOLE_BYTES) continue;
    const cause = `${report.format} can be ${sizeInWords(MAX_WHOLE_BYTES)} at most. CSV, JSON lines and GraphML can be larger.`;
    throw new FirmTrussError('LIMIT_EXCEEDED', `${report.name}: ${cause}`);
  }
  return Buffer.concat(parts).toString();
}

async function* decoded(source: Chunks, given: string | undefined, report: FileReport): Chunks {
  try {
    const { head, all } = await peek(source, 256);
    refuseBinary(head, report.name);
    const encoding = markedEncoding(head) ?? given ?? declaredEncoding(head);
    let first = true;
    const known = encoding !== undefined && encoding !== 'utf-8';
    for await (const chunk of known ? transcoded(all, encoding, report) : utf8(all, encoding === undefined, report)) {
      if (chunk.includes(0)) throw badInput(`${report.name}: ${NOT_TEXT}`);
      yield first && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf ? chunk.subarray(3) : chunk;
      first = false;
    }
  } finally {
    await source.return();
  }
}

const BINARY_FORMATS = [
  ['504b0304', 'a zip archive or an Excel workbook, which cannot be read from a pipe. Name the file itself'],
  ['d0cf11e0', 'an old Excel workbook, or one with a password. Save it as .xlsx or CSV'],
  ['934e554d', "numpy's own. Write the array with savetxt"],
  ['fd377a58', 'packed with xz. Unpack it first'],
  ['28b52ffd', 'packed with zstd. Unpack it first'],
  ['425a683', 'packed with bzip2. Unpack it first'],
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
