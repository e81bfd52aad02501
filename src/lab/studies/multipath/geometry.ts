// What the paper did not simulate: the whole method, from tracks in radar coordinates.
import { resolveMultipath } from "../../../fusion/multipath/resolve.js";
import type { MultipathOptions, MultipathTarget } from "../../../fusion/multipath/types.js";
import { groupBy } from "../../../util/group-by.js";
import { mean, median, quantile } from "../../../util/statistics.js";
import { Random } from "../../random.js";
import type { Table } from "../../study-result.js";
import { type Scenario, scenario, type Traffic } from "./scenario.js";
import { timed } from "./timed.js";

const TRAFFIC = {
  "16 spread": { tracks: 16, sideMetres: 800_000, velocitySpread: 500 },
  "16 together": { tracks: 16, sideMetres: 100_000, velocitySpread: 50 },
  "200 spread": { tracks: 200, sideMetres: 800_000, velocitySpread: 500 },
  "200 crowded": { tracks: 200, sideMetres: 300_000, velocitySpread: 200 },
} satisfies Record<string, Traffic>;

type Name = keyof typeof TRAFFIC;

function scenarios(name: Name, seed: number, runs: number): Scenario[] {
  const random = new Random(seed);
  return Array.from({ length: runs }, () => scenario(TRAFFIC[name], random));
}

const aircraftOf = ({ truth }: Scenario): number[][] => [
  ...groupBy(truth.keys(), (track) => truth[track].state).values(),
];

/** The targets that each aircraft's tracks give when their paths are known. */
function withTruePaths(each: Scenario): MultipathTarget[] {
  const { problem, truth } = each;
  return aircraftOf(each).flatMap((own) => {
    const tracks = own.map((id) => ({ ...problem.tracks[id], priors: { [truth[id].path]: 1 } }));
    return resolveMultipath({ ...problem, tracks }, { targets: 1 }).targets;
  });
}

const SOLVERS: Record<string, (each: Scenario) => MultipathTarget[]> = {
  exact: ({ problem }) => resolveMultipath(problem).targets,
  relaxation: ({ problem }) => resolveMultipath(problem, { method: "relaxation" }).targets,
  "exact, heights fitted": ({ problem }) =>
    resolveMultipath(problem, { fitIonosphere: true }).targets,
  "no association": ({ problem }) => {
    const alone = { targets: problem.tracks.length };
    return resolveMultipath({ ...problem, priors: { EF: 1 } }, alone).targets;
  },
  "true association": withTruePaths,
};

export interface TrackVerdict {
  /** Whether its target has just the tracks of its aircraft. */
  isGrouped: boolean;
  hasTruePath: boolean;
  /** From its target to its aircraft. */
  errorMetres: number;
}

export function judge({ truth }: Scenario, targets: MultipathTarget[]): TrackVerdict[] {
  return targets.flatMap(({ tracks, mean: [x, y] }) => {
    const ids = Object.keys(tracks).map(Number);
    return ids.map((id) => {
      const { state, path } = truth[id];
      const own = truth.filter((other) => other.state === state);
      return {
        isGrouped: own.length === ids.length && ids.every((other) => truth[other].state === state),
        hasTruePath: tracks[id] === path,
        errorMetres: Math.hypot(x - state[0], y - state[1]),
      };
    });
  });
}

const percent = (flags: boolean[]): number => 100 * mean(flags.map(Number));

export function accuracyTable(seed: number, runs: number): Table {
  const rows = (Object.keys(TRAFFIC) as Name[]).flatMap((name) => {
    const all = scenarios(name, seed, runs);
    return Object.entries(SOLVERS).map(([method, solve]) => {
      const verdicts = all.flatMap((each) => judge(each, solve(each)));
      const errorsKm = verdicts.map(({ errorMetres }) => errorMetres / 1000);
      const grouped = percent(verdicts.map(({ isGrouped }) => isGrouped));
      const labelled = percent(verdicts.map(({ hasTruePath }) => hasTruePath));
      return [
        name,
        method,
        grouped,
        labelled,
        median(errorsKm),
        mean(errorsKm),
        quantile(errorsKm, 0.9),
      ];
    });
  });
  return {
    title: "Association accuracy and ground error",
    note: "Over tracks. Grouped: its target has just its aircraft's tracks. The error is from its target to its aircraft. With no association, each track is a target by the path EF.",
    columns: [
      { title: "Tracks" },
      { title: "Method" },
      { title: "Grouped (%)", digits: 1 },
      { title: "True path (%)", digits: 1 },
      { title: "Median error (km)", digits: 1 },
      { title: "Mean error (km)", digits: 1 },
      { title: "p90 error (km)", digits: 1 },
    ],
    rows,
  };
}

const TIMED_CASES: [Name, label: string, (each: Scenario) => MultipathOptions][] = [
  ["16 together", "default", () => ({})],
  ["16 together", "no gate", () => ({ gate: false })],
  ["16 together", "10 best", () => ({ k: 10 })],
  ["200 spread", "default", () => ({})],
  ["200 spread", "heights fitted", () => ({ fitIonosphere: true })],
  ["200 spread", "10 best", () => ({ k: 10 })],
  ["200 spread", "true number of targets", (each) => ({ targets: aircraftOf(each).length })],
  ["200 crowded", "default", () => ({})],
  ["200 crowded", "relaxation", () => ({ method: "relaxation" })],
];

export function timeTable(seed: number, runs: number): Table {
  const rows = TIMED_CASES.map(([name, label, optionsFor]) => {
    const all = scenarios(name, seed, runs).map((each) =>
      timed(() => resolveMultipath(each.problem, optionsFor(each))),
    );
    const times = all.map(({ ms }) => ms);
    const hypotheses = mean(all.map(({ result }) => result.hypotheses));
    const proved = percent(all.map(({ result }) => result.optimal));
    return [name, label, hypotheses, proved, median(times), quantile(times, 1)];
  });
  return {
    title: "Time from radar coordinates to targets",
    columns: [
      { title: "Tracks" },
      { title: "Options" },
      { title: "Hypotheses", digits: 0 },
      { title: "Proved (%)", digits: 0 },
      { title: "Median (ms)", digits: 0 },
      { title: "Slowest (ms)", digits: 0 },
    ],
    rows,
  };
}
