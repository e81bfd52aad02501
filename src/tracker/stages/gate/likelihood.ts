import {
  Coast,
  coast,
  observeVelocityGivenPosition,
  Plane,
  Projection,
} from "../../generated/plane.js";
import { Blame, blame, Innovation, innovate, weigh } from "../../models/errors.js";
import { Motion } from "../../models/motion.js";
import { findUnseenOffset } from "../../models/offset.js";
import { Cell } from "../../tables/cells.js";
import { Estimate, Mode } from "../../tables/estimates.js";
import { Gate } from "../../tables/gates.js";
import type { ReadOnlyTables } from "../../tables/index.js";
import { Block, Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { copyRow, rowAt, type Track } from "../../tables/rows.js";
import { Source } from "../../tables/sources.js";

/** What is known of one candidate report: a `Fit`, then these. */
export const enum Candidate {
  /** The part of its ratio that came from the mode that the fit is of. */
  Best = Fit.Width,
  /** Its likelihood ratio over all hypotheses, and by each. */
  Mean,
  Ratios,
}

/** What one Gaussian is weighed with. */
const enum Term {
  Weight,
  /** Its time, and the time and the noise from which a report is late. */
  Time,
  LateFrom,
  LateNoise,
  End,
  Width,
}

/** The likelihood ratio of a measurement's position and velocity, against a track's gate or its modes. */
export class Likelihood {
  private readonly motion: Motion;
  private readonly forecast = new Float64Array(Estimate.ManoeuvreScale + 1);
  private readonly moved = new Float64Array(Plane.Ax);
  private readonly shifted = new Float64Array(Plane.Ax);
  private readonly coasting = new Float64Array(Coast.Width);
  private readonly term = new Float64Array(Term.Width);
  private readonly position = new Float64Array(Innovation.Width);
  private readonly velocity = new Float64Array(Innovation.Width);
  private readonly blamed = new Float64Array(Blame.Width);
  private readonly offset = new Float64Array(1);

  constructor(private readonly tables: ReadOnlyTables) {
    this.motion = new Motion(tables);
    this.velocity[Innovation.NoiseScale] = 1;
  }

  /** Comes before a track's measurements are weighed. */
  begin(track: Track): void {
    const { sources, scan, measurements } = this.tables;
    findUnseenOffset(this.tables, track, this.offset);
    this.position[Innovation.NoiseScale] =
      sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale] +
      this.offset[0] / measurements.meanVariance;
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
    project(position, rows, at);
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
    forecast[Estimate.ManoeuvreScale] = estimates.rows[at + Estimate.ManoeuvreScale];
    if (scan.end > term[Term.LateFrom])
      this.motion.predict(estimates.rows, at, forecast, 0, term, Term.End);
    else copyRow(estimates.rows, at, forecast, 0, Estimate.ManoeuvreScale);
  }

  /** Adds to a candidate's ratio at `candidates[ratio]` that of each mode of the forecast. */
  addModes(
    z: Float64Array,
    row: number,
    candidates: Float64Array,
    candidate: number,
    ratio: number,
  ): void {
    const { forecast, term } = this;
    const { world, parameters } = this.tables;
    const manoeuvre =
      parameters.swerveNoise * world.manoeuvreNoise * forecast[Estimate.ManoeuvreScale];
    term[Term.Time] = forecast[Estimate.Time];
    for (let mode = 0; mode < Mode.Count; mode++) {
      term[Term.Weight] = forecast[Estimate.Weights + mode];
      term[Term.LateNoise] = mode === Mode.Manoeuvre ? manoeuvre : mode * world.cruiseNoise;
      this.add(forecast, Estimate.Modes + mode * Plane.Width, z, row, candidates, candidate, ratio);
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

  private useGate(track: Track): void {
    const { term } = this;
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
    const { term, position, velocity, coasting, blamed } = this;
    const { parameters } = this.tables;
    const time = z[rowAt(row) + M.Time];
    let g = gaussians;
    let at = rowAt(gaussian);
    if (time !== term[Term.Time]) {
      coasting[Coast.Dt] = time - term[Term.Time];
      coasting[Coast.Diffusion] = term[Term.LateNoise] * Math.max(term[Term.LateFrom] - time, 0);
      coast(g, at, this.moved, 0, coasting);
      g = this.moved;
      at = 0;
    }
    project(position, g, at);
    innovate(position, z, row + M.Position);
    weigh(position, parameters);
    let part = term[Term.Weight] * z[rowAt(row) + M.Peak] * position[Innovation.Density];
    if (z[rowAt(row) + M.Velocity + Block.Rank] > 0) {
      observeVelocityGivenPosition(g, at, position);
      copyRow(position, Projection.X, velocity, Projection.X, Projection.PullX - Projection.X);
      innovate(velocity, z, row + M.Velocity);
      weigh(velocity, parameters);
      part *= velocity[Innovation.Density];
      project(position, g, at);
    }
    candidates[ratio] += part;
    const own = rowAt(candidate);
    if (part <= candidates[own + Candidate.Best]) return;
    blame(position, blamed, parameters);
    candidates[own + Candidate.Best] = part;
    candidates[own + Fit.Nis] = position[Innovation.Distance] / position[Innovation.Rank];
    candidates[own + Fit.NoiseShare] = blamed[Blame.NoiseShare];
    candidates[own + Fit.Weight] = 1 - blamed[Blame.Outlier] * (1 - blamed[Blame.OutlierWeight]);
  }
}

/** Takes the position of a Gaussian as the prediction of an innovation. */
function project(innovation: Float64Array, gaussians: Float64Array, gaussian: number): void {
  const at = rowAt(gaussian);
  innovation[Projection.X] = gaussians[at + Plane.X];
  innovation[Projection.Y] = gaussians[at + Plane.Y];
  innovation[Projection.XX] = gaussians[at + Plane.XX];
  innovation[Projection.XY] = gaussians[at + Plane.XY];
  innovation[Projection.YY] = gaussians[at + Plane.YY];
}
