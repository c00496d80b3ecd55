/** The last transaction that the database had committed at some moment, whoever made it. */
export interface Bookmark {
  readonly text: string;
  /** The database's uuid. Null, like `number`, where the bookmark is in a form that we do not know. */
  readonly database: string | null;
  readonly number: number | null;
}

const HEADER = Buffer.from([0x91, 0xcc, 0x10]);
const UUID_END = HEADER.length + 16;
const INTEGER_SIZES: Record<number, number> = { 200: 1, 201: 2, 202: 4, 203: 8 };

/**
 * Neo4j Community has no documented way to learn that someone has written, but its bookmarks say so. After `FB:` comes
 * base64 of a header, the database's uuid, the transaction's number as a PackStream integer, and 0x90.
 */
export function parseBookmark(text: string): Bookmark {
  const unknown = { text, database: null, number: null };
  const bytes = Buffer.from(text.slice(3), 'base64');
  if (!text.startsWith('FB:') || !bytes.subarray(0, HEADER.length).equals(HEADER) || bytes.at(-1) !== 0x90)
    return unknown;
  const [marker, ...digits] = bytes.subarray(UUID_END, -1);
  if (digits.length !== (marker < 128 ? 0 : INTEGER_SIZES[marker])) return unknown;
  const number = marker < 128 ? marker : digits.reduce((sum, digit) => sum * 256 + digit, 0);
  return { text, database: bytes.toString('hex', HEADER.length, UUID_END), number };
}
