import { SENSOR_KINDS, type SensorKind } from "../../model/profile.js";
import { SensorField as Field } from "../../model/records.js";
import type { Parameters } from "../parameters.js";
import { copyRow } from "./rows.js";

const TWO_PI = 2 * Math.PI;

/** What sets one kind of sensor apart. */
export interface Kind {
  /** Its reports are lines of sight, and not points. */
  isBearing: boolean;
  /** It measures from its site even if a report has x and y too. */
  isPolar: boolean;
  /** Its reports come out of another filter, so their errors may be correlated in time. */
  isFiltered: boolean;
  /** It reports groups, and not single targets. */
  isGroup: boolean;
  /** Its altitudes are the levels of boxes, which say how large errors and motion are. */
  isBox: boolean;
  /** It tells where a platform is, and sees no target. */
  isPose: boolean;
}

const CONTACT: Kind = {
  isBearing: false,
  isPolar: false,
  isFiltered: false,
  isGroup: false,
  isBox: false,
  isPose: false,
};

const KINDS: Record<SensorKind, Kind> = {
  position: { ...CONTACT },
  polar: { ...CONTACT, isPolar: true },
  track: { ...CONTACT, isFiltered: true },
  bearing: { ...CONTACT, isBearing: true, isPolar: true },
  group: { ...CONTACT, isGroup: true },
  box: { ...CONTACT, isBox: true },
  pose: { ...CONTACT, isPose: true },
};

/** A sensor's settings, and where and when it was heard. NaN keeps a field a double in V8. */
export class Sensor {
  kind = KINDS.position;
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
  /** How often its slot has been started afresh. */
  turn = 0;
  private readonly coverage = new Float64Array(Field.SectorWidth + 1);

  constructor(readonly index: number) {}

  define(records: Float64Array, at: number, parameters: Parameters): void {
    this.kind = KINDS[SENSOR_KINDS[records[at + Field.Kind] | 0]];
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

    this.grain = this.kind.isPolar ? this.sigmaRange : this.sigmaPosition;
    if (this.kind.isBearing) this.grain = this.sigmaAzimuth;
    const position = records[at + Field.ResolutionPosition];
    const range = records[at + Field.ResolutionRange];
    const azimuth = records[at + Field.ResolutionAzimuth];
    this.hasResolution = position > 0 || range > 0 || azimuth > 0;
    // Along an axis with no stated resolution, the cell is as small as the sensor's error.
    this.cellLength = range || position || this.grain;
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
