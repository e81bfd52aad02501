// Random scenes that mix every kind of report, as plain data that a test can change and play.

import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { range } from "./support.js";

const SENSORS = {
  camera: { period: 0.5, sigma: { position: 8 }, resolution: { position: 10 } },
  video: { period: 0.125, clutterPerScan: 0.5, sigma: { position: 15 } },
  radar: { kind: "polar", position: [0, -6000], sigma: { range: 10, azimuth: 0.1, rangeRate: 1 } },
  link: { kind: "track", period: 2, clutterPerScan: 0, sigma: { position: 20, velocity: 2 } },
  beacon: { period: 3, clutterPerScan: 0, sigma: { position: 5 } },
  west: { kind: "bearing", position: [-4000, 0], clutterPerScan: 0.5, sigma: { azimuth: 0.2 } },
  north: { kind: "bearing", position: [0, 4000], clutterPerScan: 0.5, sigma: { azimuth: 0.2 } },
  spotter: { kind: "group", period: 4, clutterPerScan: 0, sigma: { position: 40 } },
};

/** A full profile, and the steps of a run, each with its time and the reports that come before it. */
export function mixedScene(seed, settings, seconds = 20) {
  const random = new Random(seed);
  const some = random.shuffle(Object.keys(SENSORS)).slice(0, 1 + random.integer(6));
  // Bearings and groups alone would leave little to track.
  const names = [...new Set([...some, random.pick(["camera", "video", "radar"])])];
  const profile = parseProfile({
    area: [-1500, -1500, 1500, 1500],
    capacity: { tracks: 128, reportsPerCycle: 256 },
    maxDelay: 3,
    maxCoast: 12,
    sensors: Object.fromEntries(
      names.map((name) => [name, { clutterPerScan: 3, ...SENSORS[name] }]),
    ),
    ...settings,
  });
  const quirks = Object.fromEntries(
    names.map((name) => [name, random.chance(0.4) ? { delay: [0.2, random.uniform(1, 4)] } : {}]),
  );
  const simulation = new Simulation(profile, { seed, quirks, targets: 4 + random.integer(12) });
  const dress = ({ report, origin }) =>
    report.sensor === "beacon" && origin
      ? { ...report, identity: origin, alt: random.normal(100, 5) }
      : report;
  const steps = range(4 * seconds).map((k) => ({
    t: k / 4,
    reports: simulation.advance(k / 4).map(dress),
  }));
  return { profile, steps };
}
