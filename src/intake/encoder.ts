import { type Dictionary, MAX_CLASSES } from "../model/dictionary.js";
import type { PlanePoint } from "../model/geodesy.js";
import type { FullProfile, Sensor, SensorKind } from "../model/profile.js";
import { ReportField as Field, RecordType } from "../model/records.js";
import type { Report } from "../model/report.js";
import type { ReportBlock } from "../model/report-block.js";
import { InputError } from "../util/errors.js";
import {
  blankUnusual,
  blankUsual,
  encodeAttitude,
  encodeBox,
  encodeElevation,
  encodeError,
  encodeLabels,
  encodeOutline,
  encodePoint,
  encodeSight,
  encodeSiteVelocity,
  encodeSize,
  encodeVelocity,
  MAX_METRES,
  MAX_SPEED,
} from "./encode-fields.js";
import { Group, givenFields, Key } from "./given-fields.js";
import { Platforms } from "./platforms.js";
import { type Place, placeIn } from "./poses.js";
import { hasPair, labelField, refuse } from "./report-fields.js";
import { isEmptyScan } from "./report-form.js";
import { type KnownSensor, type RecordSink, SensorRegister } from "./sensor-register.js";
import { StalePositions } from "./stale.js";
import { encodeView } from "./view.js";

const CENTRE: PlanePoint = { x: 0, y: 0, north: 0, scale: 1 };
// The report in hand, as it came and as it goes. All encoders share them, as given-fields.ts explains.
const given = givenFields;
const record = new Float64Array(Field.Width).fill(Number.NaN);
/** Those that the record was last filled from. */
const lastGroups = new Int32Array(1);

const NEEDS: Partial<Record<SensorKind, string>> = {
  polar: "range and azimuth",
  bearing: "azimuth",
  box: "left, top, width and height",
  camera: "left, top, width and height",
};

/**
 * The edge of the tracker: checks reports, brings them onto the plane, and turns them into records.
 * The profile's sensors go to the sink at once, and any others as they become known.
 */
export class Encoder {
  readonly sensors: SensorRegister;
  readonly platforms: Platforms;
  private readonly classes: Map<string, number>;
  private readonly stale = new StalePositions();

  constructor(
    private readonly profile: FullProfile,
    private readonly sink: RecordSink,
    readonly dictionary: Dictionary = { origin: profile.origin, sensors: [], classes: [] },
  ) {
    this.classes = new Map(dictionary.classes.map((label, index) => [label, index]));
    this.sensors = new SensorRegister(profile, sink, dictionary);
    this.platforms = new Platforms(profile.maxDelay, {
      check: (report) => {
        given.takeObject(report);
        this.encodeGiven(0, true);
      },
      encode: (report, serial, heading) => {
        given.takeObject(report);
        this.sensors.face(this.sensors.sensorOf(given), heading);
        if (this.encodeGiven(serial, true)) sink(record);
      },
    });
  }

  /** Tells the loop where own ship is. The first pose sensor to give a place prevails over the rest. */
  placeOwnShip(place: Place | undefined, pose?: string): void {
    if (place === undefined) return;
    this.platforms.ownPose ??= pose;
    if (pose === this.platforms.ownPose) this.sensors.placeOwnShip(place);
  }

  /**
   * Sends one report to the sink, or throws an InputError and sends nothing. A mounted sensor's may
   * be held instead. A pose is not sent, but lets go the reports that were held for it.
   * Returns false for a stale position, which is not sent either, and is the caller's to count.
   */
  encode(report: Report, serial: number, isTimedByReceipt = false): boolean {
    if (typeof report !== "object" || report === null) refuse("report", "an object", report);
    given.takeObject(report);
    return this.sendGiven(serial, isTimedByReceipt);
  }

  /** The same for a row of a block. */
  encodeRow(block: ReportBlock, row: number, serial: number, isTimedByReceipt = false): boolean {
    given.takeRow(block, row);
    return this.sendGiven(serial, isTimedByReceipt);
  }

  private sendGiven(serial: number, isTimedByReceipt: boolean): boolean {
    if (!this.encodeGiven(serial, false)) return true;
    if (given.has(Group.LatLon) && !Number.isNaN(record[Field.IdentityKey])) {
      const sensor = this.dictionary.sensors[record[Field.Sensor]];
      if (this.stale.isStale(sensor, given, isTimedByReceipt)) return false;
    }
    this.sink(record);
    return true;
  }

  /** Fills the record from the fields in hand. False if they have gone to a platform instead. */
  private encodeGiven(serial: number, isFromPlatform: boolean): boolean {
    const groups = given.groups | 0;
    blankUsual(record);
    if (lastGroups[0] & Group.Unusual) blankUnusual(record);
    lastGroups[0] = groups;
    record[Field.Serial] = serial;
    record[Field.Time] = given.time(Key.Time);
    if (groups & Group.Arrival) this.encodeArrival();
    if (groups & Group.Labels) encodeLabels(given, record);
    if (groups & Group.Size) encodeSize(given, record);
    const source = this.sensors.sensorOf(given);
    if (source.isAboard && !isFromPlatform) {
      this.giveToPlatform(source, serial);
      return false;
    }
    this.encodeMeasurement(source);
    if (this.isContact(source.sensor.kind)) {
      record[Field.Type] = RecordType.Report;
      source.misfits = 0;
      if (source.isImage !== this.sensors.isImage) this.sensors.settleSpace(source);
    } else if (isEmptyScan(given.report())) {
      record[Field.Type] = RecordType.EmptyScan;
    } else {
      if (!this.sensors.reconsider(source, given.report())) refuseMisfit(source.sensor);
      return this.encodeGiven(serial, isFromPlatform);
    }
    source.tenant.lastHeard = record[Field.Time];
    if (given.class !== undefined) this.encodeClass();
    return true;
  }

  private giveToPlatform(source: KnownSensor, serial: number): void {
    const report = given.report();
    this.platforms.take(source, report, serial, record[Field.Time], record[Field.Arrival]);
    if (source.sensor.kind === "pose") this.placeOwnShip(placeIn(report), source.name);
  }

  private encodeMeasurement(source: KnownSensor): void {
    const { sensor } = source;
    const groups = given.groups | 0;
    const site = groups & Group.Site ? this.siteOf(source) : source.site;
    record[Field.Sensor] = source.index;
    if (sensor.clockOffset !== 0) this.correctClock(sensor);
    record[Field.SiteX] = site.x;
    record[Field.SiteY] = site.y;
    if (groups & Group.SiteVelocity) encodeSiteVelocity(given, record, site);
    if (groups & Group.Alt) record[Field.Altitude] = given.number(Key.Alt, -2e4, 1e7);
    if (groups & Group.Sight) encodeSight(given, record, sensor, site);
    if (groups & Group.Elevation) {
      encodeElevation(given, record);
      encodeAttitude(given, record, site);
    }
    if (groups & Group.Climb) record[Field.Climb] = given.number(Key.Climb, -MAX_SPEED, MAX_SPEED);
    if (groups & Group.Confidence) record[Field.Confidence] = given.number(Key.Confidence, 0, 1);
    if (groups & Group.Point) encodePoint(given, record);
    let place = Number.isNaN(record[Field.X]) ? site : CENTRE;
    if (groups & Group.LatLon) place = this.encodeLatLon() ?? place;
    // A range rate is along the line from the site, which beside a latitude must have been stated.
    if (
      groups & Group.LatLon &&
      site.x === 0 &&
      site.y === 0 &&
      Number.isNaN(record[Field.Azimuth])
    )
      record[Field.RangeRate] = Number.NaN;
    if (groups & Group.Velocity) encodeVelocity(given, record, place);
    if (groups & Group.Outline) encodeOutline(given, record, place);
    if (groups & Group.Error) encodeError(given, record, sensor, place);
    if (sensor.kind === "box") encodeBox(given, record, sensor);
    if (sensor.kind === "camera") encodeView(given, record, sensor, site);
  }

  private encodeArrival(): void {
    const t = record[Field.Time];
    const arrival = given.time(Key.Arrival);
    const skew = Math.max(this.profile.maxDelay, 1);
    if (t > arrival + skew) refuse("t", `at most ${skew} s after its arrival at ${arrival}`, t);
    record[Field.Arrival] = arrival;
  }

  /** A report with no arrival still comes when its own clock says. */
  private correctClock({ clockOffset }: Sensor): void {
    if (Number.isNaN(record[Field.Arrival])) record[Field.Arrival] = record[Field.Time];
    record[Field.Time] -= clockOffset;
  }

  private siteOf(source: KnownSensor): PlanePoint {
    const x = given.number(Key.SensorX, -MAX_METRES, MAX_METRES);
    const y = given.number(Key.SensorY, -MAX_METRES, MAX_METRES);
    const lat = given.number(Key.SensorLat, -90, 90);
    const lon = given.number(Key.SensorLon, -180, 360);
    if (hasPair(x, y, "sensorX and sensorY")) return { x, y, north: 0, scale: 1 };
    return hasPair(lat, lon, "sensorLat and sensorLon")
      ? this.sensors.project(lat, lon)
      : source.site;
  }

  /** Returns the place, unless the report has none or gives it as x and y. */
  private encodeLatLon(): PlanePoint | undefined {
    const lat = given.number(Key.Lat, -90, 90);
    const lon = given.number(Key.Lon, -180, 360);
    if (!Number.isNaN(record[Field.X]) || !hasPair(lat, lon, "lat and lon")) return undefined;
    const point = this.sensors.project(lat, lon);
    record[Field.X] = point.x;
    record[Field.Y] = point.y;
    return point;
  }

  private isContact(kind: SensorKind): boolean {
    const hasSight = !Number.isNaN(
      record[Field.Azimuth] + (kind === "bearing" ? 0 : record[Field.Range]),
    );
    return hasSight || (!Number.isNaN(record[Field.X]) && kind !== "bearing" && kind !== "polar");
  }

  private encodeClass(): void {
    const label = labelField(given.class, "class");
    if (label === undefined) return;
    let index = this.classes.get(label);
    if (index === undefined) {
      if (this.classes.size >= MAX_CLASSES)
        refuse("class", `one of the first ${MAX_CLASSES} labels`, label);
      index = this.dictionary.classes.push(label) - 1;
      this.classes.set(label, index);
    }
    record[Field.Class] = index;
  }
}

function refuseMisfit({ kind }: Sensor): never {
  throw new InputError(
    `a report from a ${kind} sensor needs ${NEEDS[kind] ?? "x and y, or lat and lon"}`,
  );
}
