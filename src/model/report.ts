/**
 * What one sensor saw of one object. Units are metres, seconds and degrees; x is east, y is north,
 * and angles run clockwise from north. With only `t` and `sensor`, it is a scan that saw nothing.
 */
export interface Report {
  /** When it was measured: seconds, or ISO 8601. */
  t: number | string;
  /** When it reached the tracker, for replay. */
  arrival?: number | string;
  /** A name in the profile; optional where there is one sensor. */
  sensor?: string;
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
  alt?: number;
  /** Vertical speed, positive up. */
  climb?: number;
  vx?: number;
  vy?: number;
  speed?: number;
  course?: number;
  /** Slant range where `alt` or `elevation` is known, and otherwise range over the ground. */
  range?: number;
  azimuth?: number;
  /** Beside `azimuth`, the angle above the sensor's own level. With no `azimuth` it is a name for `alt`. */
  elevation?: number;
  /** Relative to the sensor, positive away from it. */
  rangeRate?: number;
  sensorX?: number;
  sensorY?: number;
  sensorLat?: number;
  sensorLon?: number;
  sensorVx?: number;
  sensorVy?: number;
  /** This report's error in place of the sensor's: metres, or degrees for a bearing. */
  sigma?: number;
  covXX?: number;
  covXY?: number;
  covYY?: number;
  /** The source's own track number: a strong hint, which sources reuse and swap. */
  trackId?: string | number;
  /** A name that holds across sensors, such as an MMSI or an ICAO address. */
  identity?: string | number;
  /** Beside `identity`: the seconds within which a transponder is due to report again. */
  interval?: number;
  /** A name to show, such as a vessel's name or a call sign. It plays no part in association. */
  name?: string;
  class?: string | number;
  /** The size of a group. */
  count?: number;
  /** The extent of a group about its position. */
  radius?: number;
  /** The target's own outline. Its length lies along `yaw`, or else along its course. */
  length?: number;
  breadth?: number;
  /** Where the reported place is on that outline, from its centre, as a ship's antenna is. */
  antennaForward?: number;
  antennaRight?: number;
  /** A platform's attitude, turned in this order: clockwise from north, nose up, right side down. */
  yaw?: number;
  pitch?: number;
  roll?: number;
  /** A camera's box in pixels, with y down. Only the four together make one. */
  left?: number;
  top?: number;
  width?: number;
  height?: number;
  /** A detector's score, from 0 to 1. */
  confidence?: number;
}

const ISO_8601 =
  /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(?<fraction>\.\d+)?)?(?<zone>Z|[+-]\d\d:?\d\d)?$/i;

/** Seconds from a number or from ISO 8601, which is UTC unless it names a zone. NaN otherwise. */
export function toSeconds(time: number | string): number {
  if (typeof time === "number") return time;
  const parts = typeof time === "string" ? ISO_8601.exec(time)?.groups : undefined;
  if (parts === undefined) return Number.NaN;
  // Date.parse would drop what is finer than a millisecond, and roll 30 February into March.
  const day = time.slice(0, 10);
  if (new Date(day).getUTCDate() !== Number(day.slice(8))) return Number.NaN;
  const whole = time.replace(parts.fraction ?? "", "") + (parts.zone === undefined ? "Z" : "");
  return Date.parse(whole) / 1000 + Number(parts.fraction ?? 0);
}
