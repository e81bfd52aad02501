import { parseProfile } from "../../../intake/parse-profile.js";
import type { TrackerStats } from "../../../model/gauges.js";
import type { AssociationMethod, Profile } from "../../../model/profile.js";
import type { Case } from "../../cases.js";
import { type SimulatedReport, Simulation } from "../../simulator.js";
import { Referee, type Verdict } from "./referee.js";

const SECONDS = 35;
export const CROWD_SIDE = 2500;

/** What reports carry, and so what the cost is made of. */
export const COSTS = ["spatial", "kinematic", "class"] as const;
export type Cost = (typeof COSTS)[number];

/** All the runs of one experiment. */
export interface Findings {
  verdicts: Verdict[];
  solveMs: number[];
  clusters: TrackerStats["clusters"][];
}

function judge(
  profile: Profile,
  method: AssociationMethod,
  seeds: number[],
  source: (seed: number) => (t: number) => SimulatedReport[],
): Findings {
  const full = parseProfile({ ...profile, association: { method } });
  const referees = seeds.map((seed) => {
    const referee = new Referee(full);
    const reportsUpTo = source(seed);
    for (let cycle = 0; cycle <= SECONDS * full.rateHz; cycle++) {
      referee.step(cycle / full.rateHz, reportsUpTo(cycle / full.rateHz));
    }
    return {
      verdicts: referee.verdicts,
      solveMs: referee.solveMs,
      clusters: referee.stats().clusters,
    };
  });
  return {
    verdicts: referees.flatMap(({ verdicts }) => verdicts),
    solveMs: referees.flatMap(({ solveMs }) => solveMs),
    clusters: referees.map(({ clusters }) => clusters),
  };
}

export function judgeCase(
  { profile, options }: Case,
  method: AssociationMethod,
  seeds: number[],
): Findings {
  return judge(profile, method, seeds, (seed) => {
    const simulation = new Simulation(parseProfile(profile), { ...options, seed });
    return (t) => simulation.advance(t);
  });
}

/** The paper's Monte Carlo runs: ever more targets that turn hard in one small area. */
export function judgeCrowd(
  targets: number,
  cost: Cost,
  method: AssociationMethod,
  seeds: number[],
): Findings {
  const sensor = { pd: 0.95, clutterPerScan: 2, sigma: { position: 10, velocity: 2 } };
  const profile: Profile = {
    rateHz: 1,
    area: [0, 0, CROWD_SIDE, CROWD_SIDE],
    capacity: { tracks: 2048 },
    sensors: { sensor },
  };
  // A simulated track sensor measures velocity. Each cost sees the same plots, less what it lacks.
  const simulated = parseProfile({ ...profile, sensors: { sensor: { ...sensor, kind: "track" } } });
  return judge(profile, method, seeds, (seed) => {
    const quirks = { sensor: { classifies: true } };
    const options = { seed, targets, convoyShare: 0, huddle: Infinity, lifetime: Infinity, quirks };
    const simulation = new Simulation(simulated, options);
    return (t) =>
      simulation.advance(t).map(({ origin, report }) => {
        const { trackId: _, vx, vy, class: label, ...spatial } = report;
        const kinematic = { ...spatial, vx, vy };
        return {
          origin,
          report: { spatial, kinematic, class: { ...kinematic, class: label } }[cost],
        };
      });
  });
}
