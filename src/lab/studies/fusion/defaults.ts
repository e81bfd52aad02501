// What `fuse` gives when it is told nothing, beside what it gives with the paper's settings.
import type { TupleSolver } from "../../../fusion/tuples/solve.js";
import { sum } from "../../../util/statistics.js";
import type { Table } from "../../study-result.js";
import type { Delivered } from "./scenario.js";
import { PAPER, type Trial, trials } from "./trials.js";

const TIMES = [60, 100, 200];
/** The command's own. */
const BUDGET_MS = 5000;

export const fusionsOf = (trial: Trial): number =>
  trial.correct + trial.partlyCorrect + trial.incorrect;

export function percent(
  all: Trial[],
  part: (trial: Trial) => number,
  whole: (trial: Trial) => number,
): number | null {
  const total = sum(all.map(whole));
  return total === 0 ? null : (100 * sum(all.map(part))) / total;
}

export function defaultsTable(
  scenarios: [name: string, runs: Delivered[][]][],
  solve: TupleSolver,
): Table {
  const rows = scenarios.flatMap(([name, runs]) =>
    TIMES.map((time) => {
      const both = [{}, PAPER].map((told) =>
        trials(runs, time, { ...told, solve, budgetMs: BUDGET_MS }),
      );
      const wrong = both.map((all) => percent(all, (each) => each.incorrect, fusionsOf));
      const found = both.map((all) =>
        percent(
          all,
          (each) => each.correct,
          (each) => each.shared,
        ),
      );
      return [name, time, ...wrong, ...found];
    }),
  );
  return {
    title: "The defaults",
    note: "Wrong: the fusions in which no two estimates have one origin. Found: the objects that several sources have, and that were fused completely. Told: with the paper's Pd, density and gate.",
    columns: [
      { title: "Scenario" },
      { title: "Time" },
      ...["Wrong", "Found"].flatMap((measure) =>
        ["defaults", "told"].map((setting) => ({ title: `${measure}, ${setting} (%)`, digits: 1 })),
      ),
    ],
    rows,
  };
}
