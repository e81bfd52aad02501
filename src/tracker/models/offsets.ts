const enum Fit {
  /** How many equations are remembered. */
  Memory = 4000,
  /** Where two offsets explain about as much, this factor keeps the one that is in use. */
  InUse = 1.5,
  /** The equations over which a drift is sought, and the factor on the evidence at which the past is given up for it. */
  Recent = 100,
  Drift = 4,
}

/**
 * Least squares for every source's offsets, from equations on their differences. Offsets enter one at
 * a time, the most significant first (forward selection, by the sweep operator), so as few sources
 * are biased as explain the differences. The others are the reference, and their offsets are exactly zero.
 */
export class Offsets {
  /** By source, and then by which of its offsets. */
  readonly estimate: Float64Array;
  /** The caller's to fill: each one's prior standard deviation, and a factor on how readily it is chosen. */
  readonly prior: Float64Array;
  readonly preference: Float64Array;
  /** The equation in hand: the coefficients of one source's offsets, and then of another's. */
  readonly coefficients: Float64Array;
  // NaN keeps a field a double in V8.
  value = Number.NaN;
  weight = Number.NaN;

  private readonly width: number;
  /** The normal equations, with the right side as the last column, and a copy to sweep. */
  private readonly normal: Float64Array;
  private readonly swept: Float64Array;
  private readonly isChosen: Uint8Array;
  /** By offset: the sums of recent residuals along it, and their variances. */
  private readonly pulls: Float64Array;
  private readonly spreads: Float64Array;
  private fresh = 0;

  /** @param evidence An offset is taken up from this many squared standard errors. */
  constructor(
    sources: number,
    private readonly perSource: number,
    private readonly evidence: number,
  ) {
    const size = perSource * sources;
    this.width = size + 1;
    this.estimate = new Float64Array(size);
    this.prior = new Float64Array(size).fill(1);
    this.preference = new Float64Array(size).fill(1);
    this.coefficients = new Float64Array(2 * perSource);
    this.normal = new Float64Array(size * this.width);
    this.swept = new Float64Array(size * this.width);
    this.isChosen = new Uint8Array(size);
    this.pulls = new Float64Array(size);
    this.spreads = new Float64Array(size);
  }

  /** What the estimate makes of the equation in hand, between two sources. */
  expected(first: number, second: number): number {
    let sum = 0;
    for (let i = 0; i < 2 * this.perSource; i++)
      sum += this.coefficients[i] * this.estimate[this.offsetAt(i, first, second)];
    return sum;
  }

  add(first: number, second: number): void {
    const { normal, width, coefficients, pulls, spreads } = this;
    const residual = this.value - this.expected(first, second);
    for (let i = 0; i < coefficients.length; i++) {
      if (coefficients[i] === 0) continue;
      const offset = this.offsetAt(i, first, second);
      const row = offset * width;
      const scaled = this.weight * coefficients[i];
      pulls[offset] += scaled * residual - pulls[offset] / Fit.Recent;
      spreads[offset] += scaled * coefficients[i] - spreads[offset] / Fit.Recent;
      for (let j = 0; j < coefficients.length; j++)
        normal[row + this.offsetAt(j, first, second)] += scaled * coefficients[j];
      normal[row + width - 1] += scaled * this.value;
    }
    this.fresh++;
  }

  /** For the first so many sources. */
  solve(sources: number): void {
    if (this.fresh === 0) return;
    const size = this.perSource * sources;
    this.prepare(size);
    for (let offset = this.mostSignificant(size); offset >= 0; offset = this.mostSignificant(size))
      this.sweep(offset, size);
    for (let offset = 0; offset < size; offset++)
      this.estimate[offset] = this.isChosen[offset] ? this.swept[(offset + 1) * this.width - 1] : 0;
  }

  /** Takes an offset out as an unknown. Merely to drop its terms would lay it on the other sources. */
  eliminate(offset: number): void {
    const { normal, width } = this;
    const pivot = offset * width;
    const information = normal[pivot + offset] + 1 / this.prior[offset] ** 2;
    for (let row = 0; row < normal.length; row += width) {
      if (row === pivot) continue;
      const factor = normal[row + offset] / information;
      for (let column = 0; column < width; column++)
        normal[row + column] -= factor * normal[pivot + column];
      normal[row + offset] = 0;
    }
    normal.fill(0, pivot, pivot + width);
    this.estimate[offset] = 0;
  }

  private offsetAt(coefficient: number, first: number, second: number): number {
    const { perSource } = this;
    return coefficient + perSource * (coefficient < perSource ? first : second - 1);
  }

  private prepare(size: number): void {
    const { normal, swept, width } = this;
    const memory = this.hasDrifted(size) ? Fit.Recent / Fit.Drift : Fit.Memory;
    const fade = memory / (memory + this.fresh);
    this.fresh = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= size; column++) {
        const at = row * width + (column < size ? column : width - 1);
        swept[at] = normal[at];
        normal[at] *= fade;
      }
      swept[row * width + row] += 1 / this.prior[row] ** 2;
      this.isChosen[row] = 0;
    }
  }

  /** Whether recent equations all pull one way, as when an offset has been mended. */
  private hasDrifted(size: number): boolean {
    for (let offset = 0; offset < size; offset++)
      if (this.pulls[offset] ** 2 > Fit.Drift * this.evidence * this.spreads[offset]) return true;
    return false;
  }

  private mostSignificant(size: number): number {
    const { swept, width } = this;
    let best = -1;
    let most = 0;
    for (let offset = size - 1; offset >= 0; offset--) {
      const inUse = this.estimate[offset] === 0 ? 1 : Fit.InUse;
      const score = (inUse * swept[(offset + 1) * width - 1] ** 2) / swept[offset * width + offset];
      const preferred = score * this.preference[offset];
      if (this.isChosen[offset] || !(score > this.evidence) || preferred <= most) continue;
      best = offset;
      most = preferred;
    }
    return best;
  }

  /** One step of Gauss-Jordan elimination. */
  private sweep(pivot: number, size: number): void {
    const { swept, width } = this;
    const perPivot = 1 / swept[pivot * width + pivot];
    for (let column = 0; column < width; column++) swept[pivot * width + column] *= perPivot;
    for (let row = 0; row < size; row++) {
      const factor = swept[row * width + pivot];
      if (row === pivot || factor === 0) continue;
      for (let column = 0; column < width; column++)
        swept[row * width + column] -= factor * swept[pivot * width + column];
    }
    this.isChosen[pivot] = 1;
  }
}
