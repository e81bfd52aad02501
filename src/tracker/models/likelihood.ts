import { Gaussian, Mode, Part, Projection, StateName, Step } from "../generated/layouts.js";
import { PLANE, Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import { type Framing, Reshaping } from "../sensors/model.js";
import { Cell } from "../tables/cells.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { Fit } from "../tables/pairs.js";
import { copyRow, type Report, rowAt, type Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";
import {
  Attribution,
  aim,
  attribute,
  findDensity,
  Innovation,
  innovate,
  innovateRow,
  plainInnovation,
  project,
  Spread,
} from "./errors.js";
import { Motion, stateOf } from "./motion.js";
import { major } from "./spread.js";
import type { State } from "./state.js";
import { findUnseenOffset } from "./unseen-offset.js";

/** What is known of one candidate report: a `Fit`, then these. */
export const enum Candidate {
  /** The part of its ratio that came from the mode that the fit is of. */
  Best = Fit.Width,
  /** Its likelihood ratio over all hypotheses, and by each. */
  Mean,
  Ratios,
}

/** What goes with the Gaussian in hand. */
const enum Term {
  Weight,
  /** Its time, and the time and the noise from which a report is late. */
  Time,
  LateFrom,
  LateNoise,
  End,
  Width,
}

/** The likelihood ratio of a measurement, against a track's gate or its modes. */
export class Likelihood {
  private readonly motion: Motion;
  private readonly forecast = new Float64Array(Estimate.Width);
  /** The estimate in hand, as it is for the scan. */
  private modes: Float64Array = this.forecast;
  private modesAt = 0;
  private estimate = 0;
  /** That of the Gaussian in hand. */
  private state: State = PLANE;
  private readonly moved = new Float64Array(Gaussian.Width);
  private readonly shifted = new Float64Array(Plane.Ax);
  private readonly coasting = new Float64Array(Step.Width);
  private readonly term = new Float64Array(Term.Width);
  private readonly position = new Float64Array(Innovation.Width);
  /** The innovation of each other part, given the position. */
  private readonly rest = plainInnovation();
  private readonly offset = new Float64Array(Reshaping.Width);
  private isOffset = false;
  /** The most variance that it can add. NaN keeps the field a double in V8. */
  private slack = Number.NaN;
  private readonly shares = new Float64Array(Attribution.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.motion = new Motion(tables);
  }

  /** Comes before a track's measurements. Returns the most variance that an offset adds to its place. */
  begin(track: Track, mayBeOffset: boolean): number {
    const { sources, scan } = this.tables;
    this.position[Innovation.NoiseScale] =
      sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale];
    this.offset[Reshaping.Odds] = 1;
    this.isOffset = mayBeOffset && findUnseenOffset(this.tables, track, this.offset);
    this.slack = this.isOffset ? major(this.offset, 0) : 0;
    return this.slack;
  }

  /** Follows that for a box, and returns the farthest that a change of shape may move it. */
  frame(framing: Framing, track: Track): number {
    const reach = framing.begin(track);
    this.slack = reach * reach;
    return reach;
  }

  /** A quick test by the largest variances: whether a report's squared distance must be over `bound[0]`. */
  isBeyond(track: Track, report: Report, bound: Float64Array): boolean {
    const { rows } = this.tables.gates;
    const z = this.tables.measurements.rows;
    const at = rowAt(track * Gate.Width);
    const row = rowAt(report * M.Width);
    const dt = z[row + M.Time] - rows[at + Gate.Time];
    const x = z[row + M.Position + Block.X] - rows[at + Plane.X] - dt * rows[at + Plane.Vx];
    const y = z[row + M.Position + Block.Y] - rows[at + Plane.Y] - dt * rows[at + Plane.Vy];
    const variance =
      rows[at + Gate.Major] + this.slack + this.position[Innovation.NoiseScale] * z[row + M.Major];
    return x * x + y * y > bound[0] * variance;
  }

  /** Comes before each of them that is a box. */
  reshape(framing: Framing, report: Report): void {
    framing.reshape(report, this.offset);
    this.isOffset = true;
  }

  /** Writes the squared distance of the measurement at `z[row]` from a track's gate. */
  measureDistance(
    track: Track,
    z: Float64Array,
    row: number,
    distances: Float64Array,
    to: number,
  ): void {
    const { position } = this;
    const { rows } = this.tables.gates;
    const at = rowAt(track * Gate.Width);
    const dt = z[row + M.Time] - rows[at + Gate.Time];
    this.project(rows, at);
    position[Projection.X] += dt * rows[at + Plane.Vx];
    position[Projection.Y] += dt * rows[at + Plane.Vy];
    innovate(position, z, row + M.Position);
    distances[to] = position[Innovation.Distance];
  }

  /** Predicts the estimate at `estimates.rows[at]` for the scan, for `addModes` to use. */
  predict(at: number): void {
    const { forecast, term } = this;
    const { estimates, scan } = this.tables;
    term[Term.LateFrom] = estimates.rows[at + Estimate.Time];
    term[Term.End] = scan.end;
    const isLate = scan.end <= term[Term.LateFrom];
    this.estimate = at;
    this.modes = isLate ? estimates.rows : forecast;
    this.modesAt = isLate ? at : 0;
    if (!isLate) this.motion.predict(estimates.rows, at, forecast, 0, term, Term.End);
  }

  /** Adds to a candidate's ratio at `candidates[ratio]` that of each mode of the forecast. */
  addModes(
    z: Float64Array,
    row: number,
    candidates: Float64Array,
    candidate: number,
    ratio: number,
  ): void {
    const { modes, modesAt, estimate, term } = this;
    const { rows } = this.tables.estimates;
    this.state = stateOf(rows, estimate);
    term[Term.Time] = modes[modesAt + Estimate.Time];
    const isLate = z[rowAt(row) + M.Time] < term[Term.LateFrom];
    term[Term.LateNoise] = isLate ? this.motion.lateNoise(rows, estimate) : 0;
    for (let mode = 0; mode < Mode.Count; mode++) {
      term[Term.Weight] = modes[modesAt + Estimate.Weights + mode];
      if (mode === Mode.Rest && term[Term.Weight] < Cutoff.ModeWeight) continue;
      this.add(modes, modeAt(modesAt, mode), z, row, candidates, candidate, ratio);
    }
  }

  /** The same with a track's gate in place of its modes. */
  addGate(
    track: Track,
    z: Float64Array,
    row: number,
    candidates: Float64Array,
    candidate: number,
    ratio: number,
  ): void {
    this.useGate(track);
    this.add(this.tables.gates.rows, track * Gate.Width, z, row, candidates, candidate, ratio);
  }

  /** Mixes into a ratio that of the one plot which a track's whole resolution cell would give. */
  addCell(
    track: Track,
    z: Float64Array,
    row: number,
    candidates: Float64Array,
    candidate: number,
    ratio: number,
  ): void {
    const { shifted } = this;
    const { gates, cells } = this.tables;
    const cell = track * Cell.Width;
    const perCount = 1 / cells.rows[cell + Cell.Count] ** 2;
    copyRow(gates.rows, track * Gate.Width, shifted, 0, Plane.Ax);
    shifted[Plane.X] += cells.rows[cell + Cell.ShiftX];
    shifted[Plane.Y] += cells.rows[cell + Cell.ShiftY];
    shifted[Plane.XX] = (shifted[Plane.XX] + cells.rows[cell + Cell.Variance]) * perCount;
    shifted[Plane.YY] = (shifted[Plane.YY] + cells.rows[cell + Cell.Variance]) * perCount;
    shifted[Plane.XY] *= perCount;
    shifted[Plane.XVx] = shifted[Plane.XVy] = shifted[Plane.YVx] = shifted[Plane.YVy] = 0;
    candidates[ratio] *= 1 - cells.unresolved[track];
    const alone = candidates[ratio];
    this.useGate(track);
    this.term[Term.Weight] = cells.unresolved[track];
    this.add(shifted, 0, z, row, candidates, candidate, ratio);
    candidates[candidate + Fit.Merged] = 1 - alone / (candidates[ratio] + Number.MIN_VALUE);
  }

  private project(gaussians: Float64Array, at: number): void {
    const { position, offset } = this;
    project(position, gaussians, at);
    if (!this.isOffset) return;
    position[Projection.XX] += offset[Spread.XX];
    position[Projection.XY] += offset[Spread.XY];
    position[Projection.YY] += offset[Spread.YY];
  }

  private useGate(track: Track): void {
    const { term } = this;
    this.state = PLANE;
    term[Term.Weight] = 1;
    term[Term.Time] = this.tables.gates.rows[rowAt(track * Gate.Width) + Gate.Time];
    term[Term.LateFrom] = term[Term.LateNoise] = 0;
  }

  private add(
    gaussians: Float64Array,
    gaussian: number,
    z: Float64Array,
    row: number,
    candidates: Float64Array,
    candidate: number,
    ratio: number,
  ): void {
    const { term, position, rest, coasting, shares, state } = this;
    const { parameters } = this.tables;
    const time = z[rowAt(row) + M.Time];
    let g = gaussians;
    let at = rowAt(gaussian);
    if (time !== term[Term.Time]) {
      coasting[Step.Dt] = time - term[Term.Time];
      coasting[Step.Diffusion] = term[Term.LateNoise] * Math.max(term[Term.LateFrom] - time, 0);
      state.coast(g, at, this.moved, 0, coasting);
      g = this.moved;
      at = 0;
    }
    this.project(g, at);
    innovate(position, z, row + M.Position);
    findDensity(position, parameters);
    let part =
      this.offset[Reshaping.Odds] *
      term[Term.Weight] *
      z[rowAt(row) + M.Peak] *
      position[Innovation.Density];
    if (z[rowAt(row) + M.Velocity + Block.Rank] > 0) {
      state.observeGivenPosition[Part.Velocity](g, at, rest, position);
      innovate(rest, z, row + M.Velocity);
      findDensity(rest, parameters);
      part *= rest[Innovation.Density];
    }
    for (
      let each = Part.Height;
      state.hasHeight && z[row + M.State] !== StateName.Plane && each < Part.Count;
      each++
    ) {
      const value = row + (each === Part.Height ? M.Height : M.Climb);
      if (z[value + Row.Information] === 0) continue;
      aim(rest, z, value);
      state.observeGivenPosition[each](g, at, rest, position);
      innovateRow(rest, z, value);
      findDensity(rest, parameters);
      // A newcomer's value is at least as much in doubt as this track's.
      part *=
        rest[Innovation.Density] *
        Math.sqrt(rest[Innovation.Volume] + z[value + Row.Span] * z[value + Row.Information]);
    }
    candidates[ratio] += part;
    const own = rowAt(candidate);
    if (part <= candidates[own + Candidate.Best]) return;
    attribute(position, shares, parameters);
    candidates[own + Candidate.Best] = part;
    candidates[own + Fit.Nis] = position[Innovation.Distance] / position[Innovation.Rank];
    candidates[own + Fit.NoiseShare] = shares[Attribution.NoiseShare];
    candidates[own + Fit.Weight] =
      1 - shares[Attribution.Outlier] * (1 - shares[Attribution.OutlierWeight]);
  }
}
