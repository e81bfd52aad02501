// The loads whose instructions are counted: 200 targets, or 20 of 100 points each, and sensors at 10 Hz.

import { parseProfile } from "../dist/intake/parse-profile.js";
import { CASES } from "../dist/lab/cases.js";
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

/** In three dimensions: a pose, and a radar and a camera that each see every target once a cycle. */
const { ins, radar, camera } = CASES.airborne.profile.sensors;
const flawless = { period: 0.1, pd: 1, clutterPerScan: 0, coverage: {} };
const airborne = parseProfile({
  ...CASES.airborne.profile,
  area: [-5000, -5000, 5000, 5000],
  sensors: { ins, radar: { ...radar, ...flawless }, camera: { ...camera, ...flawless } },
});

/** @type {Record<string, { profile: FullProfile, options: SimulationOptions }>} */
export const LOADS = {
  paper: { profile: clean, options: { targets: 200, quirks: {} } },
  rpa: { profile: rpa, options: { targets: 200 } },
  clouds: { profile: parseProfile(CASES.clouds.profile), options: CASES.clouds.options },
  airborne: { profile: airborne, options: { ...CASES.airborne.options, targets: 200 } },
};
