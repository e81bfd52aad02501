import { Gaussian, Mode, Part, Projection, StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Space } from "../generated/space.js";
import { STATES } from "../generated/states.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { copyRow, rowAt } from "../tables/rows.js";
import {
  Attribution,
  aim,
  attribute,
  findDensity,
  Innovation,
  innovate,
  innovateRow,
  Spread,
} from "./errors.js";
import { Motion, stateOf } from "./motion.js";

/** A measurement in a track's frame, and then how far association believes it. */
export const enum Evidence {
  /** The probability that it is of the target at all. */
  Trust = M.LocalWidth,
  /** Factors on the covariances of its position and of its velocity. */
  PositionScale,
  VelocityScale,
  /** Where it is the mean of rival reports, their spread. */
  PositionSpread,
  VelocitySpread = PositionSpread + Spread.Width,
  /** Always zero: a height is taken from the chosen report alone. */
  NoSpread = VelocitySpread + Spread.Width,
  Width = NoSpread + Spread.Width,
}

/** Keeps the covariances of a track with wild reports within the reach of doubles. */
const enum Most {
  Scale = 1e4,
  /** The variance of a height that is not known yet, in that of its first measurement. */
  Diffuse = 1e4,
}

const enum Least {
  Weight = 0.05,
}

/** How far innovations exceed what the motion accounts for. */
const enum Surprise {
  Level,
  Vertical,
  Width,
}

/** Makes the measurement in a row certain, as it stands. */
export function takeAtItsWord(evidence: Float64Array): void {
  evidence[Evidence.Trust] =
    evidence[Evidence.PositionScale] =
    evidence[Evidence.VelocityScale] =
      1;
  for (let field = Evidence.PositionSpread; field < Evidence.NoSpread; field++) evidence[field] = 0;
}

/** The update of the interacting multiple model filter, with probabilistic data association. */
export class Filter {
  readonly motion: Motion;
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly shares = new Float64Array(Attribution.Width);
  private readonly likelihoods = new Float64Array(Mode.Count);
  /** Of the last mode, which is the manoeuvring one. */
  private readonly surprises = new Float64Array(Surprise.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.motion = new Motion(tables);
  }

  /** Starts an estimate from the prior of a newcomer, and a measurement with a whole position. */
  start(rows: Float64Array, at: number, evidence: Float64Array): void {
    const { world, parameters } = this.tables;
    const z = M.Position;
    const volume = evidence[z + Block.XX] * evidence[z + Block.YY] - evidence[z + Block.XY] ** 2;
    const size = STATES[evidence[M.State] | 0].sizeAt(evidence[M.Height + Row.Value]);
    rows.fill(0, at, at + Estimate.Width);
    rows[at + Estimate.Time] = evidence[M.Time];
    rows[at + Estimate.ManoeuvreScale] = rows[at + Estimate.ClimbScale] = 1;
    rows[at + Estimate.Size] = size;
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = modeAt(at, mode);
      const moves = mode === Mode.Rest ? 0 : 1;
      rows[at + Estimate.Weights + mode] = moves
        ? (1 - parameters.restingShare) / 2
        : parameters.restingShare;
      rows[g + Plane.X] = evidence[z + Block.X];
      rows[g + Plane.Y] = evidence[z + Block.Y];
      rows[g + Plane.XX] = evidence[z + Block.YY] / volume;
      rows[g + Plane.XY] = -evidence[z + Block.XY] / volume;
      rows[g + Plane.YY] = evidence[z + Block.XX] / volume;
      rows[g + Plane.VxVx] = rows[g + Plane.VyVy] = moves * world.speedVariance * size;
      rows[g + Plane.AxAx] = rows[g + Plane.AyAy] = world.accelerationVariance * size;
    }
    evidence[z + Block.Rank] = 0;
    this.update(rows, at, evidence);
  }

  /** Starts one from a Gaussian that has no acceleration. Its state and its probability of rest are in place. */
  resume(rows: Float64Array, at: number, gaussian: Float64Array): void {
    const state = stateOf(rows, at);
    const moving = (1 - rows[at + Estimate.Weights + Mode.Rest]) / 2;
    rows[at + Estimate.Weights + Mode.Cruise] = rows[at + Estimate.Weights + Mode.Manoeuvre] =
      moving;
    rows[at + Estimate.ManoeuvreScale] = rows[at + Estimate.ClimbScale] = 1;
    rows[at + Estimate.Size] = state.sizeAt(gaussian[Space.Z]);
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = modeAt(at, mode);
      copyRow(gaussian, 0, rows, g, Gaussian.Width);
      rows[g + Plane.AxAx] = rows[g + Plane.AyAy] = this.tables.world.accelerationVariance;
    }
  }

  /** A measurement older than the estimate is taken as one of the present state run backwards. */
  update(rows: Float64Array, at: number, evidence: Float64Array): void {
    const { innovation, likelihoods } = this;
    const hasHeight = evidence[M.State] !== StateName.Plane;
    if (evidence[M.Time] > rows[at + Estimate.Time])
      this.motion.predict(rows, at, rows, at, evidence, M.Time);
    if (hasHeight && rows[at + Estimate.State] === StateName.Plane) this.lift(rows, at, evidence);
    const lead = evidence[M.Time] - rows[at + Estimate.Time];
    innovation[Projection.Lead] = lead;
    for (let mode = 0; mode < Mode.Count; mode++) {
      innovation[Projection.Gain] = mode === Mode.Manoeuvre ? lead : 0;
      likelihoods[mode] = 1;
      this.surprises[Surprise.Level] = this.surprises[Surprise.Vertical] = 0;
      // Velocity goes first: a turn shows there at once, and then explains the position.
      if (evidence[M.Velocity + Block.Rank] > 0)
        this.correctBlock(rows, at, mode, evidence, Part.Velocity);
      if (hasHeight && evidence[M.Climb + Row.Information] > 0)
        this.correctRow(rows, at, mode, evidence, Part.Climb);
      if (evidence[M.Position + Block.Rank] > 0)
        this.correctBlock(rows, at, mode, evidence, Part.Position);
      if (hasHeight) this.correctRow(rows, at, mode, evidence, Part.Height);
    }
    likelihoods[Mode.Rest] *= evidence[M.RestOdds];
    this.reweigh(rows, at, evidence);
    if (!hasHeight) return;
    rows[at + Estimate.HeightTime] = rows[at + Estimate.Time];
    rows[at + Estimate.Size] = stateOf(rows, at).sizeAt(rows[modeAt(at, Mode.Cruise) + Space.Z]);
  }

  /** Gives an estimate on the plane the state of its first measurement with a height, of which it knows nothing yet. */
  private lift(rows: Float64Array, at: number, evidence: Float64Array): void {
    const ux = evidence[M.Height + Row.Ux];
    const uy = evidence[M.Height + Row.Uy];
    rows[at + Estimate.State] = evidence[M.State];
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = modeAt(at, mode);
      const doubt = (ux * ux + uy * uy) * (rows[g + Space.XX] + rows[g + Space.YY]);
      rows.fill(0, g + Plane.Width, g + Space.Width);
      rows[g + Space.Z] =
        evidence[M.Height + Row.Value] - ux * rows[g + Space.X] - uy * rows[g + Space.Y];
      rows[g + Space.ZZ] = Most.Diffuse * (doubt + 1 / evidence[M.Height + Row.Information]);
      rows[g + Space.VzVz] = this.tables.world.climbVariance;
    }
  }

  private correctBlock(
    rows: Float64Array,
    at: number,
    mode: Mode,
    evidence: Float64Array,
    part: Part,
  ): void {
    const { innovation } = this;
    const state = stateOf(rows, at);
    const isPosition = part === Part.Position;
    const lag = -innovation[Projection.Lead];
    const diffusion = lag > 0 ? lag * this.motion.lateNoise(rows, at) : 0;
    const noise = isPosition ? (diffusion * lag * lag) / 3 : diffusion;
    state.observe[part](rows, modeAt(at, mode), innovation);
    innovation[Projection.XX] += noise;
    innovation[Projection.YY] += noise;
    innovation[Innovation.NoiseScale] =
      evidence[isPosition ? Evidence.PositionScale : Evidence.VelocityScale];
    innovate(innovation, evidence, isPosition ? M.Position : M.Velocity);
    this.score(mode, Surprise.Level);
    this.moderate(evidence, isPosition ? Evidence.PositionSpread : Evidence.VelocitySpread);
    state.correct[part](rows, modeAt(at, mode), innovation);
  }

  private correctRow(
    rows: Float64Array,
    at: number,
    mode: Mode,
    evidence: Float64Array,
    part: Part,
  ): void {
    const { innovation } = this;
    const state = stateOf(rows, at);
    const row = part === Part.Height ? M.Height : M.Climb;
    aim(innovation, evidence, row);
    state.observe[part](rows, modeAt(at, mode), innovation);
    innovateRow(innovation, evidence, row);
    this.score(
      mode,
      Math.abs(evidence[row + Row.Uz]) > Math.SQRT1_2 ? Surprise.Vertical : Surprise.Level,
    );
    this.moderate(evidence, Evidence.NoSpread);
    state.correct[part](rows, modeAt(at, mode), innovation);
  }

  private score(mode: Mode, surprise: Surprise): void {
    const { innovation, shares } = this;
    findDensity(innovation, this.tables.parameters);
    attribute(innovation, shares, this.tables.parameters);
    this.likelihoods[mode] *= innovation[Innovation.Density];
    this.surprises[surprise] += (1 - shares[Attribution.NoiseShare]) * shares[Attribution.Score];
  }

  /**
   * The report may be good, an outlier or another target's, and each calls for another share of the
   * Kalman gain. This takes their mean, and leaves their spread and that of rival reports in the covariance.
   */
  private moderate(evidence: Float64Array, spread: number): void {
    const { innovation, shares } = this;
    const trust = evidence[Evidence.Trust];
    const outlier = shares[Attribution.Outlier];
    const weight = shares[Attribution.OutlierWeight];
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

  /** Updates the modes' probabilities, and the scales of motion by a step along their scores. */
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
    const step = trust * this.tables.parameters.manoeuvreLearning;
    // A scale so large that its mode never fits would otherwise stay for good.
    const level =
      step *
      Math.max(rows[weights + Mode.Manoeuvre], Least.Weight) *
      this.surprises[Surprise.Level];
    const vertical = step * this.surprises[Surprise.Vertical];
    const g = modeAt(at, Mode.Cruise);
    // A craft beyond the top speed turns at the same rates, and so accelerates harder.
    const excess =
      (rows[g + Plane.Vx] ** 2 + rows[g + Plane.Vy] ** 2) /
      (rows[at + Estimate.Size] * this.tables.world.maxSpeed ** 2);
    rows[at + Estimate.ManoeuvreScale] = Math.max(
      rescaled(rows[at + Estimate.ManoeuvreScale], level),
      Math.min(excess, Most.Scale),
    );
    if (vertical !== 0)
      rows[at + Estimate.ClimbScale] = rescaled(rows[at + Estimate.ClimbScale], vertical);
  }
}

const rescaled = (scale: number, step: number): number =>
  Math.min(Math.max(scale * Math.exp(step), 1), Most.Scale);
