import { type Estimates, Scratch } from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, Scalar, Scalars, type Scan } from "../tables/scan.js";
import type { Tracks } from "../tables/tracks.js";
import type { Filter } from "./filter.js";

/** Sums of information, and of information times residual, about position or about velocity. */
const enum Sum {
  XX,
  XY,
  YY,
  X,
  Y,
  Width,
}

/** A track's envelope and class when its pool opened, and what has been added since. */
export const enum Held {
  Time,
  X,
  Y,
  U,
  V,
  XX,
  XY,
  YY,
  VelocityVariance,
  Class,
  ClassProbability,
  /** When it is to close. */
  Due,
  Reports,
  /** The sum of the reports' times, from `Time`. */
  Lead,
  Position,
  Velocity = Position + 5,
  Width = Velocity + 5,
}

/** Reports are pooled over the time in which a target can gain this share of its top speed. */
const SPAN = 0.065;
/** A track is sharp if its variance is at most this share of a report's. */
const SHARP = 0.3;
/** Pools close in this many shifts, so that no one cycle has all their work. */
const SHIFTS = 8;

/**
 * Saves the filter's work where reports come thick and fast. A sharp track hardly moves with one
 * report, so those of a short span can be gated against one envelope, summed in information form,
 * and taken in one update. For reports of one instant, that update is exactly the one they would make.
 */
export class Pool {
  readonly held: Float64Array;
  private readonly span: number;

  constructor(
    private readonly tracks: Tracks,
    private readonly estimates: Estimates,
    private readonly scan: Scan,
    private readonly filter: Filter,
  ) {
    this.held = new Float64Array(tracks.capacity * Held.Width);
    this.span = (SPAN * filter.model.maxSpeed) / filter.model.maxAcceleration;
  }

  /**
   * Whether a track's pool is open for the scan, and if so, sets the filter's envelope to it. One
   * that is due, or is not sharp beside the scan's reports, is closed.
   */
  holds(track: number): boolean {
    const { held, scan } = this;
    const { envelope } = this.filter;
    const at = rowAt(track * Held.Width);
    if (!this.tracks.pooled[track]) return false;
    const due = held[at + Held.Due];
    envelope.time = scan.end;
    this.recall(at);
    const isSharp = envelope.xx + envelope.yy < 2 * SHARP * scan.leastVariance;
    const isTimely = scan.end < due && scan.start > due - 2 * this.span;
    if (isSharp && isTimely && scan.sensor.period <= this.span) return true;
    this.close(track);
    return false;
  }

  /** Opens a track's pool about its best estimate, if that is sharp and the sensor fast. */
  open(track: number): boolean {
    const { held, scan, span } = this;
    const { envelope, classes } = this.filter;
    const at = rowAt(track * Held.Width);
    const row = this.tracks.estimate[track];
    if (scan.sensor.period > span) return false;
    envelope.time = scan.end;
    envelope.surround(row);
    if (!(envelope.xx + envelope.yy < 2 * SHARP * scan.leastVariance)) return false;
    const shift = (track % SHIFTS) / SHIFTS;
    const drift = (this.filter.model.manoeuvreNoise * span) / 2;
    this.tracks.pooled[track] = 1;
    held[at + Held.Time] = scan.end;
    held[at + Held.Due] = (Math.floor(scan.end / span + shift) + 1 - shift) * span;
    held[at + Held.X] = envelope.x;
    held[at + Held.Y] = envelope.y;
    held[at + Held.U] = envelope.u;
    held[at + Held.V] = envelope.v;
    held[at + Held.XX] = envelope.xx;
    held[at + Held.XY] = envelope.xy;
    held[at + Held.YY] = envelope.yy;
    held[at + Held.VelocityVariance] = envelope.velocityVariance + drift;
    classes.publishLikeliest(row, held, at + Held.Class);
    for (let field = Held.Reports; field < Held.Width; field++) held[at + field] = 0;
    return true;
  }

  /** Sets the filter's envelope to a track's, at the envelope's time. */
  surround(track: number): void {
    const { tracks } = this;
    if (tracks.pooled[track]) this.recall(track * Held.Width);
    else this.filter.envelope.surround(tracks.estimate[track]);
  }

  private recall(pool: number): void {
    const { held } = this;
    const { envelope } = this.filter;
    const at = rowAt(pool);
    const dt = envelope.time - held[at + Held.Time];
    envelope.u = held[at + Held.U];
    envelope.v = held[at + Held.V];
    envelope.x = held[at + Held.X] + dt * envelope.u;
    envelope.y = held[at + Held.Y] + dt * envelope.v;
    envelope.xx = held[at + Held.XX];
    envelope.xy = held[at + Held.XY];
    envelope.yy = held[at + Held.YY];
  }

  /** Adds a measurement of position, taken for less by the corrector's inflation. */
  add(track: number, measurement: number): void {
    const { held } = this;
    const { measurements } = this.scan;
    const { corrector } = this.filter;
    const at = rowAt(track * Held.Width);
    const z = rowAt(measurement * M.Width);
    const lead = measurements[z + M.Time] - held[at + Held.Time];
    const u = held[at + Held.U];
    const v = held[at + Held.V];
    const dx = measurements[z + M.X] - held[at + Held.X] - lead * u;
    const dy = measurements[z + M.Y] - held[at + Held.Y] - lead * v;
    const xx = measurements[z + M.XX];
    const xy = measurements[z + M.XY];
    const yy = measurements[z + M.YY];
    const scale = 1 / (corrector.inflation * (xx * yy - xy * xy));
    held[at + Held.Position + Sum.XX] += scale * yy;
    held[at + Held.Position + Sum.XY] -= scale * xy;
    held[at + Held.Position + Sum.YY] += scale * xx;
    held[at + Held.Position + Sum.X] += scale * (yy * dx - xy * dy);
    held[at + Held.Position + Sum.Y] += scale * (xx * dy - xy * dx);
    held[at + Held.Reports]++;
    held[at + Held.Lead] += lead;
    const count = measurements[z + M.ScalarCount] | 0;
    for (let scalar: number = Scalars.OfPosition; scalar < count; scalar++) {
      const row = rowAt(z + M.Scalars + scalar * Scalar.Width);
      const east = measurements[row + Scalar.East];
      const north = measurements[row + Scalar.North];
      const weight = 1 / (corrector.inflation * measurements[row + Scalar.Variance]);
      const pull = weight * (measurements[row + Scalar.Value] - east * u - north * v);
      held[at + Held.Velocity + Sum.XX] += weight * east * east;
      held[at + Held.Velocity + Sum.XY] += weight * east * north;
      held[at + Held.Velocity + Sum.YY] += weight * north * north;
      held[at + Held.Velocity + Sum.X] += pull * east;
      held[at + Held.Velocity + Sum.Y] += pull * north;
    }
    corrector.inflation = 1;
  }

  close(track: number): void {
    this.tracks.pooled[track] = 0;
    this.update(track, this.tracks.estimate[track]);
  }

  /** The row of a track's estimate with all its reports in it. Looking changes no track. */
  latest(track: number): number {
    const row = this.tracks.estimate[track];
    if (!this.tracks.pooled[track]) return row;
    this.estimates.copy(row, Scratch.Latest);
    this.update(track, Scratch.Latest);
    return Scratch.Latest;
  }

  /** Updates an estimate with what a track's pool holds, at the mean time of the reports. */
  private update(track: number, row: number): void {
    const { held, scan } = this;
    const { predictor, corrector } = this.filter;
    const { measurements } = scan;
    const at = rowAt(track * Held.Width);
    const z = rowAt(scan.pooled * M.Width);
    if (held[at + Held.Reports] === 0) return;
    const lead = held[at + Held.Lead] / held[at + Held.Reports];
    const hasVelocity = held[at + Held.Velocity + Sum.XX] + held[at + Held.Velocity + Sum.YY] > 0;
    measurements[z + M.X] = held[at + Held.X] + lead * held[at + Held.U];
    measurements[z + M.Y] = held[at + Held.Y] + lead * held[at + Held.V];
    this.factor(at + Held.Position, 0);
    measurements[z + M.X] = held[at + Held.U];
    measurements[z + M.Y] = held[at + Held.V];
    if (hasVelocity) this.factor(at + Held.Velocity, Scalars.OfPosition);
    measurements[z + M.ScalarCount] = hasVelocity ? 2 * Scalars.OfPosition : Scalars.OfPosition;
    measurements[z + M.Time] = predictor.time = held[at + Held.Time] + lead;
    predictor.predict(row);
    corrector.update(row, scan.pooled);
  }

  /** Writes a sum about the measurement's X and Y as two scalars, by its LDL' factors. */
  private factor(sum: number, scalar: number): void {
    const { held } = this;
    const { measurements, pooled } = this.scan;
    const z = rowAt(pooled * M.Width);
    const first = rowAt(z + M.Scalars + scalar * Scalar.Width);
    const second = first + Scalar.Width;
    // A range rate says nothing across the line of sight.
    const least = 1e-9 * (held[sum + Sum.XX] + held[sum + Sum.YY]);
    const along = held[sum + Sum.XX] + least;
    const slope = held[sum + Sum.XY] / along;
    const across = held[sum + Sum.YY] + least - slope * slope * along;
    const pull = held[sum + Sum.X];
    const x = measurements[z + M.X];
    const y = measurements[z + M.Y];
    measurements[first + Scalar.East] = measurements[second + Scalar.North] = 1;
    measurements[first + Scalar.North] = slope;
    measurements[first + Scalar.Value] = x + slope * y + pull / along;
    measurements[first + Scalar.Variance] = 1 / along;
    measurements[second + Scalar.Value] = y + (held[sum + Sum.Y] - slope * pull) / across;
    measurements[second + Scalar.Variance] = 1 / across;
  }
}
