// Digits enough for any sensor, and few enough that a file is no larger than it need be.
import type { Track } from "../model/track.js";
import { POWERS_OF_TEN } from "./text/byte-reader.js";

const fixed = (value: number, scale: number): number => Math.round(value * scale) / scale;

/** To a tenth of a millimetre, for lengths and speeds alike. */
export const metric = (value: number): number => fixed(value, 1e4);
/** About a tenth of a millimetre on the ground. */
export const geodetic = (degrees: number): number => fixed(degrees, 1e9);
export const direction = (degrees: number): number => fixed(degrees, 1e3) % 360;

/** Eight significant digits keep a long thin ellipse positive definite, however small it is. */
export function significant(value: number): number {
  const size = Math.abs(value);
  let decimals = 0;
  while (size * POWERS_OF_TEN[decimals] < 1e7 && decimals < POWERS_OF_TEN.length - 1) decimals++;
  const scaled = size * POWERS_OF_TEN[decimals];
  const digits = Math.round(scaled);
  // The product has an error of its own, so near a tie only the slower way is sure.
  const isSure = scaled >= 1e7 && scaled < 1e8 && Math.abs(scaled - digits) < 0.499;
  return isSure
    ? (Math.sign(value) * digits) / POWERS_OF_TEN[decimals]
    : Number(value.toPrecision(8));
}

const optional = (value: number | undefined, round: typeof metric): number | undefined =>
  value === undefined ? undefined : round(value);

/** Every field of a track, rounded, in a fixed order. */
export function rounded(track: Track): Track {
  return {
    t: track.t,
    track: track.track,
    x: metric(track.x),
    y: metric(track.y),
    vx: metric(track.vx),
    vy: metric(track.vy),
    covXX: significant(track.covXX),
    covXY: significant(track.covXY),
    covYY: significant(track.covYY),
    covVxVx: significant(track.covVxVx),
    covVxVy: significant(track.covVxVy),
    covVyVy: significant(track.covVyVy),
    speed: metric(track.speed),
    course: direction(track.course),
    status: track.status,
    lastSeen: fixed(track.lastSeen, 1e6),
    difficulty: metric(track.difficulty),
    sensors: track.sensors,
    classes: track.classes.map((each) => ({ ...each, probability: metric(each.probability) })),
    class: track.class,
    identity: track.identity,
    name: track.name,
    lat: optional(track.lat, geodetic),
    lon: optional(track.lon, geodetic),
    alt: optional(track.alt, metric),
    count: optional(track.count, metric),
    radius: optional(track.radius, metric),
    climb: optional(track.climb, metric),
    left: optional(track.left, metric),
    top: optional(track.top, metric),
    width: optional(track.width, metric),
    height: optional(track.height, metric),
    range: optional(track.range, metric),
    bearing: optional(track.bearing, direction),
    cpa: optional(track.cpa, metric),
    tcpa: optional(track.tcpa, metric),
    risk: optional(track.risk, metric),
    warning: track.warning,
    lost: track.lost,
    statedVx: optional(track.statedVx, metric),
    statedVy: optional(track.statedVy, metric),
    length: optional(track.length, metric),
    breadth: optional(track.breadth, metric),
    heading: optional(track.heading, direction),
  } satisfies Record<keyof Track, unknown>;
}
