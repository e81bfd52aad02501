// The geometry of a track and own ship, if both hold their course and speed.

import type { Place } from "../intake/poses.js";
import { Plane, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";

/** Below this relative speed, in metres a second, the time of closest approach means nothing. */
const MIN_RELATIVE_SPEED = 0.05;

export type Pair = [east: number, north: number];

export interface OwnMotion {
  place: Place;
  /** Over the ground. A fix that came with no velocity is not known to be at rest. */
  velocity?: Pair;
  /** Standard deviations along each axis. */
  errors?: { position: number; velocity: number };
  /** Its fixes have stopped, and this is dead reckoning. */
  isLost?: boolean;
  /** Where the bow points, in degrees. */
  heading?: number;
  alt?: number;
  climb?: number;
}

/** A track relative to own ship, in true metres along own ship's east and north. */
export interface Encounter {
  position: Pair;
  velocity?: Pair;
  /** Radians clockwise that carry the track's covariances onto those axes. */
  turn: number;
  /** How far its outline reaches from its centre, across the path on which it passes. */
  reach: number;
}

export type Approach = Pick<Track, "range" | "bearing" | "cpa" | "tcpa">;

export const polar = (length: number, radians: number): Pair => [
  length * Math.sin(radians),
  length * Math.cos(radians),
];

/** A speed with no course says nothing of the way that it goes. */
export function velocityOf({
  speed,
  course,
}: {
  speed?: number;
  course?: number;
}): Pair | undefined {
  if (speed === 0) return [0, 0];
  return speed === undefined || course === undefined ? undefined : polar(speed, course * RADIANS);
}

export function motionOf(fix: LatLon & { speed?: number; course?: number }): OwnMotion {
  return { place: { lat: fix.lat, lon: fix.lon }, velocity: velocityOf(fix) };
}

/** Undefined unless both are on the earth, or both on a plane that has no origin. */
export function encounterOf(track: Track, own: OwnMotion): Encounter | undefined {
  const seen = sight(track, own.place);
  if (seen === undefined) return undefined;
  const { position, north } = seen;
  const course = track.course * RADIANS + north;
  const turn = course - Math.atan2(track.vx, track.vy);
  if (own.velocity === undefined) return { position, turn, reach: 0 };
  const [vx, vy] = polar(track.speed, course);
  const velocity: Pair = [vx - own.velocity[0], vy - own.velocity[1]];
  return { position, turn, velocity, reach: reachOf(track, Math.atan2(...velocity) - north) };
}

/** Of the rectangle round its outline, across a direction. With no heading, it may lie any way. */
function reachOf({ length = 0, breadth = 0, heading }: Track, direction: number): number {
  if (heading === undefined) return length / 2;
  const angle = heading * RADIANS - direction;
  return (length * Math.abs(Math.sin(angle)) + breadth * Math.abs(Math.cos(angle))) / 2;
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

export function approachOf({ position: [x, y], velocity, reach }: Encounter): Approach {
  const range = Math.hypot(x, y);
  const bearing = wrapDegrees(Math.atan2(x, y) / RADIANS);
  if (velocity === undefined) return { range, bearing };
  const [vx, vy] = velocity;
  if (Math.hypot(vx, vy) < MIN_RELATIVE_SPEED) return { range, bearing, cpa: range };
  const tcpa = -(x * vx + y * vy) / (vx * vx + vy * vy);
  const cpa = Math.max(Math.hypot(x + vx * tcpa, y + vy * tcpa) - reach, 0);
  return { range, bearing, cpa, tcpa };
}
