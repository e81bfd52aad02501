// Each function checks one group of a report's fields, and writes them into a blank record.

import { Box, boxLevel } from "../model/box.js";
import {
  altitudeAt,
  groundRange,
  type PlanePoint,
  RADIANS,
  turnedCovariance,
} from "../model/geodesy.js";
import type { Sensor } from "../model/profile.js";
import { ReportField as Field } from "../model/records.js";
import { MAX_TEXT_BYTES, packText, textKey } from "../model/text.js";
import { clamp } from "../util/statistics.js";
import { type GivenFields, Group, Key } from "./given-fields.js";
import { hasPair, labelField, refuse } from "./report-fields.js";
import { attitudeOf, compose } from "./rotation.js";

export const MAX_METRES = 1e8;
export const MAX_SPEED = 1e5;
const MAX_PIXELS = 1e6;
const MAX_OUTLINE = 1e4;
/** Below about a knot, a stated course does not say where the bow points. */
const STEERAGE_WAY = 0.5;
/** Straight up or down, an azimuth says nothing. */
const STEEPEST = 89.9 * RADIANS;

export function siteAltitudeOf(given: GivenFields, sensor: Sensor): number {
  const altitude = given.number(Key.SensorAlt, -MAX_METRES, MAX_METRES);
  return Number.isNaN(altitude) ? sensor.altitude : altitude;
}

/** Clears the fields that many reports have. One by one, that is quicker than a `fill`. */
export function blankUsual(record: Float64Array): void {
  const absent = Number.NaN;
  record[Field.Arrival] = record[Field.X] = record[Field.Y] = absent;
  record[Field.Vx] = record[Field.Vy] = record[Field.SourceKey] = record[Field.Class] = absent;
  record[Field.Range] =
    record[Field.Azimuth] =
    record[Field.RangeRate] =
    record[Field.SiteAltitude] =
      absent;
}

/** Clears what the groups in `Group.Unusual` write. */
export function blankUnusual(record: Float64Array): void {
  const absent = Number.NaN;
  record[Field.CovXX] = record[Field.CovXY] = record[Field.CovYY] = absent;
  record[Field.Altitude] = record[Field.Elevation] = record[Field.Climb] = absent;
  record[Field.Confidence] = record[Field.Aspect] = record[Field.Count] = absent;
  record[Field.Radius] = record[Field.SiteVx] = record[Field.SiteVy] = absent;
  record[Field.Interval] = record[Field.Attitude] = absent;
  record[Field.Attitude + 1] = record[Field.Attitude + 2] = absent;
  record[Field.Length] = record[Field.Breadth] = record[Field.Heading] = absent;
  if (!Number.isNaN(record[Field.IdentityKey]) || !Number.isNaN(record[Field.Name])) {
    record.fill(absent, Field.IdentityKey, Field.Elevation);
  }
}

export function encodeLabels(given: GivenFields, record: Float64Array): void {
  const trackId = labelField(given.trackId, "trackId");
  if (trackId !== undefined) record[Field.SourceKey] = textKey(trackId);
  const identity = labelField(given.identity, "identity");
  if (identity !== undefined) {
    // Feeds differ in the case in which they write one hexadecimal address.
    record[Field.IdentityKey] = textKey(identity.toUpperCase());
    record[Field.Interval] = given.number(Key.Interval, 0, 86400);
    if (!packText(identity, record, Field.Identity)) {
      refuse("identity", `at most ${MAX_TEXT_BYTES} bytes`, identity);
    }
  }
  const name = labelField(given.name, "name");
  if (name !== undefined) packText(name, record, Field.Name);
}

export function encodeSize(given: GivenFields, record: Float64Array): void {
  record[Field.Count] = given.number(Key.Count, 1, 1e6);
  record[Field.Radius] = given.number(Key.Radius, 0, MAX_METRES);
}

export function encodePoint(given: GivenFields, record: Float64Array): void {
  record[Field.X] = given.number(Key.X, -MAX_METRES, MAX_METRES);
  record[Field.Y] = given.number(Key.Y, -MAX_METRES, MAX_METRES);
  hasPair(record[Field.X], record[Field.Y], "x and y");
}

/** What a sensor measures from its site. It comes after the altitude. */
export function encodeSight(
  given: GivenFields,
  record: Float64Array,
  sensor: Sensor,
  site: PlanePoint,
): void {
  const altitude = record[Field.Altitude];
  const azimuth = given.number(Key.Azimuth, -360, 720) * RADIANS + site.north;
  let range = given.number(Key.Range, 0, MAX_METRES);
  record[Field.SiteAltitude] = siteAltitudeOf(given, sensor);
  if (!Number.isNaN(altitude + range))
    range = groundRange(range, record[Field.SiteAltitude], altitude);
  record[Field.Azimuth] = azimuth;
  record[Field.Range] = range;
  record[Field.RangeRate] = given.number(Key.RangeRate, -MAX_SPEED, MAX_SPEED);
}

/** Beside an azimuth, it turns a slant range into one over the ground, and an altitude. It comes after the sight. */
export function encodeElevation(given: GivenFields, record: Float64Array): void {
  if (Number.isNaN(record[Field.Azimuth])) {
    if (Number.isNaN(record[Field.Altitude]))
      record[Field.Altitude] = given.number(Key.Elevation, -2e4, 1e7);
    return;
  }
  // A stated altitude is the better of the two, and has been used.
  if (!Number.isNaN(record[Field.Altitude])) return;
  const elevation = given.number(Key.Elevation, -90, 90) * RADIANS;
  if (Number.isNaN(elevation)) return;
  const siteAltitude = record[Field.SiteAltitude];
  const slant = record[Field.Range];
  const altitude = Number.isNaN(slant) ? siteAltitude : altitudeAt(slant, elevation, siteAltitude);
  record[Field.Elevation] = clamp(elevation, -STEEPEST, STEEPEST);
  record[Field.Altitude] = altitude;
  record[Field.Range] = groundRange(slant, siteAltitude, altitude);
}

/** Only the four together make a box, and only for a camera: a vessel has a width too. */
export function boxIn(
  given: GivenFields,
): [left: number, top: number, width: number, height: number] | undefined {
  if (!given.has(Group.Box)) return undefined;
  const left = given.number(Key.Left, -MAX_PIXELS, MAX_PIXELS);
  const top = given.number(Key.Top, -MAX_PIXELS, MAX_PIXELS);
  const width = given.number(Key.Width, 1e-6, MAX_PIXELS);
  const height = given.number(Key.Height, 1e-6, MAX_PIXELS);
  return Number.isNaN(left + top + width + height) ? undefined : [left, top, width, height];
}

export function encodeBox(given: GivenFields, record: Float64Array, { sigma }: Sensor): void {
  // A camera's record is in pixels, so a sight has no place in it.
  record[Field.X] = record[Field.Range] = record[Field.Azimuth] = Number.NaN;
  record[Field.Elevation] = Number.NaN;
  const box = boxIn(given);
  if (box === undefined) return;
  const [left, top, width, height] = box;
  record[Field.X] = left + width / 2;
  record[Field.Y] = top + height / 2;
  record[Field.Altitude] = boxLevel(height);
  record[Field.Aspect] = width / height;
  record[Field.CovXX] = record[Field.CovYY] = ((sigma.position * height) / Box.NominalHeight) ** 2;
  record[Field.CovXY] = 0;
}

/** Directions are from true north at `place`. */
export function encodeVelocity(given: GivenFields, record: Float64Array, place: PlanePoint): void {
  const vx = given.number(Key.Vx, -MAX_SPEED, MAX_SPEED);
  const vy = given.number(Key.Vy, -MAX_SPEED, MAX_SPEED);
  const speed = given.number(Key.Speed, 0, MAX_SPEED);
  const course = given.number(Key.Course, -360, 720) * RADIANS;
  if (hasPair(vx, vy, "vx and vy")) setVector(record, Field.Vx, vx, vy, place.north);
  else if (speed === 0) setVector(record, Field.Vx, 0, 0, 0);
  // Transponders often lack one of the two, and their position is good all the same.
  else if (!Number.isNaN(speed + course))
    setVector(record, Field.Vx, 0, speed, course + place.north);
}

/** It moves the place from the antenna to the centre, if it knows which way that is. It comes after the velocity. */
export function encodeOutline(given: GivenFields, record: Float64Array, place: PlanePoint): void {
  const length = given.number(Key.Length, 0, MAX_OUTLINE);
  const breadth = given.number(Key.Breadth, 0, MAX_OUTLINE);
  const forward = given.number(Key.AntennaForward, -MAX_OUTLINE, MAX_OUTLINE) || 0;
  const right = given.number(Key.AntennaRight, -MAX_OUTLINE, MAX_OUTLINE) || 0;
  let heading = given.number(Key.Yaw, -360, 720) * RADIANS + place.north;
  if (!(length > 0)) return;
  if (Number.isNaN(heading) && Math.hypot(record[Field.Vx], record[Field.Vy]) > STEERAGE_WAY)
    heading = Math.atan2(record[Field.Vx], record[Field.Vy]);
  record[Field.Length] = length;
  record[Field.Breadth] = breadth;
  record[Field.Heading] = heading;
  if (Number.isNaN(heading)) return;
  record[Field.X] -= place.scale * (forward * Math.sin(heading) + right * Math.cos(heading));
  record[Field.Y] -= place.scale * (forward * Math.cos(heading) - right * Math.sin(heading));
}

export function encodeAttitude(
  { attitude }: GivenFields,
  record: Float64Array,
  site: PlanePoint,
): void {
  if (attitude === undefined) return;
  const turn =
    site.north === 0 ? attitude : compose(attitudeOf(site.north / RADIANS, 0, 0), attitude);
  for (let axis = 0; axis < 3; axis++)
    record[Field.Attitude + axis] = turn[0] < 0 ? -turn[1 + axis] : turn[1 + axis];
}

export function encodeSiteVelocity(
  given: GivenFields,
  record: Float64Array,
  site: PlanePoint,
): void {
  const vx = given.number(Key.SensorVx, -MAX_SPEED, MAX_SPEED);
  const vy = given.number(Key.SensorVy, -MAX_SPEED, MAX_SPEED);
  if (hasPair(vx, vy, "sensorVx and sensorVy")) setVector(record, Field.SiteVx, vx, vy, site.north);
}

/** A covariance is along true east and north at `place`. */
export function encodeError(
  given: GivenFields,
  record: Float64Array,
  sensor: Sensor,
  place: PlanePoint,
): void {
  const isBearing = sensor.kind === "bearing";
  const sigma = given.number(Key.Sigma, 1e-6, isBearing ? 45 : 1e6);
  const xx = given.number(Key.CovXX, 1e-12, 1e12);
  const yy = given.number(Key.CovYY, 1e-12, 1e12);
  const xy = given.number(Key.CovXY, -1e12, 1e12) || 0;
  if (isBearing) {
    record[Field.CovXX] = (sigma * RADIANS) ** 2;
  } else if (hasPair(xx, yy, "covXX and covYY")) {
    if (xy * xy >= xx * yy) refuse("covXY", "a positive definite covariance", xy);
    record.set(turnedCovariance(xx, xy, yy, place.north), Field.CovXX);
  } else if (!Number.isNaN(sigma)) {
    record[Field.CovXX] = record[Field.CovYY] = sigma * sigma;
    record[Field.CovXY] = 0;
  }
}

function setVector(
  record: Float64Array,
  field: number,
  east: number,
  north: number,
  clockwise: number,
): void {
  const sin = clockwise === 0 ? 0 : Math.sin(clockwise);
  const cos = clockwise === 0 ? 1 : Math.cos(clockwise);
  record[field] = east * cos + north * sin;
  record[field + 1] = north * cos - east * sin;
}
