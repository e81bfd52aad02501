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
  SensorAlt,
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

type FieldName = ReportKey | "sensorAlt";

/** In the order of `Key`. */
const GROUPS: [group: number, ...keys: FieldName[]][] = [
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
  [0, "sensorAlt", "sensor"],
  [Group.Labels, "trackId", "identity", "name"],
  [0, "class"],
];
/** More than a report has fields. */
const MAX_COLUMNS = 64;
const NAMES = GROUPS.flatMap(([, ...keys]) => keys);
const GROUP_OF_KEY = Int32Array.from(GROUPS.flatMap(([group, ...keys]) => keys.map(() => group)));
const KEY_OF_NAME = new Map<string, Key>(NAMES.map((name, key) => [name, key]));

export const ATTITUDE = Symbol("attitude");

/** A report that has been levelled also says how high its sensor was, and how it was turned. */
export interface SitedReport extends Report {
  sensorAlt?: number;
  /** Under a symbol, so that no file can state it. */
  [ATTITUDE]?: Rotation;
}

// V8 reads an array that is a module's constant with far fewer checks. So there is one set
// of fields to a thread, which is enough, since encoding a report never waits.
const numbers = new Float64Array(Key.Unread + 1).fill(Number.NaN);
/** For each column of the block in hand. */
const keyOfColumn = new Uint8Array(MAX_COLUMNS);
const groupOfColumn = new Int32Array(MAX_COLUMNS);

/** For each place among the keys of the last object, which the next one's most likely has too. */
const nameAt = Array<string>(MAX_COLUMNS).fill("");
const keyAt = new Uint8Array(MAX_COLUMNS).fill(Key.Unread);

/** An instance of a class may have its fields as getters, which a walk would not meet. */
const plainCopy = (report: SitedReport): Report =>
  Object.fromEntries(NAMES.map((name) => [name, report[name]])) as Partial<Report> as Report;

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
  private keyCount = 0;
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

  /** As an object, for what seldom happens. */
  report(): SitedReport {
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

  /** It walks the keys that are there. To look for the absent ones would cost V8 a search each, once it has met a few shapes. */
  takeObject(report: Report): void {
    const fields = Object.getPrototypeOf(report) === Object.prototype ? report : plainCopy(report);
    let count = 0;
    let groups = 0;
    if (this.block !== undefined || this.keyCount > MAX_COLUMNS) numbers.fill(Number.NaN);
    else
      for (let place = this.keyCount - 1; place >= 0; place--) numbers[keyAt[place]] = Number.NaN;
    this.object = report;
    this.block = this.sensor = this.class = this.trackId = this.identity = this.name = undefined;
    for (const name in fields) {
      const value = fields[name as ReportKey];
      const place = count++ % MAX_COLUMNS;
      if (name !== nameAt[place]) {
        nameAt[place] = name;
        keyAt[place] = KEY_OF_NAME.get(name) ?? Key.Unread;
      }
      const key = keyAt[place];
      if (typeof value === "number" && key < Key.Sensor)
        numbers[key] = Number.isNaN(value) ? Infinity : value;
      else if (key === Key.Sensor) this.sensor = value;
      else if (!this.takeOther(key, value)) continue;
      groups |= GROUP_OF_KEY[key];
    }
    this.keyCount = count;
    this.groups = groups;
  }

  /** Says whether there was anything to take. What should be a number becomes infinite, and so is out of every range. */
  private takeOther(key: Key, value: unknown): boolean {
    if (key === Key.Unread || isAbsent(value)) return false;
    if (key === Key.Class) this.class = value;
    else if (key === Key.TrackId) this.trackId = value;
    else if (key === Key.Identity) this.identity = value;
    else if (key === Key.Name) this.name = value;
    else numbers[key] = key <= Key.Arrival ? toSeconds(value as string) : Infinity;
    return true;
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
