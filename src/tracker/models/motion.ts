import { Coast, coast, merge, Plane, predict, Step } from "../generated/plane.js";
import { Estimate, Mode } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { rowAt } from "../tables/rows.js";

/** The time to predict over, and the factor on all variances of motion. */
const enum Span {
  Time,
  Size,
  Width,
}

/**
 * The mixing and prediction of an interacting multiple model filter (Blom and Bar-Shalom, "The
 * interacting multiple model algorithm for systems with Markovian switching coefficients").
 */
export class Motion {
  /** By the mode entered, then by the mode left: the joint probability of that change. */
  private readonly flows = new Float64Array(Mode.Count * Mode.Count);
  private readonly weights = new Float64Array(Mode.Count);
  private readonly mixed = new Float64Array(Mode.Count * Plane.Width);
  private readonly step = new Float64Array(Step.Width);
  private readonly coasting = new Float64Array(Coast.Width);
  private readonly span = new Float64Array(Span.Width);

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
    const { span, mixed, step } = this;
    span[Span.Time] = times[time] - from[at + Estimate.Time];
    span[Span.Size] = from[at + Estimate.Size];
    this.switchModes(from, at);
    this.mix(from, at, to, toAt);
    to[toAt + Estimate.Time] = times[time];
    const modes = toAt + Estimate.Modes;
    this.stepToRest();
    predict(mixed, Mode.Rest * Plane.Width, to, modes + Mode.Rest * Plane.Width, step);
    this.stepCruising();
    predict(mixed, Mode.Cruise * Plane.Width, to, modes + Mode.Cruise * Plane.Width, step);
    this.stepManoeuvring(from, at);
    predict(mixed, Mode.Manoeuvre * Plane.Width, to, modes + Mode.Manoeuvre * Plane.Width, step);
  }

  /** Writes an estimate's modes as one Gaussian. */
  collapse(from: Float64Array, at: number, to: Float64Array): void {
    for (let mode = 0; mode < Mode.Count; mode++)
      this.weights[mode] = from[at + Estimate.Weights + mode];
    merge(from, at + Estimate.Modes, to, 0, this.weights);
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
    const { coasting, weights } = this;
    const { world } = this.tables;
    const dt = Math.max(times[time] - from[at + Estimate.Time], 0);
    this.collapse(from, at, to);
    const manoeuvre = from[at + Estimate.ManoeuvreScale] * world.manoeuvreNoise;
    coasting[Coast.Dt] = dt;
    coasting[Coast.Diffusion] =
      dt *
      from[at + Estimate.Size] *
      (weights[Mode.Cruise] * world.cruiseNoise + weights[Mode.Manoeuvre] * manoeuvre);
    coasting[Coast.Drift] = dt * from[at + Estimate.Size] * weights[Mode.Rest] * world.restingDrift;
    coast(to, 0, to, 0, coasting);
  }

  private switchModes(from: Float64Array, at: number): void {
    const { flows } = this;
    const { world, parameters } = this.tables;
    const dt = this.span[Span.Time];
    const braking = (world.maxAcceleration * dt) / 2;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = rowAt(at + Estimate.Modes + mode * Plane.Width);
      const dwell = mode === Mode.Rest ? parameters.restingDwell : parameters.movingDwell;
      const weight = from[at + Estimate.Weights + mode];
      const leaves = (weight * dt) / (dt + dwell * world.time);
      // Only a target slow enough to have braked in the time can come to rest.
      const slack =
        from[g + Plane.VxVx] + from[g + Plane.VyVy] + braking * braking * this.span[Span.Size];
      const slowness = slack / (slack + from[g + Plane.Vx] ** 2 + from[g + Plane.Vy] ** 2);
      const rests = leaves * parameters.restingShare * slowness * slowness * slowness;
      flows[Mode.Rest * Mode.Count + mode] = rests;
      flows[Mode.Cruise * Mode.Count + mode] = (leaves - rests) / 2;
      flows[Mode.Manoeuvre * Mode.Count + mode] = (leaves - rests) / 2;
      flows[mode * Mode.Count + mode] += weight - leaves + Number.EPSILON ** 4;
    }
  }

  private mix(from: Float64Array, at: number, to: Float64Array, toAt: number): void {
    const { flows, weights } = this;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const row = rowAt(mode * Mode.Count);
      const total = flows[row + Mode.Rest] + flows[row + Mode.Cruise] + flows[row + Mode.Manoeuvre];
      for (let left = 0; left < Mode.Count; left++) weights[left] = flows[row + left] / total;
      merge(from, at + Estimate.Modes, this.mixed, mode * Plane.Width, weights);
      to[toAt + Estimate.Weights + mode] = total;
    }
  }

  /**
   * Brakes evenly to rest, which covers the ground of half the time at full speed. In this mode and
   * the next, the acceleration has no effect: it is the one that a manoeuvre would begin with.
   */
  private stepToRest(): void {
    const { step } = this;
    const { world } = this.tables;
    const dt = this.span[Span.Time];
    step[Step.Travel] = dt / 2;
    step[Step.Momentum] = step[Step.Push] = step[Step.Gain] = step[Step.Cos] = step[Step.Sin] = 0;
    step[Step.PositionNoise] = world.restingDrift * dt * this.span[Span.Size];
    step[Step.CrossNoise] = step[Step.VelocityNoise] = 0;
    step[Step.AccelerationNoise] = world.accelerationVariance * this.span[Span.Size];
  }

  private stepCruising(): void {
    const { step } = this;
    const dt = this.span[Span.Time];
    step[Step.Travel] = dt;
    step[Step.Momentum] = 1;
    step[Step.VelocityNoise] = this.tables.world.cruiseNoise * dt * this.span[Span.Size];
    this.integrateNoise();
  }

  /** An acceleration that fades, as in Singer's model, and swings round with the velocity. */
  private stepManoeuvring(from: Float64Array, at: number): void {
    const { step, mixed } = this;
    const { world, parameters } = this.tables;
    const dt = this.span[Span.Time];
    const g = Mode.Manoeuvre * Plane.Width;
    const scale = from[at + Estimate.ManoeuvreScale] * this.span[Span.Size];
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
    step[Step.AccelerationNoise] = (1 - kept * kept) * variance;
    // An acceleration that changes within the step amounts to a white one.
    const white =
      (variance * gain * gain) / lasts + scale * parameters.swerveNoise * world.manoeuvreNoise;
    step[Step.VelocityNoise] = white * dt;
    this.integrateNoise();
  }

  /** Carries the step's noise of velocity, which is spread evenly over it, into the position. */
  private integrateNoise(): void {
    const { step } = this;
    const dt = this.span[Span.Time];
    step[Step.CrossNoise] = (step[Step.VelocityNoise] * dt) / 2;
    step[Step.PositionNoise] = (step[Step.VelocityNoise] * dt * dt) / 3;
  }
}
