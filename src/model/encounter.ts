// The geometry of a track and own ship, if both hold their course and speed.
import { Plane, RADIANS, wrapDegrees } from "./geodesy.js";
import type { OwnMotion, Place } from "./poses.js";
import type { LatLon } from "./profile.js";
import type { Track } from "./track.js";

/** Below this relative speed, in metres a second, the time of closest approach means nothing. */
const MIN_RELATIVE_SPEED = 0.05;

export type Pair = [east: number, north: number];

/** A track relative to own ship, in true metres along own ship's east and north. */
export interface Encounter {
  position: Pair;
  velocity?: Pair;
  /** Radians clockwise that carry the track's covariances onto those axes. */
  turn: number;
}

export type Approach = Pick<Track, "range" | "bearing" | "cpa" | "tcpa">;

const polar = (length: number, radians: number): Pair => [
  length * Math.sin(radians),
  length * Math.cos(radians),
];

export function motionOf(fix: LatLon & { speed?: number; course?: number }): OwnMotion {
  const { lat, lon, speed, course = 0 } = fix;
  const velocity = speed === undefined ? undefined : polar(speed, course * RADIANS);
  return { place: { lat, lon }, velocity };
}

/** Undefined unless both are on the earth, or both on a plane that has no origin. */
export function encounterOf(track: Track, own: OwnMotion): Encounter | undefined {
  const seen = sight(track, own.place);
  if (seen === undefined) return undefined;
  const { position, north } = seen;
  const course = track.course * RADIANS + north;
  const turn = course - Math.atan2(track.vx, track.vy);
  if (own.velocity === undefined) return { position, turn };
  const [vx, vy] = polar(track.speed, course);
  return { position, turn, velocity: [vx - own.velocity[0], vy - own.velocity[1]] };
}

/** Where a track is, and how the north of its course is turned from own ship's, in radians. */
function sight(track: Track, from: Place): { position: Pair; north: number } | undefined {
  if (Array.isArray(from)) return { position: [track.x - from[0], track.y - from[1]], north: 0 };
  if (track.lat === undefined || track.lon === undefined) return undefined;
  const plane = new Plane(from);
  const { x, y, north } = plane.project(track.lat, track.lon);
  const arc = plane.diameter * Math.atan(Math.hypot(x, y) / plane.diameter);
  return { position: polar(arc, Math.atan2(x, y)), north };
}

export function approachOf({ position: [x, y], velocity }: Encounter): Approach {
  const range = Math.hypot(x, y);
  const bearing = wrapDegrees(Math.atan2(x, y) / RADIANS);
  if (velocity === undefined) return { range, bearing };
  const [vx, vy] = velocity;
  if (Math.hypot(vx, vy) < MIN_RELATIVE_SPEED) return { range, bearing, cpa: range };
  const tcpa = -(x * vx + y * vy) / (vx * vx + vy * vy);
  return { range, bearing, cpa: Math.hypot(x + vx * tcpa, y + vy * tcpa), tcpa };
}
