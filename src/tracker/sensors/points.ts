import { ReportField as Field } from "../../model/records.js";
import { StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Earth, moveMeasurement, Place, setPlace, turnVector } from "../models/earth.js";
import { Student } from "../models/errors.js";
import { hasHeight, heightOf } from "../models/kinematics.js";
import { Bias } from "../tables/calibration.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { copyRow, type Reads, type Report, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { writeStatedClimb, writeStatedHeight } from "./heights.js";
import { type Geometry, Search } from "./model.js";
import { Plots } from "./plots.js";
import { Axis } from "./sight.js";

/** A position, as x and y or as range and azimuth, perhaps with a height, and a velocity or a range rate. */
export class Points implements Geometry {
  protected readonly earth: Earth;
  private readonly plots: Plots;
  private readonly place = new Float64Array(Place.Width);
  /** Whether a range and an azimuth count before an x and a y. */
  private readonly prefersSight: boolean;
  /** That of a target with a height. */
  private readonly state: StateName;

  constructor(
    protected readonly tables: ReadOnlyTables,
    { prefersSight = false, state = StateName.Space } = {},
  ) {
    this.earth = new Earth(tables);
    this.plots = new Plots(tables);
    this.prefersSight = prefersSight;
    this.state = state;
  }

  field(): number {
    return this.tables.world.area;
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
    const isPlot = this.isPlot(records, record);
    const isInSpace = !Number.isNaN(records[record + Field.Altitude]);
    z[at + M.Time] = records[record + Field.Time];
    z[at + M.State] = isInSpace ? this.state : StateName.Plane;
    z[at + M.Position + Block.Rank] = 2;
    z[at + M.Velocity + Block.Rank] = 0;
    z[at + M.Peak] = z[at + M.RestOdds] = z[at + M.Crowding] = 1;
    if (isInSpace) writeStatedHeight(this.tables, sensor, records, record, z, at);
    if (isPlot) this.plots.convert(sensor, records, record, z, at);
    else this.convertCartesian(sensor, records, record, z, at);
    if (!isPlot && !Number.isNaN(records[record + Field.RangeRate]))
      this.plots.addRangeRate(sensor, records, record, z, at);
    if (!Number.isNaN(records[record + Field.CovXX])) stateError(records, record, z, at);
    if (records[record + Field.Confidence] >= 0) this.blur(record, z, at);
    if (!Number.isNaN(records[record + Field.Vx]))
      this.convertVelocity(sensor, records, record, z, at);
    if (isInSpace && !Number.isNaN(records[record + Field.Climb]))
      writeStatedClimb(this.tables, sensor, records, record, z, at);
    if (isPlot && curvature > 0) this.plots.followEarth(records, record, z, at);
    z[at + M.Peak] /= 2 * Math.PI * Math.sqrt(z[at + M.Major] * z[at + M.Minor]);
    this.earth.index(z, at + M.Position, z, at + M.IndexX);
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
    if (!this.isSlanted(track)) return true;
    this.earth.siteInTrack(scan.sensor, track, this.place);
    const ground = Math.sqrt(
      (rows[at + Plane.X] - this.place[Place.X]) ** 2 +
        (rows[at + Plane.Y] - this.place[Place.Y]) ** 2,
    );
    const height =
      heightOf(this.tables, track) - scan.records[scan.at[0 as Report] + Field.SiteAltitude] || 0;
    search[Square.HalfSide] += Math.sqrt(ground * ground + height * height) - ground;
    return true;
  }

  isLinear(track: Track): boolean {
    return this.tables.estimates.hasFrame[track] === 0 && !this.isSlanted(track);
  }

  linearise(track: Track, report: Report, to: Float64Array): void {
    copyRow(
      this.tables.measurements.rows,
      report * M.Width,
      to,
      0,
      this.tables.scan.hasAltitudes ? M.LocalWidth : M.Height,
    );
    if (this.isSlanted(track) && to[M.State] === StateName.Plane) this.level(track, report, to);
    if (!this.tables.estimates.hasFrame[track]) return;
    setPlace(this.place, to, M.Position);
    this.earth.intoTrack(track, this.place);
    moveMeasurement(to, 0, this.place);
  }

  differentiate(track: Track, report: Report, to: Float64Array, at: number): void {
    const { place } = this;
    const { scan, measurements } = this.tables;
    const record = scan.at[report];
    to.fill(0, at, at + Bias.Width * Axis.Count);
    if (this.isPlot(scan.records, record)) this.plots.differentiate(record, to, at, place);
    else {
      to[at + Bias.X * Axis.Count + Axis.East] = to[at + Bias.Y * Axis.Count + Axis.North] = 1;
      setPlace(place, measurements.rows, report * M.Width + M.Position);
    }
    this.earth.intoTrack(track, place);
    for (let bias = 0; bias < Bias.Width; bias++) turnVector(to, at + bias * Axis.Count, place);
  }

  /** A plot with no height has a slant range, which only a track that has one can allow for. */
  private isSlanted(track: Track): boolean {
    return this.prefersSight && this.tables.scan.count > 0 && hasHeight(this.tables, track);
  }

  private level(track: Track, report: Report, to: Float64Array): void {
    const { records, at } = this.tables.scan;
    const slant = records[at[report] + Field.Range];
    const height = heightOf(this.tables, track) - records[at[report] + Field.SiteAltitude];
    // On the earth, the way along the ground is shorter again than that at half the height.
    const ground =
      Math.sqrt(Math.max(slant * slant - height * height, 0)) *
      (1 - height * Math.sqrt(this.tables.world.curvature));
    const excess = 1 - ground / slant || 0;
    to[M.Position + Block.X] -=
      excess * (to[M.Position + Block.X] - records[at[report] + Field.SiteX]);
    to[M.Position + Block.Y] -=
      excess * (to[M.Position + Block.Y] - records[at[report] + Field.SiteY]);
  }

  private isPlot(records: Float64Array, record: number): boolean {
    return this.prefersSight || Number.isNaN(records[record + Field.X]);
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
    z[at + M.Position + Block.XY] = 0;
    z[at + M.Major] = z[at + M.Minor] = variance;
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
    z[at + M.Velocity + Block.X] = vx;
    z[at + M.Velocity + Block.Y] = vy;
    z[at + M.Velocity + Block.XX] = z[at + M.Velocity + Block.YY] = information;
    z[at + M.Velocity + Block.XY] = 0;
    z[at + M.Velocity + Block.Rank] = 2;
    z[at + M.Climb + Row.Information] = 0;
    z[at + M.Peak] = 1 + world.speedVariance * information;
    // A source that smooths says nearly zero for a target at rest, however large its stated error.
    const scatter = Math.max(
      calibration.velocityScatter[sensor.index],
      parameters.leastVelocityScatter,
    );
    const distance = (vx * vx + vy * vy) * information;
    const odds = (Student.Tail + distance) / (Student.Tail + distance / scatter);
    z[at + M.RestOdds] = (odds * odds * odds) / scatter;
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
