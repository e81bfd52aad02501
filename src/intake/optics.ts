// From a pixel to the ray that it sees. Vectors are north, east and down.
import type { Camera } from "../model/profile.js";
import type { Vector } from "./rotation.js";

/** Undoing a lens's distortion takes this many steps of a fixed-point iteration. */
const STEPS = 20;

const cross = ([a, b, c]: Vector, [x, y, z]: Vector): Vector => [
  b * z - c * y,
  c * x - a * z,
  a * y - b * x,
];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const rowsOf = (matrix: number[]): Vector[] =>
  [0, 4, 8].map((at) => [matrix[at], matrix[at + 1], matrix[at + 2]]);

/** The x, y and alt that the first three columns of a projection take to a vector, by Cramer's rule. */
function solve(matrix: number[], to: Vector): Vector {
  const [a, b, c] = rowsOf(matrix);
  const columns = [cross(b, c), cross(c, a), cross(a, b)];
  const part = (k: number): number =>
    dot([columns[0][k], columns[1][k], columns[2][k]], to) / dot(a, columns[0]);
  return [part(0), part(1), part(2)];
}

/** The x, y and alt of the camera that has a projection matrix. */
export const cameraCentre = (matrix: number[]): Vector =>
  solve(matrix, [-matrix[3], -matrix[7], -matrix[11]]);

/** The pixel on the optical axis. */
export function principalPoint({ cx = 0, cy = 0, matrix }: Camera): [number, number] {
  if (matrix === undefined) return [cx, cy];
  const [a, b, c] = rowsOf(matrix);
  return [dot(a, c) / dot(c, c), dot(b, c) / dot(c, c)];
}

/** In the world for a matrix, and otherwise along the camera's own axes. It is not of unit length. */
export function rayThrough(camera: Camera, u: number, v: number): Vector {
  const { fx = 1, fy = 1, cx = 0, cy = 0, matrix, distortion = [], fisheye } = camera;
  if (matrix === undefined)
    return (fisheye ? fisheyeRay : pinholeRay)((u - cx) / fx, (v - cy) / fy, distortion);
  // A matrix holds only up to a factor, whose sign is that which makes the foot of the image look down.
  const [middle, half] = principalPoint(camera);
  const sign = -Math.sign(solve(matrix, [middle, 2 * half, 1])[2]);
  const [east, north, up] = solve(matrix, [u, v, 1]);
  return [sign * north, sign * east, -sign * up];
}

/** Brown's model, with OpenCV's rational terms. */
function pinholeRay(right: number, down: number, distortion: number[]): Vector {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = distortion;
  let [x, y] = [right, down];
  for (let step = 0; step < STEPS && distortion.length > 0; step++) {
    const r = x * x + y * y;
    const radial = (1 + r * (k1 + r * (k2 + r * k3))) / (1 + r * (k4 + r * (k5 + r * k6)));
    // Outside the image, the polynomial may fold back on itself.
    if (!(radial > 0)) break;
    [x, y] = [
      (right - 2 * p1 * x * y - p2 * (r + 2 * x * x)) / radial,
      (down - 2 * p2 * x * y - p1 * (r + 2 * y * y)) / radial,
    ];
  }
  return [1, x, y];
}

/** Kannala and Brandt's model. */
function fisheyeRay(
  right: number,
  down: number,
  [k1 = 0, k2 = 0, k3 = 0, k4 = 0]: number[],
): Vector {
  const seen = Math.hypot(right, down);
  let angle = seen;
  for (let step = 0; step < STEPS; step++) {
    const a = angle * angle;
    angle = seen / (1 + a * (k1 + a * (k2 + a * (k3 + a * k4))));
  }
  const scale = Math.sin(angle) / seen || 0;
  return [Math.cos(angle), scale * right, scale * down];
}
