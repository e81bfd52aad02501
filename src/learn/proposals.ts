// Estimates of a sensor's model: from nothing, and from the chains of plots that a model has linked.
import type { LatLon, Profile, SensorProfile, Sigma } from "../model/profile.js";
import { median, sum } from "../util/statistics.js";
import { classAccuracyOf, isConfident, looksOf, pdOf } from "./detection.js";
import { linkByNearness } from "./link.js";
import { motionOf } from "./motion.js";
import { noiseOf, roughNoiseOf } from "./noise.js";
import { type Chain, distance, type Plot } from "./plots.js";
import type { Model } from "./trial.js";

/** The shares of the plots that are supposed in turn to be of objects. */
const TRUE_SHARES = [0.8, 0.25, 0.06, 0.015];
const LEAST_TRIPLES = 6;
/** Clutter seldom lines up for this many looks. */
const MIN_CHAIN = 6;

/** What is known of a sensor before it is studied. What a profile states is not questioned. */
export interface Prior {
  stated: SensorProfile;
  /** By its feed, whose figures are a start and a lower limit. */
  declared: SensorProfile;
  motion: Profile["motion"];
  origin?: LatLon;
}

/** The tightest triples of plots are the likeliest to be of objects. */
export function fromNothing(plots: Plot[], period: number): Model[] {
  const lengthOf = ([before, plot, after]: Chain): number =>
    distance(before, plot) + distance(plot, after);
  const triples = linkByNearness(plots, period).sort((a, b) => lengthOf(a) - lengthOf(b));
  const shares = TRUE_SHARES.filter(
    (share, k) => k === 0 || share * triples.length >= LEAST_TRIPLES,
  );
  return shares.map((share, k) => {
    const tight = k === 0 ? triples : triples.slice(0, share * triples.length);
    const step = median(tight.map(([before, , after]) => distance(before, after) / 2));
    const maxSpeed = (3 * step) / period || undefined;
    return {
      sensor: {
        period,
        pd: 0.8,
        clutterPerScan: ((1 - share) * plots.length) / looksOf(plots, period),
        sigma: roughNoiseOf(tight, period),
        classAccuracy: 0.6,
      },
      motion: { maxSpeed, accelerationBound: maxSpeed && maxSpeed / Math.max(8, 6 * period) },
    };
  });
}

export const lastingAmong = (chains: Chain[], looks: number): Chain[] =>
  chains.filter(({ length }) => length >= Math.max(Math.min(looks / 2, MIN_CHAIN), 3));

/** What the chains do not tell is left as it is in the model that linked them. */
export function describe(
  chains: Chain[],
  plots: Plot[],
  { sensor, motion }: Model,
  { declared, stated }: Prior,
): Model {
  const { period } = sensor;
  const looks = looksOf(plots, period);
  const lasting = lastingAmong(chains, looks);
  // A detector's lasting mistakes form chains too, and say nothing of its objects.
  const threshold = sensor.minConfidence;
  const confident = lasting.filter((chain) => isConfident(chain, threshold));
  const sure = confident.length > 0 ? confident : lasting;
  const counts = {
    ...sensor,
    pd: pdOf(sure, plots, period) ?? sensor.pd,
    clutterPerScan: (plots.length - sum(chains.map(({ length }) => length))) / looks,
    classAccuracy: classAccuracyOf(lasting) ?? sensor.classAccuracy,
  };
  // A box's errors and motion go with its size, which only the score allows for. It is hidden for longer than chains show.
  if (declared.kind === "box") return { sensor: { ...counts, pd: sensor.pd }, motion };
  const sigma = { ...sensor.sigma, ...noiseOf(sure, period), ...stated.sigma };
  // A feed's figures allow for faults, such as late time stamps, that would pass for manoeuvres.
  const shown = motionOf(sure, period, atLeast(sigma, declared.sigma));
  return {
    sensor: { ...counts, sigma },
    motion: shown.maxSpeed === undefined ? { ...motion, isStill: true } : shown,
  };
}

export function atLeast(sigma: Partial<Sigma>, floors: Partial<Sigma> = {}): Partial<Sigma> {
  const measured = Object.entries(sigma) as [keyof Sigma, number][];
  const bounded = (key: keyof Sigma, value: number): number =>
    Math.min(Math.max(value, floors[key] ?? 1e-6), key === "azimuth" ? 45 : 1e6);
  return Object.fromEntries(measured.map(([key, value]) => [key, bounded(key, value)]));
}
