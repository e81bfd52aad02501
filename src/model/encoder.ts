import { type Dictionary, MAX_CLASSES } from "./dictionary.js";
import { InputError } from "./errors.js";
import { groundRange, Plane, type PlanePoint, planeRange, RADIANS } from "./geodesy.js";
import { parseSensor } from "./parse-profile.js";
import type { FullProfile, Sensor, SensorKind, SensorProfile } from "./profile.js";
import { ReportField as Field, RecordType } from "./records.js";
import type { Report } from "./report.js";
import { hasPair, isAbsent, labelField, numberField, refuse, timeField } from "./report-fields.js";
import { sensorRecord } from "./sensor-record.js";
import { MAX_TEXT_BYTES, packText, textKey } from "./text.js";

const MAX_METRES = 1e8;
const MAX_SPEED = 1e5;
const UNNAMED = "sensor";
const BLANK = new Float64Array(Field.Width).fill(Number.NaN);

/** Takes a record, and copies what it keeps: the array is used again. */
export type RecordSink = (record: Float64Array) => void;

interface KnownSensor {
  index: number;
  sensor: Sensor;
  site: PlanePoint;
}

/**
 * The edge of the tracker: checks reports, brings them onto the plane, and turns them into records.
 * The profile's sensors go to the sink at once, and any others as they become known.
 */
export class Encoder {
  private readonly sensors = new Map<string, KnownSensor>();
  private readonly classes: Map<string, number>;
  private readonly record = new Float64Array(Field.Width);
  /** A profile that lists no sensors takes any, with the defaults for its kind. */
  private readonly takesAnySensor: boolean;
  private readonly soleSensor: string | undefined;
  private plane: Plane | undefined;

  constructor(
    private readonly profile: FullProfile,
    private readonly sink: RecordSink,
    readonly dictionary: Dictionary = { origin: profile.origin, sensors: [], classes: [] },
  ) {
    const names = Object.keys(profile.sensors);
    this.takesAnySensor = names.length === 0;
    this.soleSensor = names.length <= 1 ? (names[0] ?? UNNAMED) : undefined;
    this.classes = new Map(dictionary.classes.map((label, index) => [label, index]));
    this.plane = dictionary.origin && new Plane(dictionary.origin);
    for (const name of names) this.define(name, profile.sensors[name]);
  }

  /** Adds or changes a sensor that a feed describes. One that the profile lists stays as it is. */
  declare(name: string, sensor: SensorProfile): void {
    if (!Object.hasOwn(this.profile.sensors, name)) this.define(name, parseSensor(sensor, name));
  }

  /** Sends one report to the sink, or throws an InputError and sends nothing. */
  encode(report: Report, serial: number): void {
    if (typeof report !== "object" || report === null) refuse("report", "an object", report);
    const record = this.record;
    record.set(BLANK);
    record[Field.Serial] = serial;
    this.encodeTimes(report);
    this.encodeLabels(report);
    const source = this.sensorOf(report);
    record[Field.Sensor] = source.index;
    const site = this.encodeSite(report, source);
    const north = this.encodePlace(report, source.sensor, site);
    this.encodeVelocity(report, north);
    this.encodeError(report, source.sensor.kind);
    record[Field.Type] = this.typeOf(report, source.sensor.kind);
    this.encodeClass(report);
    this.sink(record);
  }

  private define(name: string, sensor: Sensor): KnownSensor {
    const names = this.dictionary.sensors;
    if (!names.includes(name)) {
      const limit = this.profile.capacity.sensors;
      if (names.length >= limit) refuse("sensor", `at most ${limit} (capacity.sensors)`, name);
      names.push(name);
    }
    const { position } = sensor;
    const site = Array.isArray(position)
      ? { x: position[0], y: position[1], north: 0, scale: 1 }
      : this.project(position.lat, position.lon);
    const known = { index: names.indexOf(name), sensor, site };
    this.sensors.set(name, known);
    this.sink(sensorRecord(known.index, sensor, site));
    return known;
  }

  private sensorOf(report: Report): KnownSensor {
    const name = labelField(report.sensor, "sensor") ?? this.soleSensor;
    const known = name === undefined ? undefined : this.sensors.get(name);
    if (known !== undefined) return known;
    if (name === undefined || !this.takesAnySensor) {
      return refuse("sensor", `one of ${[...this.sensors.keys()].join(", ")}`, name);
    }
    return this.define(name, parseSensor({ kind: kindOf(report) }, name));
  }

  private project(lat: number, lon: number): PlanePoint {
    if (this.plane === undefined) {
      this.dictionary.origin = { lat, lon };
      this.plane = new Plane(this.dictionary.origin);
    }
    const point = this.plane.project(lat, lon);
    if (Math.hypot(point.x, point.y) <= MAX_METRES) return point;
    return refuse("lat and lon", "a place not opposite the origin", `${lat}, ${lon}`);
  }

  private encodeTimes(report: Report): void {
    const t = timeField(report.t, "t");
    this.record[Field.Time] = t;
    if (isAbsent(report.arrival)) return;
    const arrival = timeField(report.arrival as number | string, "arrival");
    const skew = Math.max(this.profile.maxDelay, 1);
    if (t > arrival + skew) refuse("t", `at most ${skew} s after its arrival at ${arrival}`, t);
    this.record[Field.Arrival] = arrival;
  }

  private encodeLabels(report: Report): void {
    const record = this.record;
    const trackId = labelField(report.trackId, "trackId");
    if (trackId !== undefined) record[Field.SourceKey] = textKey(trackId);
    const identity = labelField(report.identity, "identity");
    if (identity !== undefined) {
      record[Field.IdentityKey] = textKey(identity);
      if (!packText(identity, record, Field.Identity)) {
        refuse("identity", `at most ${MAX_TEXT_BYTES} bytes`, identity);
      }
    }
    const name = labelField(report.name, "name");
    if (name !== undefined) packText(name, record, Field.Name);
    record[Field.Count] = numberField(report.count, "count", 1, 1e6);
    record[Field.Radius] = numberField(report.radius, "radius", 0, MAX_METRES);
  }

  private encodeSite(report: Report, source: KnownSensor): PlanePoint {
    const x = numberField(report.sensorX, "sensorX", -MAX_METRES, MAX_METRES);
    const y = numberField(report.sensorY, "sensorY", -MAX_METRES, MAX_METRES);
    const lat = numberField(report.sensorLat, "sensorLat", -90, 90);
    const lon = numberField(report.sensorLon, "sensorLon", -180, 360);
    const vx = numberField(report.sensorVx, "sensorVx", -MAX_SPEED, MAX_SPEED);
    const vy = numberField(report.sensorVy, "sensorVy", -MAX_SPEED, MAX_SPEED);
    let site = source.site;
    if (hasPair(x, y, "sensorX and sensorY")) site = { x, y, north: 0, scale: 1 };
    else if (hasPair(lat, lon, "sensorLat and sensorLon")) site = this.project(lat, lon);
    this.record[Field.SiteX] = site.x;
    this.record[Field.SiteY] = site.y;
    if (hasPair(vx, vy, "sensorVx and sensorVy")) this.setVector(Field.SiteVx, vx, vy, site.north);
    return site;
  }

  /** Returns the azimuth of true north on the plane, for the report's other directions. */
  private encodePlace(report: Report, sensor: Sensor, site: PlanePoint): number {
    const record = this.record;
    const x = numberField(report.x, "x", -MAX_METRES, MAX_METRES);
    const y = numberField(report.y, "y", -MAX_METRES, MAX_METRES);
    const lat = numberField(report.lat, "lat", -90, 90);
    const lon = numberField(report.lon, "lon", -180, 360);
    const altitude = numberField(report.alt, "alt", -2e4, 1e7);
    const azimuth = numberField(report.azimuth, "azimuth", -360, 720) * RADIANS + site.north;
    let range = numberField(report.range, "range", 0, MAX_METRES);
    if (!Number.isNaN(altitude + range)) range = groundRange(range, sensor.altitude, altitude);
    if (site.scale !== 1) range = planeRange(site, azimuth, range);
    record[Field.Altitude] = altitude;
    record[Field.Azimuth] = azimuth;
    record[Field.Range] = range;
    record[Field.RangeRate] = numberField(report.rangeRate, "rangeRate", -MAX_SPEED, MAX_SPEED);
    if (hasPair(x, y, "x and y")) {
      record[Field.X] = x;
      record[Field.Y] = y;
      return 0;
    }
    if (!hasPair(lat, lon, "lat and lon")) return site.north;
    const point = this.project(lat, lon);
    record[Field.X] = point.x;
    record[Field.Y] = point.y;
    return point.north;
  }

  private encodeVelocity(report: Report, north: number): void {
    const vx = numberField(report.vx, "vx", -MAX_SPEED, MAX_SPEED);
    const vy = numberField(report.vy, "vy", -MAX_SPEED, MAX_SPEED);
    const speed = numberField(report.speed, "speed", 0, MAX_SPEED);
    const course = numberField(report.course, "course", -360, 720) * RADIANS;
    if (hasPair(vx, vy, "vx and vy")) this.setVector(Field.Vx, vx, vy, north);
    else if (speed === 0) this.setVector(Field.Vx, 0, 0, 0);
    // Transponders often lack one of the two, and their position is good all the same.
    else if (!Number.isNaN(speed + course)) this.setVector(Field.Vx, 0, speed, course + north);
  }

  private setVector(field: number, east: number, north: number, clockwise: number): void {
    const sin = clockwise === 0 ? 0 : Math.sin(clockwise);
    const cos = clockwise === 0 ? 1 : Math.cos(clockwise);
    this.record[field] = east * cos + north * sin;
    this.record[field + 1] = north * cos - east * sin;
  }

  private encodeError(report: Report, kind: SensorKind): void {
    const record = this.record;
    const sigma = numberField(report.sigma, "sigma", 1e-6, kind === "bearing" ? 45 : 1e6);
    const xx = numberField(report.covXX, "covXX", 1e-12, 1e12);
    const yy = numberField(report.covYY, "covYY", 1e-12, 1e12);
    const xy = numberField(report.covXY, "covXY", -1e12, 1e12) || 0;
    if (kind === "bearing") {
      record[Field.CovXX] = (sigma * RADIANS) ** 2;
    } else if (hasPair(xx, yy, "covXX and covYY")) {
      if (xy * xy >= xx * yy) refuse("covXY", "a positive definite covariance", xy);
      record[Field.CovXX] = xx;
      record[Field.CovXY] = xy;
      record[Field.CovYY] = yy;
    } else if (!Number.isNaN(sigma)) {
      record[Field.CovXX] = record[Field.CovYY] = sigma * sigma;
      record[Field.CovXY] = 0;
    }
  }

  private typeOf(report: Report, kind: SensorKind): RecordType {
    const record = this.record;
    const hasSight = !Number.isNaN(
      record[Field.Azimuth] + (kind === "bearing" ? 0 : record[Field.Range]),
    );
    const hasPoint = !Number.isNaN(record[Field.X]) && kind !== "bearing" && kind !== "polar";
    if (hasSight || hasPoint) return RecordType.Report;
    if (SEEN_FIELDS.every((field) => isAbsent(report[field]))) return RecordType.EmptyScan;
    throw new InputError(
      `a report from a ${kind} sensor needs ${NEEDS[kind] ?? "x and y, or lat and lon"}`,
    );
  }

  private encodeClass(report: Report): void {
    const label = labelField(report.class, "class");
    if (label === undefined) return;
    let index = this.classes.get(label);
    if (index === undefined) {
      if (this.classes.size >= MAX_CLASSES)
        refuse("class", `one of the first ${MAX_CLASSES} labels`, label);
      index = this.dictionary.classes.push(label) - 1;
      this.classes.set(label, index);
    }
    this.record[Field.Class] = index;
  }
}

const NEEDS: Partial<Record<SensorKind, string>> = {
  polar: "range and azimuth",
  bearing: "azimuth",
};

/** Any of these says that the sensor saw something. */
const SEEN_FIELDS = [
  "x",
  "lat",
  "alt",
  "vx",
  "speed",
  "course",
  "range",
  "azimuth",
  "rangeRate",
  "trackId",
  "identity",
  "class",
  "count",
] as const;

/** The kind of sensor that a report's fields suggest. */
export function kindOf(report: Report): SensorKind {
  if (!isAbsent(report.count)) return "group";
  if (!isAbsent(report.trackId)) return "track";
  if (!isAbsent(report.x) || !isAbsent(report.lat) || isAbsent(report.azimuth)) return "position";
  return isAbsent(report.range) ? "bearing" : "polar";
}
