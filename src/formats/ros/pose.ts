// ROS's frames have x forward or east, y left or north, and z up (REP 103).
import { compose, type Rotation, rotate, slerp, type Vector } from "../../intake/rotation.js";
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import { between } from "../../util/history.js";

/** Where one frame is in another. */
export interface Pose {
  translation: Vector;
  rotation: Rotation;
}

export interface Angles {
  yaw: number;
  pitch: number;
  roll: number;
}

export const IDENTITY: Pose = { translation: [0, 0, 0], rotation: [1, 0, 0, 0] };

const vectorOf = (part: (axis: number) => number): Vector => [part(0), part(1), part(2)];

/** `inner` is given in the frame that `outer` places. */
export function chained(outer: Pose, inner: Pose): Pose {
  const turned = rotate(outer.rotation, inner.translation);
  return {
    translation: vectorOf((axis) => outer.translation[axis] + turned[axis]),
    rotation: compose(outer.rotation, inner.rotation),
  };
}

export function inverted({ translation, rotation: [w, x, y, z] }: Pose): Pose {
  const rotation: Rotation = [w, -x, -y, -z];
  const turned = rotate(rotation, translation);
  return { translation: vectorOf((axis) => -turned[axis]), rotation };
}

export const interpolated = (from: Pose, to: Pose, share: number): Pose => ({
  translation: vectorOf((axis) => between(from.translation[axis], to.translation[axis], share)),
  rotation: slerp(from.rotation, to.rotation, share),
});

/** How a frame is turned on the body that carries it: to the right, nose up, right side down. */
export function anglesOf(rotation: Rotation): Angles {
  const forward = rotate(rotation, [1, 0, 0]);
  const left = rotate(rotation, [0, 1, 0]);
  const up = rotate(rotation, [0, 0, 1]);
  const level = Math.hypot(forward[0], forward[1]);
  // Straight up or down, yaw and roll are one turn.
  const isVertical = level < 1e-9;
  return {
    yaw:
      (isVertical ? Math.atan2(left[0], left[1]) : Math.atan2(-forward[1], forward[0])) / RADIANS,
    pitch: Math.atan2(forward[2], level) / RADIANS,
    roll: isVertical ? 0 : Math.atan2(left[2], up[2]) / RADIANS,
  };
}

/** The same in the world, where a frame that is not turned faces east. */
export function attitudeIn(rotation: Rotation): Angles {
  const angles = anglesOf(rotation);
  return { ...angles, yaw: wrapDegrees(angles.yaw + 90) };
}
