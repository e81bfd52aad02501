import { InputError } from "../util/errors.js";
import { checkCount } from "./checks.js";
import { CostArrays, type Costs, MAX_SIDE } from "./costs.js";
import { type AssignOptions, NO_OPTIONS, type RankOptions, Workspace } from "./workspace.js";

export interface Assignment {
  /** The column of each row, or -1 for a row left out. */
  rowToColumn: number[];
  /** The total, with `unassignedCost` for each row left out. */
  cost: number;
  /** Whether no assignment is better, which is so when `gap` is 0. */
  optimal: boolean;
  /** The optimum is no farther from `cost` than this. */
  gap: number;
}

/** Ranking keeps prices for every row and column of each assignment that it returns. */
const MAX_RANKED_LINES = 50_000_000;

const arrays = new CostArrays();
let shared: Workspace | undefined;

/** One workspace for the thread, which grows to the largest problem so far. */
function workspaceFor({ rows, columns }: CostArrays): Workspace {
  if (shared === undefined || rows > shared.rows || columns > shared.columns) {
    const grown = (needed: number, held = 64): number =>
      needed <= held ? held : Math.min(MAX_SIDE, Math.max(needed, 2 * held));
    shared = new Workspace(grown(rows, shared?.rows), grown(columns, shared?.columns), 0);
  }
  return shared;
}

function listOf(values: Int32Array, start: number, length: number): number[] {
  const list = new Array<number>(length);
  for (let at = 0; at < length; at++) list[at] = values[start + at];
  return list;
}

/** Gives each row a column of its own, at the least total cost. */
export function assign(costs: Costs, options: AssignOptions = NO_OPTIONS): Assignment {
  arrays.load(costs);
  const workspace = workspaceFor(arrays);
  workspace.solve(arrays, options);
  const { rowToColumn, cost, gap } = workspace;
  return { rowToColumn: listOf(rowToColumn, 0, arrays.rows), cost, optimal: gap === 0, gap };
}

/**
 * The k best assignments, best first, or all of them if there are fewer. Each one's `gap` is its
 * distance from the best.
 */
export function kBest(costs: Costs, k: number, options: RankOptions = NO_OPTIONS): Assignment[] {
  checkCount("k", k, MAX_RANKED_LINES);
  arrays.load(costs);
  const { rows, columns } = arrays;
  if (k * (rows + columns) > MAX_RANKED_LINES) {
    throw new InputError(
      `k × (rows + columns) must be at most ${MAX_RANKED_LINES}, but is ${k * (rows + columns)}`,
    );
  }
  const ranking = workspaceFor(arrays).rank(arrays, k, options);
  // The search ranks by reduced costs, whose rounding may differ from that of the totals.
  const sign = options.maximize ? -1 : 1;
  const ranked = Array.from(ranking.costs, (cost, rank) => ({ cost, rank }));
  ranked.sort((a, b) => sign * (a.cost - b.cost));
  return ranked.map(({ cost, rank }) => {
    const gap = cost === ranked[0].cost ? 0 : Math.abs(cost - ranked[0].cost);
    return {
      rowToColumn: listOf(ranking.rowToColumn, rank * rows, rows),
      cost,
      optimal: gap === 0,
      gap,
    };
  });
}
