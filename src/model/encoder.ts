import { BOX_SENSOR, BOX_WORLD } from "./box.js";
import { type Dictionary, MAX_CLASSES, type Tenant } from "./dictionary.js";
import {
  blank,
  encodeBox,
  encodeElevation,
  encodeError,
  encodeGroup,
  encodeLabels,
  encodePoint,
  encodeSight,
  encodeSiteVelocity,
  encodeVelocity,
  MAX_METRES,
  MAX_SPEED,
} from "./encode-fields.js";
import { InputError } from "./errors.js";
import { Plane, type PlanePoint, RADIANS } from "./geodesy.js";
import { overlaid, parseSensor, sensorIn, statedIn } from "./parse-profile.js";
import { Platforms } from "./platforms.js";
import { type Place, placeIn } from "./poses.js";
import type { FullProfile, Profile, Sensor, SensorKind, SensorProfile } from "./profile.js";
import { ReportField as Field, isSettings, RecordType } from "./records.js";
import type { Report } from "./report.js";
import { hasPair, isAbsent, labelField, numberField, refuse, timeField } from "./report-fields.js";
import { isEmptyScan, isLocated, kindOf } from "./report-form.js";
import { FEW_REPORTS, Roster } from "./roster.js";
import { sensorRecord, worldRecord } from "./settings-records.js";

export { kindOf };

const CENTRE: PlanePoint = { x: 0, y: 0, north: 0, scale: 1 };
const UNNAMED = "sensor";
/** The loop is told again where own ship is when it has moved this far, in metres. */
const OWN_SHIP_STEP = 50;

/** Takes a record, and copies what it keeps: the array is used again. */
export type RecordSink = (record: Float64Array) => void;

/** The kind that a sensor's reports suggest, where neither its feed nor the profile gives one. */
interface Guess {
  kind: SensorKind;
  /** The reports with a place since it was made, up to a few. */
  contacts: number;
  /** A revised guess prevails over a kind that was learnt from the reports before it. */
  isRevised: boolean;
}

interface KnownSensor {
  name: string;
  index: number;
  sensor: Sensor;
  site: PlanePoint;
  tenant: Tenant;
  guess: Guess | undefined;
  /** The reports in a row that were of another kind. */
  misfits: number;
  /** Whether its reports go to a platform: it is a pose sensor, or is mounted on one. */
  isAboard: boolean;
}

/**
 * The edge of the tracker: checks reports, brings them onto the plane, and turns them into records.
 * The profile's sensors go to the sink at once, and any others as they become known.
 */
export class Encoder {
  /** Called when a silent sensor gives its slot to a new one. */
  onRetire?: (name: string) => void;
  readonly platforms: Platforms;
  private readonly roster: Roster;
  private readonly sensors = new Map<string, KnownSensor>();
  private readonly classes: Map<string, number>;
  private readonly record = new Float64Array(Field.Width).fill(Number.NaN);
  /** A profile that lists no sensors takes any, with the defaults for its kind. */
  private readonly takesAnySensor: boolean;
  /** The sensor of a report that names none. */
  private readonly soleSensor: string;
  private plane: Plane | undefined;
  /** What a profile states of a sensor prevails over what is learnt, and that over what its feed says. */
  private readonly stated: Profile;
  private learnt: Profile = {};
  /** A scan's reports come together, so most are from the sensor of the last. */
  private last: KnownSensor | undefined;
  /** Whether the report in hand has come back from a platform. */
  private isFromPlatform = false;
  /** Own ship as the loop last heard of it. */
  private ownPlace: Place | undefined;

  constructor(
    private readonly profile: FullProfile,
    private sink: RecordSink,
    readonly dictionary: Dictionary = { origin: profile.origin, sensors: [], classes: [] },
  ) {
    const names = Object.keys(profile.sensors);
    this.roster = new Roster(dictionary, profile.capacity.sensors, names);
    this.takesAnySensor = names.length === 0;
    this.soleSensor = names.length === 1 ? names[0] : UNNAMED;
    this.classes = new Map(dictionary.classes.map((label, index) => [label, index]));
    this.plane = dictionary.origin && new Plane(dictionary.origin);
    this.stated = statedIn(profile);
    this.platforms = new Platforms(profile.maxDelay, {
      check: (report) => this.encodeFromPlatform(report, 0, () => {}),
      encode: (report, serial, heading) => {
        this.face(this.sensorOf(report), heading);
        this.encodeFromPlatform(report, serial, sink);
      },
    });
    this.defineWorld();
    for (const name of names) this.define(name);
  }

  /**
   * Adds or changes a sensor that a feed describes. What the profile has set for it stands.
   * With no slot free, it waits for its first report.
   */
  declare(name: string, sensor: SensorProfile): void {
    parseSensor(sensor, name);
    this.roster.declare(name, sensor);
    if (this.roster.hasRoomFor(name)) this.define(name);
  }

  /** Takes up what has been learnt, in place of all that was before. */
  adopt(learnt: Profile): void {
    this.learnt = learnt;
    this.defineWorld();
    for (const name of [...this.sensors.keys()]) this.define(name);
  }

  /** Tells the loop where own ship is. The first pose sensor to give a place prevails over the rest. */
  placeOwnShip(place: Place | undefined, pose?: string): void {
    if (place === undefined) return;
    this.platforms.ownPose ??= pose;
    if (pose !== this.platforms.ownPose) return;
    const [from, to] = [this.onPlane(this.ownPlace), this.onPlane(place)];
    if (from && to && Math.hypot(to.x - from.x, to.y - from.y) < OWN_SHIP_STEP) return;
    this.ownPlace = place;
    if (to !== undefined) this.defineWorld();
  }

  /** The name of a report's sensor. */
  nameOf(report: Pick<Report, "sensor">): string {
    return isAbsent(report.sensor) ? this.soleSensor : String(report.sensor);
  }

  /** Whether a sensor of that name would be listened to. */
  accepts(name: string): boolean {
    return (
      this.takesAnySensor || this.sensors.has(name) || this.roster.declared(name) !== undefined
    );
  }

  /** Whether a sensor is a pose sensor or a mounted one, whose reports go to a platform. */
  isAboard(name: string): boolean {
    return this.sensors.get(name)?.isAboard ?? false;
  }

  /**
   * Sends one report to the sink, or throws an InputError and sends nothing. A mounted sensor's may
   * be held instead. A pose is not sent, but lets go the reports that were held for it.
   */
  encode(report: Report, serial: number): void {
    if (typeof report !== "object" || report === null) refuse("report", "an object", report);
    // Most reports lack most groups of fields. Asked together, with no call between, that costs V8 one check.
    const hasArrival = report.arrival !== undefined;
    const hasText = (report.identity ?? report.name) !== undefined;
    const hasSize = (report.count ?? report.radius) !== undefined;
    const moves =
      (report.sensorX ?? report.sensorY ?? report.sensorLat ?? report.sensorLon) !== undefined;
    const hasSiteVelocity = (report.sensorVx ?? report.sensorVy) !== undefined;
    const hasAltitude = report.alt !== undefined;
    const hasElevation = report.elevation !== undefined;
    const hasClimb = report.climb !== undefined;
    const hasConfidence = report.confidence !== undefined;
    const hasLatLon = (report.lat ?? report.lon) !== undefined;
    const hasCourse = (report.speed ?? report.course) !== undefined;
    const hasError = (report.sigma ?? report.covXX ?? report.covYY ?? report.covXY) !== undefined;
    const record = this.record;
    blank(record);
    record[Field.Serial] = serial;
    record[Field.Time] = timeField(report.t, "t");
    if (hasArrival) this.encodeArrival(report);
    if (hasText || report.trackId !== undefined) encodeLabels(report, record);
    if (hasSize) encodeGroup(report, record);
    const source = this.sensorOf(report);
    if (source.isAboard && !this.isFromPlatform) {
      this.platforms.take(source, report, serial, record[Field.Time], record[Field.Arrival]);
      if (source.sensor.kind === "pose") this.placeOwnShip(placeIn(report), source.name);
      return;
    }
    const { sensor } = source;
    const site = moves ? this.siteOf(report, source) : source.site;
    record[Field.Sensor] = source.index;
    if (sensor.clockOffset !== 0) this.correctClock(sensor);
    record[Field.SiteX] = site.x;
    record[Field.SiteY] = site.y;
    if (hasSiteVelocity) encodeSiteVelocity(report, record, site);
    if (hasAltitude) record[Field.Altitude] = numberField(report.alt, "alt", -2e4, 1e7);
    if ("azimuth" in report || "range" in report || "rangeRate" in report)
      encodeSight(report, record, sensor, site);
    if (hasElevation) encodeElevation(report, record, sensor);
    if (hasClimb) record[Field.Climb] = numberField(report.climb, "climb", -MAX_SPEED, MAX_SPEED);
    if (hasConfidence)
      record[Field.Confidence] = numberField(report.confidence, "confidence", 0, 1);
    if ("x" in report || "y" in report) encodePoint(report, record);
    let place = Number.isNaN(record[Field.X]) ? site : CENTRE;
    if (hasLatLon) place = this.encodeLatLon(report) ?? place;
    if (hasCourse || "vx" in report || "vy" in report) encodeVelocity(report, record, place);
    if (hasError) encodeError(report, record, sensor, place);
    if (sensor.kind === "box") encodeBox(report, record, sensor);
    if (this.isContact(sensor.kind)) {
      record[Field.Type] = RecordType.Report;
      source.misfits = 0;
    } else if (isEmptyScan(report)) {
      record[Field.Type] = RecordType.EmptyScan;
    } else {
      this.encodeMisfit(report, serial, source);
      return;
    }
    source.tenant.lastHeard = record[Field.Time];
    if (report.class !== undefined) this.encodeClass(report);
    this.sink(record);
  }

  /** Sends the report's own record to `take`, and any settings that it changes to the sink. */
  private encodeFromPlatform(report: Report, serial: number, take: RecordSink): void {
    const { sink } = this;
    this.sink = (record) => (isSettings(record, 0) ? sink : take)(record);
    this.isFromPlatform = true;
    try {
      this.encode(report, serial);
    } finally {
      this.sink = sink;
      this.isFromPlatform = false;
    }
  }

  /** The loop's sectors are from north, so a mounted sensor's is sent again as it turns. */
  private face(source: KnownSensor, heading: number): void {
    const { index, sensor, site, tenant } = source;
    const north = Math.round(heading) * RADIANS;
    if (sensor.coverage.azimuth === undefined || north === site.north) return;
    source.site = { ...site, north };
    this.sink(sensorRecord(index, sensor, source.site, tenant.turn));
  }

  private defineWorld(): void {
    const { stated, learnt } = this;
    const isImage = [...this.sensors.values()].some(({ sensor }) => sensor.kind === "box");
    const profile = isImage ? BOX_WORLD : this.profile;
    const limit = (key: keyof FullProfile["motion"]): number =>
      stated.motion?.[key] ?? learnt.motion?.[key] ?? profile.motion[key];
    const motion = { maxSpeed: limit("maxSpeed"), maxAcceleration: limit("maxAcceleration") };
    const area = stated.area ?? learnt.area ?? profile.area;
    this.sink(worldRecord({ motion, area }, this.dictionary.origin, this.onPlane(this.ownPlace)));
  }

  /** Own ship never sets the origin, so until a report has, its latitude and longitude are nowhere. */
  private onPlane(place: Place | undefined): { x: number; y: number } | undefined {
    if (Array.isArray(place)) return { x: place[0], y: place[1] };
    return place && this.plane?.project(place.lat, place.lon);
  }

  private define(name: string, guess = this.sensors.get(name)?.guess): KnownSensor {
    const declared = this.roster.declared(name);
    const [learnt, stated] = [sensorIn(this.learnt, name), sensorIn(this.stated, name)];
    if ((declared?.kind ?? stated?.kind) !== undefined) guess = undefined;
    const guessed = { kind: guess?.kind };
    const layers = guess?.isRevised ? [declared, learnt, guessed] : [guessed, declared, learnt];
    const said = overlaid(...layers, stated);
    const sensor = parseSensor(overlaid(said.kind === "box" ? BOX_SENSOR : undefined, said), name);
    const index = this.roster.slotOf(name);
    const tenant = this.roster.tenants[index];
    tenant.period = sensor.period;
    const { position } = sensor;
    const site = Array.isArray(position)
      ? { x: position[0], y: position[1], north: 0, scale: 1 }
      : this.project(position.lat, position.lon);
    const isAboard = sensor.kind === "pose" || sensor.mount !== undefined;
    const known = { name, index, sensor, site, tenant, guess, misfits: 0, isAboard };
    this.sensors.set(name, known);
    this.last = undefined;
    this.sink(sensorRecord(index, sensor, site, tenant.turn));
    if (sensor.kind === "box") this.defineWorld();
    return known;
  }

  private sensorOf(report: Report): KnownSensor {
    const { last } = this;
    return last !== undefined && report.sensor === last.name ? last : this.findSensor(report);
  }

  private findSensor(report: Report): KnownSensor {
    const given = labelField(report.sensor, "sensor");
    const name = given ?? this.soleSensor;
    if (!this.accepts(name))
      refuse("sensor", `one of ${[...this.sensors.keys()].join(", ")}`, given);
    const known = this.checkGuess(this.sensors.get(name) ?? this.welcome(name, report), report);
    const { tenant, guess } = known;
    if (tenant.reports < FEW_REPORTS) tenant.reports++;
    // A new sensor's reports keep coming this way, which spares all later ones the counting.
    else if (guess === undefined || guess.contacts >= FEW_REPORTS) this.last = known;
    return known;
  }

  private welcome(name: string, report: Report): KnownSensor {
    const { roster, record } = this;
    if (!roster.hasRoomFor(name)) {
      const arrival = record[Field.Arrival];
      const retired = roster.replace(name, Number.isNaN(arrival) ? record[Field.Time] : arrival);
      this.sensors.delete(retired);
      this.onRetire?.(retired);
    }
    return this.define(name, { kind: kindOf(report), contacts: 0, isRevised: false });
  }

  /** An empty scan shows no kind, and a bearing may be a plot that lacked its range. */
  private checkGuess(known: KnownSensor, report: Report): KnownSensor {
    const { guess, sensor } = known;
    if (guess === undefined || guess.contacts >= FEW_REPORTS || !isLocated(report)) return known;
    const kind = kindOf(report);
    const isWrong =
      guess.contacts === 0 ? kind !== guess.kind : sensor.kind === "bearing" && kind === "polar";
    if (isWrong) return this.revise(known, kind);
    guess.contacts++;
    return known;
  }

  private revise({ name, tenant, guess }: KnownSensor, kind: SensorKind): KnownSensor {
    // What the loop holds of the other kind's reports would be misread.
    if (guess?.contacts !== 0) tenant.turn++;
    return this.define(name, { kind, contacts: 1, isRevised: true });
  }

  private project(lat: number, lon: number): PlanePoint {
    if (this.plane === undefined) {
      this.dictionary.origin = { lat, lon };
      this.plane = new Plane(this.dictionary.origin);
      this.defineWorld();
    }
    return this.plane.project(lat, lon);
  }

  private encodeArrival(report: Report): void {
    const t = this.record[Field.Time];
    if (isAbsent(report.arrival)) return;
    const arrival = timeField(report.arrival as number | string, "arrival");
    const skew = Math.max(this.profile.maxDelay, 1);
    if (t > arrival + skew) refuse("t", `at most ${skew} s after its arrival at ${arrival}`, t);
    this.record[Field.Arrival] = arrival;
  }

  /** A report with no arrival still comes when its own clock says. */
  private correctClock({ clockOffset }: Sensor): void {
    const { record } = this;
    if (Number.isNaN(record[Field.Arrival])) record[Field.Arrival] = record[Field.Time];
    record[Field.Time] -= clockOffset;
  }

  private siteOf(report: Report, source: KnownSensor): PlanePoint {
    const x = numberField(report.sensorX, "sensorX", -MAX_METRES, MAX_METRES);
    const y = numberField(report.sensorY, "sensorY", -MAX_METRES, MAX_METRES);
    const lat = numberField(report.sensorLat, "sensorLat", -90, 90);
    const lon = numberField(report.sensorLon, "sensorLon", -180, 360);
    if (hasPair(x, y, "sensorX and sensorY")) return { x, y, north: 0, scale: 1 };
    return hasPair(lat, lon, "sensorLat and sensorLon") ? this.project(lat, lon) : source.site;
  }

  /** Returns the place, unless the report has none or gives it as x and y. */
  private encodeLatLon(report: Report): PlanePoint | undefined {
    const lat = numberField(report.lat, "lat", -90, 90);
    const lon = numberField(report.lon, "lon", -180, 360);
    if (!Number.isNaN(this.record[Field.X]) || !hasPair(lat, lon, "lat and lon")) return undefined;
    const point = this.project(lat, lon);
    this.record[Field.X] = point.x;
    this.record[Field.Y] = point.y;
    return point;
  }

  private isContact(kind: SensorKind): boolean {
    const record = this.record;
    const hasSight = !Number.isNaN(
      record[Field.Azimuth] + (kind === "bearing" ? 0 : record[Field.Range]),
    );
    return hasSight || (!Number.isNaN(record[Field.X]) && kind !== "bearing" && kind !== "polar");
  }

  /** Refuses a report that its sensor's kind cannot use, unless a run of them shows that to be a wrong guess. */
  private encodeMisfit(report: Report, serial: number, source: KnownSensor): void {
    const { kind } = source.sensor;
    const mayBeOther = source.guess !== undefined && isLocated(report) && kindOf(report) !== kind;
    if (!mayBeOther || ++source.misfits < FEW_REPORTS) {
      throw new InputError(
        `a report from a ${kind} sensor needs ${NEEDS[kind] ?? "x and y, or lat and lon"}`,
      );
    }
    this.revise(source, kindOf(report));
    this.encode(report, serial);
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
  box: "left, top, width and height",
};
