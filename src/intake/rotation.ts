import { RADIANS } from "../model/geodesy.js";

export type Vector = readonly [number, number, number];
/** A unit quaternion, with its real part first. */
export type Rotation = readonly [number, number, number, number];

export const LEVEL: Rotation = [1, 0, 0, 0];

/** Turns forward, right and down into north, east and down. The angles are degrees. */
export function attitudeOf(yaw: number, pitch: number, roll: number): Rotation {
  const [z, y, x] = [yaw, pitch, roll].map((angle) => (angle * RADIANS) / 2);
  return compose(compose([Math.cos(z), 0, 0, Math.sin(z)], [Math.cos(y), 0, Math.sin(y), 0]), [
    Math.cos(x),
    Math.sin(x),
    0,
    0,
  ]);
}

/** The second, and then the first. */
export function compose([a, b, c, d]: Rotation, [w, x, y, z]: Rotation): Rotation {
  return [
    a * w - b * x - c * y - d * z,
    a * x + b * w + c * z - d * y,
    a * y - b * z + c * w + d * x,
    a * z + b * y - c * x + d * w,
  ];
}

const inverse = ([w, x, y, z]: Rotation): Rotation => [w, -x, -y, -z];

/** By v + 2 w (q × v) + 2 q × (q × v), where q is the rotation's axis and w its real part. */
export function rotate(rotation: Rotation, vector: Vector): Vector {
  const x = 2 * (rotation[2] * vector[2] - rotation[3] * vector[1]);
  const y = 2 * (rotation[3] * vector[0] - rotation[1] * vector[2]);
  const z = 2 * (rotation[1] * vector[1] - rotation[2] * vector[0]);
  return [
    vector[0] + rotation[0] * x + rotation[2] * z - rotation[3] * y,
    vector[1] + rotation[0] * y + rotation[3] * x - rotation[1] * z,
    vector[2] + rotation[0] * z + rotation[1] * y - rotation[2] * x,
  ];
}

/** A share of the shortest steady turn from one to the other. A share above 1 carries it on. */
export function slerp(from: Rotation, to: Rotation, share: number): Rotation {
  const [w, x, y, z] = compose(inverse(from), to);
  const sin = Math.hypot(x, y, z);
  if (sin === 0) return from;
  const half = share * Math.atan(sin / w);
  const scale = Math.sin(half) / sin;
  return compose(from, [Math.cos(half), scale * x, scale * y, scale * z]);
}
