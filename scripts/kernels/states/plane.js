// A target on the ground or the water. A name in a matrix is a coefficient, which a kernel reads
// from a row of a table. Each matrix is over the first so many of the components.
import { blocks } from "../algebra.js";

const TURN = [
  ["cos", "-sin"],
  ["sin", "cos"],
];

/** The noise of a white acceleration that adds the variance `q` to a velocity in the time dt. */
export const white = (/** @type {string} */ q, drift = "") => [
  [`${q} * dt * dt / 3${drift}`, `${q} * dt / 2`],
  [`${q} * dt / 2`, q],
];

export const STEADY = [
  [1, "dt"],
  [0, 1],
];

const [[pp, pv], [, vv]] = white("diffusion");
/** At rest and cruising, the acceleration has no effect: it is the one that a manoeuvre would begin with. */
const MOVING = blocks(2, [
  [pp, pv, 0],
  [pv, vv, 0],
  [0, 0, "acceleration"],
]);

/** @type {import("../kernels.js").State} */
export default {
  name: "Plane",
  // Position and velocity come first, so that a shorter row can hold just those.
  components: [
    ["X", "Y", "Vx", "Vy"],
    ["Ax", "Ay"],
  ],
  modes: {
    // It brakes evenly, which covers the ground of half the time at full speed.
    Rest: {
      F: blocks(2, [
        [1, "dt / 2", 0],
        [0, 0, 0],
        [0, 0, 0],
      ]),
      Q: blocks(2, [
        ["drift", 0, 0],
        [0, 0, 0],
        [0, 0, "acceleration"],
      ]),
    },
    Cruise: {
      F: blocks(2, [
        [1, "dt", 0],
        [0, 1, 0],
        [0, 0, 0],
      ]),
      Q: MOVING,
    },
    // An acceleration that fades, as in Singer's model, and swings round with the velocity.
    Manoeuvre: {
      F: blocks(2, [
        [1, "dt", "push"],
        [0, 1, "gain"],
        [0, 0, TURN],
      ]),
      Q: MOVING,
    },
  },
  coast: { F: blocks(2, STEADY), Q: blocks(2, white("diffusion", " + drift")) },
  rotate: {
    F: blocks(2, [
      [TURN, 0, 0],
      [0, TURN, 0],
      [0, 0, TURN],
    ]),
  },
  // A late report measures the present state run backwards, by a negative lead. Gain is the same
  // in a mode that accelerates, and 0 in the others.
  parts: {
    Position: blocks(2, [[1, "lead", "gain * lead / 2"]]),
    Velocity: blocks(2, [[0, 1, "gain"]]),
  },
};
