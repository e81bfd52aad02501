// A sensor's period: the time between two looks at one object.
import { groupBy } from "../util/group-by.js";
import { median, wrapRadians } from "../util/statistics.js";
import { type Chain, distance, firstAt, type Plot, thin } from "./plots.js";

const MODE_WIDTH = 1.3;
const PROBES = 200;
const MAX_VOTES = 30;
const MAX_SEARCHED = 8192;
/** A plot this much further than the nearest, for its place in the search, may be the object's too. */
const NEAR_ENOUGH = 3;

/** The commonest gap, on a logarithmic scale: missed looks and stray repeats do not move it. */
function typicalGap(gaps: number[]): number | undefined {
  const sorted = gaps.filter((gap) => gap >= 0.001 && gap <= 86400).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  let best = { from: 0, to: 0 };
  for (let from = 0, to = 0; from < sorted.length; from++) {
    while (to < sorted.length && sorted[to] <= sorted[from] * MODE_WIDTH) to++;
    if (to - from > best.to - best.from) best = { from, to };
  }
  return median(sorted.slice(best.from, best.to));
}

const gapsOf = (times: number[]): number[] => times.slice(1).map((t, k) => t - times[k]);

/** Each object has few votes, or one that reports often, as own ship does, would outvote the rest. */
export function periodOfChains(chains: Chain[]): number | undefined {
  return typicalGap(chains.flatMap((chain) => thin(gapsOf(chain.map(({ t }) => t)), MAX_VOTES)));
}

/** For a sensor whose scans each have one time. */
export function periodOfTimes(plots: Plot[]): number | undefined {
  return typicalGap(gapsOf(plots.map(({ t }) => t)));
}

/** The periods that plots may have when nothing says which belong together, the likeliest first. */
export function periodsOfPlots(plots: Plot[]): (number | undefined)[] {
  const gaps = revisitsOf(plots);
  const gap = typicalGap(gaps);
  const agreeing = gaps.filter(
    (each) => Math.abs(Math.log(each / (gap ?? 0))) < Math.log(MODE_WIDTH) / 2,
  );
  if (3 * agreeing.length > gaps.length) return [gap];
  // Amid clutter few plots are seen again, but an antenna's turning or its scans' times still show.
  const isInScans = new Set(plots.map(({ t }) => t)).size < plots.length / 2;
  return [periodOfRotation(plots), isInScans ? periodOfTimes(plots) : undefined, gap];
}

/** A turning antenna's azimuth follows the clock: it gains as much as the time between two plots. */
function periodOfRotation(plots: Plot[]): number | undefined {
  const instants = [...groupBy(plots, ({ t }) => t).values()].map(([first]) => first);
  const turns = instants.slice(1).flatMap((plot, k) => {
    const angle = wrapRadians(plot.azimuth - instants[k].azimuth);
    return angle > 0.02 ? [(2 * Math.PI * (plot.t - instants[k].t)) / angle] : [];
  });
  const turn = median(turns);
  const agreeing = turns.filter((other) => Math.abs(other / turn - 1) < 0.1).length;
  const isOwnTime =
    instants.length > plots.length / 2 && median(gapsOf(instants.map(({ t }) => t))) < turn / 2;
  const keepsTime = instants.slice(1).filter((plot, k) => {
    const swept = (2 * Math.PI * (plot.t - instants[k].t)) / turn;
    return Math.abs(wrapRadians(plot.azimuth - instants[k].azimuth - swept)) < 0.2;
  });
  const turning = isOwnTime && agreeing >= 10 && keepsTime.length > 0.7 * instants.length;
  return turning && turn < 60 ? turn : undefined;
}

/**
 * The time until a plot's object is seen again. By chance, the nearest of n later plots is nearer by
 * √n, so the object's own stand out by their distance times the root of their place in the search.
 */
function revisitsOf(plots: Plot[]): number[] {
  const probes = thin(plots.slice(0, Math.ceil(0.75 * plots.length)), PROBES);
  return probes.flatMap((probe) => {
    const first = firstAt(plots, probe.t + 0.001);
    const later = plots.slice(first, first + MAX_SEARCHED);
    const scores = later.map((plot, k) => distance(plot, probe) * Math.sqrt(k + 1));
    const best = scores.reduce((a, b) => Math.min(a, b), Number.MAX_VALUE);
    const again = later[scores.findIndex((score) => score <= NEAR_ENOUGH * best)];
    return again === undefined ? [] : [again.t - probe.t];
  });
}
