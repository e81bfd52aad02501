import { clusterOf, components } from "./clusters.js";
import { exact } from "./exact.js";
import { gatingTree } from "./gating-tree.js";
import { lagrangian } from "./lagrangian.js";
import { linear, loadHighs } from "./linear.js";
import {
  type Cluster,
  cheaper,
  meetsBound,
  type Solution,
  type Tuple,
  type TupleProblem,
  totalCost,
} from "./problem.js";
import { sequential } from "./sequential.js";
import { shortlist } from "./shortlist.js";

export const TUPLE_METHODS = ["exact", "lagrangian", "sequential", "lp"] as const;
export type TupleMethod = (typeof TUPLE_METHODS)[number];

/** Enough to undo most pairs that were made before their true partners' lists came. */
export const DEFAULT_M = 4;

export interface TupleOptions {
  /** Default: `exact`. */
  method?: TupleMethod;
  /** How many solutions `sequential` carries from list to list. Default 4. */
  m?: number;
  /** After about this long, the best solution so far is returned. Default: no limit. */
  budgetMs?: number;
}

/** How good a solution is known to be. */
export interface Quality {
  cost: number;
  /** The optimum is no farther below `cost` than this. null where there is no bound. */
  gap: number | null;
  optimal: boolean;
  /** The linear programme took parts of tuples, and its answer was repaired. */
  fractional: boolean;
}

export type TupleSolver = (
  problem: TupleProblem,
  budgetMs: number,
) => Quality & { tuples: Tuple[] };

type Method = (cluster: Cluster, deadlineMs: number) => Solution;
type Search = (cluster: Cluster, tuples: Tuple[], deadlineMs: number) => Solution;

/** About as many tuples as can be listed and searched in a millisecond. */
const TUPLES_PER_MS = 100;
const MIN_TUPLES = 500;
const MAX_TUPLES = 300_000;
/** So that a pause for garbage does not cut short one of many small clusters. */
const MIN_SHARE_MS = 20;
const SHORTLIST_SHARE = 0.75;

/** Searches the whole gating tree, or where that is too large a shortlist, which proves nothing. */
const overTree =
  (search: Search): Method =>
  (cluster, deadlineMs) => {
    const leftMs = (): number => deadlineMs - performance.now();
    const limit = Math.min(MAX_TUPLES, Math.max(MIN_TUPLES, TUPLES_PER_MS * leftMs()));
    const all = gatingTree(cluster, limit);
    if (all !== undefined) {
      return all.length < 2
        ? { tuples: all, bound: totalCost(all) }
        : search(cluster, all, deadlineMs);
    }
    const { tuples, best } = shortlist(cluster, performance.now() + SHORTLIST_SHARE * leftMs());
    if (tuples.length === 0 || leftMs() <= 0) return { tuples: best };
    const found = search(cluster, tuples, deadlineMs);
    return { tuples: cheaper(found.tuples, best), fractional: found.fractional };
  };

/** Only `lp` has anything to wait for: its WebAssembly. */
export async function loadSolver({
  method = "exact",
  m = DEFAULT_M,
}: TupleOptions): Promise<TupleSolver> {
  if (method === "sequential") return sequentialSolver(m);
  if (method !== "lp") return byCluster(overTree(method === "exact" ? exact : lagrangian));
  const highs = await loadHighs();
  return byCluster(overTree((...problem) => linear(highs, ...problem)));
}

export const sequentialSolver = (m?: number): TupleSolver =>
  byCluster((cluster, deadlineMs) => {
    const tuples = sequential(cluster, { m, deadlineMs });
    // Two lists are one 2-D problem, which is solved exactly.
    return { tuples, bound: cluster.starts.length === 3 ? totalCost(tuples) : undefined };
  });

function byCluster(method: Method): TupleSolver {
  return (problem, budgetMs) => {
    const deadlineMs = performance.now() + budgetMs;
    const all = components(problem);
    // The small go first and leave most of their time to the large.
    let itemsLeft = all.reduce((total, { length }) => total + length, 0);
    const tuples: Tuple[] = [];
    const qualities = all.map((members): Quality => {
      const nowMs = performance.now();
      const leftMs = deadlineMs - nowMs;
      const shareMs = Math.max(
        (leftMs * members.length) / itemsLeft,
        Math.min(leftMs / 2, MIN_SHARE_MS),
      );
      itemsLeft -= members.length;
      const solution = method(clusterOf(problem, members), nowMs + shareMs);
      for (const { items, cost } of solution.tuples) {
        tuples.push({ items: items.map((item) => members[item]).sort((a, b) => a - b), cost });
      }
      const { bound, fractional = false } = solution;
      const cost = totalCost(solution.tuples);
      const gap = bound === undefined ? null : meetsBound(cost, bound) ? 0 : cost - bound;
      return { cost, gap, optimal: gap === 0, fractional };
    });
    return { tuples, ...combined(qualities) };
  };
}

/** The quality of the solutions of several problems, taken as one. */
export function combined(parts: Quality[]): Quality {
  const isBounded = parts.every(({ gap }) => gap !== null);
  return {
    cost: parts.reduce((total, { cost }) => total + cost, 0),
    gap: isBounded ? parts.reduce((total, { gap }) => total + (gap ?? 0), 0) : null,
    optimal: parts.every(({ optimal }) => optimal),
    fractional: parts.some(({ fractional }) => fractional),
  };
}
