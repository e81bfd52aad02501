import { Estimate, type Estimates, Gaussian as G } from "../tables/estimates.js";
import type { MotionModel } from "./motion.js";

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
  private readonly data: Float64Array;

  constructor(
    private readonly model: MotionModel,
    estimates: Estimates,
  ) {
    this.data = estimates.data;
  }

  surround(row: number): void {
    const data = this.data;
    const at = row * Estimate.Width;
    const still = at + Estimate.Still;
    const cruise = at + Estimate.Cruise;
    const turn = at + Estimate.Turn;
    const a = data[still + G.Weight];
    const b = data[cruise + G.Weight];
    const c = data[turn + G.Weight];
    const perWeight = 1 / (a + b + c);
    const dt = this.time - data[at + Estimate.Time];
    const u = b * data[cruise + G.U] + c * data[turn + G.U];
    const v = b * data[cruise + G.V] + c * data[turn + G.V];
    const x =
      (a * data[still + G.X] + b * data[cruise + G.X] + c * data[turn + G.X]) * perWeight + dt * u;
    const y =
      (a * data[still + G.Y] + b * data[cruise + G.Y] + c * data[turn + G.Y]) * perWeight + dt * v;
    const dx = data[turn + G.X] + dt * data[turn + G.U] - x;
    const dy = data[turn + G.Y] + dt * data[turn + G.V] - y;
    const noise = (this.model.turnNoise * Math.abs(dt) * dt * dt) / 3;
    this.x = x;
    this.y = y;
    this.u = u;
    this.v = v;
    this.xx =
      data[turn + G.XX] + dt * (2 * data[turn + G.XU] + dt * data[turn + G.UU]) + dx * dx + noise;
    this.yy =
      data[turn + G.YY] + dt * (2 * data[turn + G.YV] + dt * data[turn + G.VV]) + dy * dy + noise;
    this.xy =
      data[turn + G.XY] +
      dt * (data[turn + G.XV] + data[turn + G.YU] + dt * data[turn + G.UV]) +
      dx * dy;
  }
}
