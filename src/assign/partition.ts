import { loadAddon } from "./addon.js";
import { asInputError, checkCount, checkOptionNames, isList, refuse } from "./checks.js";

export interface PartitionProblem {
  /** How many items there are. They are numbered from 0. */
  items: number;
  /** A cost of `null` or `Infinity` forbids a set. */
  sets: readonly { items: ArrayLike<number>; cost: number | null }[];
}

export interface PartitionOptions {
  /** After this long, the best cover so far is returned. Default: no limit. */
  budgetMs?: number;
}

export interface Partition {
  /** Indices into `sets`, in increasing order. */
  chosen: number[];
  cost: number;
  /** No cover costs less. */
  bound: number;
  /** Whether `cost` is proved to be the least. */
  optimal: boolean;
}

const MAX_ITEMS = 10_000_000;
const MAX_MEMBERS = 50_000_000;

const addon = loadAddon<{
  partition(
    items: number,
    offsets: Int32Array,
    members: Int32Array,
    costs: Float64Array,
    budgetMs: number,
  ): { chosen: Int32Array; cost: number; bound: number };
}>();

/** Chooses sets that hold each item exactly once, at the least total cost. */
export function partition(problem: PartitionProblem, options: PartitionOptions = {}): Partition {
  const startMs = performance.now();
  checkOptionNames(options, ["budgetMs"]);
  const { budgetMs = Infinity } = options;
  if (typeof budgetMs !== "number" || !(budgetMs >= 0)) refuse("budgetMs", "0 or more", budgetMs);
  if (typeof problem !== "object" || problem === null)
    refuse("the problem", "{ items, sets }", problem);
  checkCount("items", problem.items, MAX_ITEMS);
  const { offsets, members, costs } = flatten(problem.sets);
  try {
    const leftMs = budgetMs - (performance.now() - startMs);
    const { chosen, cost, bound } = addon.partition(problem.items, offsets, members, costs, leftMs);
    return { chosen: Array.from(chosen), cost, bound, optimal: bound === cost };
  } catch (error) {
    throw asInputError(error);
  }
}

function flatten(sets: PartitionProblem["sets"]): {
  offsets: Int32Array;
  members: Int32Array;
  costs: Float64Array;
} {
  if (!Array.isArray(sets)) refuse("sets", "an array", sets);
  const offsets = new Int32Array(sets.length + 1);
  const costs = new Float64Array(sets.length);
  let count = 0;
  for (let set = 0; set < sets.length; set++) {
    if (!isList(sets[set]?.items)) refuse(`sets[${set}].items`, "an array", sets[set]?.items);
    const { items, cost } = sets[set];
    if (typeof cost !== "number" && cost !== null) refuse(`sets[${set}].cost`, "a number", cost);
    costs[set] = cost ?? Infinity;
    count += items.length;
    offsets[set + 1] = count;
  }
  checkCount("the sum of the sets' sizes", count, MAX_MEMBERS);

  const members = new Int32Array(count);
  for (let set = 0; set < sets.length; set++) {
    const { items } = sets[set];
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (typeof item !== "number" || (item | 0) !== item) {
        refuse(`sets[${set}].items[${at}]`, "a whole number", item);
      }
      members[offsets[set] + at] = item;
    }
  }
  return { offsets, members, costs };
}
