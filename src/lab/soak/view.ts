// Puts simulated targets where a profile's sensors can see them.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { Area, FullProfile, Sensor } from "../../model/profile.js";
import { Random } from "../random.js";
import { type SimulationOptions, sceneFor } from "../simulator.js";
import { homeOf } from "../world/sensor.js";
import type { Scene } from "../world/traffic.js";

/** A sector's arc is followed in this many steps. */
const ARC_STEPS = 72;

const overlap = (a: Area, b: Area): Area => [
  Math.max(a[0], b[0]),
  Math.max(a[1], b[1]),
  Math.min(a[2], b[2]),
  Math.min(a[3], b[3]),
];

const hull = (a: Area, b: Area): Area => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** The rectangle round what a sensor sees of the profile's area. One on a platform may go anywhere. */
function viewOf(sensor: Sensor, profile: FullProfile): Area {
  const { area = profile.area, range, azimuth = [0, 360] } = sensor.coverage;
  const within = overlap(profile.area, area);
  if (range === undefined || sensor.mount?.on !== undefined) return within;
  const { x, y } = homeOf(sensor, profile);
  const width = wrapDegrees(azimuth[1] - azimuth[0]) || 360;
  const arc = Array.from({ length: ARC_STEPS + 1 }, (_, step): Area => {
    const angle = (azimuth[0] + (width * step) / ARC_STEPS) * RADIANS;
    const [east, north] = [x + range[1] * Math.sin(angle), y + range[1] * Math.cos(angle)];
    return [east, north, east, north];
  });
  return overlap(within, arc.reduce(hull, [x, y, x, y]));
}

/** Undefined where the sensors see as far as the area goes, or nothing of it. */
export function trafficInView(profile: FullProfile, options: SimulationOptions): Scene | undefined {
  const views = Object.values(profile.sensors)
    .filter(({ kind }) => kind !== "pose")
    .map((sensor) => viewOf(sensor, profile))
    .filter(([west, south, east, north]) => west < east && south < north);
  const area = views.length > 0 ? views.reduce(hull) : profile.area;
  if (area.every((edge, index) => edge === profile.area[index])) return undefined;
  return sceneFor({ ...profile, area }, options, new Random(options.seed ?? 1));
}
