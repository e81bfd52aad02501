import { SENSOR_KINDS } from "../../model/profile.js";
import { SensorField as Field } from "../../model/records.js";

const TWO_PI = 2 * Math.PI;
/** No sensor is so sure that one miss should end a track. */
const MAX_PD = 0.98;

/** How much a sensor's seeing a target counts for. */
export const enum Vote {
  Bearing = 1,
  Cluttered,
  ClutterFree,
}

/** A sensor's settings, and what the run has shown of it. NaN keeps a field a double in V8. */
export class Sensor {
  kind = 0;
  period = Number.NaN;
  pd = Number.NaN;
  clutterPerScan = Number.NaN;
  classAccuracy = Number.NaN;
  altitude = Number.NaN;
  sigmaPosition = Number.NaN;
  sigmaVelocity = Number.NaN;
  sigmaRange = Number.NaN;
  sigmaAzimuth = Number.NaN;
  sigmaRangeRate = Number.NaN;
  sigmaAltitude = Number.NaN;
  /** Where it stood at its last report. */
  siteX = Number.NaN;
  siteY = Number.NaN;
  firstHeard = Number.NaN;
  lastHeard = Number.NEGATIVE_INFINITY;
  /** Whether it is clutter-free and sends identities: each craft then reports when it likes. */
  isTransponder = false;
  /** Whether some of its reports have been shed in this cycle. */
  isThinned = false;
  vote: Vote = Vote.Cluttered;
  /** The typical half size of its gates, from which the spatial index takes its cell size. */
  reach = Number.NaN;
  /** Whether most of its gates hold many reports. */
  isCrowded = false;
  /** Its two offsets: x and y, or range and azimuth if it measures from its site. */
  readonly bias = new Float64Array(2);
  measuresFromSite = false;
  private readonly coverage = new Float64Array(Field.SectorWidth + 1);

  constructor(readonly index: number) {}

  define(records: Float64Array, at: number): void {
    this.kind = records[at + Field.Kind] | 0;
    this.period = records[at + Field.Period];
    this.pd = Math.min(records[at + Field.Pd], MAX_PD);
    this.clutterPerScan = records[at + Field.ClutterPerScan];
    this.vote = SENSOR_KINDS[this.kind] === "bearing" ? Vote.Bearing : Vote.Cluttered;
    if (this.clutterPerScan === 0) this.vote = Vote.ClutterFree;
    this.classAccuracy = records[at + Field.ClassAccuracy];
    this.altitude = records[at + Field.SiteAltitude];
    this.sigmaPosition = records[at + Field.SigmaPosition];
    this.sigmaVelocity = records[at + Field.SigmaVelocity];
    this.sigmaRange = records[at + Field.SigmaRange];
    this.sigmaAzimuth = records[at + Field.SigmaAzimuth];
    this.sigmaRangeRate = records[at + Field.SigmaRangeRate];
    this.sigmaAltitude = records[at + Field.SigmaAltitude];
    this.siteX = records[at + Field.SiteX];
    this.siteY = records[at + Field.SiteY];
    for (let field = Field.West; field <= Field.SectorWidth; field++) {
      this.coverage[field] = records[at + field];
    }
  }

  /** Whether it can see the point at `points[at]`. An absent limit is NaN, and excludes nothing. */
  covers(points: Float64Array, at: number): boolean {
    const limit = this.coverage;
    const x = points[at];
    const y = points[at + 1];
    const east = x - this.siteX;
    const north = y - this.siteY;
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
