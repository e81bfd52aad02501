import { checkCount, checkOptionNames, refuse } from "../../assign/checks.js";
import type { TupleProblem } from "./problem.js";
import { loadSolver, type Quality, TUPLE_METHODS, type TupleOptions } from "./solve.js";

/** Lists whose items are to be joined in tuples, with at most one item of each list in a tuple. */
export interface TupleCosts {
  /** How many items each list has. */
  sizes: readonly number[];
  /**
   * The cost of a tuple of two items or more: an index for each list, or -1 where it has none. An
   * item alone costs 0, so a tuple worth making costs less. `null` or `Infinity` forbids it.
   */
  cost(tuple: number[]): number | null;
  /** Whether two items may share a tuple. Without it any may, and every tuple has to be priced. */
  gate?(listA: number, a: number, listB: number, b: number): boolean;
}

export interface TupleAssignment extends Quality {
  /** An index for each list, or -1. Every item is in exactly one tuple, perhaps alone. */
  tuples: number[][];
}

const MAX_LISTS = 64;
/** Every pair is put to the gate. */
const MAX_ITEMS = 5000;
export const MAX_M = 1000;
const MAX_COST = 1e50;

/** S-D assignment: joins the items of several lists in tuples, at the least total cost. */
export async function assignTuples(
  costs: TupleCosts,
  options: TupleOptions = {},
): Promise<TupleAssignment> {
  checkOptions(options);
  checkCosts(costs);
  const solve = await loadSolver(options);
  const startMs = performance.now();
  const listOf = costs.sizes.flatMap((size, list) => new Array<number>(size).fill(list));
  const indexOf = costs.sizes.flatMap((size) => [...new Array(size).keys()]);
  const spread = (items: number[]): number[] => {
    const tuple = costs.sizes.map(() => -1);
    for (const item of items) tuple[listOf[item]] = indexOf[item];
    return tuple;
  };

  const neighbours = listOf.map((): number[] => []);
  for (let b = 0; b < listOf.length; b++) {
    for (let a = 0; listOf[a] < listOf[b]; a++) {
      if (costs.gate && !costs.gate(listOf[a], indexOf[a], listOf[b], indexOf[b])) continue;
      neighbours[a].push(b);
      neighbours[b].push(a);
    }
  }
  const path: number[] = [];
  const extend: TupleProblem["extend"] = (depth, item) => {
    path.length = depth;
    path.push(item);
    if (depth === 0) return 0;
    const cost = costs.cost(spread(path));
    if (cost === null || cost === Infinity) return Infinity;
    if (typeof cost === "number" && Math.abs(cost) <= MAX_COST) return cost;
    return refuse(`the cost of [${spread(path)}]`, `within ±${MAX_COST}, Infinity or null`, cost);
  };

  const budgetMs = (options.budgetMs ?? Infinity) - (performance.now() - startMs);
  const { tuples, ...quality } = solve({ listOf, neighbours, extend, missCost: 0 }, budgetMs);
  const joined = tuples.map(({ items }) => items);
  const placed = new Set(joined.flat());
  const alone = [...listOf.keys()].filter((item) => !placed.has(item)).map((item) => [item]);
  return { tuples: [...joined, ...alone].sort(([a], [b]) => a - b).map(spread), ...quality };
}

function checkOptions(options: TupleOptions): void {
  checkOptionNames(options, ["method", "m", "budgetMs"]);
  const { method = "exact", m = 1, budgetMs = Infinity } = options;
  if (!TUPLE_METHODS.includes(method)) refuse("method", TUPLE_METHODS.join(" or "), method);
  if (!Number.isInteger(m) || m < 1 || m > MAX_M)
    refuse("m", `a whole number from 1 to ${MAX_M}`, m);
  if (typeof budgetMs !== "number" || !(budgetMs >= 0)) refuse("budgetMs", "0 or more", budgetMs);
}

function checkCosts(costs: TupleCosts): void {
  if (typeof costs !== "object" || costs === null) refuse("the problem", "{ sizes, cost }", costs);
  const { sizes, cost, gate } = costs;
  if (!Array.isArray(sizes)) refuse("sizes", "an array", sizes);
  checkCount("the number of lists", sizes.length, MAX_LISTS);
  for (const [list, size] of sizes.entries()) checkCount(`sizes[${list}]`, size, MAX_ITEMS);
  const items = sizes.reduce((total, size) => total + size, 0);
  checkCount("the sum of the sizes", items, MAX_ITEMS);
  if (typeof cost !== "function") refuse("cost", "a function", cost);
  if (gate !== undefined && typeof gate !== "function") refuse("gate", "a function", gate);
}
