import { InputError } from "../util/errors.js";
import type { Estimate } from "./costs/chain.js";
import { extents } from "./costs/space.js";

const MAX_LINKS = 5_000_000;
const MAX_COMPARISONS = 1e9;

export interface Gate {
  /** No pair passes that differs in one component by more than this normalised distance squared. */
  reach: number;
  /** The components that are angles have a period other than 0. */
  periods: number[];
  passes(a: number, b: number): boolean;
}

/**
 * Each estimate's neighbours in other lists, by both gates of appendix A: a box about each estimate,
 * found by a sweep along the component that parts them best, and then the gate itself.
 */
export function neighboursOf(estimates: Estimate[], listOf: number[], gate: Gate): number[][] {
  const neighbours = estimates.map((): number[] => []);
  if (listOf[0] === listOf.at(-1)) return neighbours;
  const axes = extents(estimates)
    .map(({ span, sigma }, axis) => ({ axis, spread: span / sigma }))
    .filter(({ axis }) => gate.periods[axis] === 0)
    .sort((a, b) => b.spread - a.spread);
  const edge = (item: number, rank: number, side: number): number => {
    if (rank >= axes.length) return side * Number.MAX_VALUE;
    const { mean, variance } = estimates[item];
    return mean[axes[rank].axis] + side * Math.sqrt(gate.reach * variance[axes[rank].axis]);
  };
  const starts = estimates.map((_, item) => edge(item, 0, -1));
  const order = [...estimates.keys()].sort((a, b) => starts[a] - starts[b]);
  const edges = (rank: number, side: number): Float64Array =>
    new Float64Array(order.map((item) => edge(item, rank, side)));
  const [left, right, bottom, top] = [edges(0, -1), edges(0, 1), edges(1, -1), edges(1, 1)];

  let links = 0;
  let comparisons = 0;
  for (let i = 0; i < order.length; i++) {
    const a = order[i];
    for (let j = i + 1; j < order.length && left[j] <= right[i]; j++, comparisons++) {
      const b = order[j];
      if (bottom[j] > top[i] || bottom[i] > top[j] || listOf[a] === listOf[b]) continue;
      if (!gate.passes(a, b)) continue;
      neighbours[a].push(b);
      neighbours[b].push(a);
      links++;
    }
    if (links > MAX_LINKS || comparisons > MAX_COMPARISONS) {
      throw new InputError(
        "too many estimates lie within one another's errors to be told apart; check the sigmas, or fuse a part at a time",
      );
    }
  }
  // The links run both ways, so turning them round in order sorts them.
  const rising = estimates.map((): number[] => []);
  for (let item = 0; item < neighbours.length; item++) {
    for (const other of neighbours[item]) rising[other].push(item);
  }
  return rising;
}
