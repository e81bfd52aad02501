import { clamp, median, quantile, sum } from "../util/statistics.js";
import type { Chain, Plot } from "./plots.js";

/** A longer gap is taken for a dropout, or for a spell out of sight. */
const MAX_MISSES = 7;
const BUSY_PLOTS_PER_LOOK = 5;
/** Misses come in runs, and one that the sample did not show must not end a track. */
const MAX_PD = 0.95;

const stepsOf = (chains: Chain[]): [Plot, Plot][] =>
  chains.flatMap((chain) => chain.slice(1).map((plot, k): [Plot, Plot] => [chain[k], plot]));

/** How many periods held a plot. */
export function looksOf(plots: Plot[], period: number): number {
  return new Set(plots.map(({ t }) => Math.floor((t - plots[0].t) / period + 0.25))).size;
}

/** The spells in which a sensor that is too busy to see nothing by chance reported nothing. */
function silencesOf(plots: Plot[], period: number): [from: number, to: number][] {
  if (plots.length < BUSY_PLOTS_PER_LOOK * looksOf(plots, period)) return [];
  return stepsOf([plots]).flatMap(([from, to]) =>
    to.t - from.t > 1.5 * period ? [[from.t, to.t]] : [],
  );
}

/** From the looks between an object's plots, leaving out the sensor's dropouts. */
export function pdOf(chains: Chain[], plots: Plot[], period: number): number | undefined {
  const silences = silencesOf(plots, period);
  const looks = stepsOf(chains)
    .filter(([from, to]) => !silences.some(([start, end]) => from.t <= start && end <= to.t))
    .map(([from, to]) => Math.round((to.t - from.t) / period))
    .filter((count) => count >= 1 && count <= MAX_MISSES + 1);

  return looks.length < 10 ? undefined : Math.min(MAX_PD, looks.length / (sum(looks) + 1));
}

/** Two labels of one object agree with probability p² + (1 - p)² / (classes - 1). */
export function classAccuracyOf(chains: Chain[]): number | undefined {
  const pairs = stepsOf(chains)
    .map(([from, to]) => [from.report.class, to.report.class])
    .filter((labels) => !labels.includes(undefined));
  const classes = new Set(pairs.flat()).size;
  if (pairs.length < 20 || classes < 2) return undefined;
  const agreement = pairs.filter(([a, b]) => a === b).length / pairs.length;
  const root = Math.sqrt(Math.max(0, (classes - 1) * (classes * agreement - 1)));
  return clamp((1 + root) / classes, 0, 0.99);
}

/** A track is steady while it has a plot in each of this many looks. */
const STEADY = 10;
/** Two sets of scores differ at this Kolmogorov-Smirnov statistic, by one chance in a thousand. */
const SIGNIFICANT = 1.95;

/** What scores under this share of the best may last too, as a second box on one object does. */
const SHARE_OF_BEST = 0.7;

export const isConfident = (chain: Chain, threshold = 0): boolean =>
  !(median(chain.map(({ report }) => report.confidence ?? 1)) < threshold);

function steadyPlotsOf(chain: Chain, period: number): Plot[] {
  return chain.filter(({ t }, k) =>
    [-1, 1].some((way) => Math.abs(chain[k + way * STEADY]?.t - t) < (STEADY + 0.5) * period),
  );
}

/** The score at which a detector's reports become commoner in steady tracks than in the rest. */
export function thresholdOf(chains: Chain[], plots: Plot[], period: number): number | undefined {
  const lasting = new Set(chains.flatMap((chain) => steadyPlotsOf(chain, period)));
  const scored = plots
    .flatMap((plot) =>
      plot.report.confidence === undefined
        ? []
        : { score: plot.report.confidence, lasts: lasting.has(plot) },
    )
    .sort((a, b) => a.score - b.score);
  const good = scored.filter(({ lasts }) => lasts).map(({ score }) => score);
  if (good.length === 0) return undefined;
  const rest = scored.length - good.length;
  let best = {
    threshold: 0,
    gap: SIGNIFICANT * Math.sqrt(1 / good.length + 1 / rest),
  };
  // Where the rest are few, they are mostly real objects at their worst, and count by their number.
  let gap = 0;
  for (const [k, { score, lasts }] of scored.entries()) {
    if (gap > best.gap && score > scored[k - 1].score) best = { threshold: score, gap };
    gap += lasts ? -1 / good.length : 1 / Math.max(rest, good.length);
  }
  return Math.max(best.threshold, SHARE_OF_BEST * quantile(good, 0.9));
}
