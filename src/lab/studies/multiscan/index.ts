// Battistelli et al., "Multiscan association as a single-commodity flow optimization problem".
import { Random } from "../../random.js";
import type { Chart, Column, Study, Table } from "../../study-result.js";
import { LOST_DISTANCE, Measures } from "./measures.js";
import { METHODS, type MethodName } from "./methods.js";
import { SCENARIOS, type Scenario } from "./scenarios.js";
import { makeTrial } from "./trial.js";

const WINDOW = 3;
const PERIODS = [1, 2, 5, 10];

const ALL = Object.keys(METHODS) as MethodName[];
const CHOOSERS: MethodName[] = ["single-scan", "single-commodity", "multi-commodity"];
const TRACKERS: MethodName[] = ["tracker, jvc", "tracker, multiscan", "tracker, flow"];

interface Figure extends Column {
  key: Exclude<keyof Measures, "add" | "byScan">;
  /** Those for which it means something. */
  methods: MethodName[];
}

const ERROR: Figure = { key: "error", title: "d̄ (m)", digits: 1, methods: ALL };
const RIGHT: Figure = { key: "right", title: "L̄ (%)", digits: 1, methods: CHOOSERS };
const FALLIBLE = [...CHOOSERS, ...TRACKERS];
const DEVIATION: Figure = { key: "deviation", title: "DE (m)", digits: 1, methods: FALLIBLE };
const LOST: Figure = { key: "lost", title: "LT (%)", digits: 1, methods: FALLIBLE };
/** These vary much from run to run, and are followed by their standard errors. */
const UNSURE = [ERROR, DEVIATION, LOST];
const FIGURES: Figure[] = [
  ERROR,
  RIGHT,
  DEVIATION,
  LOST,
  { key: "keptError", title: "d̄ of kept tracks (m)", digits: 1, methods: ALL },
  { key: "withheld", title: "Withheld (%)", digits: 1, methods: TRACKERS },
  { key: "scanMs", title: "Time a scan (ms)", digits: 3, methods: ALL },
];

type Findings = Record<MethodName, Measures>;

/** Processor time, which other work on the machine disturbs less than it does the clock's. */
function usedMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function compare(scenario: Scenario, period: number, seed: number, runs: number): Findings {
  const findings = Object.fromEntries(ALL.map((name) => [name, new Measures()])) as Findings;
  const random = new Random(seed);
  for (let run = 0; run < runs; run++) {
    const trial = makeTrial(scenario, period, random.fork());
    const exact = trial.scans.map(METHODS.exact(trial, WINDOW));
    for (const name of ALL) {
      const step = METHODS[name](trial, WINDOW);
      const beganMs = usedMs();
      const opinions = trial.scans.map(step);
      findings[name].scanMs.add((usedMs() - beganMs) / trial.scans.length);
      findings[name].add(trial.scans, opinions, exact);
    }
  }
  return findings;
}

function tableOf({ title, period }: Scenario, byPeriod: Findings[]): Table {
  return {
    title,
    note: `The paper's scan time is ${period} s.`,
    columns: [
      { title: "Scan time (s)" },
      { title: "Association" },
      ...FIGURES.flatMap((figure) => {
        const { title, digits } = figure;
        return [{ title, digits }, ...(UNSURE.includes(figure) ? [{ title: "±", digits }] : [])];
      }),
    ],
    rows: byPeriod.flatMap((findings, index) =>
      ALL.map((name) => [
        PERIODS[index],
        name,
        ...FIGURES.flatMap((figure) => {
          const { value, standardError } = findings[name][figure.key];
          const cells = UNSURE.includes(figure) ? [value, standardError] : [value];
          return cells.map((cell) => (figure.methods.includes(name) ? cell : null));
        }),
      ]),
    ),
  };
}

function chartsOf(scenario: Scenario, byPeriod: Findings[]): Chart[] {
  const atPaper = byPeriod[PERIODS.indexOf(scenario.period)];
  const throughRun = ({ title, digits, methods }: Figure, key: "error" | "right"): Chart => ({
    title: `${scenario.title}: ${title} through the run`,
    xAxis: { title: "Time (s)" },
    yAxis: { title, digits },
    x: atPaper.exact.byScan.map(({ t }) => t),
    curves: methods.map((name) => ({ name, y: atPaper[name].byScan.map((at) => at[key].value) })),
  });
  const againstPeriod = ({ title, digits, methods, key }: Figure): Chart => ({
    title: `${scenario.title}: ${title} against scan time`,
    xAxis: { title: "Scan time (s)" },
    yAxis: { title, digits },
    x: PERIODS,
    curves: methods.map((name) => ({ name, y: byPeriod.map((each) => each[name][key].value) })),
  });
  return [
    throughRun(ERROR, "error"),
    throughRun(RIGHT, "right"),
    ...[ERROR, RIGHT, DEVIATION, LOST].map(againstPeriod),
  ];
}

export const run: Study = ({ seed, runs = 50, progress }) => {
  const findings = SCENARIOS.map((scenario) =>
    PERIODS.map((period) => {
      progress?.(`${scenario.title.toLowerCase()}, scanned every ${period} s`);
      return compare(scenario, period, seed, runs);
    }),
  );
  return {
    title: "Multiscan association as a flow",
    description:
      `After Battistelli et al., with a window of ${WINDOW} scans, ${runs} runs a case and seed ` +
      `${seed}. d̄ is the distance from the truth, L̄ the share of right associations, DE the ` +
      `distance from exact association's estimate, and LT the share of tracks that ever stray ` +
      `${LOST_DISTANCE} m from it or end. ± is a standard error over the runs. "exact" is told which plot is whose; "ideal" also misses ` +
      "nothing. The tracker has a filter of its own, starts and ends its own tracks, and withholds " +
      "one while it doubts it.",
    tables: SCENARIOS.map((scenario, index) => tableOf(scenario, findings[index])),
    charts: SCENARIOS.flatMap((scenario, index) => chartsOf(scenario, findings[index])),
  };
};
