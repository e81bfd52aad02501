import type { Sensors } from "../tables/sensor.js";

/** An offset is believed only at five standard errors. */
const SIGNIFICANCE = 25;
/** How many equations are remembered. */
const MEMORY = 4000;
/** Offsets are expected within this many of their sensor's sigmas. */
const PRIOR_SIGMAS = 5;

/**
 * Least squares for every sensor's two offsets, from equations on their differences. Offsets enter
 * one at a time, the most significant first (forward selection, by the sweep operator), so the
 * blame falls on as few sensors as explain the differences, and all other offsets are exactly zero.
 */
export class Offsets {
  /** The equation to add: two sensors' coefficients, then its value and its weight. */
  readonly coefficients = new Float64Array(4);
  value = Number.NaN;
  weight = Number.NaN;
  readonly estimate: Float64Array;
  private readonly width: number;
  /** The normal equations, with the right side as the last column, and a copy to sweep. */
  private readonly normal: Float64Array;
  private readonly swept: Float64Array;
  private readonly isChosen: Uint8Array;
  private fresh = 0;

  constructor(private readonly sensors: Sensors) {
    const size = 2 * sensors.list.length;
    this.width = size + 1;
    this.estimate = new Float64Array(size);
    this.normal = new Float64Array(size * this.width);
    this.swept = new Float64Array(size * this.width);
    this.isChosen = new Uint8Array(size);
  }

  add(first: number, second: number): void {
    const { normal, coefficients, width } = this;
    for (let i = 0; i < 4; i++) {
      const row = (2 * (i < 2 ? first : second) + (i & 1)) * width;
      const scaled = this.weight * coefficients[i];
      normal[row + 2 * first] += scaled * coefficients[0];
      normal[row + 2 * first + 1] += scaled * coefficients[1];
      normal[row + 2 * second] += scaled * coefficients[2];
      normal[row + 2 * second + 1] += scaled * coefficients[3];
      normal[row + width - 1] += scaled * this.value;
    }
    this.fresh++;
  }

  solve(): void {
    if (this.fresh === 0) return;
    const size = 2 * this.sensors.count;
    this.prepare(size);
    for (
      let offset = this.mostSignificant(size);
      offset >= 0;
      offset = this.mostSignificant(size)
    ) {
      this.sweep(offset, size);
    }
    for (let offset = 0; offset < size; offset++) {
      this.estimate[offset] = this.isChosen[offset] ? this.swept[(offset + 1) * this.width - 1] : 0;
    }
  }

  private prepare(size: number): void {
    const { normal, swept, width } = this;
    const fade = MEMORY / (MEMORY + this.fresh);
    this.fresh = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= size; column++) {
        const at = row * width + (column < size ? column : width - 1);
        swept[at] = normal[at];
        normal[at] *= fade;
      }
      const sensor = this.sensors.list[row >> 1];
      const fromSite = row & 1 ? sensor.sigmaAzimuth : sensor.sigmaRange;
      const sigma = sensor.measuresFromSite ? fromSite : sensor.sigmaPosition;
      swept[row * width + row] += 1 / (PRIOR_SIGMAS * sigma) ** 2;
      this.isChosen[row] = 0;
    }
  }

  /** Where two offsets explain as much, the one in use stays, and a radar is blamed before a GPS. */
  private mostSignificant(size: number): number {
    const { swept, width } = this;
    let best = -1;
    let bestScore = 0;
    for (let offset = size - 1; offset >= 0; offset--) {
      const sensor = this.sensors.list[offset >> 1];
      const inUse = this.estimate[offset] === 0 ? 1 : 1.5;
      const score = (inUse * swept[(offset + 1) * width - 1] ** 2) / swept[offset * width + offset];
      const blame = score * (sensor.measuresFromSite ? 1.1 : 1);
      if (
        this.isChosen[offset] ||
        sensor.isTransponder ||
        !(score > SIGNIFICANCE) ||
        blame <= bestScore
      )
        continue;
      best = offset;
      bestScore = blame;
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
      if (row === pivot) continue;
      for (let column = 0; column < width; column++)
        swept[row * width + column] -= factor * swept[pivot * width + column];
    }
    this.isChosen[pivot] = 1;
  }
}
