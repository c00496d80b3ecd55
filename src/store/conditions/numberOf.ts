const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LONG_INTEGER = /^[+-]?\d{16,40}$/;

/** A number, or numeric text as one. Long integers stay bigints, which `<` and `>` compare exactly with any number. */
export function numberOf(value: unknown): number | bigint | null {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number') return Number.isNaN(value) ? null : value;
  if (typeof value !== 'string') return null;
  const text = value.trim();
  return LONG_INTEGER.test(text) ? BigInt(text) : DECIMAL.test(text) ? Number(text) : null;
}
