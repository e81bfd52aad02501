import { createRequire } from "node:module";
import type { Highs } from "highs";
import { polish } from "./polish.js";
import type { Cluster, Solution, Tuple } from "./problem.js";

/** Wider than the solver's own tolerances. */
const WHOLE = 1e-6;

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  loading ??= createRequire(import.meta.url)("highs")() as Promise<Highs>;
  return loading;
}

/** The linear programme of equations 26 and 27, whose slacks are the items left alone. */
export function linear(
  highs: Highs,
  cluster: Cluster,
  tuples: Tuple[],
  deadlineMs: number,
): Solution {
  const items = cluster.listOf.length;
  // HiGHS has absolute tolerances, and takes 1e20 for infinity.
  const scale = tuples.reduce((most, { cost }) => Math.max(most, -cost), 0) / 100;
  const starts = new Int32Array(tuples.length + 1);
  for (const [at, tuple] of tuples.entries()) starts[at + 1] = starts[at] + tuple.items.length;
  const indices = new Int32Array(starts[tuples.length]);
  for (const [at, tuple] of tuples.entries()) indices.set(tuple.items, starts[at]);
  const size = { numCols: tuples.length, numRows: items };
  const programme = {
    ...size,
    colCost: Float64Array.from(tuples, ({ cost }) => cost / scale),
    colLower: new Float64Array(tuples.length),
    colUpper: new Float64Array(tuples.length).fill(highs.infinity),
    rowLower: new Float64Array(items).fill(-highs.infinity),
    rowUpper: new Float64Array(items).fill(1),
    matrix: {
      ...size,
      format: "csc" as const,
      starts,
      indices,
      values: new Float64Array(indices.length).fill(1),
    },
  };
  return highs.withModel(programme, (model) => {
    const seconds = Math.min(1e9, Math.max(0.01, (deadlineMs - performance.now()) / 1000));
    model.options.set({ output_flag: false, presolve: "off", time_limit: seconds });
    model.run();
    const isSolved = model.getModelStatus() === highs.constants.modelStatus.optimal;
    const shares = model.getSolution().colValue;
    const fractional = shares.some((share) => share > WHOLE && share < 1 - WHOLE);
    const rounded = round(items, tuples, shares);
    return {
      tuples: fractional || !isSolved ? polish(cluster, rounded, Infinity) : rounded,
      bound: isSolved ? model.getObjectiveValue() * scale : undefined,
      fractional,
    };
  });
}

/** Takes the tuples that fit, by the programme's share of each and then by cost. */
function round(items: number, tuples: Tuple[], shares: ArrayLike<number>): Tuple[] {
  const isTaken = new Uint8Array(items);
  const order = [...tuples.keys()];
  order.sort((a, b) => shares[b] - shares[a] || tuples[a].cost - tuples[b].cost);
  const chosen: Tuple[] = [];
  for (const index of order) {
    const tuple = tuples[index];
    if (tuple.items.some((item) => isTaken[item])) continue;
    for (const item of tuple.items) isTaken[item] = 1;
    chosen.push(tuple);
  }
  return chosen;
}
