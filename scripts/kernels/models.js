// Every motion and measurement model of the tracker, as matrices. A state is declared by the names
// of its position, velocity and acceleration along each axis. A name in a matrix is a coefficient,
// which the kernel reads from a row of a table.
import { blocks } from "./algebra.js";

/** @typedef {import("./algebra.js").Matrix} Matrix */
/**
 * @typedef {object} Transition x' = F x, and P' = F P Fᵀ + Q.
 * @property {string} about
 * @property {string} table The name of the layout of its coefficients.
 * @property {Matrix} F
 * @property {Matrix} [Q]
 */
/**
 * @typedef {object} State
 * @property {string} name
 * @property {string[][]} orders
 * @property {Record<string, Transition>} transitions One on fewer orders leaves the others alone.
 * @property {Record<string, Matrix>} observations H, by what is measured.
 * @property {number} [modes] How many Gaussians a mixture of it has.
 */

/** @type {(axes: number) => Transition} */
const coast = (axes) => ({
  about: "Constant velocity for Dt, which may be negative, under white acceleration.",
  table: "Coast",
  F: blocks(axes, [
    [1, "dt"],
    [0, 1],
  ]),
  Q: blocks(axes, [
    ["diffusion * dt * dt / 3 + drift", "diffusion * dt / 2"],
    ["diffusion * dt / 2", "diffusion"],
  ]),
});

/** @type {Matrix} */
const TURN = [
  ["cos", "-sin"],
  ["sin", "cos"],
];

/** @type {State[]} */
export const STATES = [
  {
    name: "Plane",
    orders: [
      ["X", "Y"],
      ["Vx", "Vy"],
      ["Ax", "Ay"],
    ],
    modes: 3,
    transitions: {
      predict: {
        about: "One step of any motion mode. The modes differ only in their coefficients.",
        table: "Step",
        F: blocks(2, [
          [1, "travel", "push"],
          [0, "momentum", "gain"],
          [0, 0, TURN],
        ]),
        Q: blocks(2, [
          ["positionNoise", "crossNoise", 0],
          ["crossNoise", "velocityNoise", 0],
          [0, 0, "accelerationNoise"],
        ]),
      },
      coast: coast(2),
      rotate: {
        about: "Turns the axes.",
        table: "Rotation",
        F: blocks(2, [
          [TURN, 0, 0],
          [0, TURN, 0],
          [0, 0, TURN],
        ]),
      },
      rotateMotion: {
        about: "Turns the axes of the position and the velocity.",
        table: "Rotation",
        F: blocks(2, [
          [TURN, 0],
          [0, TURN],
        ]),
      },
    },
    // A late report measures the present state run backwards, so its lead is negative.
    observations: {
      Position: blocks(2, [[1, "lead", "lead * lead / 2"]]),
      Velocity: blocks(2, [[0, 1, "lead"]]),
    },
  },
  {
    name: "Vertical",
    orders: [["Z"], ["Vz"]],
    transitions: { coast: coast(1) },
    observations: { Position: blocks(1, [[1, "lead"]]), Climb: blocks(1, [[0, 1]]) },
  },
];
