// What one sensor's own plots tell of it.

import { isDeepStrictEqual } from "node:util";
import { overlaid } from "../intake/parse-profile.js";
import { RADIANS } from "../model/geodesy.js";
import type { LatLon, Profile, SensorProfile, Sigma } from "../model/profile.js";
import { clamp, median, quantile, sum } from "../util/statistics.js";
import { classAccuracyOf, looksOf, pdOf } from "./detection.js";
import { type Guess, isKeyed, linkByKey, linkByNearness, linkByTracking, tamed } from "./link.js";
import { motionOf, type ShownMotion } from "./motion.js";
import { noiseOf, roughNoiseOf } from "./noise.js";
import { periodOfChains, periodOfPlots } from "./period.js";
import {
  type Chain,
  distance,
  firstAt,
  isSighted,
  lookAt,
  nearest,
  type Plot,
  thin,
} from "./plots.js";

const MAX_ROUNDS = 4;
const FIRST_FALSE_SHARE = 0.2;
/** A prediction's likely region, over the product of the sensor's sigmas. */
const GATE_AREA = 25;
/** Plots are sparse if a gate holds fewer than this by chance. */
const SPARSE = 0.02;
/** The tracker runs several times over this many plots, so it bounds the time taken. */
const MAX_LINKED_PLOTS = 6000;
const MIN_LOOKS = 40;
const MIN_SECONDS = 15;
/** Clutter seldom lines up for this many looks. */
const MIN_CHAIN = 6;
const MIN_CHAIN_AMID_CLUTTER = 15;

/** A key that is missing is one that the plots did not tell. */
export interface Findings {
  sensor: SensorProfile;
  motion: ShownMotion;
  chains: Chain[];
  /** Whether its plots lie so close that chains could have formed by chance. */
  isRough?: boolean;
}

/** What is known of a sensor before it is studied. What a profile states is not questioned. */
export interface Prior {
  stated: SensorProfile;
  /** By its feed, whose figures are a start and a lower limit. */
  declared: SensorProfile;
  motion: Profile["motion"];
  origin?: LatLon;
}

export function* studySensor(plots: Plot[], prior: Prior): Generator<void, Findings> {
  const { stated, declared } = prior;
  if (plots.filter(isKeyed).length > 0.8 * plots.length) {
    const chains = linkByKey(plots)
      .map(tamed)
      .filter(({ length }) => length > 0);
    const period = stated.period ?? periodOfKeyed(chains, declared);
    if (period === undefined) return { sensor: { clutterPerScan: 0 }, motion: {}, chains };
    yield;
    const findings = describe(chains, plots, period, prior);
    const unkeyed = plots.filter((plot) => !isKeyed(plot)).length;
    return {
      ...findings,
      sensor: { ...findings.sensor, clutterPerScan: unkeyed / looksOf(plots, period) },
    };
  }
  const period = stated.period ?? declared.period ?? periodOfPlots(plots);
  if (period === undefined) return { sensor: {}, motion: {}, chains: [] };
  yield;

  const part = excerpt(plots, period);
  const guess = firstGuess(
    part,
    period,
    overlaid(declared, { kind: stated.kind, position: stated.position }),
  );
  yield;
  const crowding = crowdingOf(part, period);
  yield;
  let fit = yield* refine(part, guess, MIN_CHAIN, prior, crowding);
  // Wide gates string clutter into chains, and those chains then call for wide gates.
  if (crowding(fit) > 1 || fit.chains.length === 0) {
    const narrow = yield* refine(part, amidClutter(guess), MIN_CHAIN_AMID_CLUTTER, prior, crowding);
    if (narrow.chains.length > 0 && crowding(narrow) < 0.5) fit = narrow;
  }

  // Too few looks for a track to form still tell the scale.
  if (fit.chains.length === 0 && looksOf(plots, period) < 2 * MIN_CHAIN)
    return { sensor: { period, sigma: guess.sensor.sigma }, motion: guess.motion, chains: [] };
  const { clutterPerScan } = fit.sensor;
  const scale = plots.length / looksOf(plots, period) / (part.length / looksOf(part, period));
  return {
    ...fit,
    isRough: stated.sigma === undefined && crowding(fit) > 1,
    sensor: { ...fit.sensor, clutterPerScan: clutterPerScan && clutterPerScan * scale },
  };
}

/** Each transponder chooses its own rhythm, so the first few, which are the quickest, do not speak for the rest. */
function periodOfKeyed(
  chains: Chain[],
  { period, clutterPerScan }: SensorProfile,
): number | undefined {
  const shown = periodOfChains(chains);
  if (shown === undefined || period === undefined) return shown ?? period;
  return clutterPerScan === 0 ? Math.max(shown, period) : shown;
}

/** Tracks with a guess, measures the tracks, and goes round again until the noise settles. */
function* refine(
  plots: Plot[],
  first: Guess,
  shortest: number,
  prior: Prior,
  crowding: (fit: Findings) => number,
): Generator<void, Findings> {
  const { period } = first.sensor;
  const looks = looksOf(plots, period);
  const minChain = clamp(looks / 2, 3, shortest);
  let guess = first;
  let tried: Guess | undefined;
  let findings: Findings = { sensor: { period }, motion: {}, chains: [] };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    guess = {
      sensor: { ...overlaid(guess.sensor, prior.stated), period },
      motion: { ...guess.motion, ...prior.motion },
    };
    // Where the profile states all that is guessed, another round would find the same chains.
    if (isDeepStrictEqual(guess, tried)) break;
    tried = guess;
    const linked = yield* linkByTracking(plots, guess, prior.origin);
    const chains = linked.filter(({ length }) => length >= minChain);
    if (chains.length === 0) break;
    yield;
    findings = describe(chains, plots, period, prior);
    // Where plots lie far apart, even a few in a chain are no accident: they are of an object that reports seldom.
    const brief = sum(linked.map(({ length }) => (length > 1 && length < minChain ? length : 0)));
    if (crowding(findings) < SPARSE)
      findings.sensor.clutterPerScan = Math.max(
        (findings.sensor.clutterPerScan ?? 0) - brief / looks,
        0,
      );
    yield;
    const [before, now] = [guess, findings].map(({ sensor }) =>
      errorAreaOf(plots[0], sensor.sigma ?? {}),
    );
    const isQuicker = (findings.motion.maxSpeed ?? 0) > 1.3 * (guess.motion.maxSpeed ?? 0);
    if (round > 0 && Math.abs(now / before - 1) < 0.15 && !isQuicker) break;
    const {
      maxSpeed = guess.motion.maxSpeed,
      accelerationBound,
      maxAcceleration = accelerationBound ?? guess.motion.maxAcceleration,
    } = findings.motion;
    const clutterPerScan = Math.max(
      findings.sensor.clutterPerScan ?? 0,
      (0.01 * plots.length) / looks,
    );
    guess = {
      sensor: { ...overlaid(guess.sensor, findings.sensor), period, clutterPerScan },
      motion: { maxSpeed, maxAcceleration },
    };
  }
  return findings;
}

/** How many other plots a fit's gate would hold by chance. */
function crowdingOf(plots: Plot[], period: number): (fit: Findings) => number {
  const probes = thin(plots, 200);
  const room = probes.map((plot) => {
    const others = lookAt(plots, plot.t, period).filter((other) => other !== plot);
    const neighbour = nearest(others, plot);
    return neighbour === undefined ? Number.MAX_VALUE : Math.PI * distance(plot, neighbour) ** 2;
  });
  return ({ sensor }) =>
    median(probes.map((plot, k) => (GATE_AREA * errorAreaOf(plot, sensor.sigma ?? {})) / room[k]));
}

/** The product of a plot's two sigmas in metres. */
function errorAreaOf(plot: Plot, { position = 0, range = 0, azimuth = 0 }: Partial<Sigma>): number {
  return isSighted(plot) ? range * plot.range * azimuth * RADIANS : position ** 2;
}

/** A feed's figures allow for faults, such as late time stamps, that would pass for manoeuvres. */
function describe(
  chains: Chain[],
  plots: Plot[],
  period: number,
  { declared, stated }: Prior,
): Findings {
  const unlinked = plots.length - sum(chains.map(({ length }) => length));
  const clutterPerScan = unlinked / looksOf(plots, period);
  // A detector's lasting mistakes form chains too, and say nothing of its objects.
  const confident = chains.filter(
    (chain) =>
      !(median(chain.map(({ report }) => report.confidence ?? 1)) < (stated.minConfidence ?? 0.5)),
  );
  const sure = confident.length > 0 ? confident : chains;
  const sigma = { ...noiseOf(sure, period), ...stated.sigma };
  const pd = pdOf(chains, plots, period);
  const classAccuracy = classAccuracyOf(chains);
  return {
    sensor: { period, pd, clutterPerScan, sigma, classAccuracy },
    motion: motionOf(sure, period, atLeast(sigma, declared.sigma ?? {})),
    chains,
  };
}

function atLeast(sigma: Partial<Sigma>, floors: Partial<Sigma>): Partial<Sigma> {
  const measured = Object.entries(sigma) as [keyof Sigma, number][];
  return Object.fromEntries(
    measured.map(([key, value]) => [key, Math.max(value, floors[key] ?? 0)]),
  );
}

/** The first looks, and in a crowd only those plots near its middle, so that chains stay long. */
function excerpt(plots: Plot[], period: number): Plot[] {
  const enough = firstAt(plots, plots[0].t + Math.max(MIN_LOOKS * period, MIN_SECONDS));
  const early = plots.slice(0, Math.max(enough, MAX_LINKED_PLOTS));
  // One look is tracked in one go, and must not keep a live run's thread for long.
  const most = Math.min(MAX_LINKED_PLOTS, (looksOf(early, period) * MAX_LINKED_PLOTS) / MIN_LOOKS);
  if (early.length <= most) return early;
  const middle = { x: median(early.map(({ x }) => x)), y: median(early.map(({ y }) => y)) };
  const distances = early.map((plot) => distance(plot, middle));
  const radius = quantile(distances, most / early.length);
  return early.filter((_, index) => distances[index] <= radius);
}

function firstGuess(plots: Plot[], period: number, prior: SensorProfile): Guess {
  const triples = linkByNearness(plots, period);
  const sigma = { ...roughNoiseOf(triples, period), ...prior.sigma };
  const step = median(triples.map(([before, , after]) => distance(before, after) / 2));
  const maxSpeed = (3 * step) / period || undefined;
  const maxAcceleration = maxSpeed && maxSpeed / Math.max(8, 6 * period);
  const clutterPerScan = (FIRST_FALSE_SHARE * plots.length) / looksOf(plots, period);
  return {
    sensor: { ...prior, period, pd: 0.8, clutterPerScan, sigma, classAccuracy: 0.6 },
    motion: { maxSpeed, maxAcceleration },
  };
}

/** Where most plots are false, the first guess has measured their spacing, and not the noise. */
function amidClutter({ sensor, motion }: Guess): Guess {
  const sigmas = Object.entries(sensor.sigma ?? {}).map(([key, value]) => [key, value / 4]);
  const { maxSpeed, maxAcceleration } = motion;
  return {
    sensor: {
      ...sensor,
      pd: 0.7,
      clutterPerScan: (0.95 * (sensor.clutterPerScan ?? 0)) / FIRST_FALSE_SHARE,
      sigma: Object.fromEntries(sigmas),
    },
    motion: {
      maxSpeed: maxSpeed && maxSpeed / 3,
      maxAcceleration: maxAcceleration && maxAcceleration / 8,
    },
  };
}
