// Which of a sensor's plots belong to one object.
import { groupBy } from "../util/group-by.js";
import { median } from "../util/statistics.js";
import { type Chain, distance, lookAt, nearest, type Plot, thin } from "./plots.js";

const keyOf = ({ report }: Plot): string | number | undefined => report.identity ?? report.trackId;

export const isKeyed = (plot: Plot): boolean => keyOf(plot) !== undefined;

/** A plot is wild if the way through it is this many times longer than the way past it, and than the usual. */
const WILD_DETOUR = 8;

/** Without the plots that lie far off the way between their neighbours. */
export function tamed(chain: Chain): Chain {
  const usual = median(chain.slice(1).map((plot, k) => distance(plot, chain[k])));
  return chain.filter((plot, k) => {
    // An end is judged by the two plots beside it.
    const a = chain[k - 1] ?? chain[k + 2];
    const b = chain[k + 1] ?? chain[k - 2];
    if (a === undefined || b === undefined) return true;
    const pace = Math.max(distance(a, b), usual) / Math.abs(b.t - a.t);
    return [a, b].some(
      (other) =>
        !(
          distance(plot, other) >
          WILD_DETOUR * Math.max(usual, distance(a, b), pace * Math.abs(plot.t - other.t))
        ),
    );
  });
}

/** By the identities or track numbers that they carry. */
export function linkByKey(plots: Plot[]): Chain[] {
  return [...groupBy(plots.filter(isKeyed), keyOf).values()];
}

/** Some plots, each between its nearest neighbours in the looks before and after it. */
export function linkByNearness(plots: Plot[], period: number): Chain[] {
  return thin(plots, 600).flatMap((plot) => {
    const before = nearest(lookAt(plots, plot.t - period, period), plot);
    const after = nearest(lookAt(plots, plot.t + period, period), plot);
    return before && after ? [[before, plot, after]] : [];
  });
}
