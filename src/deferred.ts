// The library's larger parts are loaded when first called, so that a `Tracker` does not pay for them.
import { createRequire } from "node:module";
import type * as Multipath from "./fusion/multipath/resolve.js";
import type * as Tuples from "./fusion/tuples/assign-tuples.js";
import type * as Realtime from "./realtime/index.js";

/** Starts the loop and the solver, and resolves once both are running. */
export const startTracker: typeof Realtime.startTracker = async (profile, options) =>
  (await import("./realtime/index.js")).startTracker(profile, options);

/** S-D assignment: joins the items of several lists in tuples, at the least total cost. */
export const assignTuples: typeof Tuples.assignTuples = async (costs, options) =>
  (await import("./fusion/tuples/assign-tuples.js")).assignTuples(costs, options);

/** Decides which tracks of an over-the-horizon radar are one target, and which path each took. */
export const resolveMultipath: typeof Multipath.resolveMultipath = (problem, options) => {
  // It returns no promise, so it cannot wait for `import`.
  const loaded: typeof Multipath = createRequire(import.meta.url)("./fusion/multipath/resolve.js");
  return loaded.resolveMultipath(problem, options);
};
