import { MEAN_RADIUS } from "../../model/geodesy.js";
import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Cutoff } from "../limits.js";
import { Bias } from "../tables/calibration.js";
import { Estimate, Mode } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Form, Measurement as M } from "../tables/measurements.js";
import { type Reads, type Report, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import { Earth, Place, setPlace, turnVector } from "./earth.js";
import { Height } from "./height.js";
import { type MeasurementModel, Search } from "./measurement-model.js";

/** A line of sight. It is indexed by its unit vector, so that no angle has to wrap. */
export class Bearings implements MeasurementModel {
  private readonly earth: Earth;
  private readonly place = new Float64Array(Place.Width);
  private readonly vector = new Float64Array(2);

  constructor(private readonly tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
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
    const bias = this.tables.calibration.biases[sensor.index * Bias.Width + Bias.Azimuth];
    const azimuth = records[record + Field.Azimuth] - bias;
    const stated = records[record + Field.CovXX];
    // Towards the zenith, the same angle in the sky is a wider one on the level.
    const elevation = records[record + Field.Elevation];
    const level = Number.isNaN(elevation) ? 1 : Math.cos(elevation) ** 2;
    const variance = (stated > 0 ? stated : sensor.sigmaAzimuth * sensor.sigmaAzimuth) / level;
    z[at + M.Time] = records[record + Field.Time];
    z[at + M.IndexX] = Math.sin(azimuth);
    z[at + M.IndexY] = Math.cos(azimuth);
    z[at + M.Major] = z[at + M.Minor] = variance;
    z[at + M.Peak] = 1 / Math.sqrt(2 * Math.PI * variance);
  }

  enclose(track: Track, search: Float64Array): boolean {
    const { place, vector } = this;
    const { gates, measurements, scan } = this.tables;
    const { rows } = gates;
    const at = rowAt(track * Gate.Width);
    vector[0] = scan.sensor.siteX;
    vector[1] = scan.sensor.siteY;
    setPlace(place, vector, 0);
    this.earth.intoTrack(track, place);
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

  /** At the track's range an elevation measures an altitude, and the doubt in that range adds to its error. */
  lift(track: Track, at: number, report: Report, to: Float64Array): void {
    const { place } = this;
    const { scan, estimates } = this.tables;
    const { rows } = estimates;
    const record = scan.at[report];
    const g = at + Estimate.Modes + Mode.Manoeuvre * Plane.Width;
    const dt = scan.records[record + Field.Time] - rows[at + Estimate.Time];
    const slope = Math.tan(scan.records[record + Field.Elevation]);
    setPlace(place, scan.records, record + Field.SiteX);
    this.earth.intoTrack(track, place);
    const x = rows[g + Plane.X] + dt * rows[g + Plane.Vx] - place[Place.X];
    const y = rows[g + Plane.Y] + dt * rows[g + Plane.Vy] - place[Place.Y];
    const squared = x * x + y * y + Number.MIN_VALUE;
    const doubt =
      (x * x * rows[g + Plane.XX] + 2 * x * y * rows[g + Plane.XY] + y * y * rows[g + Plane.YY]) /
      squared;
    const rise = Number.isNaN(slope) ? 0 : Math.sqrt(squared) * slope + squared / (2 * MEAN_RADIUS);
    const variance =
      (squared + doubt) * ((1 + slope * slope) * scan.sensor.sigmaElevation) ** 2 +
      slope * slope * doubt;
    to[Height.Time] = scan.records[record + Field.Time];
    to[Height.Altitude] = to[Height.GivenAltitude] = scan.records[record + Field.Altitude] + rise;
    to[Height.Variance] = to[Height.GivenVariance] = variance || scan.sensor.sigmaAltitude ** 2;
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
    to[M.Velocity + Block.Rank] = to[M.FirstOffsetX] = to[M.FirstOffsetY] = 0;
    to[M.Peak] = rows[z + M.Peak];
    to[M.Form] = Form.Polar;
    to[M.SecondOffsetX] = range * north;
    to[M.SecondOffsetY] = -range * east;
  }
}
