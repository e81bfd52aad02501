// The targets of a server's radar interface, each of which is one value at radars.ID.targets.N.
import { z } from "zod";
import { Plane, RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import type { InputReport } from "../input.js";
import { checked, direction, latitude, longitude, speed, type Update } from "./deltas.js";

const PATH = /^radars\.([^.]{1,100})\.targets\.([^.]{1,100})$/;

const TARGET = z.object({
  status: z.enum(["acquiring", "tracking", "lost"]),
  position: z.object({
    bearing: direction.nullish(),
    distance: z.number().min(0).nullish(),
    latitude: latitude.nullish(),
    longitude: longitude.nullish(),
  }),
  motion: z.object({ course: direction.nullish(), speed: speed.nullish() }).nullish(),
});

export interface RadarTarget {
  path: string;
  radar: string;
  number: string;
  /** Null once the radar has deleted it. */
  value: unknown;
}

export const radarTargetsIn = ({ values }: Update): RadarTarget[] =>
  (values ?? []).flatMap(({ path, value = null }) => {
    const [, radar, number] = PATH.exec(path) ?? [];
    return radar === undefined ? [] : [{ path, radar, number, value }];
  });

/** Undefined for a lost target, whose position is only the radar's guess. */
export function sightingOf({ path, value }: RadarTarget, site?: LatLon): InputReport | undefined {
  const { status, position, motion } = checked(TARGET, value, path);
  if (status === "lost") return undefined;
  const place = placeOf(position, site);
  if (place === undefined) {
    throw new InputError(
      `Signal K: ${path}: expected a latitude and a longitude, or a bearing, a distance and own ship's position`,
    );
  }
  // A radar guesses while it acquires.
  if (status === "acquiring" || motion?.speed == null || motion.course == null) return place;
  return { ...place, speed: motion.speed, course: motion.course };
}

/** As a range and an azimuth where it can be, since a radar's errors lie along those. */
function placeOf(
  { bearing, distance, latitude: lat, longitude: lon }: z.infer<typeof TARGET>["position"],
  site?: LatLon,
): InputReport | undefined {
  const isPlaced = lat != null && lon != null;
  if (site === undefined) return isPlaced ? { lat, lon } : undefined;
  const from = { sensorLat: site.lat, sensorLon: site.lon };
  if (isPlaced) {
    const { x, y } = new Plane(site).project(lat, lon);
    return { ...from, range: Math.hypot(x, y), azimuth: wrapDegrees(Math.atan2(x, y) / RADIANS) };
  }
  if (bearing == null || distance == null) return undefined;
  return { ...from, range: distance, azimuth: bearing };
}
