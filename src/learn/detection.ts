import { clamp, sum } from "../util/statistics.js";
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
