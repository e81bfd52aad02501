import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Vertical } from "../generated/vertical.js";
import { Estimate, Mode } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import type { Report, Track } from "../tables/rows.js";
import { Ascent, Height } from "./height.js";

/** The covariance of a plot's range over the ground and its altitude. */
const enum Errors {
  Ground,
  Cross,
  Up,
  Width,
}

/**
 * What an elevation adds to a plot. Its errors of range and elevation lie along and across the line of
 * sight, so those of its altitude and of its range over the ground are correlated. Knowing one sharpens the other.
 */
export class Slant {
  private readonly errors = new Float64Array(Errors.Width);
  private readonly ascent: Ascent;

  constructor(private readonly tables: ReadOnlyTables) {
    this.ascent = new Ascent(tables);
  }

  /** Widens a level plot's measurement at `z[at]`, for a target whose altitude and climb are unknown. */
  tilt(record: number, z: Float64Array, at: number): void {
    const { errors } = this;
    const { scan, world, parameters } = this.tables;
    this.findErrors(record);
    const across = (z[at + M.Major] * z[at + M.Minor]) / scan.sensor.sigmaRange ** 2;
    const cos = Math.cos(scan.records[record + Field.Elevation]);
    const wide = across / (cos * cos);
    const east = z[at + M.FirstOffsetX];
    const north = z[at + M.FirstOffsetY];
    z[at + M.Position + Block.XX] = (east * east) / errors[Errors.Ground] + (north * north) / wide;
    z[at + M.Position + Block.XY] = (1 / errors[Errors.Ground] - 1 / wide) * east * north;
    z[at + M.Position + Block.YY] = (north * north) / errors[Errors.Ground] + (east * east) / wide;
    z[at + M.Major] = Math.max(errors[Errors.Ground], wide);
    z[at + M.Minor] = Math.min(errors[Errors.Ground], wide);
    if (z[at + M.Velocity + Block.Rank] !== 1) return;
    // A range rate is the cosine of the speed over the ground, and the sine of the climb.
    const rate = scan.records[record + Field.RangeRate] * (1 / cos - 1);
    const climb = parameters.verticalMotion * parameters.newcomerSpeed * world.maxSpeed;
    const information = z[at + M.Velocity + Block.XX] + z[at + M.Velocity + Block.YY];
    const kept = (cos * cos) / (1 + information * (1 - cos * cos) * climb * climb);
    z[at + M.Velocity + Block.X] += rate * east;
    z[at + M.Velocity + Block.Y] += rate * north;
    for (let field = Block.XX; field <= Block.YY; field++) z[at + M.Velocity + field] *= kept;
  }

  /** Sharpens a plot's measurement, at the start of a row, by what a track knows of its altitude and climb. */
  condition(track: Track, report: Report, z: Float64Array): void {
    const { errors, ascent } = this;
    const { scan, estimates } = this.tables;
    const record = scan.at[report];
    const estimate = estimates.at(track, 0);
    const elevation = scan.records[record + Field.Elevation];
    if (Number.isNaN(elevation + estimates.rows[estimate + Estimate.AltitudeTime])) return;
    this.findErrors(record);
    ascent.predict(estimates.rows, estimate, z, M.Time);
    if (z[M.Velocity + Block.Rank] === 1 && !estimates.hasFrame[track])
      this.sharpenRate(track, record, z);
    const gain = errors[Errors.Cross] / (errors[Errors.Up] + ascent.predicted[Vertical.ZZ]);
    // The sphere of constant range falls away from its tangent, on whichever side the track is.
    const { sigmaAzimuth, sigmaElevation } = scan.sensor;
    const sag =
      (scan.records[record + Field.Range] * (sigmaAzimuth ** 2 + sigmaElevation ** 2)) / 2;
    const shift =
      gain * (ascent.predicted[Vertical.Z] - scan.records[record + Field.Altitude]) - sag;
    const sharper = errors[Errors.Ground] - gain * errors[Errors.Cross];
    const gained = 1 / sharper - 1 / errors[Errors.Ground];
    const east = z[M.FirstOffsetX];
    const north = z[M.FirstOffsetY];
    z[M.Position + Block.X] += shift * east;
    z[M.Position + Block.Y] += shift * north;
    z[M.Position + Block.XX] += gained * east * east;
    z[M.Position + Block.XY] += gained * east * north;
    z[M.Position + Block.YY] += gained * north * north;
    z[M.Peak] *= Math.sqrt(errors[Errors.Ground] / sharper);
  }

  /** A range rate is along the line to the target, which a track knows far better than one plot does. */
  private sharpenRate(track: Track, record: number, z: Float64Array): void {
    const { predicted } = this.ascent;
    const { scan, gates } = this.tables;
    const { records, sensor } = scan;
    const { rows } = gates;
    const gate = track * Gate.Width;
    const dt = z[M.Time] - rows[gate + Gate.Time];
    const x =
      rows[gate + Plane.X] +
      dt * rows[gate + Plane.Vx] -
      z[M.Position + Block.X] +
      records[record + Field.Range] * z[M.FirstOffsetX];
    const y =
      rows[gate + Plane.Y] +
      dt * rows[gate + Plane.Vy] -
      z[M.Position + Block.Y] +
      records[record + Field.Range] * z[M.FirstOffsetY];
    const range = Math.sqrt(x * x + y * y + rows[gate + Gate.Major]);
    const siteVx = records[record + Field.SiteVx] || 0;
    const siteVy = records[record + Field.SiteVy] || 0;
    const east = x / range;
    const north = y / range;
    const slope =
      Math.tan(records[record + Field.Elevation]) +
      (predicted[Vertical.Z] - records[record + Field.Altitude]) / range;
    const across =
      (rows[gate + Plane.Vx] - siteVx) * north - (rows[gate + Plane.Vy] - siteVy) * east;
    const rate =
      records[record + Field.RangeRate] * Math.sqrt(1 + slope * slope) -
      slope * predicted[Vertical.Vz] +
      siteVx * east +
      siteVy * north;
    const information =
      1 /
      ((1 + slope * slope) * sensor.sigmaRangeRate ** 2 +
        slope * slope * predicted[Vertical.VzVz] +
        ((across * across + rows[gate + Plane.VxVx] + rows[gate + Plane.VyVy]) *
          rows[gate + Gate.Major]) /
          (range * range));
    const before = z[M.Velocity + Block.XX] + z[M.Velocity + Block.YY];
    if (information < before) return;
    z[M.Velocity + Block.X] = rate * east;
    z[M.Velocity + Block.Y] = rate * north;
    z[M.Velocity + Block.XX] = information * east * east;
    z[M.Velocity + Block.XY] = information * east * north;
    z[M.Velocity + Block.YY] = information * north * north;
    z[M.Peak] *= Math.sqrt(information / before);
  }

  /** Writes the variance of a plot's altitude, and the altitude given the estimate at `at`. `z` is the plot in its frame. */
  lift(record: number, at: number, z: Float64Array, height: Float64Array): void {
    const { errors } = this;
    const { rows } = this.tables.estimates;
    const g = at + Estimate.Modes + Mode.Manoeuvre * Plane.Width;
    const dt = z[M.Time] - rows[at + Estimate.Time];
    const east = z[M.FirstOffsetX];
    const north = z[M.FirstOffsetY];
    this.findErrors(record);
    const short =
      east * (rows[g + Plane.X] + dt * rows[g + Plane.Vx] - z[M.Position + Block.X]) +
      north * (rows[g + Plane.Y] + dt * rows[g + Plane.Vy] - z[M.Position + Block.Y]);
    const variance =
      east * east * rows[g + Plane.XX] +
      2 * east * north * rows[g + Plane.XY] +
      north * north * rows[g + Plane.YY] +
      dt * dt * (rows[g + Plane.VxVx] + rows[g + Plane.VyVy]);
    const gain = errors[Errors.Cross] / (errors[Errors.Ground] + variance);
    height[Height.Variance] = errors[Errors.Up];
    height[Height.GivenAltitude] += gain * short;
    height[Height.GivenVariance] = errors[Errors.Up] - gain * errors[Errors.Cross];
  }

  private findErrors(record: number): void {
    const { errors } = this;
    const { records, sensor } = this.tables.scan;
    const sin = Math.sin(records[record + Field.Elevation]);
    const cos = Math.cos(records[record + Field.Elevation]);
    const along = sensor.sigmaRange ** 2;
    const across =
      ((records[record + Field.Range] / cos) ** 2 + along) * sensor.sigmaElevation ** 2;
    errors[Errors.Ground] = cos * cos * along + sin * sin * across;
    errors[Errors.Cross] = sin * cos * (along - across);
    errors[Errors.Up] = sin * sin * along + cos * cos * across;
  }
}
