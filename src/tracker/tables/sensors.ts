import { SensorField as Field } from "../../model/records.js";
import type { Parameters } from "../parameters.js";
import { copyRow } from "./rows.js";

const TWO_PI = 2 * Math.PI;

/** A sensor's settings, and where and when it was heard. NaN keeps a field a double in V8. */
export class Sensor {
  /** Its place in `SENSOR_KINDS`. Only sensors/index.ts looks at it. */
  kindIndex = 0;
  period = Number.NaN;
  pd = Number.NaN;
  clutterPerScan = Number.NaN;
  classAccuracy = Number.NaN;
  sigmaPosition = Number.NaN;
  sigmaVelocity = Number.NaN;
  sigmaRange = Number.NaN;
  sigmaAzimuth = Number.NaN;
  sigmaRangeRate = Number.NaN;
  sigmaAltitude = Number.NaN;
  sigmaElevation = Number.NaN;
  minConfidence = Number.NaN;
  minRangeRate = Number.NaN;
  /** Whether a target gives several points. If so: how many, how few seem false, its length, and the widest gap in it. */
  hasClouds = false;
  points = Number.NaN;
  minPoints = Number.NaN;
  extent = Number.NaN;
  gap = Number.NaN;
  /** Its resolution cell: along the line of sight, and across it in metres and in radians. */
  cellLength = Number.NaN;
  cellWidth = Number.NaN;
  cellAngle = Number.NaN;
  hasResolution = false;
  /** The size of its errors where its reports are indexed: in metres, or radians for bearings. */
  grain = Number.NaN;
  /** Where it stood at its last report. */
  siteX = Number.NaN;
  siteY = Number.NaN;
  firstHeard = Number.NaN;
  lastHeard = Number.NEGATIVE_INFINITY;
  /** The share of its recent scans with reports in which those had identities. */
  identified = Number.NaN;
  /** Whether some of its reports have been shed in this cycle. */
  isThinned = false;
  /**
   * The squared ranges from own ship past which its established tracks, and all others, go without
   * reports in this cycle. They are NaN if it has shed reports whose range it cannot tell.
   */
  tracksEnd = Number.POSITIVE_INFINITY;
  newcomersEnd = Number.POSITIVE_INFINITY;
  /** The squared range past which its reports are shed before they reach the loop. */
  feedEnd = Number.POSITIVE_INFINITY;
  /** How often its slot has been started afresh. */
  turn = 0;
  private readonly coverage = new Float64Array(Field.SectorWidth + 1);

  constructor(readonly index: number) {}

  define(records: Float64Array, at: number, parameters: Parameters): void {
    this.kindIndex = records[at + Field.Kind] | 0;
    this.turn = records[at + Field.Turn] | 0;
    this.period = records[at + Field.Period];
    this.pd = Math.min(records[at + Field.Pd], 1 - parameters.leastMiss);
    this.clutterPerScan = records[at + Field.ClutterPerScan];
    this.classAccuracy = records[at + Field.ClassAccuracy];
    this.sigmaPosition = records[at + Field.SigmaPosition];
    this.sigmaVelocity = records[at + Field.SigmaVelocity];
    this.sigmaRange = records[at + Field.SigmaRange];
    this.sigmaAzimuth = records[at + Field.SigmaAzimuth];
    this.sigmaRangeRate = records[at + Field.SigmaRangeRate];
    this.sigmaAltitude = records[at + Field.SigmaAltitude];
    this.sigmaElevation = records[at + Field.SigmaElevation];
    this.minConfidence = records[at + Field.MinConfidence];
    this.minRangeRate = records[at + Field.MinRangeRate] || 0;
    this.points = records[at + Field.Points];
    this.minPoints = records[at + Field.MinPoints];
    this.extent = records[at + Field.Extent] || 2 * records[at + Field.Gap];
    this.gap = records[at + Field.Gap] || this.extent / 2;
    this.hasClouds = this.points > 1 && this.extent > 0;
    const position = records[at + Field.ResolutionPosition];
    const range = records[at + Field.ResolutionRange];
    const azimuth = records[at + Field.ResolutionAzimuth];
    this.hasResolution = position > 0 || range > 0 || azimuth > 0;
    this.cellLength = range || position || 0;
    this.cellWidth = azimuth > 0 ? 0 : position || 0;
    this.cellAngle = azimuth || (position > 0 ? 0 : this.sigmaAzimuth);
    this.identified ||= 0;
    this.siteX = records[at + Field.SiteX];
    this.siteY = records[at + Field.SiteY];
    copyRow(records, at, this.coverage, 0, this.coverage.length);
  }

  forgetHearing(): void {
    this.firstHeard = this.identified = Number.NaN;
    this.lastHeard = Number.NEGATIVE_INFINITY;
    this.feedEnd = Number.POSITIVE_INFINITY;
  }

  /** The squared range past which a track goes without its reports, for either cause. */
  endFor(isEstablished: boolean): number {
    return Math.min(this.feedEnd, isEstablished ? this.tracksEnd : this.newcomersEnd);
  }

  /**
   * Whether it can see a point, given on the plane at `points[at]` and as an offset from the site in
   * true metres. An absent limit is NaN, and excludes nothing.
   */
  covers(points: Float64Array, at: number, offsets: Float64Array, offsetAt: number): boolean {
    const limit = this.coverage;
    const x = points[at];
    const y = points[at + 1];
    const east = offsets[offsetAt];
    const north = offsets[offsetAt + 1];
    const range = Math.sqrt(east * east + north * north);
    const turn = Math.atan2(east, north) - limit[Field.SectorStart];
    return !(
      x < limit[Field.West] ||
      x > limit[Field.East] ||
      y < limit[Field.South] ||
      y > limit[Field.North] ||
      range < limit[Field.MinRange] ||
      range > limit[Field.MaxRange] ||
      turn - TWO_PI * Math.floor(turn / TWO_PI) > limit[Field.SectorWidth]
    );
  }
}

export class Sensors {
  readonly list: Sensor[];
  count = 0;

  constructor(capacity: number) {
    this.list = Array.from({ length: capacity }, (_, index) => new Sensor(index));
  }
}
