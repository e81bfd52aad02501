import {
  correctPosition,
  correctVelocity,
  observePosition,
  observeVelocity,
  Plane,
  Projection,
} from "../generated/plane.js";
import { Estimate, Mode } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement } from "../tables/measurements.js";
import { copyRow, rowAt } from "../tables/rows.js";
import { Blame, blame, Innovation, innovate, Spread, weigh } from "./errors.js";
import { Motion } from "./motion.js";

/** A measurement in a track's frame, and then how far association believes it. */
export const enum Evidence {
  /** The probability that it is of the target at all. */
  Trust = Measurement.LocalWidth,
  /** Factors on the covariances of its position and of its velocity. */
  PositionScale,
  VelocityScale,
  /** Where it is the mean of rival reports, their spread. */
  PositionSpread,
  VelocitySpread = PositionSpread + Spread.Width,
  Width = VelocitySpread + Spread.Width,
}

/** Keeps the covariances of a track with wild reports within the reach of doubles. */
const enum ManoeuvreScale {
  Most = 1e4,
}

/** Makes the measurement in a row certain, as it stands. */
export function takeAtItsWord(evidence: Float64Array): void {
  evidence[Evidence.Trust] =
    evidence[Evidence.PositionScale] =
    evidence[Evidence.VelocityScale] =
      1;
  for (let field = Evidence.PositionSpread; field < Evidence.Width; field++) evidence[field] = 0;
}

/** The update of the interacting multiple model filter, with probabilistic data association. */
export class Filter {
  readonly motion: Motion;
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly blamed = new Float64Array(Blame.Width);
  /** By mode: its likelihood, and how far its innovations exceed what its motion accounts for. */
  private readonly likelihoods = new Float64Array(Mode.Count);
  private readonly surprises = new Float64Array(Mode.Count);

  constructor(private readonly tables: ReadOnlyTables) {
    this.motion = new Motion(tables);
  }

  /** Starts an estimate of `size[0]` from the prior of a newcomer, and a measurement with a whole position. */
  start(rows: Float64Array, at: number, evidence: Float64Array, size: Float64Array): void {
    const { world, parameters } = this.tables;
    const z = Measurement.Position;
    const volume = evidence[z + Block.XX] * evidence[z + Block.YY] - evidence[z + Block.XY] ** 2;
    const speed = parameters.newcomerSpeed * world.maxSpeed;
    rows.fill(0, at, at + Estimate.Width);
    rows[at + Estimate.Time] = evidence[Measurement.Time];
    rows[at + Estimate.ManoeuvreScale] = 1;
    rows[at + Estimate.Size] = size[0];
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = rowAt(at + Estimate.Modes + mode * Plane.Width);
      const moves = mode === Mode.Rest ? 0 : 1;
      rows[at + Estimate.Weights + mode] = moves
        ? (1 - parameters.restingShare) / 2
        : parameters.restingShare;
      rows[g + Plane.X] = evidence[z + Block.X];
      rows[g + Plane.Y] = evidence[z + Block.Y];
      rows[g + Plane.XX] = evidence[z + Block.YY] / volume;
      rows[g + Plane.XY] = -evidence[z + Block.XY] / volume;
      rows[g + Plane.YY] = evidence[z + Block.XX] / volume;
      rows[g + Plane.VxVx] = rows[g + Plane.VyVy] = moves * speed * speed * size[0];
      rows[g + Plane.AxAx] = rows[g + Plane.AyAy] = world.accelerationVariance * size[0];
    }
    evidence[z + Block.Rank] = 0;
    this.update(rows, at, evidence);
  }

  /** Starts one from a Gaussian over position and velocity, whose probability of rest is in place. */
  resume(rows: Float64Array, at: number, gaussian: Float64Array, from: number): void {
    const moving = (1 - rows[at + Estimate.Weights + Mode.Rest]) / 2;
    rows[at + Estimate.Weights + Mode.Cruise] = rows[at + Estimate.Weights + Mode.Manoeuvre] =
      moving;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = at + Estimate.Modes + mode * Plane.Width;
      rows.fill(0, g, g + Plane.Width);
      copyRow(gaussian, from, rows, g, Plane.Ax);
      rows[g + Plane.AxAx] = rows[g + Plane.AyAy] = this.tables.world.accelerationVariance;
    }
  }

  /** A measurement older than the estimate is taken as one of the present state run backwards. */
  update(rows: Float64Array, at: number, evidence: Float64Array): void {
    const { innovation, likelihoods } = this;
    if (evidence[Measurement.Time] > rows[at + Estimate.Time])
      this.motion.predict(rows, at, rows, at, evidence, Measurement.Time);
    innovation[Projection.Lead] = evidence[Measurement.Time] - rows[at + Estimate.Time];
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = at + Estimate.Modes + mode * Plane.Width;
      likelihoods[mode] = 1;
      this.surprises[mode] = 0;
      // Velocity goes first: a turn shows there at once, and then explains the position.
      if (evidence[Measurement.Velocity + Block.Rank] > 0) {
        observeVelocity(rows, g, innovation);
        this.correct(rows, at, mode, evidence, Measurement.Velocity);
        correctVelocity(rows, g, innovation);
      }
      if (evidence[Measurement.Position + Block.Rank] > 0) {
        observePosition(rows, g, innovation);
        this.correct(rows, at, mode, evidence, Measurement.Position);
        correctPosition(rows, g, innovation);
      }
    }
    likelihoods[Mode.Rest] *= evidence[Measurement.RestOdds];
    this.reweigh(rows, at, evidence);
  }

  /** Turns the projection of one mode into its correction by one block. */
  private correct(
    rows: Float64Array,
    at: number,
    mode: number,
    evidence: Float64Array,
    block: number,
  ): void {
    const { innovation, blamed } = this;
    const { world, parameters } = this.tables;
    const isPosition = block === Measurement.Position;
    const lag = -innovation[Projection.Lead];
    const manoeuvre =
      parameters.swerveNoise * world.manoeuvreNoise * rows[at + Estimate.ManoeuvreScale];
    const diffusion = lag * (mode === Mode.Manoeuvre ? manoeuvre : mode * world.cruiseNoise);
    const noise = isPosition ? (diffusion * lag * lag) / 3 : diffusion;
    innovation[Projection.XX] += noise;
    innovation[Projection.YY] += noise;
    innovation[Innovation.NoiseScale] =
      evidence[isPosition ? Evidence.PositionScale : Evidence.VelocityScale];
    innovate(innovation, evidence, block);
    weigh(innovation, parameters);
    blame(innovation, blamed, parameters);
    this.likelihoods[mode] *= innovation[Innovation.Density];
    this.surprises[mode] += (1 - blamed[Blame.NoiseShare]) * blamed[Blame.Score];
    this.soften(evidence, isPosition ? Evidence.PositionSpread : Evidence.VelocitySpread);
  }

  /**
   * The report may be good, an outlier or another target's, and each calls for another share of the
   * Kalman gain. This takes their mean, and leaves their spread and that of rival reports in the covariance.
   */
  private soften(evidence: Float64Array, spread: number): void {
    const { innovation, blamed } = this;
    const trust = evidence[Evidence.Trust];
    const outlier = blamed[Blame.Outlier];
    const weight = blamed[Blame.OutlierWeight];
    const share = trust * (1 - outlier + outlier * weight);
    const doubt = trust * (1 - outlier + outlier * weight * weight) - share * share;
    const x = innovation[Projection.PullX];
    const y = innovation[Projection.PullY];
    const a = innovation[Projection.ShrinkXX];
    const b = innovation[Projection.ShrinkXY];
    const c = innovation[Projection.ShrinkYY];
    const xx = evidence[spread + Spread.XX];
    const xy = evidence[spread + Spread.XY];
    const yy = evidence[spread + Spread.YY];
    const spreadXX = a * a * xx + 2 * a * b * xy + b * b * yy;
    const spreadXY = a * b * xx + (a * c + b * b) * xy + b * c * yy;
    const spreadYY = b * b * xx + 2 * b * c * xy + c * c * yy;
    innovation[Projection.PullX] = share * x;
    innovation[Projection.PullY] = share * y;
    innovation[Projection.ShrinkXX] = share * (a - spreadXX) - doubt * x * x;
    innovation[Projection.ShrinkXY] = share * (b - spreadXY) - doubt * x * y;
    innovation[Projection.ShrinkYY] = share * (c - spreadYY) - doubt * y * y;
  }

  /** Updates the modes' probabilities, and the manoeuvre scale by a step along its score. */
  private reweigh(rows: Float64Array, at: number, evidence: Float64Array): void {
    const { likelihoods } = this;
    const trust = evidence[Evidence.Trust];
    const weights = rowAt(at + Estimate.Weights);
    let total = 0;
    for (let mode = 0; mode < Mode.Count; mode++) {
      likelihoods[mode] += Number.EPSILON ** 16;
      total += rows[weights + mode] * likelihoods[mode];
    }
    for (let mode = 0; mode < Mode.Count; mode++)
      rows[weights + mode] *= 1 - trust + (trust * likelihoods[mode]) / total;
    const score = trust * rows[weights + Mode.Manoeuvre] * this.surprises[Mode.Manoeuvre];
    const scale =
      rows[at + Estimate.ManoeuvreScale] *
      Math.exp(this.tables.parameters.manoeuvreLearning * score);
    rows[at + Estimate.ManoeuvreScale] = Math.min(Math.max(scale, 1), ManoeuvreScale.Most);
  }
}
