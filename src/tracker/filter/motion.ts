import { Estimate, type Estimates, Gaussian as G, Scratch } from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import type { Acceleration } from "./acceleration.js";
import type { MotionModel } from "./model.js";

const POOL = Scratch.Work * Estimate.Width + Estimate.Still;

/**
 * The mixing and prediction of an interacting multiple model filter (Blom and Bar-Shalom, "The
 * interacting multiple model algorithm for systems with Markovian switching coefficients").
 * Where a target goes on leaving a mode does not depend on which it left, so all that leave are
 * pooled once, and mixing is linear in the number of modes.
 */
export class Predictor {
  /** The time to predict for. */
  time = Number.NaN;
  private share = Number.NaN;
  private dt = Number.NaN;
  private noise = Number.NaN;
  private readonly data: Float64Array;

  constructor(
    readonly model: MotionModel,
    private readonly estimates: Estimates,
    private readonly acceleration: Acceleration,
  ) {
    this.data = estimates.data;
  }

  /** Moves an estimate on to `time`, unless it is there or beyond already. */
  predict(row: number): void {
    const { data, model, acceleration } = this;
    const at = rowAt(row * Estimate.Width);
    const dt = this.time - data[at + Estimate.Time];
    if (!(dt > 0)) return;
    data[at + Estimate.Time] = this.time;
    this.dt = dt;
    this.mix(row);
    this.noise = model.cruiseNoise;
    this.move(at + Estimate.Cruise);
    acceleration.dt = dt;
    acceleration.move(at);
    this.noise = model.turnNoise + acceleration.noise;
    this.move(at + Estimate.Turn);
    this.stop(at + Estimate.Still);
  }

  /** The row that holds an estimate at `time`: its own, or a prediction in the forecast row. */
  forecast(row: number): number {
    if (!(this.time > this.data[row * Estimate.Width + Estimate.Time])) return row;
    this.estimates.copy(row, Scratch.Forecast);
    this.predict(Scratch.Forecast);
    return Scratch.Forecast;
  }

  /** Collapses an estimate's modes into one Gaussian, and returns where in the data that is. */
  combine(row: number): number {
    const data = this.data;
    const at = rowAt(row * Estimate.Width);
    const cruise = data[at + Estimate.Cruise + G.Weight];
    const turn = data[at + Estimate.Turn + G.Weight];
    this.share = turn / (cruise + turn);
    this.blend(at + Estimate.Cruise, at + Estimate.Turn, POOL);
    this.share = data[at + Estimate.Still + G.Weight];
    this.blend(POOL, at + Estimate.Still, POOL);
    return POOL;
  }

  private mix(row: number): void {
    const at = rowAt(row * Estimate.Width);
    const { data, model, dt } = this;
    const still = at + Estimate.Still;
    const cruise = at + Estimate.Cruise;
    const turn = at + Estimate.Turn;
    const leavesStill = (data[still + G.Weight] * dt) / (dt + model.stillDwell);
    const leavesCruise = (data[cruise + G.Weight] * dt) / (dt + model.cruiseDwell);
    const leavesTurn = (data[turn + G.Weight] * dt) / (dt + model.turnDwell);
    const leaves = leavesStill + leavesCruise + leavesTurn;
    this.share = leavesTurn / (leavesCruise + leavesTurn);
    this.blend(cruise, turn, POOL);
    this.share = leavesStill / leaves;
    this.blend(POOL, still, POOL);

    // Only a target slow enough to have braked in the time can come to rest.
    const speedSquared = data[POOL + G.U] ** 2 + data[POOL + G.V] ** 2;
    const slack = data[POOL + G.UU] + data[POOL + G.VV] + (0.5 * model.maxAcceleration * dt) ** 2;
    const slowness = slack / (slack + speedSquared);
    const rests = leaves * 0.4 * slowness ** 2 * slowness;
    const moves = (leaves - rests) / 2;

    data[still + G.Weight] += rests - leavesStill;
    this.share = rests / data[still + G.Weight];
    this.blend(still, POOL, still);
    data[cruise + G.Weight] += moves - leavesCruise;
    this.share = moves / data[cruise + G.Weight];
    this.blend(cruise, POOL, cruise);
    data[turn + G.Weight] += moves - leavesTurn;
    this.share = this.acceleration.share = moves / data[turn + G.Weight];
    this.acceleration.mix(at, POOL);
    this.blend(turn, POOL, turn);
  }

  /** Matches the moments of two Gaussians, of which the second has `share` of the weight. */
  private blend(one: number, other: number, result: number): void {
    const first = rowAt(one);
    const second = rowAt(other);
    const to = rowAt(result);
    const data = this.data;
    const b = this.share;
    const a = 1 - b;
    const ab = a * b;
    const x = data[second + G.X] - data[first + G.X];
    const y = data[second + G.Y] - data[first + G.Y];
    const u = data[second + G.U] - data[first + G.U];
    const v = data[second + G.V] - data[first + G.V];
    data[to + G.X] = data[first + G.X] + b * x;
    data[to + G.Y] = data[first + G.Y] + b * y;
    data[to + G.U] = data[first + G.U] + b * u;
    data[to + G.V] = data[first + G.V] + b * v;
    data[to + G.XX] = a * data[first + G.XX] + b * data[second + G.XX] + ab * x * x;
    data[to + G.XY] = a * data[first + G.XY] + b * data[second + G.XY] + ab * x * y;
    data[to + G.XU] = a * data[first + G.XU] + b * data[second + G.XU] + ab * x * u;
    data[to + G.XV] = a * data[first + G.XV] + b * data[second + G.XV] + ab * x * v;
    data[to + G.YY] = a * data[first + G.YY] + b * data[second + G.YY] + ab * y * y;
    data[to + G.YU] = a * data[first + G.YU] + b * data[second + G.YU] + ab * y * u;
    data[to + G.YV] = a * data[first + G.YV] + b * data[second + G.YV] + ab * y * v;
    data[to + G.UU] = a * data[first + G.UU] + b * data[second + G.UU] + ab * u * u;
    data[to + G.UV] = a * data[first + G.UV] + b * data[second + G.UV] + ab * u * v;
    data[to + G.VV] = a * data[first + G.VV] + b * data[second + G.VV] + ab * v * v;
  }

  /** Constant velocity for `dt`, under white acceleration of density `noise`. */
  private move(mode: number): void {
    const at = rowAt(mode);
    const { data, dt } = this;
    const q = this.noise * dt;
    const xu = data[at + G.XU];
    const xv = data[at + G.XV];
    const yu = data[at + G.YU];
    const yv = data[at + G.YV];
    const uu = data[at + G.UU];
    const uv = data[at + G.UV];
    const vv = data[at + G.VV];
    data[at + G.X] += dt * data[at + G.U];
    data[at + G.Y] += dt * data[at + G.V];
    data[at + G.XX] += dt * (2 * xu + dt * (uu + q / 3));
    data[at + G.XY] += dt * (xv + yu + dt * uv);
    data[at + G.YY] += dt * (2 * yv + dt * (vv + q / 3));
    data[at + G.XU] = xu + dt * (uu + q / 2);
    data[at + G.XV] = xv + dt * uv;
    data[at + G.YU] = yu + dt * uv;
    data[at + G.YV] = yv + dt * (vv + q / 2);
    data[at + G.UU] = uu + q;
    data[at + G.VV] = vv + q;
  }

  /** Brakes evenly to rest, which covers the ground of half the time at full speed. */
  private stop(mode: number): void {
    const at = rowAt(mode);
    const { data, model } = this;
    const drift = model.stillDrift * this.dt;
    this.dt /= 2;
    this.noise = 0;
    this.move(at);
    data[at + G.XX] += drift;
    data[at + G.YY] += drift;
    data[at + G.U] = data[at + G.V] = data[at + G.UV] = 0;
    data[at + G.XU] = data[at + G.XV] = data[at + G.YU] = data[at + G.YV] = 0;
    data[at + G.UU] = data[at + G.VV] = model.stillVelocityVariance;
  }
}
