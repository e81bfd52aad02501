import { ReportField as Field } from "../../model/records.js";
import { Earth, moveMeasurement, Place, setPlace } from "../models/earth.js";
import { Bias } from "../tables/calibration.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { type Reads, rowAt } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { Axis, Sight } from "./sight.js";

/** Converts a range and a direction to a position, whose errors lie along and across the line of sight. */
export class Plots {
  private readonly earth: Earth;
  private readonly sight: Sight;
  private readonly place = new Float64Array(Place.Width);
  /** Of the plot in hand, over the ground. NaN keeps the field a double in V8. */
  private range = Number.NaN;

  constructor(private readonly tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
    this.sight = new Sight(tables);
  }

  convert(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const record = rowAt(from);
    const at = rowAt(row);
    this.read(sensor, records, record);
    const { range } = this;
    const { east, north, slope } = this.sight;
    const rangeVariance = sensor.sigmaRange * sensor.sigmaRange;
    const azimuthVariance = sensor.sigmaAzimuth * sensor.sigmaAzimuth;
    let across = (range * range + rangeVariance) * azimuthVariance;
    // The arc of constant range bends away from the ellipse's axis, by a second-order term.
    let along = rangeVariance + 0.75 * across * azimuthVariance;
    z[at + M.Position + Block.X] = records[record + Field.SiteX] + range * east;
    z[at + M.Position + Block.Y] = records[record + Field.SiteY] + range * north;
    if (!Number.isNaN(slope)) {
      // Its errors in range and in elevation each move it both over the ground and up.
      const secant = 1 + slope * slope;
      const rise = (range * range * secant + rangeVariance) * sensor.sigmaElevation ** 2;
      const ground = (along + slope * slope * rise) / secant;
      const gain = (slope * (along - rise)) / (secant * ground);
      const height = at + M.Height;
      z[height + Row.Information] = ground / (along * rise);
      z[height + Row.Ux] = -gain * east;
      z[height + Row.Uy] = -gain * north;
      z[height + Row.Value] +=
        range * slope -
        records[record + Field.Range] * Math.tan(records[record + Field.Elevation]) -
        gain * (east * z[at + M.Position + Block.X] + north * z[at + M.Position + Block.Y]);
      along = ground;
      across *= secant;
    }
    z[at + M.Position + Block.XX] = (east * east) / along + (north * north) / across;
    z[at + M.Position + Block.XY] = (1 / along - 1 / across) * east * north;
    z[at + M.Position + Block.YY] = (north * north) / along + (east * east) / across;
    z[at + M.Major] = Math.max(along, across);
    z[at + M.Minor] = Math.min(along, across);
    // False alarms may be even in range and azimuth, which crowds them near the site.
    z[at + M.Crowding] = Math.max(
      Math.sqrt(this.tables.world.area) / (Math.PI * (Math.abs(range) + sensor.sigmaRange)),
      1,
    );
    if (!Number.isNaN(records[record + Field.RangeRate]))
      this.convertRangeRate(sensor, records, record, z, at);
  }

  /** A range rate that came with an x and a y is along the line to that place. A climb has little part in it. */
  addRangeRate(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    z: Float64Array,
    at: number,
  ): void {
    const { sight } = this;
    const x = records[record + Field.X] - records[record + Field.SiteX];
    const y = records[record + Field.Y] - records[record + Field.SiteY];
    const range = Math.sqrt(x * x + y * y);
    if (range === 0) return;
    sight.east = x / range;
    sight.north = y / range;
    sight.slope = Number.NaN;
    this.convertRangeRate(sensor, records, record, z, at);
    const slope =
      (records[record + Field.Altitude] - records[record + Field.SiteAltitude]) / range || 0;
    const steepening = (Math.sqrt(1 + slope * slope) - 1) * records[record + Field.RangeRate];
    z[at + M.Velocity + Block.X] += steepening * sight.east;
    z[at + M.Velocity + Block.Y] += steepening * sight.north;
  }

  /** Carries the plot in hand out of its site's frame. */
  followEarth(records: Float64Array, record: number, z: Float64Array, at: number): void {
    this.locate(records, record, this.place);
    moveMeasurement(z, at, this.place);
  }

  /** Writes how a plot of the scan moves with each bias, along its site's axes, and where it is. */
  differentiate(record: number, to: Float64Array, at: number, place: Float64Array): void {
    const { sight } = this;
    const { sensor, records } = this.tables.scan;
    this.read(sensor, records, record);
    sight.differentiate(this.range, to, at);
    to[at + Bias.Range * Axis.Count + Axis.East] = sight.east;
    to[at + Bias.Range * Axis.Count + Axis.North] = sight.north;
    to[at + Bias.Range * Axis.Count + Axis.Up] = sight.slope || 0;
    this.locate(records, record, place);
  }

  private read(sensor: Reads<Sensor>, records: Float64Array, record: number): void {
    const { sight } = this;
    sight.read(sensor, records, record);
    const range =
      records[record + Field.Range] -
      this.tables.calibration.biases[sensor.index * Bias.Width + Bias.Range];
    this.range = sight.tilt === 0 ? range : range * (1 + sight.slope * sight.tilt);
  }

  /** A site's frame stretches an arc of the earth to the tangent of half its angle. */
  private locate(records: Float64Array, record: number, place: Float64Array): void {
    const perDiameter = Math.sqrt(this.tables.world.curvature);
    const stretched =
      perDiameter > 0 ? Math.tan(this.range * perDiameter) / perDiameter : this.range;
    place[Place.X] = stretched * this.sight.east;
    place[Place.Y] = stretched * this.sight.north;
    setPlace(place, place, Place.X);
    this.earth.outOfSite(records, record + Field.SiteX, place);
  }

  /** The sensor's own motion is added back, which leaves the target's velocity along the line of sight. */
  private convertRangeRate(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    z: Float64Array,
    at: number,
  ): void {
    const { speedVariance } = this.tables.world;
    const { east, north, slope } = this.sight;
    const siteVx = records[record + Field.SiteVx] || 0;
    const siteVy = records[record + Field.SiteVy] || 0;
    const cos = Number.isNaN(slope) ? 1 : 1 / Math.sqrt(1 + slope * slope);
    const rate = records[record + Field.RangeRate] + cos * (siteVx * east + siteVy * north);
    const crossing = (siteVx * north - siteVy * east) ** 2 + speedVariance;
    const information = 1 / (sensor.sigmaRangeRate ** 2 + crossing * sensor.sigmaAzimuth ** 2);
    if (!Number.isNaN(slope)) {
      z[at + M.Climb + Row.Value] = rate;
      z[at + M.Climb + Row.Information] = information;
      z[at + M.Climb + Row.Span] = speedVariance;
      z[at + M.Climb + Row.Ux] = cos * east;
      z[at + M.Climb + Row.Uy] = cos * north;
      z[at + M.Climb + Row.Uz] = cos * slope;
      return;
    }
    z[at + M.Velocity + Block.X] = rate * east;
    z[at + M.Velocity + Block.Y] = rate * north;
    z[at + M.Velocity + Block.XX] = information * east * east;
    z[at + M.Velocity + Block.XY] = information * east * north;
    z[at + M.Velocity + Block.YY] = information * north * north;
    z[at + M.Velocity + Block.Rank] = 1;
    z[at + M.Peak] = Math.sqrt(1 + speedVariance * information);
  }
}
