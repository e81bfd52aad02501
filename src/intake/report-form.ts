// What a report's keys say of it, whatever their values.

import type { SensorKind } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";
import { isAbsent } from "./report-fields.js";

/** Every key, and whether it says that the sensor saw something. */
const SAYS_SEEN: Record<keyof Report, boolean> = {
  t: false,
  arrival: false,
  sensor: false,
  x: true,
  y: true,
  lat: true,
  lon: true,
  alt: true,
  vx: true,
  vy: true,
  speed: true,
  course: true,
  range: true,
  azimuth: true,
  rangeRate: true,
  sensorX: false,
  sensorY: false,
  sensorLat: false,
  sensorLon: false,
  sensorVx: false,
  sensorVy: false,
  sigma: false,
  covXX: false,
  covXY: false,
  covYY: false,
  trackId: true,
  identity: true,
  interval: false,
  name: false,
  class: true,
  count: true,
  radius: false,
  length: false,
  breadth: false,
  antennaForward: false,
  antennaRight: false,
  elevation: true,
  climb: true,
  yaw: false,
  pitch: false,
  roll: false,
  left: true,
  top: true,
  width: false,
  height: false,
  confidence: false,
};
const KEYS = Object.keys(SAYS_SEEN) as (keyof Report)[];
const SEEN_KEYS = KEYS.filter((key) => SAYS_SEEN[key]);

export const isReportKey = (key: string): key is keyof Report => Object.hasOwn(SAYS_SEEN, key);
export const saysSeen = (key: keyof Report): boolean => SAYS_SEEN[key];

const USUAL_NAMES: Partial<Record<keyof Report, RegExp>> = {
  x: /^(east(ing)?|posx)$/,
  y: /^(north(ing)?|posy)$/,
  lat: /^lat/,
  lon: /^(lon|lng)/,
  alt: /^(alt|height|z$)/,
  range: /^(r|rho|dist(ance)?)$/,
  azimuth: /^(az|bearing|theta)/,
};

function likelyKey(unknown: string): string | undefined {
  const plain = unknown.toLowerCase().replace(/[^a-z]/g, "");
  return KEYS.find((key) => key.toLowerCase() === plain || USUAL_NAMES[key]?.test(plain));
}

/** Whether a report says that its sensor saw nothing. One that may say more under unknown keys is refused. */
export function isEmptyScan(report: Report): boolean {
  if (!SEEN_KEYS.every((key) => isAbsent(report[key]))) return false;
  const unknown = Object.keys(report).filter(
    (key) => !isReportKey(key) && !isAbsent(report[key as keyof Report]),
  );
  if (unknown.length === 0) return true;
  const named = unknown.slice(0, 8).map((key) => {
    const likely = likelyKey(key);
    return likely === undefined ? quote(key) : `${quote(key)} (did you mean ${likely}?)`;
  });
  throw new InputError(
    `report: expected x and y, lat and lon, or azimuth, found only unknown keys: ${named.join(", ")}`,
  );
}

const hasPlace = (report: Report): boolean =>
  !(isAbsent(report.x) && isAbsent(report.lat) && isAbsent(report.azimuth));
const hasBox = ({ left, top, width, height }: Report): boolean =>
  ![left, top, width, height].some(isAbsent);

export const isLocated = (report: Report): boolean => hasPlace(report) || hasBox(report);

/** The kind of sensor that a report's fields suggest. */
export function kindOf(report: Report): SensorKind {
  if (hasBox(report) && !hasPlace(report)) return "box";
  if (!isAbsent(report.count)) return "group";
  if (!isAbsent(report.trackId)) return "track";
  if (!isAbsent(report.x) || !isAbsent(report.lat) || isAbsent(report.azimuth)) return "position";
  return isAbsent(report.range) ? "bearing" : "polar";
}
