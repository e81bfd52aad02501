/** Frames travel as JSON, where every digit costs a byte. */
export function round(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

/** Enough decimals to keep a tenth of an error of this size. */
export function decimalsFor(sigma: number): number {
  return sigma >= 10 ? 0 : sigma >= 1 ? 1 : 3;
}
