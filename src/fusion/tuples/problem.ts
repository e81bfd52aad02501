// S-D assignment: Areta, Bar-Shalom, Levedahl and Pattipati, "Hierarchical track association and
// fusion for a networked surveillance system", section 5. Equations in src/fusion are that paper's.

/** Items are numbered list by list. One that is left alone costs nothing. */
export interface TupleProblem {
  /** Each item's list. It never decreases. */
  listOf: number[];
  /** For each item, the items of other lists that it gates with, in rising order. */
  neighbours: number[][];
  /**
   * Puts an item at `depth` of a stack, and gives the cost of the tuple from there down, whatever
   * its order. Tuples that begin alike share their work so.
   */
  extend(depth: number, item: number): number;
  /** The part of a tuple's cost that is due to each list that it leaves out. */
  missCost: number;
}

export interface Tuple {
  items: number[];
  cost: number;
}

export interface Solution {
  /** They share no item, and each has two or more. */
  tuples: Tuple[];
  /** No solution costs less. Absent where that is not known. */
  bound?: number;
  /** The linear programme took parts of tuples, and its answer was repaired. */
  fractional?: boolean;
}

/** A connected problem, whose lists are numbered from 0 and none of them empty. */
export interface Cluster extends TupleProblem {
  /** List l holds the items from starts[l] up to starts[l + 1]. */
  starts: number[];
}

export const totalCost = (tuples: readonly Tuple[]): number =>
  tuples.reduce((total, { cost }) => total + cost, 0);

export const cheaper = (a: Tuple[], b: Tuple[]): Tuple[] => (totalCost(b) < totalCost(a) ? b : a);

/** Whether a bound proves a cost to be the least, but for rounding. */
export const meetsBound = (cost: number, bound: number): boolean =>
  cost - bound <= 1e-9 * Math.abs(cost);

export const listsOf = ({ starts }: Cluster): number[] =>
  Array.from({ length: starts.length - 1 }, (_, list) => list);

export const itemsOf = ({ starts }: Cluster, list: number): number[] =>
  Array.from({ length: starts[list + 1] - starts[list] }, (_, index) => starts[list] + index);

/** Leaves the items on the problem's stack, and gives their cost. */
export function stack(problem: TupleProblem, items: readonly number[]): number {
  let cost = 0;
  for (let depth = 0; depth < items.length; depth++) cost = problem.extend(depth, items[depth]);
  return cost;
}

/** The first place in a rising list that holds `value` or more. */
export function placeOf(rising: readonly number[], value: number): number {
  let low = 0;
  let high = rising.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** What is in `few`, from `start` on, and in `many` too. All three rise. */
export function common(few: readonly number[], many: readonly number[], start = 0): number[] {
  const both: number[] = [];
  if (start >= few.length) return both;
  for (let i = start, j = placeOf(many, few[start]); i < few.length && j < many.length; ) {
    if (few[i] < many[j]) i++;
    else if (few[i] > many[j]) j++;
    else both.push(few[i++]);
  }
  return both;
}
