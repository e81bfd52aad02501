// The paper's extended Kalman filter: constant velocity, seen in range, azimuth and range rate.
import { wrapRadians } from "../../../util/statistics.js";

/** x, vx, y, vy, with the radar at x = y = 0. */
export type State = number[];
/** Range, azimuth in radians clockwise from north, and range rate. */
export type Reading = number[];

export interface Estimate {
  state: State;
  /** 4 by 4, row after row. */
  covariance: number[];
}

export interface Model {
  period: number;
  /** The variance of the acceleration that is held through each period. */
  accelerationVariance: number;
  sigma: Reading;
  pd: number;
  /** False plots per square metre and per m/s of range rate. */
  clutterDensity: number;
}

export const [X, VX, Y, VY] = [0, 1, 2, 3];
export const [RANGE, AZIMUTH, RANGE_RATE] = [0, 1, 2];
const SIZE = 4;
/** Chi-square with three degrees of freedom, at 0.9999. */
const GATE = 21.1;

export function readingOf([x, vx, y, vy]: State): Reading {
  const range = Math.sqrt(x * x + y * y);
  return [range, Math.atan2(x, y), (x * vx + y * vy) / range];
}

function jacobianOf([x, vx, y, vy]: State, range: number): number[][] {
  const turnRate = (vx * y - vy * x) / range ** 2;
  return [
    [x / range, 0, y / range, 0],
    [y / range ** 2, 0, -x / range ** 2, 0],
    [(turnRate * y) / range, x / range, (-turnRate * x) / range, y / range],
  ];
}

const dot = (a: number[], b: number[], from = 0): number =>
  a[0] * b[from] + a[1] * b[from + 1] + a[2] * b[from + 2] + a[3] * b[from + 3];

export function predict(
  estimate: Estimate,
  { period: T, accelerationVariance: q }: Model,
): Estimate {
  const [x, vx, y, vy] = estimate.state;
  const P = estimate.covariance.slice();
  for (const at of [X, Y]) {
    for (let k = 0; k < SIZE; k++) P[at * SIZE + k] += T * P[(at + 1) * SIZE + k];
    for (let k = 0; k < SIZE; k++) P[k * SIZE + at] += T * P[k * SIZE + at + 1];
    const corner = at * SIZE + at;
    P[corner] += (q * T ** 4) / 4;
    P[corner + 1] += (q * T ** 3) / 2;
    P[corner + SIZE] += (q * T ** 3) / 2;
    P[corner + SIZE + 1] += q * T ** 2;
  }
  return { state: [x + T * vx, vx, y + T * vy, vy], covariance: P };
}

/**
 * An estimate carried on to the next scan, and what each plot of that scan would make of it. The
 * three errors are independent, so a plot is taken one quantity at a time, with no inverse.
 */
export class Prediction {
  /** The estimate if no plot is taken. */
  readonly coasted: Estimate;
  readonly missCost: number;
  private readonly expected: Reading;
  private readonly steps: { H: number[]; K: number[]; S: number }[];
  private readonly covariance: number[];
  /** The cost of a plot that lies just where it is expected. */
  private readonly leastCost: number;

  constructor(estimate: Estimate, model: Model) {
    this.coasted = predict(estimate, model);
    this.expected = readingOf(this.coasted.state);
    const P = this.coasted.covariance.slice();
    this.steps = jacobianOf(this.coasted.state, this.expected[RANGE]).map((H, quantity) => {
      const PH = H.map((_, row) => dot(H, P, row * SIZE));
      const S = dot(H, PH) + model.sigma[quantity] ** 2;
      for (let at = 0; at < P.length; at++) P[at] -= (PH[at >> 2] * PH[at & 3]) / S;
      return { H, K: PH.map((value) => value / S), S };
    });
    this.covariance = P;
    const volume = Math.sqrt(this.steps.reduce((product, { S }) => product * 2 * Math.PI * S, 1));
    this.leastCost = Math.log((model.clutterDensity * this.expected[RANGE] * volume) / model.pd);
    this.missCost = -Math.log(1 - model.pd);
  }

  /**
   * (II.1), or Infinity outside the gate. The likelihood is divided by the clutter's, without which
   * the choice between a plot and a miss would depend on the units.
   */
  cost(plot: Reading): number {
    if ((plot[RANGE] - this.expected[RANGE]) ** 2 > GATE * this.steps[RANGE].S) return Infinity;
    const { squaredDistance } = this.innovate(plot);
    return squaredDistance > GATE ? Infinity : this.leastCost + squaredDistance / 2;
  }

  /** With no plot, the coasted estimate. */
  update(plot?: Reading): Estimate {
    if (plot === undefined) return this.coasted;
    const { shift } = this.innovate(plot);
    const state = this.coasted.state.map((value, k) => value + shift[k]);
    return { state, covariance: this.covariance };
  }

  private innovate(plot: Reading): { shift: State; squaredDistance: number } {
    const shift = [0, 0, 0, 0];
    let squaredDistance = 0;
    for (let quantity = 0; quantity < this.steps.length; quantity++) {
      const { H, K, S } = this.steps[quantity];
      const offset = plot[quantity] - this.expected[quantity];
      const residual = (quantity === AZIMUTH ? wrapRadians(offset) : offset) - dot(H, shift);
      squaredDistance += residual ** 2 / S;
      for (let k = 0; k < SIZE; k++) shift[k] += K[k] * residual;
    }
    return { shift, squaredDistance };
  }
}
