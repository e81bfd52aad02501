import { Plane, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import type { OwnState } from "../watch/own-ship.js";
import type { ShownShip } from "./protocol.js";
import { round } from "./rounding.js";

/** Own ship on the tracker's plane. Undefined while there is no origin to put it there by. */
export function shownShip(own: OwnState | undefined, origin?: LatLon): ShownShip | undefined {
  if (own === undefined) return undefined;
  const { place, velocity, heading, identity } = own;
  const point = Array.isArray(place)
    ? { x: place[0], y: place[1], north: 0 }
    : origin && new Plane(origin).project(place.lat, place.lon);
  if (point === undefined) return undefined;
  const [sin, cos] = [Math.sin(point.north), Math.cos(point.north)];
  return {
    x: round(point.x, 2),
    y: round(point.y, 2),
    north: round(point.north / RADIANS, 2),
    velocity: velocity && [
      round(velocity[0] * cos + velocity[1] * sin, 2),
      round(velocity[1] * cos - velocity[0] * sin, 2),
    ],
    heading: heading && round(wrapDegrees(heading), 1),
    identity,
  };
}
