import { MEAN_RADIUS, Plane, RADIANS } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";

export function travelled(from: LatLon, course: number, metres: number): LatLon {
  if (metres === 0) return { lat: from.lat, lon: from.lon };
  const angle = course * RADIANS;
  return new Plane(from).unproject(metres * Math.sin(angle), metres * Math.cos(angle));
}

/** The true bearing of a map's y axis, `x` metres east of its central meridian, to first order. */
export const gridNorth = (x: number, lat: number): number =>
  Math.atan2(x * Math.tan(lat * RADIANS), MEAN_RADIUS) / RADIANS;
