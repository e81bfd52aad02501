/** The value that a χ² variable stays under with this probability. */
export function chiSquareQuantile(probability: number, degrees: number): number {
  let low = 0;
  let high = 100 + 4 * degrees;
  for (let halving = 0; halving < 50; halving++) {
    const middle = (low + high) / 2;
    if (distribution(middle, degrees) < probability) low = middle;
    else high = middle;
  }
  return high;
}

/** The incomplete gamma function's series: the sum of xᵃe⁻ˣ / Γ(a + 1) from a = degrees / 2 up. */
function distribution(value: number, degrees: number): number {
  const x = value / 2;
  const isOdd = degrees % 2 === 1;
  let term = Math.exp(-x) * (isOdd ? 2 * Math.sqrt(x / Math.PI) : 1);
  let sum = 0;
  for (let a = isOdd ? 0.5 : 0; a <= degrees / 2 || term > 1e-17 * sum; term *= x / ++a) {
    if (a >= degrees / 2) sum += term;
  }
  return sum;
}
