import { type Report, toSeconds } from "./report.js";
import { FirstColumn, type ReportBlock, type ReportKey } from "./report-block.js";
import { isAbsent, MAX_SECONDS, numberField, timeField } from "./report-fields.js";

/** The numbers that the encoder reads. */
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
];
const NAMES = GROUPS.flatMap(([, ...keys]) => keys);
const GROUP_OF_KEY = GROUPS.flatMap(([group, ...keys]) => keys.map(() => group));

/** A report that has been levelled also says how high its sensor was. */
export interface SitedReport extends Report {
  sensorAlt?: number;
}

/** What is neither a number nor absent becomes infinite, and so is out of every range. */
const numberOf = (value: unknown): number =>
  typeof value === "number" && !Number.isNaN(value) ? value : otherThanNumber(value);
const otherThanNumber = (value: unknown): number => (isAbsent(value) ? Number.NaN : Infinity);

/** Where a block's columns go. */
class Columns {
  /** For each number: its column, its key and its group. */
  readonly numbers: Int32Array;
  readonly trackId: number;
  readonly identity: number;
  readonly name: number;
  readonly class: number;

  constructor(readonly keys: readonly ReportKey[]) {
    this.numbers = Int32Array.from(
      keys.flatMap((name, column) => {
        const key = NAMES.indexOf(name);
        return key < 0 ? [] : [column, key, GROUP_OF_KEY[key]];
      }),
    );
    this.trackId = keys.indexOf("trackId");
    this.identity = keys.indexOf("identity");
    this.name = keys.indexOf("name");
    this.class = keys.indexOf("class");
  }
}

/**
 * The fields of the report in hand, as they were given. It is filled from an object or from a row
 * of a block, so that one set of rules checks and encodes both.
 */
export class GivenFields {
  sensor: unknown;
  trackId: unknown;
  identity: unknown;
  name: unknown;
  class: unknown;
  /** Only those of the groups that the report has are its own. */
  private readonly numbers = new Float64Array(NAMES.length);
  private groups = 0;
  private object: SitedReport | undefined;
  private block: ReportBlock | undefined;
  private row = 0;
  private columns = new Columns([]);

  has(group: Group): boolean {
    return (this.groups & group) !== 0;
  }

  /** NaN where it is absent. Throws an InputError where it is out of range. */
  number(key: Key, low: number, high: number): number {
    const value = this.numbers[key];
    if (value < low || value > high) this.refuse(key, low, high);
    return value;
  }

  time(key: Key.Time | Key.Arrival): number {
    const seconds = this.numbers[key];
    if (!(Math.abs(seconds) <= MAX_SECONDS)) this.refuseTime(key);
    return seconds;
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
    const { numbers, columns } = this;
    const { values } = block;
    const places = columns.numbers;
    const at = row * block.width;
    let groups = 0;
    for (let i = 0; i < places.length; i += 3) {
      const value = values[at + places[i]];
      numbers[places[i + 1]] = value;
      if (!Number.isNaN(value)) groups |= places[i + 2];
    }
    this.groups = groups;
    this.object = undefined;
    this.row = row;
    this.sensor = block.label(row, FirstColumn.Sensor);
    this.trackId = block.label(row, columns.trackId);
    this.identity = block.label(row, columns.identity);
    this.name = block.label(row, columns.name);
    this.class = block.label(row, columns.class);
  }

  takeObject(report: Report): void {
    // Asked together, with no call between, the fields that a report lacks cost V8 one check.
    const groups =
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
      (report.confidence === undefined ? 0 : Group.Confidence);
    const { arrival, identity, name, t, sensor, trackId, x, y, vx, vy, range, azimuth, rangeRate } =
      report;
    const { numbers } = this;
    this.groups = groups;
    this.object = report;
    this.block = undefined;
    this.sensor = sensor;
    this.trackId = trackId;
    this.identity = identity;
    this.name = name;
    this.class = report.class;
    numbers[Key.Time] = toSeconds(t);
    if (!isAbsent(arrival)) {
      this.groups |= Group.Arrival;
      numbers[Key.Arrival] = toSeconds(arrival as number | string);
    }
    if ((x ?? y) !== undefined) {
      this.groups |= Group.Point;
      numbers[Key.X] = numberOf(x);
      numbers[Key.Y] = numberOf(y);
    }
    if ((azimuth ?? range ?? rangeRate) !== undefined) {
      this.groups |= Group.Sight;
      numbers[Key.Range] = numberOf(range);
      numbers[Key.Azimuth] = numberOf(azimuth);
      numbers[Key.RangeRate] = numberOf(rangeRate);
    }
    if ((vx ?? vy) !== undefined) this.groups |= Group.Velocity;
    if (this.has(Group.Velocity)) {
      numbers[Key.Vx] = numberOf(vx);
      numbers[Key.Vy] = numberOf(vy);
      numbers[Key.Speed] = numberOf(report.speed);
      numbers[Key.Course] = numberOf(report.course);
    }
    if (groups !== 0) this.takeRarer(report);
  }

  private takeRarer(report: Report): void {
    const { numbers } = this;
    if (this.has(Group.LatLon)) {
      numbers[Key.Lat] = numberOf(report.lat);
      numbers[Key.Lon] = numberOf(report.lon);
    }
    if (this.has(Group.Alt)) numbers[Key.Alt] = numberOf(report.alt);
    if (this.has(Group.Climb)) numbers[Key.Climb] = numberOf(report.climb);
    if (this.has(Group.Elevation)) numbers[Key.Elevation] = numberOf(report.elevation);
    if (this.has(Group.Confidence)) numbers[Key.Confidence] = numberOf(report.confidence);
    if (this.has(Group.Site)) {
      numbers[Key.SensorX] = numberOf(report.sensorX);
      numbers[Key.SensorY] = numberOf(report.sensorY);
      numbers[Key.SensorLat] = numberOf(report.sensorLat);
      numbers[Key.SensorLon] = numberOf(report.sensorLon);
    }
    if (this.has(Group.SiteVelocity)) {
      numbers[Key.SensorVx] = numberOf(report.sensorVx);
      numbers[Key.SensorVy] = numberOf(report.sensorVy);
    }
    if (this.has(Group.Error)) {
      numbers[Key.Sigma] = numberOf(report.sigma);
      numbers[Key.CovXX] = numberOf(report.covXX);
      numbers[Key.CovXY] = numberOf(report.covXY);
      numbers[Key.CovYY] = numberOf(report.covYY);
    }
    if (this.has(Group.Size)) {
      numbers[Key.Count] = numberOf(report.count);
      numbers[Key.Radius] = numberOf(report.radius);
    }
    if (this.has(Group.Box)) {
      numbers[Key.Left] = numberOf(report.left);
      numbers[Key.Top] = numberOf(report.top);
      numbers[Key.Width] = numberOf(report.width);
      numbers[Key.Height] = numberOf(report.height);
    }
  }

  private turnTo(block: ReportBlock): void {
    this.block = block;
    this.numbers.fill(Number.NaN);
    if (block.keys !== this.columns.keys) this.columns = new Columns(block.keys);
  }

  private refuse(key: Key, low: number, high: number): void {
    numberField(this.report()[NAMES[key]], NAMES[key], low, high);
  }

  private refuseTime(key: Key): void {
    timeField(this.report()[NAMES[key]] as number | string, NAMES[key]);
  }
}
