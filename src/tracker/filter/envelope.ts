import { Estimate, type Estimates, Gaussian as G } from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M } from "../tables/scan.js";
import type { MotionModel } from "./model.js";

/**
 * Where an estimate may be at `time`, earlier or later than its own: the mean of its modes, and an
 * ellipse as wide as a manoeuvre makes it. It costs a tenth of a prediction, and spares most.
 */
export class Envelope {
  time = Number.NaN;
  x = Number.NaN;
  y = Number.NaN;
  u = Number.NaN;
  v = Number.NaN;
  xx = Number.NaN;
  xy = Number.NaN;
  yy = Number.NaN;
  /** Along each axis. */
  velocityVariance = Number.NaN;
  /** The squared Mahalanobis distance last measured. */
  distance = Number.NaN;
  private readonly data: Float64Array;

  constructor(
    private readonly model: MotionModel,
    estimates: Estimates,
    private readonly measurements: Float64Array,
  ) {
    this.data = estimates.data;
  }

  surround(row: number): void {
    const data = this.data;
    const at = rowAt(row * Estimate.Width);
    const still = at + Estimate.Still;
    const cruise = at + Estimate.Cruise;
    const turn = at + Estimate.Turn;
    const a = data[still + G.Weight];
    const b = data[cruise + G.Weight];
    const c = data[turn + G.Weight];
    const turnX = data[turn + G.X];
    const turnY = data[turn + G.Y];
    const turnU = data[turn + G.U];
    const turnV = data[turn + G.V];
    const uu = data[turn + G.UU];
    const uv = data[turn + G.UV];
    const vv = data[turn + G.VV];
    const perWeight = 1 / (a + b + c);
    const dt = this.time - data[at + Estimate.Time];
    const u = b * data[cruise + G.U] + c * turnU;
    const v = b * data[cruise + G.V] + c * turnV;
    const x = (a * data[still + G.X] + b * data[cruise + G.X] + c * turnX) * perWeight + dt * u;
    const y = (a * data[still + G.Y] + b * data[cruise + G.Y] + c * turnY) * perWeight + dt * v;
    const dx = turnX + dt * turnU - x;
    const dy = turnY + dt * turnV - y;
    const velocityNoise = this.model.manoeuvreNoise * Math.abs(dt);
    const noise = (velocityNoise * dt * dt) / 3;
    this.x = x;
    this.y = y;
    this.u = u;
    this.v = v;
    this.xx = data[turn + G.XX] + dt * (2 * data[turn + G.XU] + dt * uu) + dx * dx + noise;
    this.yy = data[turn + G.YY] + dt * (2 * data[turn + G.YV] + dt * vv) + dy * dy + noise;
    this.xy = data[turn + G.XY] + dt * (data[turn + G.XV] + data[turn + G.YU] + dt * uv) + dx * dy;
    this.velocityVariance = (uu + vv) / 2 + velocityNoise;
  }

  /** Sets `distance` to that of a report's position. */
  measure(report: number): void {
    const { measurements } = this;
    const z = rowAt(report * M.Width);
    const dt = measurements[z + M.Time] - this.time;
    const x = measurements[z + M.X] - this.x - dt * this.u;
    const y = measurements[z + M.Y] - this.y - dt * this.v;
    const xx = measurements[z + M.XX] + this.xx;
    const xy = measurements[z + M.XY] + this.xy;
    const yy = measurements[z + M.YY] + this.yy;

    this.distance = (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy);
  }
}
