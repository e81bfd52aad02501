// Whether a load fits a board's processor and a profile's capacity.
import type { FullProfile } from "../../model/profile.js";
import { budgetMsOf } from "../../realtime/schedule.js";
import { namedProfile } from "../../session/profiles.js";
import { type Load, simulatedLoad } from "../soak/load.js";
import { type BoardFinding, judged } from "./finding.js";
import { type Share, type Trial, trial } from "./trial.js";

/** The ladder steps down at twice this share of the budget, so the rest is headroom. */
const CALM_SHARE = 0.4;
const VERDICT = "fits";
const SPARE_CAPACITY = 1.25;
/** A simulation settles within this time, or this many scans of its slowest sensor. */
const SIMULATED = { seconds: 10, scans: 10 };
const REFERENCE = { profile: "rpa", targets: 100, seconds: 6 };

export interface Fit extends Trial {
  /** The cycles of a standard scene that this computer can run in a second. */
  speed: number;
}

const rounded = (value: number): number => Number(value.toPrecision(2));
const percent = (share: number): string => `${rounded(100 * share)}%`;

export async function measureFit(load: Load): Promise<Fit> {
  const reference = simulatedLoad(namedProfile(REFERENCE.profile), { targets: REFERENCE.targets });
  const { loop } = await trial(reference, REFERENCE.seconds);
  const speed = rounded(1000 / (loop.mean * budgetMsOf(reference.profile)));
  const scans = Object.values(load.profile.sensors).map(({ period }) => SIMULATED.scans * period);
  const seconds = load.targets === undefined ? Infinity : Math.max(SIMULATED.seconds, ...scans);
  return { speed, ...(await trial(load, seconds)) };
}

/** The threads' shares on a board that is so many times slower than this one. */
function processorFindings(fit: Fit, where: string, slowness: number): BoardFinding[] {
  const spread = ({ mean, worst }: Share): string =>
    `${percent(slowness * mean)} of the budget, and ${percent(slowness * worst)} in the worst cycle`;
  const load = (slowness * Math.max(fit.loop.worst, fit.io)) / CALM_SHARE;
  const limit = `the busiest thread may take ${percent(CALM_SHARE)}`;
  const headroom = `${limit}, which is about ${rounded(1 / load)} times this load`;
  const name = `${VERDICT} ${where}`;
  const verdict = fit.hasRoom
    ? judged(
        name,
        `${load <= 1 ? "yes" : "no"}: ${headroom}`,
        load <= 1,
        "have the sensors report less or less often. A lower rateHz helps where only the worst cycle is too long,",
        'and so does "association": { "method": "jvc" }',
      )
    : judged(
        name,
        "no: the capacity is short, so only part of the load was timed",
        false,
        "raise the capacity as above, and check again",
      );
  return [
    { name: `loop thread ${where}`, value: spread(fit.loop) },
    { name: "  waiting for the solver", value: spread(fit.solver) },
    { name: `I/O thread ${where}`, value: `${percent(slowness * fit.io)} of the budget` },
    verdict,
  ];
}

function capacityFinding(fit: Fit, { capacity }: FullProfile): BoardFinding {
  const needed = (key: "tracks" | "reportsPerCycle"): string =>
    `"${key}": ${Math.max(capacity[key], Math.ceil(SPARE_CAPACITY * fit[key]))}`;
  return judged(
    "capacity",
    `${fit.tracks} of ${capacity.tracks} tracks, ${fit.reportsPerCycle} of ${capacity.reportsPerCycle} reports a cycle`,
    fit.hasRoom,
    "set in the profile:",
    `"capacity": { ${needed("tracks")}, ${needed("reportsPerCycle")} }`,
  );
}

/** Whether the load fits every board that was asked about. */
export const fitsAll = (findings: BoardFinding[]): boolean =>
  findings.every(({ name, holds }) => holds || !name.startsWith(VERDICT));

/** `otherSpeed` is the speed that `check` gave on another board. */
export function judgeFit(fit: Fit, load: Load, otherSpeed?: number): BoardFinding[] {
  const slowness = otherSpeed && fit.speed / otherSpeed;
  const imitation = { name: "to imitate it", value: `soak --slow ${rounded(slowness || 1)}` };
  return [
    {
      name: "speed",
      value: `${fit.speed}; on another computer, check --speed ${fit.speed} answers for this one`,
    },
    judged(
      "load",
      `${load.name}, with up to ${fit.shown} tracks shown`,
      fit.shown > 0,
      "with no track, these figures say little: see what decitrack track or soak says of it",
    ),
    capacityFinding(fit, load.profile),
    ...processorFindings(fit, "here", 1),
    ...(slowness ? processorFindings(fit, `at speed ${otherSpeed}`, slowness) : []),
    ...(slowness && slowness > 1 ? [imitation] : []),
  ];
}
