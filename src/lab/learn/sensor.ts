// What one sensor's own plots tell of it.
import type { LatLon, SensorProfile } from "../../model/profile.js";
import { median, quantile, sum } from "../statistics.js";
import { classAccuracyOf, looksOf, pdOf } from "./detection.js";
import { type Guess, isKeyed, linkByKey, linkByNearness, linkByTracking } from "./link.js";
import { type Motion, motionOf } from "./motion.js";
import { noiseOf, roughNoiseOf } from "./noise.js";
import { periodOfChains, periodOfPlots } from "./period.js";
import { type Chain, distance, firstAt, type Plot } from "./plots.js";

const ROUNDS = 3;
/** The tracker runs several times over this many plots, so it bounds the time taken. */
const MAX_LINKED_PLOTS = 8000;
const MIN_LOOKS = 40;
const MIN_SECONDS = 15;
/** Clutter seldom lines up for this many looks. */
const MIN_CHAIN = 6;

/** A key that is missing is one that the plots did not tell. */
export interface Findings {
  sensor: SensorProfile;
  motion: Partial<Motion>;
  chains: Chain[];
}

export function studySensor(plots: Plot[], prior: SensorProfile, origin?: LatLon): Findings {
  const keyedShare = plots.filter(isKeyed).length / plots.length;
  if (keyedShare > 0.8) {
    const chains = linkByKey(plots);
    const period = periodOfChains(chains) ?? prior.period;
    if (period === undefined) return { sensor: { clutterPerScan: 0 }, motion: {}, chains };
    return describe(chains, period, ((1 - keyedShare) * plots.length) / looksOf(plots, period));
  }
  const period = prior.period ?? periodOfPlots(plots);
  if (period === undefined) return { sensor: {}, motion: {}, chains: [] };

  const perLook = plots.length / looksOf(plots, period);
  const part = excerpt(plots, period);
  const minChain = Math.max(3, Math.min(MIN_CHAIN, looksOf(part, period) / 2));
  let guess = firstGuess(part, period, prior);
  let findings: Findings = { sensor: { period }, motion: {}, chains: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const chains = linkByTracking(part, guess, origin).filter(({ length }) => length >= minChain);
    if (chains.length === 0) break;
    const falseShare = 1 - sum(chains.map(({ length }) => length)) / part.length;
    findings = describe(chains, period, falseShare * perLook);
    const clutterPerScan = (Math.max(falseShare, 0.01) * part.length) / looksOf(part, period);
    guess = {
      sensor: { ...guess.sensor, ...findings.sensor, clutterPerScan },
      motion: findings.motion,
    };
  }
  return findings;
}

function describe(chains: Chain[], period: number, clutterPerScan: number): Findings {
  const sigma = noiseOf(chains, period);
  const pd = pdOf(chains, period);
  const classAccuracy = classAccuracyOf(chains);
  return {
    sensor: { period, pd, clutterPerScan, sigma, classAccuracy },
    motion: motionOf(chains, period, sigma),
    chains,
  };
}

/** The first looks, and in a crowd only those plots near its middle, so that chains stay long. */
function excerpt(plots: Plot[], period: number): Plot[] {
  const enough = firstAt(plots, plots[0].t + Math.max(MIN_LOOKS * period, MIN_SECONDS));
  const early = plots.slice(0, Math.max(enough, MAX_LINKED_PLOTS));
  if (early.length <= MAX_LINKED_PLOTS) return early;
  const middle = { x: median(early.map(({ x }) => x)), y: median(early.map(({ y }) => y)) };
  const distances = early.map((plot) => distance(plot, middle));
  const radius = quantile(distances, MAX_LINKED_PLOTS / early.length);
  return early.filter((_, index) => distances[index] <= radius);
}

function firstGuess(plots: Plot[], period: number, prior: SensorProfile): Guess {
  const triples = linkByNearness(plots, period);
  const sigma = { ...roughNoiseOf(triples, period), ...prior.sigma };
  const step = median(triples.map(([before, , after]) => distance(before, after) / 2));
  const maxSpeed = (3 * step) / period || undefined;
  const maxAcceleration = maxSpeed && maxSpeed / Math.max(8, 6 * period);
  const clutterPerScan = (0.2 * plots.length) / looksOf(plots, period);
  return {
    sensor: { ...prior, period, pd: 0.8, clutterPerScan, sigma, classAccuracy: 0.6 },
    motion: { maxSpeed, maxAcceleration },
  };
}
