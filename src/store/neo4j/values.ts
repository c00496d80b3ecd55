// Between Neo4j's values and ours.
import { DateTime, int, isPoint, isVector } from 'neo4j-driver';
import type { Definition } from '../definition.js';

const WHOLE_NUMBER = /^(0|-?[1-9]\d{0,18})$/;

/** A stored key as text. Null for anything but text or an integer: such a node is no vertex. */
export function keyOf(stored: unknown): string | null {
  return typeof stored === 'string' ? stored : typeof stored === 'bigint' ? String(stored) : null;
}

/** A created graph's keys are text alone: its edits and its constraint could not tell 7 from "7". */
export function keyIn({ origin }: Pick<Definition, 'origin'>, stored: unknown): string | null {
  return origin === 'CREATED' && typeof stored !== 'string' ? null : keyOf(stored);
}

/** What to look for in the key property: a linked graph's "7" may be stored as text or as an integer. */
export function storedKeys(
  { origin }: Pick<Definition, 'origin'>,
  keys: readonly string[],
): readonly (string | bigint)[] {
  if (origin === 'CREATED') return keys;
  return keys.flatMap((key) =>
    WHOLE_NUMBER.test(key) && BigInt.asIntN(64, BigInt(key)) === BigInt(key) ? [key, BigInt(key)] : [key],
  );
}

/**
 * A property's value as JSON, with nothing lost: integers beyond 2⁵³ and non-finite numbers become text, temporal values
 * ISO 8601 text, points objects with `srid`, and bytes base64.
 */
export function toJson(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Int8Array) return Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64');
  if (isPoint(value))
    return { srid: Number(value.srid), x: value.x, y: value.y, ...(value.z != null && { z: value.z }) };
  if (isVector(value)) return Array.from(value.asTypedArray() as Iterable<unknown>, toJson);
  return String(value);
}

/** Those that the graph shows. Every node's and relationship's properties pass through here on their way to a client. */
export function propertiesToJson(
  { shownProperties }: Pick<Definition, 'shownProperties'>,
  entries: Iterable<readonly [string, unknown]>,
): Record<string, unknown> {
  const shown = [...entries].filter(([name]) => shownProperties?.includes(name) ?? true);
  return Object.fromEntries(shown.map(([name, value]) => [name, toJson(value)]));
}

/** An attribute for the engine, which must see a non-finite number as such to name the fault. */
export function toAttribute(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  if (Array.isArray(value)) return value.map(toAttribute);
  return isVector(value) ? Array.from(value.asTypedArray() as Iterable<unknown>, Number) : toJson(value);
}

/** The driver sends every number as a float. Whole ones should be integers to those who write Cypher. */
export function toStored(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 0 && value.every(Number.isSafeInteger) ? value.map(BigInt) : value;
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

/** For long lists of whole numbers. The driver sends a bigint by way of its text, which takes several times as long. */
export function toIntegers(numbers: readonly number[]): unknown[] {
  return numbers.map((number) => int(number));
}

/** In UTC. */
export function toDateTime(milliseconds: number): DateTime<number> {
  const time = new Date(milliseconds);
  const day = [time.getUTCFullYear(), time.getUTCMonth() + 1, time.getUTCDate()] as const;
  return new DateTime(
    ...day,
    time.getUTCHours(),
    time.getUTCMinutes(),
    time.getUTCSeconds(),
    1e6 * time.getUTCMilliseconds(),
    0,
  );
}
