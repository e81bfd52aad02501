import { Pairing } from "./pairing.js";
import {
  type Cluster,
  cheaper,
  meetsBound,
  type Solution,
  type Tuple,
  totalCost,
} from "./problem.js";

const MAX_ITERATIONS = 200;
/** The step is halved after this many iterations with no better bound. */
const PATIENCE = 6;
/** The share of the last direction that is kept, which damps the subgradient's zigzag. */
const DEFLECTION = 0.6;

/**
 * Lagrangian relaxation, section 5.2. Multipliers stand in for the constraints of all lists but the
 * first two, which leaves a 2-D problem and a bound. The constraints are then enforced a list at a
 * time, each by another 2-D problem.
 */
export function lagrangian(cluster: Cluster, tuples: Tuple[], deadlineMs: number): Solution {
  const { listOf, starts } = cluster;
  const multipliers = firstMultipliers(cluster, tuples);
  const direction = new Float64Array(listOf.length);
  let best: Tuple[] = [];
  let bound = -Infinity;
  let pace = 1;
  let stalls = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const relaxed = enforce(cluster, tuples, 1, multipliers);
    let open = relaxed.open;
    for (let list = 2; list < starts.length - 1; list++) {
      open = enforce(cluster, open, list, multipliers).open;
    }
    best = cheaper(best, open);

    const dual = relaxed.cost - multipliers.reduce((total, each) => total + each, 0);
    stalls = dual > bound ? 0 : stalls + 1;
    if (stalls > 0 && stalls % PATIENCE === 0) pace /= 2;
    bound = Math.max(bound, dual);
    if (meetsBound(totalCost(best), bound) || performance.now() >= deadlineMs) break;

    const uses = new Int32Array(listOf.length);
    for (const { items } of relaxed.chosen) for (const item of items) uses[item]++;
    let norm = 0;
    for (let item = starts[2]; item < listOf.length; item++) {
      const slope = uses[item] - 1 + DEFLECTION * direction[item];
      direction[item] = multipliers[item] > 0 ? slope : Math.max(0, slope);
      norm += direction[item] ** 2;
    }
    const step = (pace * (totalCost(best) - dual)) / Math.max(1, norm);
    for (let item = starts[2]; item < listOf.length; item++) {
      multipliers[item] = Math.max(0, multipliers[item] + step * direction[item]);
    }
  }
  return { tuples: best, bound };
}

/** An item is worth about its equal part of the best tuple that it is in. */
function firstMultipliers({ listOf, starts }: Cluster, tuples: Tuple[]): Float64Array {
  const multipliers = new Float64Array(listOf.length);
  for (const { items, cost } of tuples) {
    for (const item of items) multipliers[item] = Math.max(multipliers[item], -cost / items.length);
  }
  return multipliers.fill(0, 0, starts[2]);
}

interface Option {
  tuple?: Tuple;
  /** With the multipliers of the lists that are still relaxed. */
  cost: number;
}

const NOTHING: Option = { cost: 0 };

/**
 * Settles which item of `list` goes with each beginning, the earlier lists being settled already.
 * A tuple is known by its first item, its head, and each item heads one tuple at most.
 */
function enforce(
  cluster: Cluster,
  tuples: Tuple[],
  list: number,
  multipliers: Float64Array,
): { open: Tuple[]; chosen: Tuple[]; cost: number } {
  const [first, end] = [cluster.starts[list], cluster.starts[list + 1]];
  // Each head's best tuple that takes no item from the list, and its best with each item.
  const own = new Array<Option>(cluster.listOf.length).fill(NOTHING);
  const joined = Array.from({ length: first }, () => new Map<number, Option>());
  const taken = new Int32Array(tuples.length).fill(-1);
  for (let at = 0; at < tuples.length; at++) {
    const tuple = tuples[at];
    const { items } = tuple;
    let { cost } = tuple;
    for (let place = items.length - 1; place >= 0 && items[place] >= first; place--) {
      if (items[place] >= end) cost += multipliers[items[place]];
      else if (place > 0) taken[at] = items[place];
    }
    if (cost >= 0) continue;
    const head = items[0];
    if (taken[at] < 0) {
      if (cost < own[head].cost) own[head] = { tuple, cost };
    } else if (cost < (joined[head].get(taken[at]) ?? NOTHING).cost) {
      joined[head].set(taken[at], { tuple, cost });
    }
  }

  const pairing = new Pairing(cluster, list);
  for (const [head, options] of joined.entries()) {
    for (const [item, { cost }] of options) {
      pairing.offer(item, cost - own[head].cost - own[item].cost);
    }
    pairing.endRow();
  }
  const [{ items: partners }] = pairing.best();
  const isJoined = new Uint8Array(own.length);
  for (const [head, item] of partners.entries()) {
    if (item < 0) continue;
    own[head] = joined[head].get(item) as Option;
    own[item] = NOTHING;
    isJoined[item] = 1;
  }
  return {
    open: tuples.filter(({ items }, at) =>
      items[0] < first ? taken[at] === partners[items[0]] : !isJoined[items[0]],
    ),
    chosen: own.flatMap(({ tuple }) => tuple ?? []),
    cost: own.reduce((total, { cost }) => total + cost, 0),
  };
}
