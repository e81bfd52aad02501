// Malkoff, "Evaluation of the Jonker-Volgenant-Castanon (JVC) assignment algorithm for track
// association", section 4.1.

import { mean, median, sum } from "../../../util/statistics.js";
import { PAPER_CASES } from "../../cases.js";
import { Random } from "../../random.js";
import type { Chart, Column, Study, Table } from "../../study-result.js";
import {
  COSTS,
  type Cost,
  CROWD_SIDE,
  type Findings,
  judgeCase,
  judgeCrowd,
} from "./experiments.js";
import { memoryTable } from "./memory.js";
import type { Verdict } from "./referee.js";

const METHODS = ["nearest", "jvc", "belief"] as const;
type Method = (typeof METHODS)[number];
const CROWDS = [25, 50, 100, 200, 400, 600];
/** The lower ends of the bands of difficulty. */
const BANDS = [1, 1.01, 1.1, 1.5, 2, 3, 5, 10];

/** For each size of crowd. */
type Crowds = Record<Cost, Record<Method, Findings[]>>;

const keyed = <Key extends string, Value>(
  keys: readonly Key[],
  of: (key: Key) => Value,
): Record<Key, Value> =>
  Object.fromEntries(keys.map((key) => [key, of(key)])) as Record<Key, Value>;

const errorPercent = (verdicts: Verdict[]): number | null =>
  verdicts.length === 0
    ? null
    : (100 * verdicts.filter(({ wrong }) => wrong).length) / verdicts.length;

const difficulties = (verdicts: Verdict[]): number[] =>
  verdicts.map(({ difficulty }) => difficulty).filter(Number.isFinite);

const meanCluster = ({ clusters }: Findings): number =>
  sum(clusters.map(({ count, meanSize }) => count * meanSize)) /
  sum(clusters.map(({ count }) => count));

function casesTable(cases: [name: string, Record<Method, Findings>][]): Table {
  return {
    title: "Test cases",
    note: "The paper's cases had mean difficulties of 1.000 to 1.614 and errors of 0 to 6.4%, at difficulties of 2.06 to 9.96.",
    columns: [
      { title: "Case" },
      { title: "Mean difficulty", digits: 3 },
      ...METHODS.map((method) => ({ title: `Errors, ${method} (%)`, digits: 2 })),
      { title: "Median difficulty of jvc's errors", digits: 2 },
      { title: "Mean cluster", digits: 2 },
    ],
    rows: cases.map(([name, findings]) => {
      const { verdicts } = findings.jvc;
      return [
        name,
        mean(difficulties(verdicts)),
        ...METHODS.map((method) => errorPercent(findings[method].verdicts)),
        median(difficulties(verdicts.filter(({ wrong }) => wrong))) || null,
        meanCluster(findings.jvc),
      ];
    }),
  };
}

function againstDifficulty(crowds: Crowds, cost: Cost): Chart {
  return {
    title: `Errors against difficulty, with ${cost} costs`,
    note: "All the crowds together. A band of difficulty runs from its figure up to the next.",
    xAxis: { title: "Difficulty from", log: true },
    yAxis: { title: "Errors (%)", digits: 2 },
    x: BANDS,
    curves: METHODS.map((name) => {
      const verdicts = crowds[cost][name].flatMap((findings) => findings.verdicts);
      const inBand = (band: number): Verdict[] =>
        verdicts.filter(
          ({ difficulty }) => BANDS.findLastIndex((low) => difficulty >= low) === band,
        );
      return { name, y: BANDS.map((_, band) => errorPercent(inBand(band))) };
    }),
  };
}

function againstTargets(
  title: string,
  yAxis: Column,
  curves: Chart["curves"],
  note?: string,
): Chart {
  return { title, note, xAxis: { title: "Targets" }, yAxis, x: CROWDS, curves };
}

function crowdCharts(crowds: Crowds): Chart[] {
  const errors = { title: "Errors (%)", digits: 2 };
  const errorCurve = (name: string, findings: Findings[]): Chart["curves"][number] => {
    return { name, y: findings.map(({ verdicts }) => errorPercent(verdicts)) };
  };
  return [
    againstDifficulty(crowds, "kinematic"),
    againstDifficulty(crowds, "class"),
    againstTargets(
      "Errors of jvc, by cost",
      errors,
      COSTS.map((cost) => errorCurve(cost, crowds[cost].jvc)),
    ),
    againstTargets(
      "Errors with spatial costs, by method",
      errors,
      METHODS.map((method) => errorCurve(method, crowds.spatial[method])),
      "The paper saw 20% or more from nearest neighbour.",
    ),
    againstTargets(
      "Mean cluster, by cost",
      { title: "Tracks", digits: 2 },
      COSTS.map((name) => ({ name, y: crowds[name].jvc.map(meanCluster) })),
      "The paper's mean was under 4.",
    ),
    againstTargets(
      "Largest cluster, by cost",
      { title: "Tracks" },
      COSTS.map((name) => ({
        name,
        y: crowds[name].jvc.map(({ clusters }) =>
          Math.max(...clusters.map(({ largest }) => largest)),
        ),
      })),
    ),
    againstTargets(
      "Time to assign a scan, with spatial costs",
      { title: "Median (ms)", digits: 3 },
      METHODS.map((name) => ({
        name,
        y: crowds.spatial[name].map(({ solveMs }) => median(solveMs)),
      })),
      "The whole solve stage, which also weighs each track's evidence and rates its difficulty.",
    ),
  ];
}

function tableOf({ title, note, xAxis, yAxis, x, curves }: Chart): Table {
  return {
    title: `${title}: ${yAxis.title.toLowerCase()}`,
    note,
    columns: [
      { title: xAxis.title },
      ...curves.map(({ name }) => ({ title: name, digits: yAxis.digits })),
    ],
    rows: x.map((value, index) => [value, ...curves.map(({ y }) => y[index])]),
  };
}

export const run: Study = ({ seed, runs = 5, progress }) => {
  const memory = memoryTable();
  const random = new Random(seed);
  const seeds = Array.from({ length: runs }, () => random.integer(2 ** 31));
  const cases = Object.entries(PAPER_CASES).map(
    ([name, each]): [string, Record<Method, Findings>] => {
      progress?.(`case ${name}`);
      return [name, keyed(METHODS, (method) => judgeCase(each, method, seeds))];
    },
  );
  const crowds: Crowds = keyed(COSTS, (cost) => {
    progress?.(`crowds, with ${cost} costs`);
    return keyed(METHODS, (method) =>
      CROWDS.map((targets) => judgeCrowd(targets, cost, method, seeds)),
    );
  });
  const charts = crowdCharts(crowds);
  return {
    title: "JVC for track association",
    description:
      `After Malkoff, with fusion switched off, ${runs} runs a case and seed ${seed}. An error is a ` +
      "confirmed track that is not given its target's report. Crowds turn hard within " +
      `${CROWD_SIDE} by ${CROWD_SIDE} m, and are seen once a second to 10 m.`,
    tables: [casesTable(cases), ...charts.map(tableOf), memory],
    charts,
  };
};
