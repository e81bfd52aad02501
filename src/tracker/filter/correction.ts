import {
  Estimate,
  type Estimates,
  Gaussian as G,
  Manoeuvre,
  Scratch,
} from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import { Measurement, Scalar, Scalars } from "../tables/scan.js";
import type { Acceleration } from "./acceleration.js";
import type { MotionModel } from "./model.js";

const TRIAL = Scratch.Trial * Estimate.Width + Estimate.Still;
const TWO_PI = 2 * Math.PI;
/** No mode is ever ruled out, so mixing never divides by zero. */
const MIN_WEIGHT = 1e-9;
const NEGLIGIBLE_WEIGHT = 1e-4;
const PRIOR_STILL = 0.2;

/** The measurement half of the filter: Kalman updates of each mode, one scalar at a time. */
export class Corrector {
  /** The density of the last measurement under the estimate, before any update. */
  likelihood = Number.NaN;
  /** Multiplies the next update's variances, to take a measurement for less than it claims. */
  inflation = Number.NaN;
  private lag = Number.NaN;
  private modeLikelihood = Number.NaN;
  private firstScalar = 0;
  private readonly data: Float64Array;

  constructor(
    private readonly model: MotionModel,
    estimates: Estimates,
    private readonly measurements: Float64Array,
    private readonly acceleration: Acceleration,
  ) {
    this.data = estimates.data;
    this.inflation = 1;
  }

  /** Starts an estimate from a measurement of position, with what it says of velocity. */
  start(row: number, measurement: number): void {
    const { data, measurements, model } = this;
    const at = rowAt(row * Estimate.Width);
    const z = rowAt(measurement * Measurement.Width);
    for (let field = 0; field < Estimate.Width; field++) data[at + field] = 0;
    data[at + Estimate.Time] = measurements[z + Measurement.Time];
    data[at + Estimate.AltitudeTime] = Number.NaN;
    for (let mode = at + Estimate.Still; mode < at + Estimate.ModesEnd; mode += G.Width) {
      data[mode + G.X] = measurements[z + Measurement.X];
      data[mode + G.Y] = measurements[z + Measurement.Y];
      data[mode + G.XX] = measurements[z + Measurement.XX];
      data[mode + G.XY] = measurements[z + Measurement.XY];
      data[mode + G.YY] = measurements[z + Measurement.YY];
      data[mode + G.UU] = data[mode + G.VV] = (model.maxSpeed / 2) ** 2;
      data[mode + G.Weight] = (1 - PRIOR_STILL) / 2;
    }
    const still = at + Estimate.Still;
    data[still + G.UU] = data[still + G.VV] = model.stillVelocityVariance;
    data[still + G.Weight] = PRIOR_STILL;
    this.acceleration.start(at);
    this.firstScalar = Scalars.OfPosition;
    this.update(row, measurement);
    this.firstScalar = 0;
  }

  /** Sets `likelihood`, and leaves the estimate as it is. */
  weigh(row: number, measurement: number): void {
    const data = this.data;
    const at = rowAt(row * Estimate.Width);
    const z = rowAt(measurement * Measurement.Width);
    this.lag = data[at + Estimate.Time] - this.measurements[z + Measurement.Time];
    let sum = 0;
    for (let mode = at + Estimate.Still; mode < at + Estimate.ModesEnd; mode += G.Width) {
      if (data[mode + G.Weight] < NEGLIGIBLE_WEIGHT) continue;
      this.observe(at, mode, z, TRIAL);
      sum += data[mode + G.Weight] * this.modeLikelihood;
    }
    this.likelihood = sum;
  }

  /** The same for the commonest measurement, a position alone at the estimate's time. */
  weighPosition(row: number, measurement: number): void {
    const { data, measurements } = this;
    const at = rowAt(row * Estimate.Width);
    const z = rowAt(measurement * Measurement.Width);
    let sum = 0;
    for (let offset = Estimate.Still; offset < Estimate.ModesEnd; offset += G.Width) {
      const mode = rowAt(at + offset);
      if (data[mode + G.Weight] < NEGLIGIBLE_WEIGHT) continue;
      const x = measurements[z + Measurement.X] - data[mode + G.X];
      const y = measurements[z + Measurement.Y] - data[mode + G.Y];
      const xx = measurements[z + Measurement.XX] + data[mode + G.XX];
      const xy = measurements[z + Measurement.XY] + data[mode + G.XY];
      const yy = measurements[z + Measurement.YY] + data[mode + G.YY];
      const volume = Math.max(xx * yy - xy * xy, 1e-12 * xx * yy);
      const distance = Math.abs(yy * x * x - 2 * xy * x * y + xx * y * y) / volume;
      sum += (data[mode + G.Weight] * Math.exp(-distance / 2)) / Math.sqrt(volume);
    }
    this.likelihood = sum / TWO_PI;
  }

  /** Takes a measurement into an estimate that is at its time, or past it. */
  update(row: number, measurement: number): void {
    const data = this.data;
    const at = rowAt(row * Estimate.Width);
    const z = rowAt(measurement * Measurement.Width);
    this.lag = data[at + Estimate.Time] - this.measurements[z + Measurement.Time];
    let sum = 0;
    for (let mode = at + Estimate.Still; mode < at + Estimate.ModesEnd; mode += G.Width) {
      this.observe(at, mode, z, mode);
      const weight = data[mode + G.Weight] * (this.modeLikelihood + 1e-300);
      data[mode + G.Weight] = weight;
      sum += weight;
    }
    for (let mode = at + Estimate.Still; mode < at + Estimate.ModesEnd; mode += G.Width) {
      data[mode + G.Weight] = Math.max(data[mode + G.Weight] / sum, MIN_WEIGHT);
    }
    this.likelihood = sum;
    this.inflation = 1;
  }

  /**
   * Updates one Gaussian. A late measurement is taken as one of the present state run backwards,
   * with the noise of a manoeuvre in between added to its own, so no history is kept.
   */
  private observe(estimate: number, mode: number, z: number, result: number): void {
    const from = rowAt(mode);
    const to = rowAt(result);
    const { data, measurements, lag, inflation, acceleration, model } = this;
    const isTurn = from === estimate + Estimate.Turn;
    const velocityNoise = (isTurn ? model.lagNoise : model.cruiseNoise) * lag;
    const positionNoise = (velocityNoise * lag * lag) / 3;
    let x = data[from + G.X];
    let y = data[from + G.Y];
    let u = data[from + G.U];
    let v = data[from + G.V];
    let xx = data[from + G.XX];
    let xy = data[from + G.XY];
    let xu = data[from + G.XU];
    let xv = data[from + G.XV];
    let yy = data[from + G.YY];
    let yu = data[from + G.YU];
    let yv = data[from + G.YV];
    let uu = data[from + G.UU];
    let uv = data[from + G.UV];
    let vv = data[from + G.VV];
    let distance = 0;
    let volume = 1;
    const count = measurements[z + Measurement.ScalarCount] | 0;
    for (let scalar = this.firstScalar; scalar < count; scalar++) {
      const at = rowAt(z + Measurement.Scalars + scalar * Scalar.Width);
      const isPosition = scalar < Scalars.OfPosition;
      const east = measurements[at + Scalar.East];
      const north = measurements[at + Scalar.North];
      const hx = isPosition ? east : 0;
      const hy = isPosition ? north : 0;
      const hu = isPosition ? -lag * east : east;
      const hv = isPosition ? -lag * north : north;
      const noise = isPosition ? positionNoise : velocityNoise;
      const r = measurements[at + Scalar.Variance] * inflation + noise;
      // p = P h, s = h' P h + r, and the gain is p / s.
      const px = xx * hx + xy * hy + xu * hu + xv * hv;
      const py = xy * hx + yy * hy + yu * hu + yv * hv;
      const pu = xu * hx + yu * hy + uu * hu + uv * hv;
      const pv = xv * hx + yv * hy + uv * hu + vv * hv;
      const prior = px * hx + py * hy + pu * hu + pv * hv;
      // Rounding would leave nothing of a variance that shrank by more than this in one step.
      const s = prior * (1 + 1e-12) + r;
      let residual = measurements[at + Scalar.Value] - (x * hx + y * hy + u * hu + v * hv);
      if (isTurn && lag > 0) {
        const a = estimate + Estimate.Manoeuvre;
        residual +=
          lag *
          ((hu + (lag * hx) / 2) * data[a + Manoeuvre.A] +
            (hv + (lag * hy) / 2) * data[a + Manoeuvre.B]);
      }
      const perS = 1 / s;
      const step = residual * perS;
      x += px * step;
      y += py * step;
      u += pu * step;
      v += pv * step;
      const shrink = perS * Math.max(1 - measurements[at + Scalar.Spread] * perS, -1);
      const kx = px * shrink;
      const ky = py * shrink;
      const ku = pu * shrink;
      const kv = pv * shrink;
      xx -= kx * px;
      xy -= kx * py;
      xu -= kx * pu;
      xv -= kx * pv;
      yy -= ky * py;
      yu -= ky * pu;
      yv -= ky * pv;
      uu -= ku * pu;
      uv -= ku * pv;
      vv -= kv * pv;
      if (isTurn && to === from) {
        acceleration.hx = hx;
        acceleration.hy = hy;
        acceleration.hu = hu;
        acceleration.hv = hv;
        acceleration.px = px;
        acceleration.py = py;
        acceleration.pu = pu;
        acceleration.pv = pv;
        acceleration.step = step;
        acceleration.shrink = shrink;
        acceleration.correct(estimate);
      }
      distance += residual * step;
      volume *= TWO_PI * s;
    }
    data[to + G.X] = x;
    data[to + G.Y] = y;
    data[to + G.U] = u;
    data[to + G.V] = v;
    data[to + G.XX] = xx;
    data[to + G.XY] = xy;
    data[to + G.XU] = xu;
    data[to + G.XV] = xv;
    data[to + G.YY] = yy;
    data[to + G.YU] = yu;
    data[to + G.YV] = yv;
    data[to + G.UU] = uu;
    data[to + G.UV] = uv;
    data[to + G.VV] = vv;
    this.modeLikelihood = Math.exp(-distance / 2) / Math.sqrt(volume);
  }
}
