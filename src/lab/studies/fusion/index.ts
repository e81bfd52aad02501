// Areta, Bar-Shalom, Levedahl and Pattipati, "Hierarchical track association and fusion for a
// networked surveillance system", section 6.
import { CRITERIA } from "../../../fusion/costs/criteria.js";
import { loadSolver, type TupleOptions, type TupleSolver } from "../../../fusion/tuples/solve.js";
import { mean, median, quantile } from "../../../util/statistics.js";
import { Random } from "../../random.js";
import type { Chart, Column, Study, Table } from "../../study-result.js";
import { boardsTable } from "./boards-table.js";
import { defaultsTable, fusionsOf, percent } from "./defaults.js";
import {
  type Delivered,
  deliveries,
  FUSION_TIMES,
  fortyObjects,
  twoObjects,
  VOLUME,
} from "./scenario.js";
import { PAPER, type Trial, trials } from "./trials.js";

const METHODS: [name: string, TupleOptions][] = [
  ["sequential, m = 1", { method: "sequential", m: 1 }],
  ["sequential, m = 10", { method: "sequential", m: 10 }],
  ["lagrangian", { method: "lagrangian" }],
  ["lp", { method: "lp" }],
  ["exact", { method: "exact" }],
];
type Solvers = [name: string, TupleSolver][];

const SOURCES = [4, 5, 6, 7];
const AMPLE_MS = 2000;
/** Leaves a cycle of 100 ms room for the step that is in hand when the time runs out. */
const CYCLE_BUDGET_MS = 80;

const meanOf = (all: Trial[], of: (trial: Trial) => number | boolean): number =>
  mean(all.map((trial) => Number(of(trial))));

const MEASURES: (Column & { of(all: Trial[]): number })[] = [
  { title: "Completely correct", digits: 1, of: (all) => meanOf(all, (each) => each.correct) },
  { title: "Partly correct", digits: 1, of: (all) => meanOf(all, (each) => each.partlyCorrect) },
  { title: "Incorrect", digits: 2, of: (all) => meanOf(all, (each) => each.incorrect) },
  { title: "Cost", digits: 1, of: (all) => meanOf(all, (each) => each.cost) },
  {
    title: "Proved (%)",
    digits: 0,
    of: (all) => 100 * meanOf(all, (each) => each.quality.optimal),
  },
  {
    title: "Fractional (%)",
    digits: 0,
    of: (all) => 100 * meanOf(all, (each) => each.quality.fractional),
  },
  { title: "Median (ms)", digits: 0, of: (all) => median(all.map(({ ms }) => ms)) },
  {
    title: "p95 (ms)",
    digits: 0,
    of: (all) =>
      quantile(
        all.map(({ ms }) => ms),
        0.95,
      ),
  },
];

/** A row for each case and method. */
function methodsTable(
  heading: Pick<Table, "title" | "note"> & { cases: string },
  solvers: Solvers,
  cases: [label: string | number, (solve: TupleSolver) => Trial[]][],
): Table {
  const { cases: title, ...rest } = heading;
  return {
    ...rest,
    columns: [{ title }, { title: "Method" }, ...MEASURES.map(({ of: _, ...column }) => column)],
    rows: cases.flatMap(([label, run]) =>
      solvers.map(([name, solve]) => {
        const all = run(solve);
        return [label, name, ...MEASURES.map(({ of }) => of(all))];
      }),
    ),
  };
}

function criteriaChart(runs: Delivered[][], solve: TupleSolver): Chart {
  const curves = CRITERIA.flatMap((criterion) => {
    const byTime = FUSION_TIMES.map((time) => trials(runs, time, { ...PAPER, solve, criterion }));
    return [
      {
        name: `Eliminations, ${criterion}`,
        y: byTime.map((all) =>
          percent(
            all,
            (each) => each.wrongEliminations,
            (each) => each.eliminations,
          ),
        ),
      },
      {
        name: `Fusions, ${criterion}`,
        y: byTime.map((all) => percent(all, (each) => each.incorrect, fusionsOf)),
      },
    ];
  });
  return {
    title: "Scenario 1: likelihood ratio against distance",
    note: "Two objects, two sources, two networks. The share of eliminations and of fusions that joined different origins, in per cent.",
    xAxis: { title: "Time" },
    yAxis: { title: "Errors (%)", digits: 1 },
    x: FUSION_TIMES,
    curves,
  };
}

const tableOf = ({ title, note, xAxis, yAxis, x, curves }: Chart): Table => ({
  title,
  note,
  columns: [xAxis, ...curves.map(({ name }) => ({ title: name, digits: yAxis.digits }))],
  rows: x.map((value, index) => [value, ...curves.map(({ y }) => y[index])]),
});

export const run: Study = async ({ seed, runs, progress }) => {
  const [smallRuns, largeRuns] = [runs ?? 1000, runs ?? 50];
  const random = new Random(seed);
  const solvers: Solvers = [];
  for (const [name, options] of METHODS) solvers.push([name, await loadSolver(options)]);
  const step = <Result>(message: string, work: () => Result): Result => {
    progress?.(message);
    return work();
  };
  const large = (sources: number): Delivered[][] => {
    const own = new Random(seed + sources);
    return Array.from({ length: largeRuns }, () => deliveries(fortyObjects(own, sources), own));
  };
  const ample = { ...PAPER, budgetMs: AMPLE_MS };

  const small = Array.from({ length: smallRuns }, () => deliveries(twoObjects(random), random));
  const exact = await loadSolver({});
  const defaults = step("the defaults", () =>
    defaultsTable(
      [
        ["1", small],
        ["2, with 4 sources", large(4)],
      ],
      exact,
    ),
  );
  const criteria = step("scenario 1", () => criteriaChart(small, exact));
  const bySources = step("scenario 2, by sources", () =>
    methodsTable(
      {
        title: "Scenario 2: 4 to 7 sources",
        note: `40 objects and 4 networks at time 200, with a gate of ${PAPER.gate} and ${AMPLE_MS} ms allowed. Proved and Fractional are of the association across sources; Cost and the times are of both stages.`,
        cases: "Sources",
      },
      solvers,
      SOURCES.map((sources) => [
        sources,
        (solve) => trials(large(sources), 200, { ...ample, solve }),
      ]),
    ),
  );
  const bySettings = step("scenario 2, by Pd and density", () =>
    methodsTable(
      {
        title: "Scenario 2: Pd and the extraneous density",
        note: "4 sources at time 100. n is the extraneous estimates in the whole space: 1, or all that a source is expected to have. A Pd of 1 leaves its terms out.",
        cases: "Settings",
      },
      solvers.filter(([name]) => name !== METHODS[1][0]),
      [1, 41].flatMap((n) =>
        [0.7, 1].map((pd): [string, (solve: TupleSolver) => Trial[]] => [
          `n = ${n}, Pd = ${pd}`,
          (solve) =>
            trials(large(4), 100, { ...ample, solve, pd, networkPd: pd, density: n / VOLUME }),
        ]),
      ),
    ),
  );
  const inCycle = step("scenario 2, in one cycle", () =>
    methodsTable(
      {
        title: "The hardest case in one cycle",
        note: `7 sources, with the default gate and ${CYCLE_BUDGET_MS} ms allowed. Early estimates are the vaguest, and gate with the most.`,
        cases: "Time",
      },
      solvers,
      [40, 100, 200].map((time) => [
        time,
        (solve) =>
          trials(large(7), time, { ...PAPER, gate: undefined, solve, budgetMs: CYCLE_BUDGET_MS }),
      ]),
    ),
  );
  const boards = await step("three boards", () =>
    boardsTable(seed, Math.min(300, 15 + 6 * largeRuns)),
  );
  return {
    title: "Hierarchical association and fusion",
    description: `After Areta, Bar-Shalom, Levedahl and Pattipati, "Hierarchical track association and fusion for a networked surveillance system": ${smallRuns} runs of scenario 1 and ${largeRuns} of scenario 2, seed ${seed}.`,
    tables: [defaults, tableOf(criteria), bySources, bySettings, inCycle, boards],
    charts: [criteria],
  };
};
