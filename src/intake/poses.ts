import { angleBetween, Plane, RADIANS } from "../model/geodesy.js";
import type { Sensor } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { InputError } from "../util/errors.js";
import { between, History, MAX_GAP, type Span, shareOf } from "../util/history.js";
import { MAX_METRES, MAX_SPEED } from "./encode-fields.js";
import { hasPair, numberField } from "./report-fields.js";
import { attitudeOf, type Rotation, slerp, type Vector } from "./rotation.js";

/** Seconds for which a pose is carried on by its last rates, so that fast poses delay no report. */
const REACH = 0.05;

/** A point of the tracker's plane, or a latitude and longitude. */
export type Place = Sensor["position"];

export interface Pose {
  place: Place;
  alt: number;
  /** North, east and down. A lone place shows none. */
  velocity: Vector | undefined;
  /** The attitude some seconds later, at the present rate of turn. */
  attitude(later: number): Rotation;
}

/** What a pose sensor has told. Each part has a history of its own, since it may come in rows of its own. */
export class Poses {
  readonly positions: History<Place>;
  private readonly velocity: History<[east: number, north: number]>;
  private readonly parts: Record<"alt" | "climb" | "yaw" | "pitch" | "roll", History<number>>;

  constructor(kept: number) {
    const history = <Value>(): History<Value> => new History(kept);
    this.positions = history();
    this.velocity = history();
    this.parts = {
      alt: history(),
      climb: history(),
      yaw: history(),
      pitch: history(),
      roll: history(),
    };
  }

  get hasPlaceAndYaw(): boolean {
    return !this.positions.isEmpty && !this.parts.yaw.isEmpty;
  }

  /** Takes a pose sensor's report, or throws an InputError and takes none of it. */
  add(t: number, report: Report): void {
    const place = placeIn(report);
    const velocity = velocityIn(report);
    const given = [
      [this.parts.alt, numberField(report.alt ?? report.elevation, "alt", -2e4, 1e6)],
      [this.parts.climb, numberField(report.climb, "climb", -MAX_SPEED, MAX_SPEED)],
      [this.parts.yaw, numberField(report.yaw, "yaw", -360, 720)],
      [this.parts.pitch, numberField(report.pitch, "pitch", -360, 360)],
      [this.parts.roll, numberField(report.roll, "roll", -360, 360)],
    ] as const;
    const parts = given.filter(([, value]) => !Number.isNaN(value));
    if (place === undefined && velocity === undefined && parts.length === 0) {
      throw new InputError(
        "a report from a pose sensor needs a place, an altitude, a velocity, or yaw, pitch or roll",
      );
    }
    if (place !== undefined) this.positions.add(t, place);
    if (velocity !== undefined) this.velocity.add(t, velocity);
    for (const [history, value] of parts) history.add(t, value);
  }

  /** Whether samples yet to come could give a pose for `t`. */
  mayReach(t: number): boolean {
    const { alt, yaw, pitch, roll } = this.parts;
    return [this.positions, alt, yaw, pitch, roll].every(
      (history) => history.isEmpty || history.latest(t, MAX_GAP) !== undefined,
    );
  }

  velocityAt(t: number): [east: number, north: number] | undefined {
    return this.velocity.latest(t, MAX_GAP)?.value;
  }

  /** A part as it was last told with the place, however long ago that was. */
  latest(part: keyof Poses["parts"], t: number): number | undefined {
    const history = this.parts[part];
    const placed = this.positions.latest(t, Infinity)?.t ?? t;
    return history.latest(t, t - placed + MAX_GAP)?.value;
  }

  /** The pose at `t`, or the name of a part that is lacking. One that was never given is as at `rest`. */
  at(t: number, rest: Pick<Sensor, "position" | "altitude">): Pose | string {
    const { parts } = this;
    const place = spanOr(this.positions, t, rest.position);
    const alt = spanOr(parts.alt, t, rest.altitude);
    const [yaw, pitch, roll] = [parts.yaw, parts.pitch, parts.roll].map((of) => spanOr(of, t, 0));
    if (!place) return "place";
    if (!alt) return "altitude";
    if (!yaw) return "yaw";
    if (!pitch || !roll) return "pitch and roll";
    const level = this.velocity.span(t, REACH);
    const rise = parts.climb.span(t, REACH);
    const [east, north] = level
      ? [0, 1].map((k) => between(level[0].value[k], level[1].value[k], shareOf(level, t)))
      : stepOf(place).map((metres) => metres / secondsOf(place));
    const climb = rise ? valueAt(rise, t) : (alt[1].value - alt[0].value) / secondsOf(alt) || 0;
    return {
      place: placeAt(place, t),
      alt: valueAt(alt, t),
      velocity: Number.isNaN(east) ? undefined : [north, east, -climb],
      attitude: (later) => attitudeAt([yaw, pitch, roll], t + later),
    };
  }
}

export function placeIn(report: Report): Place | undefined {
  const x = numberField(report.x, "x", -MAX_METRES, MAX_METRES);
  const y = numberField(report.y, "y", -MAX_METRES, MAX_METRES);
  const lat = numberField(report.lat, "lat", -90, 90);
  const lon = numberField(report.lon, "lon", -180, 360);
  if (hasPair(x, y, "x and y")) return [x, y];
  return hasPair(lat, lon, "lat and lon") ? { lat, lon } : undefined;
}

/** As vx and vy, whichever way the report gives it. */
export function velocityIn(report: Report): [number, number] | undefined {
  const vx = numberField(report.vx, "vx", -MAX_SPEED, MAX_SPEED);
  const vy = numberField(report.vy, "vy", -MAX_SPEED, MAX_SPEED);
  const speed = numberField(report.speed, "speed", 0, MAX_SPEED);
  const course = numberField(report.course, "course", -360, 720) * RADIANS;
  if (hasPair(vx, vy, "vx and vy")) return [vx, vy];
  if (speed === 0) return [0, 0];
  if (Number.isNaN(speed + course)) return undefined;
  return [speed * Math.sin(course), speed * Math.cos(course)];
}

function spanOr<Value>(history: History<Value>, t: number, value: Value): Span<Value> | undefined {
  if (!history.isEmpty) return history.span(t, REACH);
  return [
    { t, value },
    { t: t + 1, value },
  ];
}

const secondsOf = ([from, to]: Span<unknown>): number => to.t - from.t;
const valueAt = (span: Span<number>, t: number): number =>
  between(span[0].value, span[1].value, shareOf(span, t));

/** Metres east and north from the first place to the second. NaN if they are of different forms. */
export function stepOf([{ value: from }, { value: to }]: Span<Place>): [number, number] {
  if (Array.isArray(from) && Array.isArray(to)) return [to[0] - from[0], to[1] - from[1]];
  if (Array.isArray(from) || Array.isArray(to)) return [Number.NaN, Number.NaN];
  const { x, y } = new Plane(from).project(to.lat, to.lon);
  return [x, y];
}

export function moved(place: Place, east: number, north: number): Place {
  if (Array.isArray(place)) return [place[0] + east, place[1] + north];
  return new Plane(place).unproject(east, north);
}

export function placeAt(span: Span<Place>, t: number): Place {
  const [east, north] = stepOf(span).map((metres) => metres * shareOf(span, t) || 0);
  return moved(span[0].value, east, north);
}

/** Angles that were sampled together are one rotation, which holds through the vertical too. */
function attitudeAt(angles: Span<number>[], t: number): Rotation {
  const [yaw, pitch, roll] = angles;
  if (angles.every(([from, to]) => from.t === yaw[0].t && to.t === yaw[1].t)) {
    const [from, to] = [0, 1].map((k) => attitudeOf(yaw[k].value, pitch[k].value, roll[k].value));
    return slerp(from, to, shareOf(yaw, t));
  }
  const at = (span: Span<number>): number =>
    angleBetween(span[0].value, span[1].value, shareOf(span, t));
  return attitudeOf(at(yaw), at(pitch), at(roll));
}
