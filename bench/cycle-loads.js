// The loads whose instructions are counted: 200 targets, and eight sensors at 10 Hz.
import { loadProfile } from "../dist/session/profiles.js";

/**
 * @typedef {import("../dist/model/profile.js").FullProfile} FullProfile
 * @typedef {import("../dist/lab/simulator.js").SimulationOptions} SimulationOptions
 */

const rpa = loadProfile("rpa");

/** Exactly one report of each target from each sensor, as the paper budgets. @type {FullProfile} */
const clean = {
  ...rpa,
  sensors: Object.fromEntries(
    Object.entries(rpa.sensors)
      .filter(([, { kind }]) => kind !== "group")
      .map(([name, sensor]) => [name, { ...sensor, pd: 1, clutterPerScan: 0 }]),
  ),
};

/** @type {Record<string, { profile: FullProfile, options: SimulationOptions }>} */
export const LOADS = {
  paper: { profile: clean, options: { targets: 200, quirks: {} } },
  rpa: { profile: rpa, options: { targets: 200 } },
};
