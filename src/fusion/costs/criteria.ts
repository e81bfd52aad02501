import type { TupleProblem } from "../tuples/problem.js";
import type { Chain, Estimate } from "./chain.js";

export const CRITERIA = ["likelihood", "distance"] as const;
export type Criterion = (typeof CRITERIA)[number];

export interface CostModel {
  criterion: Criterion;
  /** How many lists might have held an estimate of an object. */
  lists: number;
  /** The probability that one does. 1 leaves the terms out, as the paper does. */
  pd: number;
  /** ln μ, of extraneous estimates in a unit volume of the state space. */
  logDensity: number;
  /** The largest normalised distance squared of a pair. */
  gate: number;
}

/**
 * The negative logarithm of the likelihood ratio (equations 11, 13 and 21), or the normalised
 * distance less the gate (equation 17, once for each estimate after the first).
 */
export function tupleCosts<Item>(
  chain: Chain<Item>,
  estimates: Item[],
  { criterion, lists, pd, logDensity, gate }: CostModel,
): Pick<TupleProblem, "extend" | "missCost"> {
  const { distances, logVolumes } = chain;
  const byDistance = criterion === "distance";
  const hitCost = -Math.log(pd);
  const missCost = pd === 1 || byDistance ? 0 : -Math.log(1 - pd);
  return {
    missCost,
    extend(depth, item) {
      chain.extend(depth, estimates[item]);
      if (depth === 0) return 0;
      if (byDistance) return distances[depth] - depth * gate;
      const detection = (depth + 1) * hitCost + (lists - depth - 1) * missCost;
      return (distances[depth] + logVolumes[depth]) / 2 + depth * logDensity + detection;
    },
  };
}

/** However few and close the estimates are, their space is this many deviations wide. */
const MIN_SPAN_SIGMAS = 40;

/** How far the estimates spread in each component, and their median standard deviation. */
export function extents(estimates: Estimate[]): { span: number; sigma: number }[] {
  return estimates[0].mean.map((_, i) => {
    let [low, high] = [Infinity, -Infinity];
    const variances = new Float64Array(estimates.length);
    for (let at = 0; at < estimates.length; at++) {
      low = Math.min(low, estimates[at].mean[i]);
      high = Math.max(high, estimates[at].mean[i]);
      variances[at] = estimates[at].variance[i];
    }
    return { span: high - low, sigma: Math.sqrt(variances.sort()[estimates.length >> 1]) };
  });
}

/** ln μ for so many extraneous estimates in the space that these estimates fill. */
export function logDensityAmong(estimates: Estimate[], extraneous: number): number {
  let [filled, least] = [-Math.log(extraneous), 0];
  for (const { span, sigma } of extents(estimates)) {
    filled += Math.log(Math.max(span, MIN_SPAN_SIGMAS * sigma));
    least += Math.log(MIN_SPAN_SIGMAS * sigma);
  }
  return -Math.max(filled, least);
}
