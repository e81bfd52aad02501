import { Bias } from "../../tables/calibration.js";
import type { ReadOnlyTables } from "../../tables/index.js";

/** One equation on four offsets: two of one sensor's, and two of another's. */
export const enum Equation {
  Coefficients,
  Value = Coefficients + 4,
  Weight,
  Width,
}

const enum Fit {
  /** How many equations are remembered. */
  Memory = 4000,
  /** Offsets are expected within this many of their sensor's errors. */
  PriorSigmas = 5,
}

/** Where two offsets explain about as much, these factors settle which is blamed. */
const enum Preference {
  InUse = 1.5,
  Polar = 1.1,
  /** A craft that sends its identity has its position from satellites. */
  Identified = 0.5,
}

/**
 * Least squares for every sensor's offsets, from equations on their differences. Offsets enter one at
 * a time, the most significant first (forward selection, by the sweep operator), so as few sensors
 * are biased as explain the differences. The others are the reference, and their offsets are exactly zero.
 */
export class Offsets {
  readonly estimate: Float64Array;

  private readonly width: number;
  /** The normal equations, with the right side as the last column, and a copy to sweep. */
  private readonly normal: Float64Array;
  private readonly swept: Float64Array;
  private readonly isChosen: Uint8Array;
  private readonly sigma = new Float64Array(1);
  private fresh = 0;

  constructor(private readonly tables: ReadOnlyTables) {
    const size = Bias.Width * tables.sensors.list.length;
    this.width = size + 1;
    this.estimate = new Float64Array(size);

    this.normal = new Float64Array(size * this.width);
    this.swept = new Float64Array(size * this.width);
    this.isChosen = new Uint8Array(size);
  }

  /** Takes the index of the first of each sensor's two offsets. */
  add(equation: Float64Array, first: number, second: number): void {
    const { normal, width } = this;
    for (let i = 0; i < 4; i++) {
      const row = ((i < 2 ? first : second) + (i & 1)) * width;
      const scaled = equation[Equation.Weight] * equation[Equation.Coefficients + i];
      for (let j = 0; j < 4; j++)
        normal[row + (j < 2 ? first : second) + (j & 1)] +=
          scaled * equation[Equation.Coefficients + j];
      normal[row + width - 1] += scaled * equation[Equation.Value];
    }
    this.fresh++;
  }

  solve(): void {
    if (this.fresh === 0) return;
    const size = Bias.Width * this.tables.sensors.count;
    this.prepare(size);
    for (let offset = this.mostSignificant(size); offset >= 0; offset = this.mostSignificant(size))
      this.sweep(offset, size);
    for (let offset = 0; offset < size; offset++)
      this.estimate[offset] = this.isChosen[offset] ? this.swept[(offset + 1) * this.width - 1] : 0;
  }

  /** Takes an offset out as an unknown. Merely to drop its terms would lay it on the other sensors. */
  eliminate(offset: number): void {
    const { normal, width, sigma } = this;
    const pivot = offset * width;
    this.sigmaOf(offset, sigma);
    const information = normal[pivot + offset] + (1 / (Fit.PriorSigmas * sigma[0]) ** 2 || 1);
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

  /** Writes the size of the errors of the measure that an offset is of. */
  sigmaOf(offset: number, to: Float64Array): void {
    const sensor = this.tables.sensors.list[(offset / Bias.Width) | 0];
    const which = offset % Bias.Width;
    to[0] = which === Bias.Azimuth ? sensor.sigmaAzimuth : sensor.sigmaRange;
    if (which < Bias.Range) to[0] = sensor.sigmaPosition;
  }

  private prepare(size: number): void {
    const { normal, swept, width, sigma } = this;
    const fade = Fit.Memory / (Fit.Memory + this.fresh);
    this.fresh = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= size; column++) {
        const at = row * width + (column < size ? column : width - 1);
        swept[at] = normal[at];
        normal[at] *= fade;
      }
      this.sigmaOf(row, sigma);
      swept[row * width + row] += 1 / (Fit.PriorSigmas * sigma[0]) ** 2 || 1;
      this.isChosen[row] = 0;
    }
  }

  private mostSignificant(size: number): number {
    const { swept, width } = this;
    let best = -1;
    let most = 0;
    for (let offset = size - 1; offset >= 0; offset--) {
      const inUse = this.estimate[offset] === 0 ? 1 : Preference.InUse;
      const score = (inUse * swept[(offset + 1) * width - 1] ** 2) / swept[offset * width + offset];
      const trusted =
        1 - Preference.Identified * this.tables.sensors.list[(offset / Bias.Width) | 0].identified;
      const blame = score * (offset % Bias.Width < Bias.Range ? trusted : Preference.Polar);
      if (this.isChosen[offset] || !(score > this.tables.parameters.biasEvidence) || blame <= most)
        continue;
      best = offset;
      most = blame;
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
