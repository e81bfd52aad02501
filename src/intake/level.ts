// Turns what a mounted sensor saw in its own frame into what a level one at its site would have seen.

import { altitudeAt, RADIANS, turnedCovariance, wrapDegrees } from "../model/geodesy.js";
import type { Mount } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { MAX_METRES, MAX_SPEED } from "./encode-fields.js";
import { ATTITUDE, type SitedReport } from "./given-fields.js";
import { moved, type Place, type Pose, velocityIn } from "./poses.js";
import { hasPair, isAbsent, numberField, refuse } from "./report-fields.js";
import { attitudeOf, compose, type Rotation, rotate, type Vector } from "./rotation.js";

/** Seconds over which the swing of a lever arm is measured. */
const MOMENT = 0.01;

/** Where a mounted sensor is, how it moves, and how it is turned. Vectors are north, east and down. */
export interface Frame {
  place: Place;
  alt: number;
  velocity: Vector | undefined;
  rotation: Rotation;
  /** The direction in which it faces, in degrees from true north. */
  heading: number;
}

export function frameOf(pose: Pose, { offset, yaw, pitch, roll, swings }: Mount): Frame {
  const attitude = pose.attitude(0);
  const [north, east, down] = rotate(attitude, offset);
  const [before, after] = [-0.5, 0.5].map((half) => rotate(pose.attitude(half * MOMENT), offset));
  const { velocity } = pose;
  const swung = (k: number): number =>
    (velocity?.[k] ?? 0) + (swings ? (after[k] - before[k]) / MOMENT : 0);
  const rotation = compose(attitude, attitudeOf(yaw, pitch, roll));
  const ahead = rotate(rotation, [1, 0, 0]);
  return {
    place: moved(pose.place, east, north),
    alt: pose.alt - down,
    velocity: velocity && [swung(0), swung(1), swung(2)],
    rotation,
    heading: Math.atan2(ahead[1], ahead[0]) / RADIANS,
  };
}

export function levelled(report: Report, frame: Frame): SitedReport {
  const { place, velocity } = frame;
  // Not a spread: V8 takes microseconds over each key that is added to the copy that one makes.
  const level: SitedReport = Object.assign({}, report);
  level.sensorVx = velocity?.[1];
  level.sensorVy = velocity?.[0];
  const isOnPlane = Array.isArray(place);
  level.sensorX = isOnPlane ? place[0] : undefined;
  level.sensorY = isOnPlane ? place[1] : undefined;
  level.sensorLat = isOnPlane ? undefined : place.lat;
  level.sensorLon = isOnPlane ? undefined : place.lon;
  const x = numberField(report.x, "x", -MAX_METRES, MAX_METRES);
  const y = numberField(report.y, "y", -MAX_METRES, MAX_METRES);
  const hasPoint = hasPair(x, y, "x and y");
  const hasSight = !isAbsent(report.azimuth);
  if (!isAbsent(report.left))
    Object.assign(level, { sensorAlt: frame.alt, [ATTITUDE]: frame.rotation });
  if (hasSight) levelSight(report, frame, level);
  if (hasPoint) levelPoint(x, y, report, frame, level);
  // A latitude and longitude are on the earth already, and so is all that comes with them.
  if (hasPoint || (hasSight && isAbsent(report.lat))) {
    levelVelocity(report, frame, level);
    levelCovariance(report, frame, level);
    if (!isAbsent(report.yaw))
      level.yaw = wrapDegrees(numberField(report.yaw, "yaw", -360, 720) + frame.heading);
  }
  return level;
}

function levelSight(report: Report, frame: Frame, level: SitedReport): void {
  const azimuth = numberField(report.azimuth, "azimuth", -360, 720) * RADIANS;
  const elevation = numberField(report.elevation, "elevation", -90, 90) * RADIANS;
  const rate = numberField(report.rangeRate, "rangeRate", -MAX_SPEED, MAX_SPEED);
  const [sin, cos] = [Math.sin(elevation || 0), Math.cos(elevation || 0)];
  const sight = [cos * Math.cos(azimuth), cos * Math.sin(azimuth), -sin] as const;
  const [north, east, down] = rotate(frame.rotation, sight);
  level.azimuth = wrapDegrees(Math.atan2(east, north) / RADIANS);
  level.sensorAlt = frame.alt;
  level[ATTITUDE] = frame.rotation;
  if (!Number.isNaN(elevation))
    level.elevation = Math.atan2(-down, Math.hypot(north, east)) / RADIANS;
  if (Number.isNaN(rate)) return;
  // The loop adds back the site's level velocity, and knows nothing of its climb.
  const rising = Number.isNaN(elevation) ? 0 : down * (frame.velocity?.[2] ?? 0);
  level.rangeRate = frame.velocity && rate + rising;
}

function levelPoint(x: number, y: number, report: Report, frame: Frame, level: SitedReport): void {
  const given = isAbsent(report.azimuth) ? (report.alt ?? report.elevation) : report.alt;
  const up = numberField(given, "alt", -2e4, 1e7);
  const [north, east, down] = rotate(frame.rotation, [y, x, -up || 0]);
  const place = moved(frame.place, east, north);
  [level.x, level.y] = Array.isArray(place) ? place : [];
  [level.lat, level.lon] = Array.isArray(place) ? [] : [place.lat, place.lon];
  level.sensorAlt = frame.alt;
  if (frame.velocity === undefined) level.rangeRate = undefined;
  if (Number.isNaN(up)) return;
  const ground = Math.hypot(north, east);
  level.alt = altitudeAt(Math.hypot(ground, down), Math.atan2(-down, ground), frame.alt);
}

/** The sensor's own velocity is added to one that is relative to it. */
function levelVelocity(report: Report, { rotation, velocity }: Frame, level: Report): void {
  const relative = velocityIn(report);
  const climb = numberField(report.climb, "climb", -MAX_SPEED, MAX_SPEED);
  if (relative === undefined && Number.isNaN(climb) && isAbsent(report.speed ?? report.course))
    return;
  level.vx = level.vy = level.speed = level.course = level.climb = undefined;
  if (relative === undefined || velocity === undefined) return;
  const [north, east, down] = rotate(rotation, [relative[1], relative[0], -climb || 0]);
  level.vx = velocity[1] + east;
  level.vy = velocity[0] + north;
  if (!Number.isNaN(climb)) level.climb = -(velocity[2] + down);
}

/** It says nothing of the third axis, so it is turned by the heading alone. */
function levelCovariance(report: Report, frame: Frame, level: Report): void {
  const xx = numberField(report.covXX, "covXX", 1e-12, 1e12);
  const yy = numberField(report.covYY, "covYY", 1e-12, 1e12);
  const xy = numberField(report.covXY, "covXY", -1e12, 1e12) || 0;
  if (!hasPair(xx, yy, "covXX and covYY")) return;
  if (xy * xy >= xx * yy) refuse("covXY", "a positive definite covariance", xy);
  [level.covXX, level.covXY, level.covYY] = turnedCovariance(xx, xy, yy, frame.heading * RADIANS);
}
