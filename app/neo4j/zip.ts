import { crc32 } from 'node:zlib';

/** 1 January 1980, the first day that the format has. The same files so always give the same bytes. */
const DOS_DATE = 0x21;
const UTF8_NAMES = 0x800;

/** A small zip file, and so a jar, with nothing compressed. A Java runtime need not have the `jar` tool. */
export function zip(files: readonly (readonly [name: string, content: Buffer])[]): Buffer {
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, content] of files) {
    const name = Buffer.from(path);
    const description = Buffer.concat([
      shorts(10, UTF8_NAMES, 0, 0, DOS_DATE),
      longs(crc32(content), content.length, content.length),
      shorts(name.length, 0),
    ]);
    const entry = Buffer.concat([longs(0x04034b50), description, name, content]);
    directory.push(longs(0x02014b50), shorts(10), description, shorts(0, 0, 0), longs(0, offset), name);
    entries.push(entry);
    offset += entry.length;
  }
  const listing = Buffer.concat(directory);
  const end = [longs(0x06054b50), shorts(0, 0, files.length, files.length), longs(listing.length, offset), shorts(0)];
  return Buffer.concat([...entries, listing, ...end]);
}

function shorts(...values: number[]): Buffer {
  return littleEndian(2, values);
}

function longs(...values: number[]): Buffer {
  return littleEndian(4, values);
}

function littleEndian(size: number, values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(size * values.length);
  for (const [i, value] of values.entries()) bytes.writeUIntLE(value, size * i, size);
  return bytes;
}
