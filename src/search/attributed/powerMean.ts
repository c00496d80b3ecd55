/** Scores this close, as a share of their size, differ by rounding alone and count as tied. */
export const TIE = 1e-11;

/** Γ_p of non-negative values. It works in logarithms of ratios, so that no p overflows or loses its digits. */
export function powerMean(values: Float64Array, p: number): number {
  const { length } = values;
  if (length === 0) return 0;
  if (p === 1) return values.reduce((a, b) => a + b) / length;
  const scale = scaleOf(values, p);
  if (scale === 0 || !Number.isFinite(p)) return scale;
  let sum = 0;
  for (let i = 0; i < length; i++) sum += boxCox(values[i] / scale, p);
  const mean = sum / length;
  return scale * Math.exp(isNearZero(p) ? mean : Math.log1p(p * mean) / p);
}

/** The value that weighs most in the mean: dividing by it keeps every power at or below 1. */
export function scaleOf(values: Float64Array, p: number): number {
  let scale = values[0];
  for (let i = 1; i < values.length; i++) if (p > 0 ? values[i] > scale : values[i] < scale) scale = values[i];
  return scale;
}

/** (xᵖ − 1) / p, which rises with x for every p, and is log x at p = 0. Γ_p rises with its sum. */
export function boxCox(x: number, p: number): number {
  return isNearZero(p) ? Math.log(x) : Math.expm1(p * Math.log(x)) / p;
}

function isNearZero(p: number): boolean {
  return Math.abs(p) < 1e-100;
}
