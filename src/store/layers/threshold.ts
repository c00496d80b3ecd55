// A layer's `minCount` and `minSum`: whether the ways between two vertices are enough to join them.
import { numberOf } from '../conditions/numberOf.js';
import type { LayerDefinition } from '../definition.js';

export type Threshold = Pick<LayerDefinition, 'minCount' | 'minSum'>;
export type Amount = number | bigint;

/** Whether one way may not be enough. */
export function hasThreshold({ minCount, minSum }: Threshold): boolean {
  return minCount === undefined ? minSum !== undefined : minCount > 1;
}

/** Where both are given, either will do. */
export function isEnough(
  { minCount = Infinity, minSum }: Threshold,
  ways: number,
  amounts: readonly Amount[],
): boolean {
  return ways >= minCount || (minSum !== undefined && amounts.length > 0 && addsUpTo(amounts, minSum.atLeast));
}

/** A finite number, or such text. Null for anything else. */
export function amountOf(value: unknown): Amount | null {
  const number = numberOf(value);
  if (number === null || !Number.isFinite(Number(number))) return null;
  return Number.isSafeInteger(Number(number)) ? Number(number) : number;
}

/**
 * As the decimals that people wrote add up. In floating point 0.7 + 0.2 + 0.1 is less than 1, and in another order it
 * is not, so two reads of one graph could disagree.
 */
function addsUpTo(amounts: readonly Amount[], least: number): boolean {
  let excess = -least;
  let size = Math.abs(least);
  for (const amount of amounts) {
    excess += Number(amount);
    size += Math.abs(Number(amount));
  }
  if (Math.abs(excess) > (amounts.length + 2) * Number.EPSILON * size) return excess > 0;
  const decimals = [...amounts, -least].map(decimalOf);
  const lowest = decimals.reduce((low, { exponent }) => Math.min(low, exponent), 0);
  return decimals.reduce((sum, { digits, exponent }) => sum + digits * 10n ** BigInt(exponent - lowest), 0n) >= 0n;
}

function decimalOf(amount: Amount): { digits: bigint; exponent: number } {
  const [mantissa, exponent = 0] = String(amount).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}
