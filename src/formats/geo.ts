import { Plane, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";

/** The mean radius, in metres. */
export const EARTH_RADIUS = 6371008.8;

/** Metres between two places that are near one another, roughly and quickly. */
export function distance(from: LatLon, to: LatLon): number {
  const east = (wrapDegrees(to.lon - from.lon + 180) - 180) * Math.cos(to.lat * RADIANS);
  return EARTH_RADIUS * RADIANS * Math.hypot(east, to.lat - from.lat);
}

export function travelled(from: LatLon, course: number, metres: number): LatLon {
  if (metres === 0) return { lat: from.lat, lon: from.lon };
  const angle = course * RADIANS;
  return new Plane(from).unproject(metres * Math.sin(angle), metres * Math.cos(angle));
}

/** The true bearing of a map's y axis, `x` metres east of its central meridian, to first order. */
export const gridNorth = (x: number, lat: number): number =>
  Math.atan2(x * Math.tan(lat * RADIANS), EARTH_RADIUS) / RADIANS;
