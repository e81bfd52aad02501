// Each function checks one group of a report's fields, and writes them into a blank record.
import { Box, boxLevel } from "./box.js";
import { altitudeAt, groundRange, type PlanePoint, RADIANS } from "./geodesy.js";
import type { Sensor } from "./profile.js";
import { ReportField as Field } from "./records.js";
import type { Report } from "./report.js";
import { hasPair, isAbsent, labelField, numberField, refuse } from "./report-fields.js";
import { clamp } from "./statistics.js";
import { MAX_TEXT_BYTES, packText, textKey } from "./text.js";

export const MAX_METRES = 1e8;
export const MAX_SPEED = 1e5;
const MAX_PIXELS = 1e6;
/** Straight up or down, an azimuth says nothing. */
const STEEPEST = 89.9 * RADIANS;

/** A report that has been levelled also says how high its sensor was. */
export interface SitedReport extends Report {
  sensorAlt?: number;
}

const siteAltitudeOf = ({ sensorAlt }: SitedReport, sensor: Sensor): number =>
  isAbsent(sensorAlt)
    ? sensor.altitude
    : numberField(sensorAlt, "sensorAlt", -MAX_METRES, MAX_METRES);

/** Clears the fields that a report may leave out. One by one, that is quicker than a `fill`. */
export function blank(record: Float64Array): void {
  const absent = Number.NaN;
  record[Field.Arrival] = record[Field.X] = record[Field.Y] = record[Field.Altitude] = absent;
  record[Field.CovXX] = record[Field.CovXY] = record[Field.CovYY] = absent;
  record[Field.Elevation] =
    record[Field.Climb] =
    record[Field.Confidence] =
    record[Field.Aspect] =
      absent;
  record[Field.Vx] = record[Field.Vy] = record[Field.SiteVx] = record[Field.SiteVy] = absent;
  record[Field.Range] = record[Field.Azimuth] = record[Field.RangeRate] = absent;
  record[Field.SourceKey] =
    record[Field.Class] =
    record[Field.Count] =
    record[Field.Radius] =
      absent;
  if (!Number.isNaN(record[Field.IdentityKey]) || !Number.isNaN(record[Field.Name])) {
    record.fill(absent, Field.IdentityKey, Field.Elevation);
  }
}

export function encodeLabels(report: Report, record: Float64Array): void {
  const trackId = labelField(report.trackId, "trackId");
  if (trackId !== undefined) record[Field.SourceKey] = textKey(trackId);
  const identity = labelField(report.identity, "identity");
  if (identity !== undefined) {
    // Feeds differ in the case in which they write one hexadecimal address.
    record[Field.IdentityKey] = textKey(identity.toUpperCase());
    if (!packText(identity, record, Field.Identity)) {
      refuse("identity", `at most ${MAX_TEXT_BYTES} bytes`, identity);
    }
  }
  const name = labelField(report.name, "name");
  if (name !== undefined) packText(name, record, Field.Name);
}

export function encodeGroup(report: Report, record: Float64Array): void {
  record[Field.Count] = numberField(report.count, "count", 1, 1e6);
  record[Field.Radius] = numberField(report.radius, "radius", 0, MAX_METRES);
}

export function encodePoint(report: Report, record: Float64Array): void {
  record[Field.X] = numberField(report.x, "x", -MAX_METRES, MAX_METRES);
  record[Field.Y] = numberField(report.y, "y", -MAX_METRES, MAX_METRES);
  hasPair(record[Field.X], record[Field.Y], "x and y");
}

/** What a sensor measures from its site. It comes after the altitude. */
export function encodeSight(
  report: Report,
  record: Float64Array,
  sensor: Sensor,
  site: PlanePoint,
): void {
  const altitude = record[Field.Altitude];
  const azimuth = numberField(report.azimuth, "azimuth", -360, 720) * RADIANS + site.north;
  let range = numberField(report.range, "range", 0, MAX_METRES);
  if (!Number.isNaN(altitude + range))
    range = groundRange(range, siteAltitudeOf(report, sensor), altitude);
  record[Field.Azimuth] = azimuth;
  record[Field.Range] = range;
  record[Field.RangeRate] = numberField(report.rangeRate, "rangeRate", -MAX_SPEED, MAX_SPEED);
}

/** Beside an azimuth, it turns a slant range into one over the ground, and an altitude. It comes after the sight. */
export function encodeElevation(report: Report, record: Float64Array, sensor: Sensor): void {
  if (Number.isNaN(record[Field.Azimuth])) {
    if (Number.isNaN(record[Field.Altitude]))
      record[Field.Altitude] = numberField(report.elevation, "elevation", -2e4, 1e7);
    return;
  }
  // A stated altitude is the better of the two, and has been used.
  if (!Number.isNaN(record[Field.Altitude])) return;
  const elevation = numberField(report.elevation, "elevation", -90, 90) * RADIANS;
  if (Number.isNaN(elevation)) return;
  const siteAltitude = siteAltitudeOf(report, sensor);
  const slant = record[Field.Range];
  const altitude = Number.isNaN(slant) ? siteAltitude : altitudeAt(slant, elevation, siteAltitude);
  record[Field.Elevation] = clamp(elevation, -STEEPEST, STEEPEST);
  record[Field.Altitude] = altitude;
  record[Field.Range] = groundRange(slant, siteAltitude, altitude);
}

/** Only the four together make a box, and only for a camera: a vessel has a width too. */
export function encodeBox(report: Report, record: Float64Array, { sigma }: Sensor): void {
  const left = numberField(report.left, "left", -MAX_PIXELS, MAX_PIXELS);
  const top = numberField(report.top, "top", -MAX_PIXELS, MAX_PIXELS);
  const width = numberField(report.width, "width", 1e-6, MAX_PIXELS);
  const height = numberField(report.height, "height", 1e-6, MAX_PIXELS);
  // A camera's record is in pixels, so a sight has no place in it.
  record[Field.Range] = record[Field.Azimuth] = record[Field.Elevation] = Number.NaN;
  if (Number.isNaN(left + top + width + height)) {
    record[Field.X] = Number.NaN;
    return;
  }
  record[Field.X] = left + width / 2;
  record[Field.Y] = top + height / 2;
  record[Field.Altitude] = boxLevel(height);
  record[Field.Aspect] = width / height;
  record[Field.CovXX] = record[Field.CovYY] = ((sigma.position * height) / Box.NominalHeight) ** 2;
  record[Field.CovXY] = 0;
}

/** Directions are from true north at `place`. */
export function encodeVelocity(report: Report, record: Float64Array, place: PlanePoint): void {
  const vx = numberField(report.vx, "vx", -MAX_SPEED, MAX_SPEED);
  const vy = numberField(report.vy, "vy", -MAX_SPEED, MAX_SPEED);
  const speed = numberField(report.speed, "speed", 0, MAX_SPEED);
  const course = numberField(report.course, "course", -360, 720) * RADIANS;
  if (hasPair(vx, vy, "vx and vy")) setVector(record, Field.Vx, vx, vy, place.north);
  else if (speed === 0) setVector(record, Field.Vx, 0, 0, 0);
  // Transponders often lack one of the two, and their position is good all the same.
  else if (!Number.isNaN(speed + course))
    setVector(record, Field.Vx, 0, speed, course + place.north);
}

export function encodeSiteVelocity(report: Report, record: Float64Array, site: PlanePoint): void {
  const vx = numberField(report.sensorVx, "sensorVx", -MAX_SPEED, MAX_SPEED);
  const vy = numberField(report.sensorVy, "sensorVy", -MAX_SPEED, MAX_SPEED);
  if (hasPair(vx, vy, "sensorVx and sensorVy")) setVector(record, Field.SiteVx, vx, vy, site.north);
}

/** A covariance is along true east and north at `place`. */
export function encodeError(
  report: Report,
  record: Float64Array,
  sensor: Sensor,
  place: PlanePoint,
): void {
  const isBearing = sensor.kind === "bearing";
  const sigma = numberField(report.sigma, "sigma", 1e-6, isBearing ? 45 : 1e6);
  const xx = numberField(report.covXX, "covXX", 1e-12, 1e12);
  const yy = numberField(report.covYY, "covYY", 1e-12, 1e12);
  const xy = numberField(report.covXY, "covXY", -1e12, 1e12) || 0;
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

/** Its xx, xy and yy, once turned clockwise by an angle in radians. */
export function turnedCovariance(xx: number, xy: number, yy: number, angle: number): number[] {
  const sin = Math.sin(angle);
  const cos = Math.cos(angle);
  return [
    cos * cos * xx + 2 * cos * sin * xy + sin * sin * yy,
    cos * sin * (yy - xx) + (cos * cos - sin * sin) * xy,
    sin * sin * xx - 2 * cos * sin * xy + cos * cos * yy,
  ];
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
