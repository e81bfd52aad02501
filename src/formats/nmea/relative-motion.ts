import { RADIANS, wrapDegrees } from "../../model/geodesy.js";

/** The share of a target's range by which the radar's rounded figures may fail to agree. */
const TOLERANCE = 0.1;

interface Velocity {
  speed: number;
  course: number;
}

/** What a radar says of a target in relative motion, in metres, seconds and degrees. */
export interface RelativeTarget extends Velocity {
  range: number;
  azimuth: number;
  cpa: number;
  tcpa: number;
}

const vector = (length: number, degrees: number): [east: number, north: number] => [
  length * Math.sin(degrees * RADIANS),
  length * Math.cos(degrees * RADIANS),
];

/**
 * A target's velocity over the ground. Some radars measure a relative course from north and some
 * from the bow, so that reading is taken which gives the radar's own closest approach, if one does.
 */
export function overGround(
  target: RelativeTarget,
  own: Velocity,
  heading: number | undefined,
): Velocity | undefined {
  const { range, azimuth, speed, course, cpa, tcpa } = target;
  const missOf = (direction: number): number => {
    const [across, along] = vector(range, azimuth - direction);
    return Math.hypot(Math.abs(across) - cpa, along + speed * tcpa);
  };
  const readings = heading === undefined ? [course] : [course, course + heading];
  const [best] = readings.sort((a, b) => missOf(a) - missOf(b));
  if (missOf(best) > TOLERANCE * range) return undefined;
  const [relative, ours] = [vector(speed, best), vector(own.speed, own.course)];
  const [east, north] = [relative[0] + ours[0], relative[1] + ours[1]];
  return { speed: Math.hypot(east, north), course: wrapDegrees(Math.atan2(east, north) / RADIANS) };
}
