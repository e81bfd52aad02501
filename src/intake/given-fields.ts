import { type Report, toSeconds } from "../model/report.js";
import type { ReportBlock, ReportKey } from "../model/report-block.js";
import { isAbsent, MAX_SECONDS, numberField, timeField } from "./report-fields.js";
import type { Rotation } from "./rotation.js";

/** The fields that the encoder reads. From a block, a label is its index. */
export const enum Key {
  Time,
  Arrival,
  X,
  Y,
  Lat,
  Lon,
  Alt,
  Climb,
  Vx,
  Vy,
  Speed,
  Course,
  Range,
  Azimuth,
  RangeRate,
  Elevation,
  SensorX,
  SensorY,
  SensorLat,
  SensorLon,
  SensorVx,
  SensorVy,
  Sigma,
  CovXX,
  CovXY,
  CovYY,
  Count,
  Radius,
  Left,
  Top,
  Width,
  Height,
  Confidence,
  Length,
  Breadth,
  Yaw,
  AntennaForward,
  AntennaRight,
  Interval,
  Sensor,
  TrackId,
  Identity,
  Name,
  Class,
  /** Takes the columns that only a platform reads. */
  Unread,
}

/** Fields that are encoded together. Most reports lack most groups, which then cost nothing. */
export const enum Group {
  Arrival = 1 << 0,
  Point = 1 << 1,
  LatLon = 1 << 2,
  Alt = 1 << 3,
  Climb = 1 << 4,
  Velocity = 1 << 5,
  Sight = 1 << 6,
  Elevation = 1 << 7,
  Site = 1 << 8,
  SiteVelocity = 1 << 9,
  Error = 1 << 10,
  Size = 1 << 11,
  Box = 1 << 12,
  Confidence = 1 << 13,
  Labels = 1 << 14,
  Outline = 1 << 15,
  /** All but those of a bare position, velocity or sight. */
  Unusual = ~(Arrival | Point | LatLon | Velocity | Sight),
}

/** In the order of `Key`. */
const GROUPS: [group: number, ...keys: ReportKey[]][] = [
  [0, "t"],
  [Group.Arrival, "arrival"],
  [Group.Point, "x", "y"],
  [Group.LatLon, "lat", "lon"],
  [Group.Alt, "alt"],
  [Group.Climb, "climb"],
  [Group.Velocity, "vx", "vy", "speed", "course"],
  [Group.Sight, "range", "azimuth", "rangeRate"],
  [Group.Elevation, "elevation"],
  [Group.Site, "sensorX", "sensorY", "sensorLat", "sensorLon"],
  [Group.SiteVelocity, "sensorVx", "sensorVy"],
  [Group.Error, "sigma", "covXX", "covXY", "covYY"],
  [Group.Size, "count", "radius"],
  [Group.Box, "left", "top", "width", "height"],
  [Group.Confidence, "confidence"],
  [Group.Outline, "length"],
  [0, "breadth", "yaw", "antennaForward", "antennaRight"],
  [Group.Labels, "interval"],
  [0, "sensor"],
  [Group.Labels, "trackId", "identity", "name"],
  [0, "class"],
];
/** More than a report has fields. */
const MAX_COLUMNS = 64;
const NAMES = GROUPS.flatMap(([, ...keys]) => keys);
const GROUP_OF_KEY = GROUPS.flatMap(([group, ...keys]) => keys.map(() => group));

export const ATTITUDE = Symbol("attitude");

/** A report that has been levelled also says how high its sensor was, and how it was turned. */
export interface SitedReport extends Report {
  sensorAlt?: number;
  /** Under a symbol, so that no file can state it. */
  [ATTITUDE]?: Rotation;
}

// V8 reads an array that is a module's constant with far fewer checks. So there is one set
// of fields to a thread, which is enough, since encoding a report never waits.
const numbers = new Float64Array(Key.Unread + 1);
/** For each column of the block in hand. */
const keyOfColumn = new Uint8Array(MAX_COLUMNS);
const groupOfColumn = new Int32Array(MAX_COLUMNS);

function put(key: Key, value: unknown): void {
  if (typeof value === "number" && !Number.isNaN(value)) numbers[key] = value;
  else putOther(key, value);
}

/** What is neither a number nor absent becomes infinite, and so is out of every range. */
function putOther(key: Key, value: unknown): void {
  numbers[key] = isAbsent(value) ? Number.NaN : Infinity;
}

/**
 * The fields of the report in hand, as they were given. It is filled from an object or from a row
 * of a block, so that one set of rules checks and encodes both.
 */
class GivenFields {
  sensor: unknown;
  class: unknown;
  // Of the rest, only those in the groups that the report has are its own.
  trackId: unknown;
  identity: unknown;
  name: unknown;
  groups = 0;
  private object: SitedReport | undefined;
  private block: ReportBlock | undefined;
  private row = 0;
  private columns: readonly ReportKey[] = [];

  has(group: Group): boolean {
    return (this.groups & group) !== 0;
  }

  /** NaN where it is absent. Throws an InputError where it is out of range. */
  number(key: Key, low: number, high: number): number {
    const value = numbers[key];
    if (value < low || value > high) this.refuse(key, low, high);
    return value;
  }

  /** Of a field that has been checked. */
  value(key: Key): number {
    return numbers[key];
  }

  time(key: Key.Time | Key.Arrival): number {
    const seconds = numbers[key];
    if (!(Math.abs(seconds) <= MAX_SECONDS)) this.refuseTime(key);
    return seconds;
  }

  get attitude(): Rotation | undefined {
    return this.object?.[ATTITUDE];
  }

  get sensorAlt(): unknown {
    return this.object?.sensorAlt;
  }

  /** As an object, for what seldom happens. */
  report(): Report {
    this.object ??= this.block?.report(this.row);
    return this.object as Report;
  }

  takeRow(block: ReportBlock, row: number): void {
    if (block !== this.block) this.turnTo(block);
    const { values } = block;
    const width = block.width | 0;
    const at = (row * width) | 0;
    let groups = 0;
    for (let column = 0; column < width; column++) {
      const value = values[at + column];
      numbers[keyOfColumn[column]] = value;
      if (!Number.isNaN(value)) groups |= groupOfColumn[column];
    }
    this.groups = groups;
    this.object = undefined;
    this.row = row;
    this.sensor = this.labelIn(block, Key.Sensor);
    this.class = this.labelIn(block, Key.Class);
    if (!this.has(Group.Labels)) return;
    this.trackId = this.labelIn(block, Key.TrackId);
    this.identity = this.labelIn(block, Key.Identity);
    this.name = this.labelIn(block, Key.Name);
  }

  takeObject(report: Report): void {
    // Asked together, with no call between, the fields that a report lacks cost V8 one check.
    const rarer =
      ((report.lat ?? report.lon) === undefined ? 0 : Group.LatLon) |
      (report.alt === undefined ? 0 : Group.Alt) |
      (report.climb === undefined ? 0 : Group.Climb) |
      ((report.speed ?? report.course) === undefined ? 0 : Group.Velocity) |
      (report.elevation === undefined ? 0 : Group.Elevation) |
      ((report.sensorX ?? report.sensorY ?? report.sensorLat ?? report.sensorLon) === undefined
        ? 0
        : Group.Site) |
      ((report.sensorVx ?? report.sensorVy) === undefined ? 0 : Group.SiteVelocity) |
      ((report.sigma ?? report.covXX ?? report.covYY ?? report.covXY) === undefined
        ? 0
        : Group.Error) |
      ((report.count ?? report.radius) === undefined ? 0 : Group.Size) |
      ((report.left ?? report.top ?? report.width ?? report.height) === undefined ? 0 : Group.Box) |
      (report.confidence === undefined ? 0 : Group.Confidence) |
      (report.length === undefined ? 0 : Group.Outline);
    const { arrival, identity, name, t, sensor, trackId } = report;
    let groups = rarer;
    this.object = report;
    this.block = undefined;
    this.sensor = sensor;
    this.class = report.class;
    numbers[Key.Time] = typeof t === "number" ? t : toSeconds(t);
    if (arrival !== undefined && !isAbsent(arrival)) {
      groups |= Group.Arrival;
      numbers[Key.Arrival] = toSeconds(arrival);
    }
    if ((trackId ?? identity ?? name) !== undefined) {
      groups |= Group.Labels;
      this.trackId = trackId;
      this.identity = identity;
      this.name = name;
      put(Key.Interval, report.interval);
    }
    // A number that only some reports have would be boxed, if it were read before asking for it.
    if ("x" in report || "y" in report) {
      groups |= Group.Point;
      put(Key.X, report.x);
      put(Key.Y, report.y);
    }
    if ("azimuth" in report || "range" in report || "rangeRate" in report) {
      groups |= Group.Sight;
      put(Key.Range, report.range);
      put(Key.Azimuth, report.azimuth);
      put(Key.RangeRate, report.rangeRate);
    }
    if (groups & Group.Velocity || "vx" in report || "vy" in report) {
      groups |= Group.Velocity;
      put(Key.Vx, report.vx);
      put(Key.Vy, report.vy);
      numbers[Key.Speed] = numbers[Key.Course] = Number.NaN;
    }
    this.groups = groups;
    if (rarer !== 0) this.takeRarer(report);
  }

  private takeRarer(report: Report): void {
    if (this.has(Group.LatLon)) {
      put(Key.Lat, report.lat);
      put(Key.Lon, report.lon);
    }
    if (this.has(Group.Velocity)) {
      put(Key.Speed, report.speed);
      put(Key.Course, report.course);
    }
    if (this.has(Group.Alt)) put(Key.Alt, report.alt);
    if (this.has(Group.Climb)) put(Key.Climb, report.climb);
    if (this.has(Group.Elevation)) put(Key.Elevation, report.elevation);
    if (this.has(Group.Confidence)) put(Key.Confidence, report.confidence);
    if (this.has(Group.Site)) {
      put(Key.SensorX, report.sensorX);
      put(Key.SensorY, report.sensorY);
      put(Key.SensorLat, report.sensorLat);
      put(Key.SensorLon, report.sensorLon);
    }
    if (this.has(Group.SiteVelocity)) {
      put(Key.SensorVx, report.sensorVx);
      put(Key.SensorVy, report.sensorVy);
    }
    if (this.has(Group.Error)) {
      put(Key.Sigma, report.sigma);
      put(Key.CovXX, report.covXX);
      put(Key.CovXY, report.covXY);
      put(Key.CovYY, report.covYY);
    }
    if (this.has(Group.Size)) {
      put(Key.Count, report.count);
      put(Key.Radius, report.radius);
    }
    if (this.has(Group.Outline)) {
      put(Key.Length, report.length);
      put(Key.Breadth, report.breadth);
      put(Key.Yaw, report.yaw);
      put(Key.AntennaForward, report.antennaForward);
      put(Key.AntennaRight, report.antennaRight);
    }
    if (this.has(Group.Box)) {
      put(Key.Left, report.left);
      put(Key.Top, report.top);
      put(Key.Width, report.width);
      put(Key.Height, report.height);
    }
  }

  private turnTo(block: ReportBlock): void {
    this.block = block;
    numbers.fill(Number.NaN);
    if (block.keys === this.columns) return;
    this.columns = block.keys;
    for (const [column, name] of block.keys.entries()) {
      const key = NAMES.indexOf(name);
      keyOfColumn[column] = key < 0 ? Key.Unread : key;
      groupOfColumn[column] = key < 0 ? 0 : GROUP_OF_KEY[key];
    }
  }

  private labelIn({ labels }: ReportBlock, key: Key): unknown {
    const index = numbers[key];
    return Number.isNaN(index) ? undefined : labels[index | 0];
  }

  private refuse(key: Key, low: number, high: number): void {
    numberField(this.report()[NAMES[key]], NAMES[key], low, high);
  }

  private refuseTime(key: Key): void {
    timeField(this.report()[NAMES[key]] as number | string, NAMES[key]);
  }
}

export type { GivenFields };
export const givenFields = new GivenFields();
