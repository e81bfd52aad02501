import { fuseEstimates, type HierarchyOptions } from "../../../fusion/hierarchy.js";
import type { Quality } from "../../../fusion/tuples/solve.js";
import { judge, type Verdict } from "./judge.js";
import { type Delivered, deliveredBy, PERIODS, VOLUME } from "./scenario.js";

export interface Trial extends Verdict {
  /** Of the association across sources. */
  quality: Quality;
  /** Of both stages. */
  cost: number;
  ms: number;
}

/** The paper's best settings, which need the volume of the space that the objects are drawn from. */
export const PAPER = { pd: 0.7, networkPd: 0.7, density: 1 / VOLUME, gate: 0.99 };

/** Fuses what each run had delivered by a time, and judges it. */
export function trials(
  runs: Delivered[][],
  time: number,
  options: Omit<HierarchyOptions, "periods">,
): Trial[] {
  return runs
    .map((all) => deliveredBy(all, time))
    .filter(({ length }) => length > 0)
    .map((delivered) => {
      const startMs = performance.now();
      const fusion = fuseEstimates(delivered, { periods: PERIODS, ...options });
      const ms = performance.now() - startMs;
      const { association: quality, duplicates } = fusion;
      return { ...judge(delivered, fusion), quality, cost: quality.cost + duplicates.cost, ms };
    });
}
