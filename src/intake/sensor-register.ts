import { BOX_SENSOR, BOX_WORLD, CAMERA_SENSOR } from "../model/box.js";
import type { Dictionary, Tenant } from "../model/dictionary.js";
import { Plane, type PlanePoint, RADIANS } from "../model/geodesy.js";
import {
  type FullProfile,
  kindIn,
  type Profile,
  type Sensor,
  type SensorKind,
  type SensorProfile,
} from "../model/profile.js";
import type { Report } from "../model/report.js";
import { sensorRecord, worldRecord } from "../model/settings-records.js";
import { type GivenFields, Group, Key } from "./given-fields.js";
import { mixedSpaces, overlaid, parseSensor, sensorIn, statedIn } from "./parse-profile.js";
import type { Place } from "./poses.js";
import { isAbsent, labelField, refuse } from "./report-fields.js";
import { isLocated, kindOf } from "./report-form.js";
import { FEW_REPORTS, Roster } from "./roster.js";
import { withView } from "./view.js";

const USUAL: Partial<Record<SensorKind, SensorProfile>> = {
  box: BOX_SENSOR,
  camera: CAMERA_SENSOR,
};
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

export interface KnownSensor {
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
  /** Whether its targets are in pixels. */
  isImage: boolean;
}

/**
 * The sensors and the world as the loop is to know them, from the profile, the feeds, what is learnt
 * and the reports themselves. Each change goes to the sink as a record.
 */
export class SensorRegister {
  /** Called when a silent sensor gives its slot to a new one. */
  onRetire?: (name: string) => void;
  /** Whether the tracks are in pixels, once a report has settled that. */
  isImage: boolean | undefined;
  private firstName = "";
  private readonly roster: Roster;
  private readonly sensors = new Map<string, KnownSensor>();
  /** A profile that lists no sensors, or only calibrations, takes any, with the defaults for its kind. */
  private readonly takesAnySensor: boolean;
  /** The sensor of a report that names none. */
  private readonly soleSensor: string;
  private plane: Plane | undefined;
  /** What a profile states of a sensor prevails over what is learnt, and that over what its feed says. */
  private readonly stated: Profile;
  private learnt: Profile = {};
  /** A scan's reports come together, so most are from the sensor of the last. */
  private last: KnownSensor | undefined;
  private lastGivenName: unknown;
  /** Own ship as the loop last heard of it. */
  private ownPlace: Place | undefined;

  constructor(
    private readonly profile: FullProfile,
    private readonly sink: RecordSink,
    private readonly dictionary: Dictionary,
  ) {
    const names = Object.keys(profile.sensors);
    this.roster = new Roster(dictionary, profile.capacity.sensors, names);
    this.takesAnySensor = names.every((name) => profile.sensors[name].kind === "camera");
    this.soleSensor = names.length === 1 ? names[0] : UNNAMED;
    this.plane = dictionary.origin && new Plane(dictionary.origin);
    this.stated = statedIn(profile);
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

  placeOwnShip(place: Place): void {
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

  /** The sensor of a report. A new one may take the slot of one that is silent at that time. */
  sensorOf(given: GivenFields): KnownSensor {
    const { last } = this;
    return last !== undefined && given.sensor === this.lastGivenName ? last : this.find(given);
  }

  /** Throws an InputError if a sensor's targets are in pixels and an earlier one's in metres, or the other way. */
  settleSpace({ name, isImage }: KnownSensor): void {
    if (this.isImage !== undefined)
      throw mixedSpaces(isImage ? name : this.firstName, isImage ? this.firstName : name);
    this.isImage = isImage;
    this.firstName = name;
    if (!isImage && [...this.sensors.values()].some((known) => known.isImage)) this.defineWorld();
  }

  /** Counts a report that its sensor's kind cannot use. True if a run of them has changed the guess. */
  reconsider(source: KnownSensor, report: Report): boolean {
    const { guess, sensor } = source;
    const mayBeOther = guess !== undefined && isLocated(report) && kindOf(report) !== sensor.kind;
    if (!mayBeOther || ++source.misfits < FEW_REPORTS) return false;
    this.revise(source, kindOf(report));
    return true;
  }

  /** The loop's sectors are from north, so a mounted sensor's is sent again as it turns. */
  face(source: KnownSensor, heading: number): void {
    const { index, sensor, site, tenant } = source;
    const north = Math.round(heading) * RADIANS;
    if (sensor.coverage.azimuth === undefined || north === site.north) return;
    source.site = { ...site, north };
    this.sink(sensorRecord(index, sensor, source.site, tenant.turn));
  }

  /** The first place that is projected becomes the origin, unless there is one. */
  project(lat: number, lon: number): PlanePoint {
    if (this.plane === undefined) {
      this.dictionary.origin = { lat, lon };
      this.plane = new Plane(this.dictionary.origin);
      this.defineWorld();
    }
    return this.plane.project(lat, lon);
  }

  private defineWorld(): void {
    const { stated, learnt } = this;
    const isImage = this.isImage ?? [...this.sensors.values()].some((known) => known.isImage);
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
    const sensor = withView(parseSensor(overlaid(USUAL[kindIn(said) ?? "position"], said), name));
    const index = this.roster.slotOf(name);
    const tenant = this.roster.tenants[index];
    tenant.period = sensor.period;
    if (sensor.kind === "pose") tenant.isPose = true;
    const { position } = sensor;
    const site = Array.isArray(position)
      ? { x: position[0], y: position[1], north: 0, scale: 1 }
      : this.project(position.lat, position.lon);
    const isAboard = sensor.kind === "pose" || sensor.mount !== undefined;
    const known = {
      name,
      index,
      sensor,
      site,
      tenant,
      guess,
      misfits: 0,
      isAboard,
      isImage: sensor.kind === "box",
    };
    this.sensors.set(name, known);
    this.last = undefined;
    this.sink(sensorRecord(index, sensor, site, tenant.turn));
    if (known.isImage) this.defineWorld();
    return known;
  }

  private find(given: GivenFields): KnownSensor {
    const label = labelField(given.sensor, "sensor");
    const name = label ?? this.soleSensor;
    if (!this.accepts(name))
      refuse("sensor", `one of ${[...this.sensors.keys()].join(", ")}`, label);
    const known = this.checkGuess(this.sensors.get(name) ?? this.welcome(name, given), given);
    const { tenant, guess } = known;
    if (tenant.reports < FEW_REPORTS) tenant.reports++;
    // A new sensor's reports keep coming this way, which spares all later ones the counting.
    else if (guess === undefined || guess.contacts >= FEW_REPORTS) {
      this.last = known;
      this.lastGivenName = given.sensor;
    }
    return known;
  }

  private welcome(name: string, given: GivenFields): KnownSensor {
    if (!this.roster.hasRoomFor(name)) {
      const now = given.time(given.has(Group.Arrival) ? Key.Arrival : Key.Time);
      const retired = this.roster.replace(name, now);
      this.sensors.delete(retired);
      this.onRetire?.(retired);
    }
    return this.define(name, { kind: kindOf(given.report()), contacts: 0, isRevised: false });
  }

  /** An empty scan shows no kind, and a bearing may be a plot that lacked its range. */
  private checkGuess(known: KnownSensor, given: GivenFields): KnownSensor {
    const { guess, sensor } = known;
    if (guess === undefined || guess.contacts >= FEW_REPORTS) return known;
    const report = given.report();
    if (!isLocated(report)) return known;
    const kind = kindOf(report);
    const isWrong =
      guess.contacts === 0 ? kind !== guess.kind : sensor.kind === "bearing" && kind === "polar";
    if (isWrong) return this.revise(known, kind);
    guess.contacts++;
    return known;
  }

  private revise({ name, tenant, guess }: KnownSensor, kind: SensorKind): KnownSensor {
    if (name === this.firstName) this.isImage = undefined;
    // What the loop holds of the other kind's reports would be misread.
    if (guess?.contacts !== 0) tenant.turn++;
    return this.define(name, { kind, contacts: 1, isRevised: true });
  }
}
