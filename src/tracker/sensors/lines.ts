import { MEAN_RADIUS } from "../../model/geodesy.js";
import { ReportField as Field } from "../../model/records.js";
import { StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import { Earth, Place, setPlace, turnVector } from "../models/earth.js";
import { heightOf } from "../models/kinematics.js";
import { Bias } from "../tables/calibration.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M, Row } from "../tables/measurements.js";
import { copyRow, type Reads, type Report, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { writeStatedHeight } from "./heights.js";
import { type Geometry, Search } from "./model.js";
import { Axis, Sight } from "./sight.js";

/** Where a line's own measurement keeps the tangent of its elevation, or NaN. */
export const enum Line {
  Slope = M.Position + Block.X,
}

/**
 * Writes the height of a measurement at `to[at]`, whose position is on a report's line, at
 * a range from its site. There, an elevation ties the altitude to the distance along the line.
 * The tie's slope is that of the `expected` altitude, unless that is NaN: the report's own
 * would make each error look like a sign that the target is near.
 */
export function liftLine(
  { scan, measurements }: ReadOnlyTables,
  report: Report,
  range: number,
  expected: number,
  east: number,
  north: number,
  to: Float64Array,
  at: number,
): void {
  const { rows } = measurements;
  const line = rowAt(report * M.Width);
  const slope = rows[line + Line.Slope];
  const height = at + M.Height;
  copyRow(rows, line + M.Height, to, height, M.LocalWidth - M.Height);
  if (Number.isNaN(slope)) return;
  const along = east * to[at + M.Position + Block.X] + north * to[at + M.Position + Block.Y];
  const level = to[height + Row.Value] + (range * range) / (2 * MEAN_RADIUS);
  const tie = Number.isNaN(expected) ? slope : (expected - level) / range;
  to[height + Row.Value] = level + slope * range - tie * along;
  to[height + Row.Information] =
    1 / (range * (1 + slope * slope) * scan.sensor.sigmaElevation) ** 2;
  to[height + Row.Ux] = -tie * east;
  to[height + Row.Uy] = -tie * north;
}

/** A line of sight. It is indexed by its unit vector, so that no angle has to wrap. */
export class Lines implements Geometry {
  private readonly earth: Earth;
  private readonly sight: Sight;
  private readonly place = new Float64Array(Place.Width);
  private readonly vector = new Float64Array(2);

  constructor(private readonly tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
    this.sight = new Sight(tables);
  }

  field(): number {
    return 2 * Math.PI;
  }

  convert(
    sensor: Reads<Sensor>,
    records: Float64Array,
    from: number,
    z: Float64Array,
    row: number,
  ): void {
    const { sight } = this;
    const record = rowAt(from);
    const at = rowAt(row);
    const stated = records[record + Field.CovXX];
    const hasHeight = !Number.isNaN(records[record + Field.Altitude]);
    sight.read(sensor, records, record);
    // Towards the zenith, the same angle in the sky is a wider one on the level.
    const variance =
      (stated > 0 ? stated : sensor.sigmaAzimuth ** 2) * (1 + (sight.slope ** 2 || 0));
    z[at + M.Time] = records[record + Field.Time];
    z[at + M.State] = hasHeight ? StateName.Space : StateName.Plane;
    z[at + Line.Slope] = sight.slope;
    z[at + M.Crowding] = 1;
    z[at + M.IndexX] = sight.east;
    z[at + M.IndexY] = sight.north;
    z[at + M.Major] = z[at + M.Minor] = variance;
    z[at + M.Peak] = 1 / Math.sqrt(2 * Math.PI * variance);
    if (hasHeight) writeStatedHeight(this.tables, sensor, records, record, z, at);
  }

  enclose(track: Track, search: Float64Array): boolean {
    const { place } = this;
    const { gates, measurements, scan } = this.tables;
    const { rows } = gates;
    const at = rowAt(track * Gate.Width);
    this.earth.siteInTrack(scan.sensor, track, place);
    const east = rows[at + Plane.X] - place[Place.X];
    const north = rows[at + Plane.Y] - place[Place.Y];
    const perRange =
      1 / Math.sqrt(east * east + north * north + Number.EPSILON * rows[at + Gate.Major]);
    const variance = rows[at + Gate.Major] * perRange * perRange;
    const speed = Math.abs(rows[at + Plane.Vx]) + Math.abs(rows[at + Plane.Vy]);
    const drift = measurements.travel + speed * (scan.end - scan.start);
    search[Square.X] = (place[Place.Cos] * east + place[Place.Sin] * north) * perRange;
    search[Square.Y] = (place[Place.Cos] * north - place[Place.Sin] * east) * perRange;
    search[Square.HalfSide] =
      Math.sqrt(search[Search.Gate] * (variance + measurements.major)) + drift * perRange;
    return scan.hasElevations || variance > Cutoff.Odds * measurements.minor;
  }

  isLinear(): boolean {
    return false;
  }

  /** Near the track, a bearing measures the distance across the line of sight. */
  linearise(track: Track, report: Report, to: Float64Array): void {
    const { place, vector } = this;
    const { gates, measurements, scan } = this.tables;
    const at = rowAt(track * Gate.Width);
    const z = rowAt(report * M.Width);
    const { rows } = measurements;
    setPlace(place, scan.records, scan.at[report] + Field.SiteX);
    this.earth.intoTrack(track, place);
    vector[0] = rows[z + M.IndexX];
    vector[1] = rows[z + M.IndexY];
    turnVector(vector, 0, place);
    const dt = rows[z + M.Time] - gates.rows[at + Gate.Time];
    const x = gates.rows[at + Plane.X] + dt * gates.rows[at + Plane.Vx];
    const y = gates.rows[at + Plane.Y] + dt * gates.rows[at + Plane.Vy];
    const squared = (x - place[Place.X]) ** 2 + (y - place[Place.Y]) ** 2;
    const range = Math.sqrt(squared + Number.EPSILON * gates.rows[at + Gate.Major]);
    const east = (x - place[Place.X]) / range;
    const north = (y - place[Place.Y]) / range;
    // The chord stands in for the angle. Unlike the sine, it goes on growing behind the sensor.
    const chord = Math.sqrt((vector[0] - east) ** 2 + (vector[1] - north) ** 2);
    const across = Math.sign(vector[0] * north - vector[1] * east) * range * chord;
    const information = 1 / ((squared + gates.rows[at + Gate.Major]) * rows[z + M.Major]);
    to[M.Time] = rows[z + M.Time];
    to[M.Position + Block.X] = x + across * north;
    to[M.Position + Block.Y] = y - across * east;
    to[M.Position + Block.XX] = information * north * north;
    to[M.Position + Block.XY] = -information * east * north;
    to[M.Position + Block.YY] = information * east * east;
    to[M.Position + Block.Rank] = to[M.RestOdds] = 1;
    to[M.Velocity + Block.Rank] = 0;
    to[M.Peak] = rows[z + M.Peak];
    to[M.State] = rows[z + M.State];
    if (to[M.State] !== StateName.Plane)
      liftLine(this.tables, report, range, heightOf(this.tables, track), east, north, to, 0);
  }

  differentiate(track: Track, report: Report, to: Float64Array, at: number): void {
    const { place, sight } = this;
    const { scan, gates } = this.tables;
    setPlace(place, scan.records, scan.at[report] + Field.SiteX);
    this.earth.intoTrack(track, place);
    const x = gates.rows[track * Gate.Width + Plane.X] - place[Place.X];
    const y = gates.rows[track * Gate.Width + Plane.Y] - place[Place.Y];
    to.fill(0, at, at + Bias.Width * Axis.Count);
    sight.read(scan.sensor, scan.records, scan.at[report]);
    sight.differentiate(Math.sqrt(x * x + y * y), to, at);
    for (let bias = 0; bias < Bias.Width; bias++) turnVector(to, at + bias * Axis.Count, place);
  }
}
