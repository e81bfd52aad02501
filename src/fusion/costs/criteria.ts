import type { TupleProblem } from "../tuples/problem.js";
import type { Chain } from "./chain.js";
import type { Prior } from "./prior.js";

export const CRITERIA = ["likelihood", "distance"] as const;
export type Criterion = (typeof CRITERIA)[number];

export type Costs = Pick<TupleProblem, "extend" | "missCost">;

/** The negative logarithm of the likelihood ratio: equations 11, 13 and 21. */
export function likelihoodCosts<Item>(
  chain: Chain<Item>,
  estimates: Item[],
  { tupleCost, memberCosts, missCost }: Prior,
): Costs {
  const { distances, logVolumes } = chain;
  const priorCosts = new Float64Array(distances.length);
  return {
    missCost,
    extend(depth, item) {
      chain.extend(depth, estimates[item]);
      priorCosts[depth] = (depth === 0 ? tupleCost : priorCosts[depth - 1]) + memberCosts[item];
      return depth === 0 ? 0 : (distances[depth] + logVolumes[depth]) / 2 + priorCosts[depth];
    },
  };
}

/** The normalised distance less the gate: equation 17, once for each estimate after the first. */
export function distanceCosts<Item>(chain: Chain<Item>, estimates: Item[], gate: number): Costs {
  return {
    missCost: 0,
    extend(depth, item) {
      chain.extend(depth, estimates[item]);
      return chain.distances[depth] - depth * gate;
    },
  };
}
