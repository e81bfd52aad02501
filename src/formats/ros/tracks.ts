// Tracks as ROS messages. The serialiser writes zeros for the fields that are left out.
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";

const enum Shape {
  Arrow = 0,
  Cylinder = 3,
  Text = 9,
}
const DELETE_ALL = 3;
const COLOURS = {
  confirmed: { r: 0.1, g: 0.7, b: 1, a: 0.8 },
  coasting: { r: 0.6, g: 0.6, b: 0.6, a: 0.5 },
  warning: { r: 1, g: 0.2, b: 0.1, a: 0.9 },
};
/** Metres across, for a track that is known more finely than this and has no outline. */
const LEAST_SIZE = 0.4;

/** Radians to the left of x. A heading is from true north, as a course is, and x and y are not. */
function yawOf({ heading, course, vx, vy }: Track): number {
  return heading === undefined
    ? NaN
    : Math.atan2(vy, vx) - (heading - (vx || vy ? course : 90)) * RADIANS;
}

export const trackMessage = (track: Track): object => ({
  track: BigInt(track.track),
  status: track.status,
  position: { x: track.x, y: track.y, z: track.alt ?? NaN },
  velocity: { x: track.vx, y: track.vy, z: track.climb ?? NaN },
  position_covariance: [track.covXX, track.covXY, track.covXY, track.covYY],
  velocity_covariance: [track.covVxVx, track.covVxVy, track.covVxVy, track.covVyVy],
  length: track.length ?? NaN,
  breadth: track.breadth ?? NaN,
  yaw: yawOf(track),
  classification: track.class,
  identity: track.identity,
  name: track.name,
  latitude: track.lat ?? NaN,
  longitude: track.lon ?? NaN,
  cpa: track.cpa ?? NaN,
  tcpa: track.tcpa ?? NaN,
  risk: track.risk ?? NaN,
  warning: track.warning,
});

/** Each output replaces the last: an outline, a label and a second's travel for each track. */
export const markers = (header: object, tracks: Track[]): object[] => [
  { header, action: DELETE_ALL },
  ...tracks.flatMap((track) => markersOf(track).map((marker) => ({ header, ...marker }))),
];

function markersOf(track: Track): object[] {
  const { x, y, alt: z = 0, vx, vy, speed } = track;
  const size = Math.max(2 * Math.sqrt(track.covXX + track.covYY), LEAST_SIZE);
  const { length = size, breadth = size } = track;
  const turned = (yaw: number, up = 0): object => ({
    position: { x, y, z: z + up },
    orientation: { z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) },
  });
  const common = {
    id: track.track % 2 ** 31,
    color: COLOURS[track.warning ? "warning" : track.status],
  };
  const text = [track.track, track.name ?? track.identity ?? track.class].join(" ").trim();
  const outline = { pose: turned(yawOf(track) || 0), scale: { x: length, y: breadth, z: size } };
  const arrow = { pose: turned(Math.atan2(vy, vx)), scale: { x: speed, y: size / 5, z: size / 5 } };
  return [
    { ...common, ns: "outlines", type: Shape.Cylinder, ...outline },
    { ...common, ns: "labels", type: Shape.Text, pose: turned(0, size), scale: { z: size }, text },
    ...(speed > 0 ? [{ ...common, ns: "velocities", type: Shape.Arrow, ...arrow }] : []),
  ];
}
