// A target that has an altitude too. Whatever it does over the ground, it climbs at a steady rate,
// under a white acceleration of its own.
import { diagonal, identity, times } from "../algebra.js";
import PLANE, { STEADY, white } from "./plane.js";

/** @type {(level: import("../kernels.js").Transition) => import("../kernels.js").Transition} */
const climbing = ({ F, Q }) => ({ F: diagonal(F, STEADY), Q: diagonal(Q, white("ascent")) });

/** One value, along any direction u. */
const ALONG = [["ux", "uy", "uz"]];

/** @type {import("../kernels.js").State} */
export default {
  name: "Space",
  components: [...PLANE.components, ["Z", "Vz"]],
  modes: Object.fromEntries(
    Object.entries(PLANE.modes).map(([mode, level]) => [mode, climbing(level)]),
  ),
  coast: { ...climbing(PLANE.coast), components: ["X", "Y", "Vx", "Vy", "Z", "Vz"] },
  rotate: { F: diagonal(PLANE.rotate.F, identity(2)) },
  parts: {
    Position: diagonal(PLANE.parts.Position, [[0, 0]]).slice(0, 2),
    Velocity: diagonal(PLANE.parts.Velocity, [[0, 0]]).slice(0, 2),
    Height: times(ALONG, diagonal(PLANE.parts.Position, [[1, "lead"]])),
    Climb: times(ALONG, diagonal(PLANE.parts.Velocity, [[0, 1]])),
  },
};
