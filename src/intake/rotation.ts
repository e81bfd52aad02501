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

export function rotate(rotation: Rotation, vector: Vector): Vector {
  const turned = compose(
    compose(rotation, [0, vector[0], vector[1], vector[2]]),
    inverse(rotation),
  );
  return [turned[1], turned[2], turned[3]];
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
