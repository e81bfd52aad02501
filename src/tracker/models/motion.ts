import { Gaussian, Mode, Step } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { STATES } from "../generated/states.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { rowAt } from "../tables/rows.js";
import type { State } from "./state.js";

export const stateOf = (rows: Float64Array, estimate: number): State =>
  STATES[rows[estimate + Estimate.State] | 0];

/**
 * The mixing and prediction of an interacting multiple model filter (Blom and Bar-Shalom, "The
 * interacting multiple model algorithm for systems with Markovian switching coefficients").
 */
export class Motion {
  /** By the mode entered, then by the mode left: the joint probability of that change. */
  private readonly flows = new Float64Array(Mode.Count * Mode.Count);
  private readonly weights = new Float64Array(Mode.Count);
  private readonly mixed = new Float64Array(Mode.Count * Gaussian.Width);
  private readonly step = new Float64Array(Step.Width);

  constructor(private readonly tables: ReadOnlyTables) {}

  /** Writes the time, weights and modes of an estimate as of `times[time]`, which is later than its own. */
  predict(
    from: Float64Array,
    at: number,
    to: Float64Array,
    toAt: number,
    times: Float64Array,
    time: number,
  ): void {
    const { mixed, step } = this;
    const { world } = this.tables;
    const state = stateOf(from, at);
    const dt = times[time] - from[at + Estimate.Time];
    const size = from[at + Estimate.Size];
    step[Step.Dt] = dt;
    this.switchModes(from, at);
    this.mix(state, from, at, to, toAt);
    to[toAt + Estimate.Time] = times[time];
    step[Step.Ascent] = dt * from[at + Estimate.ClimbScale] * world.climbNoise;
    step[Step.Acceleration] = size * world.accelerationVariance;
    step[Step.Drift] = dt * size * world.restingDrift;
    step[Step.Diffusion] = dt * size * world.cruiseNoise;
    for (let mode = 0; mode < Mode.Count; mode++) {
      if (mode === Mode.Manoeuvre) this.stepManoeuvring(from, at);
      state.predict[mode](mixed, mode * Gaussian.Width, to, modeAt(toAt, mode), step);
    }
  }

  /**
   * Writes an estimate as one Gaussian at `times[time]`, on the assumption that its target has kept
   * its mode. So a moving track coasts at its last velocity, and one at rest keeps a small ellipse.
   */
  extrapolate(
    from: Float64Array,
    at: number,
    to: Float64Array,
    times: Float64Array,
    time: number,
  ): void {
    const { step, weights } = this;
    const { world } = this.tables;
    const state = stateOf(from, at);
    const dt = Math.max(times[time] - from[at + Estimate.Time], 0);
    const span = dt * from[at + Estimate.Size];
    const manoeuvre = from[at + Estimate.ManoeuvreScale] * world.manoeuvreNoise;
    for (let mode = 0; mode < Mode.Count; mode++)
      weights[mode] = from[at + Estimate.Weights + mode];
    state.merge(from, at + Estimate.Modes, to, 0, weights);
    step[Step.Dt] = dt;
    step[Step.Diffusion] =
      span * (weights[Mode.Cruise] * world.cruiseNoise + weights[Mode.Manoeuvre] * manoeuvre);
    step[Step.Drift] = span * weights[Mode.Rest] * world.restingDrift;
    step[Step.Ascent] = dt * from[at + Estimate.ClimbScale] * world.climbNoise;
    state.coast(to, 0, to, 0, step);
  }

  /** The density of white acceleration since a late report. It is the same for each mode, which may be new since. */
  lateNoise(rows: Float64Array, at: number): number {
    const { world, parameters } = this.tables;
    return parameters.swerveNoise * world.manoeuvreNoise * rows[at + Estimate.ManoeuvreScale];
  }

  private switchModes(from: Float64Array, at: number): void {
    const { flows } = this;
    const { world, parameters } = this.tables;
    const dt = this.step[Step.Dt];
    const braking = from[at + Estimate.Size] * ((world.maxAcceleration * dt) / 2) ** 2;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = modeAt(at, mode);
      const dwell = mode === Mode.Rest ? parameters.restingDwell : parameters.movingDwell;
      const weight = from[at + Estimate.Weights + mode];
      const leaves = (weight * dt) / (dt + dwell * world.time);
      // Only a target slow enough to have braked in the time can come to rest.
      const slack = from[g + Plane.VxVx] + from[g + Plane.VyVy] + braking;
      const slowness = slack / (slack + from[g + Plane.Vx] ** 2 + from[g + Plane.Vy] ** 2);
      const rests = leaves * parameters.restingShare * slowness * slowness * slowness;
      flows[Mode.Rest * Mode.Count + mode] = rests;
      flows[Mode.Cruise * Mode.Count + mode] = (leaves - rests) / 2;
      flows[Mode.Manoeuvre * Mode.Count + mode] = (leaves - rests) / 2;
      flows[mode * Mode.Count + mode] += weight - leaves + Number.EPSILON ** 4;
    }
  }

  private mix(state: State, from: Float64Array, at: number, to: Float64Array, toAt: number): void {
    const { flows, weights } = this;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const row = rowAt(mode * Mode.Count);
      const total = flows[row + Mode.Rest] + flows[row + Mode.Cruise] + flows[row + Mode.Manoeuvre];
      for (let left = 0; left < Mode.Count; left++) weights[left] = flows[row + left] / total;
      state.merge(from, at + Estimate.Modes, this.mixed, mode * Gaussian.Width, weights);
      to[toAt + Estimate.Weights + mode] = total;
    }
  }

  private stepManoeuvring(from: Float64Array, at: number): void {
    const { step, mixed } = this;
    const { world, parameters } = this.tables;
    const dt = step[Step.Dt];
    const g = Mode.Manoeuvre * Gaussian.Width;
    const scale = from[at + Estimate.ManoeuvreScale] * from[at + Estimate.Size];
    const lasts = parameters.manoeuvreTime * world.time;
    const kept = lasts / (lasts + dt);
    const gain = dt * kept;
    const vx = mixed[g + Plane.Vx];
    const vy = mixed[g + Plane.Vy];
    const squared = vx * vx + vy * vy + mixed[g + Plane.VxVx] + mixed[g + Plane.VyVy];
    // The tangent of half the angle turned gives its sine and cosine with no call.
    const half =
      (gain * (vx * mixed[g + Plane.Ay] - vy * mixed[g + Plane.Ax])) /
      (2 * squared + Number.MIN_VALUE);
    const variance = scale * world.accelerationVariance;
    step[Step.Push] = gain * (dt - gain / 2);
    step[Step.Gain] = gain;
    step[Step.Cos] = (kept * (1 - half * half)) / (1 + half * half);
    step[Step.Sin] = (kept * 2 * half) / (1 + half * half);
    step[Step.Acceleration] = (1 - kept * kept) * variance;
    // An acceleration that changes within the step amounts to a white one.
    step[Step.Diffusion] =
      dt *
      ((variance * gain * gain) / lasts + scale * parameters.swerveNoise * world.manoeuvreNoise);
  }
}
