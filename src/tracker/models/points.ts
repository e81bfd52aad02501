import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Bias } from "../tables/calibration.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Form, Measurement as M } from "../tables/measurements.js";
import { copyRow, type Reads, type Report, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { Earth, Place, setPlace, turnMatrix, turnVector } from "./earth.js";
import { Height } from "./height.js";
import { localMeasurement, type MeasurementModel, Search } from "./measurement-model.js";
import { Slant } from "./slant.js";

/** Moves the measurement at `z[at]` to a place, and turns its axes as the place's have turned. */
export function moveMeasurement(z: Float64Array, at: number, place: Float64Array): void {
  z[at + M.Position + Block.X] = place[Place.X];
  z[at + M.Position + Block.Y] = place[Place.Y];
  turnMatrix(z, at + M.Position + Block.XX, place);
  turnVector(z, at + M.Velocity + Block.X, place);
  turnMatrix(z, at + M.Velocity + Block.XX, place);
  turnVector(z, at + M.FirstOffsetX, place);
  turnVector(z, at + M.SecondOffsetX, place);
}

/** A position, as x and y or as range and azimuth, perhaps with a velocity or a range rate. */
export class Points implements MeasurementModel {
  private readonly earth: Earth;
  private readonly slant: Slant;
  private readonly z = localMeasurement();
  private readonly place = new Float64Array(Place.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
    this.slant = new Slant(tables);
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
    const { curvature } = this.tables.world;
    const isPolar = sensor.kind.isPolar || Number.isNaN(records[record + Field.X]);
    const hasError = !Number.isNaN(records[record + Field.CovXX]);
    const hasVelocity = !Number.isNaN(records[record + Field.Vx]);
    z[at + M.Time] = records[record + Field.Time];
    z[at + M.Position + Block.Rank] = 2;
    z[at + M.Velocity + Block.Rank] = 0;
    z[at + M.Peak] = z[at + M.RestOdds] = 1;
    if (isPolar) this.convertPolar(sensor, records, record, z, at);
    else this.convertCartesian(sensor, records, record, z, at);
    if (isPolar && !Number.isNaN(records[record + Field.Elevation])) this.slant.tilt(record, z, at);
    if (hasError) stateError(records, record, z, at);
    if (records[record + Field.Confidence] >= 0) this.blur(record, z, at);
    if (hasVelocity) this.convertVelocity(sensor, records, record, z, at);
    if (isPolar && curvature > 0) this.followEarth(sensor, records, record, z, at);
    const x = z[at + M.Position + Block.X];
    const y = z[at + M.Position + Block.Y];
    const shrink = 1 / (1 + curvature * (x * x + y * y));
    z[at + M.Peak] /= 2 * Math.PI * Math.sqrt(z[at + M.Major] * z[at + M.Minor]);
    z[at + M.IndexX] = shrink * x;
    z[at + M.IndexY] = shrink * y;
  }

  enclose(track: Track, search: Float64Array): boolean {
    const { gates, measurements, scan, estimates } = this.tables;
    const { rows } = gates;
    const at = rowAt(track * Gate.Width);
    if (estimates.hasFrame[track]) {
      setPlace(this.place, rows, at);
      this.earth.outOfTrack(track, this.place);
      this.earth.index(this.place, Place.X, search, Square.X);
    } else {
      this.earth.index(rows, at, search, Square.X);
    }
    const speed = Math.abs(rows[at + Plane.Vx]) + Math.abs(rows[at + Plane.Vy]);
    const radius = Math.sqrt(search[Search.Gate] * (rows[at + Gate.Major] + measurements.major));
    search[Square.HalfSide] = radius + speed * (scan.end - scan.start);
    return true;
  }

  isLinear(track: Track): boolean {
    return this.tables.estimates.hasFrame[track] === 0 && !this.tables.scan.hasElevations;
  }

  linearise(track: Track, report: Report, to: Float64Array): void {
    this.carry(track, report, to);
    if (this.tables.scan.hasElevations && to[M.Form] === Form.Polar)
      this.slant.condition(track, report, to);
  }

  lift(track: Track, at: number, report: Report, to: Float64Array): void {
    const { scan, measurements, parameters } = this.tables;
    const record = scan.at[report];
    const doubt = 1 - scan.records[record + Field.Confidence] || 0;
    to[Height.Time] = scan.records[record + Field.Time];
    to[Height.Altitude] = to[Height.GivenAltitude] = scan.records[record + Field.Altitude];
    to[Height.Variance] = to[Height.GivenVariance] =
      (1 + parameters.weakBlur * doubt * doubt) * scan.sensor.sigmaAltitude ** 2;
    if (
      Number.isNaN(scan.records[record + Field.Elevation]) ||
      measurements.rows[report * M.Width + M.Form] !== Form.Polar
    )
      return;
    this.carry(track, report, this.z);
    this.slant.lift(record, at, this.z, to);
  }

  /** Writes a report's own measurement in a track's frame. */
  private carry(track: Track, report: Report, to: Float64Array): void {
    copyRow(this.tables.measurements.rows, report * M.Width, to, 0, M.LocalWidth);
    if (this.tables.estimates.hasFrame[track] === 0) return;
    setPlace(this.place, to, M.Position);
    this.earth.intoTrack(track, this.place);
    moveMeasurement(to, 0, this.place);
  }

  /** What a detector is unsure of, it places less well. */
  private blur(record: number, z: Float64Array, at: number): void {
    const { scan, parameters } = this.tables;
    const factor = 1 + parameters.weakBlur * (1 - scan.records[record + Field.Confidence]) ** 2;
    for (let field = Block.XX; field <= Block.YY; field++) z[at + M.Position + field] /= factor;
    z[at + M.Major] *= factor;
    z[at + M.Minor] *= factor;
  }

  private convertCartesian(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const { calibration, world } = this.tables;
    const at = rowAt(row);
    const bias = rowAt(sensor.index * Bias.Width);
    const x = records[rowAt(from) + Field.X];
    const y = records[rowAt(from) + Field.Y];
    const stretch = 1 + world.curvature * (x * x + y * y);
    const variance = sensor.sigmaPosition * sensor.sigmaPosition;
    z[at + M.Position + Block.X] = x - stretch * calibration.biases[bias + Bias.X];
    z[at + M.Position + Block.Y] = y - stretch * calibration.biases[bias + Bias.Y];
    z[at + M.Position + Block.XX] = z[at + M.Position + Block.YY] = 1 / variance;
    z[at + M.Position + Block.XY] = z[at + M.FirstOffsetY] = z[at + M.SecondOffsetX] = 0;
    z[at + M.FirstOffsetX] = z[at + M.SecondOffsetY] = 1;
    z[at + M.Major] = z[at + M.Minor] = variance;
    z[at + M.Form] = Form.Cartesian;
  }

  private convertPolar(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const { calibration } = this.tables;
    const record = rowAt(from);
    const at = rowAt(row);
    const bias = rowAt(sensor.index * Bias.Width);
    const range = records[record + Field.Range] - calibration.biases[bias + Bias.Range];
    const azimuth = records[record + Field.Azimuth] - calibration.biases[bias + Bias.Azimuth];
    const east = Math.sin(azimuth);
    const north = Math.cos(azimuth);
    const rangeVariance = sensor.sigmaRange * sensor.sigmaRange;
    const azimuthVariance = sensor.sigmaAzimuth * sensor.sigmaAzimuth;
    const across = (range * range + rangeVariance) * azimuthVariance;
    // The arc of constant range bends away from the ellipse's axis, by a second-order term.
    const along = rangeVariance + 0.75 * across * azimuthVariance;
    z[at + M.Position + Block.X] = records[record + Field.SiteX] + range * east;
    z[at + M.Position + Block.Y] = records[record + Field.SiteY] + range * north;
    z[at + M.Position + Block.XX] = (east * east) / along + (north * north) / across;
    z[at + M.Position + Block.XY] = (1 / along - 1 / across) * east * north;
    z[at + M.Position + Block.YY] = (north * north) / along + (east * east) / across;
    z[at + M.Major] = Math.max(along, across);
    z[at + M.Minor] = Math.min(along, across);
    z[at + M.Form] = Form.Polar;
    z[at + M.FirstOffsetX] = east;
    z[at + M.FirstOffsetY] = north;
    z[at + M.SecondOffsetX] = range * north;
    z[at + M.SecondOffsetY] = -range * east;
    if (!Number.isNaN(records[record + Field.RangeRate]))
      this.convertRangeRate(sensor, records, record, z, at);
  }

  /** Carries a plot out of its site's frame, which stretches an arc of the earth to the tangent of half its angle. */
  private followEarth(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    z: Float64Array,
    at: number,
  ): void {
    const { calibration, world } = this.tables;
    const range =
      records[record + Field.Range] - calibration.biases[sensor.index * Bias.Width + Bias.Range];
    const stretched = Math.tan(range * Math.sqrt(world.curvature)) / Math.sqrt(world.curvature);
    const { place } = this;
    setPlace(place, z, at + M.FirstOffsetX);
    place[Place.X] *= stretched;
    place[Place.Y] *= stretched;
    this.earth.outOfSite(records, record + Field.SiteX, place);
    moveMeasurement(z, at, place);
  }

  /** The sensor's own motion is added back, which leaves the target's velocity along the line of sight. */
  private convertRangeRate(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const { world, parameters } = this.tables;
    const record = rowAt(from);
    const at = rowAt(row);
    const east = z[at + M.FirstOffsetX];
    const north = z[at + M.FirstOffsetY];
    const moves = !Number.isNaN(records[record + Field.SiteVx]);
    const siteVx = moves ? records[record + Field.SiteVx] : 0;
    const siteVy = moves ? records[record + Field.SiteVy] : 0;
    const rate = records[record + Field.RangeRate] + siteVx * east + siteVy * north;
    const speed = parameters.newcomerSpeed * world.maxSpeed;
    const crossing = (siteVx * north - siteVy * east) ** 2 + speed * speed;
    const information = 1 / (sensor.sigmaRangeRate ** 2 + crossing * sensor.sigmaAzimuth ** 2);
    z[at + M.Velocity + Block.X] = rate * east;
    z[at + M.Velocity + Block.Y] = rate * north;
    z[at + M.Velocity + Block.XX] = information * east * east;
    z[at + M.Velocity + Block.XY] = information * east * north;
    z[at + M.Velocity + Block.YY] = information * north * north;
    z[at + M.Velocity + Block.Rank] = 1;
    z[at + M.Peak] = Math.sqrt(1 + speed * speed * information);
  }

  /** A whole velocity takes the place of a range rate. */
  private convertVelocity(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const { world, parameters, calibration } = this.tables;
    const at = rowAt(row);
    const vx = records[rowAt(from) + Field.Vx];
    const vy = records[rowAt(from) + Field.Vy];
    const information = 1 / (sensor.sigmaVelocity * sensor.sigmaVelocity);
    const speed = parameters.newcomerSpeed * world.maxSpeed;
    z[at + M.Velocity + Block.X] = vx;
    z[at + M.Velocity + Block.Y] = vy;
    z[at + M.Velocity + Block.XX] = z[at + M.Velocity + Block.YY] = information;
    z[at + M.Velocity + Block.XY] = 0;
    z[at + M.Velocity + Block.Rank] = 2;
    z[at + M.Peak] = 1 + speed * speed * information;
    // A source that smooths says nearly zero for a target at rest, however large its stated error.
    const scatter = Math.max(
      calibration.velocityScatter[sensor.index],
      parameters.leastVelocityScatter,
    );
    const distance = (vx * vx + vy * vy) * information;
    const u = (4 + distance) / (4 + distance / scatter);
    z[at + M.RestOdds] = (u * u * u) / scatter;
  }
}

/** A report's own covariance takes the place of its sensor's. */
function stateError(records: Float64Array, record: number, z: Float64Array, at: number): void {
  const xx = records[record + Field.CovXX];
  const xy = records[record + Field.CovXY];
  const yy = records[record + Field.CovYY];
  const volume = xx * yy - xy * xy;
  const major = (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
  z[at + M.Position + Block.XX] = yy / volume;
  z[at + M.Position + Block.XY] = -xy / volume;
  z[at + M.Position + Block.YY] = xx / volume;
  z[at + M.Major] = major;
  z[at + M.Minor] = volume / major;
}
