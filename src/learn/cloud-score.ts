// Carries the score of clouds' centres over to their points, so that it can be set against a model of points.
import { median, sum } from "../util/statistics.js";
import type { Cloud } from "./clouds.js";
import { looksOf } from "./detection.js";
import type { Chain, Plot } from "./plots.js";
import { clutterVariance, placeDensities } from "./score.js";

/** A track's count and spread are foreseen from about this many of its looks, beside one of all clouds. */
const MEMORY = 10;
/** No spread is thinner than this share of its mean variance. */
const LEAST_WIDTH = 0.05;

/** Of the difference between two draws of a standard normal variable. */
const MEDIAN_SQUARED_STEP = 0.91;

/** Sums over clouds: of the clouds, of their points beyond the first, and of those points' scatter. */
type Sums = [clouds: number, extra: number, xx: number, xy: number, yy: number];

function sumsOf({ x, y, points }: Cloud): Sums {
  const moment = (of: (dx: number, dy: number) => number): number =>
    sum(points.map((point) => of(point.x - x, point.y - y)));
  const scatter = [moment((a) => a * a), moment((a, b) => a * b), moment((_, b) => b * b)];
  return [1, points.length - 1, ...scatter] as Sums;
}

const blend = (a: Sums, weightA: number, b: Sums, weightB = 1): Sums =>
  a.map((value, k) => weightA * value + weightB * b[k]) as Sums;

/** Of a geometric count of points, in any order, that are Gaussian about their centre. */
function logDensity([, extra, xx, xy, yy]: Sums, past: Sums): number {
  const usual = past[1] / past[0];
  let log = -Math.log(1 + usual);
  if (extra === 0) return log;
  const least = (LEAST_WIDTH * (past[2] + past[4])) / 2;
  const [a, b, c] = [past[2] + least, past[3], past[4] + least].map((each) => each / past[1]);
  const volume = a * c - b * b;
  for (let k = 2; k <= extra; k++) log += Math.log(k);
  log += extra * Math.log(usual / (1 + usual) / (2 * Math.PI * Math.sqrt(volume)));
  return log - (c * xx - 2 * b * xy + a * yy) / (2 * volume);
}

/** The log-likelihood of plots' places if all were clutter. */
function asClutter(plots: Plot[], period: number): number {
  const perLook = plots.length / looksOf(plots, period);
  return sum(placeDensities(plots).map((density) => Math.log(perLook * density) - 1));
}

/** A cloud's points agree in range rate more closely than clutter does. */
function scoreOfRates(all: Cloud[]): number {
  const clouds = all.filter(({ rangeRate }) => !Number.isNaN(rangeRate));
  const points = clouds.flatMap((cloud) => cloud.points);
  const extra = points.length - clouds.length;
  // A stray point among them must not undo that.
  const misses = clouds.flatMap(({ points: some }) =>
    some.slice(1).map(({ rangeRate }, k) => (rangeRate - some[k].rangeRate) ** 2),
  );
  const share = median(misses) / MEDIAN_SQUARED_STEP / clutterVariance(points, "rangeRate");
  return (-extra * Math.log(Math.max(share, LEAST_WIDTH ** 2))) / 2 || 0;
}

/** What is to be added to the score of the centres, of which `chains` were tracked. */
export function scoreOfPoints(clouds: Cloud[], chains: Chain[], period: number): number {
  const tracked = new Set<Plot>(chains.flat());
  const sums = new Map<Plot, Sums>(clouds.map((cloud) => [cloud, sumsOf(cloud)]));
  const pooled = [...sums.values()].reduce(
    (all, each) => blend(all, 1, each, 1 / clouds.length),
    [0, 0, 0, 0, 0],
  );
  let log = 0;
  for (const chain of [...chains, clouds.filter((cloud) => !tracked.has(cloud))]) {
    let past = blend(pooled, 0, pooled, 0);
    for (const cloud of chain) {
      const own = sums.get(cloud) as Sums;
      log += logDensity(own, blend(past, 1, pooled));
      past = blend(past, 1 - 1 / MEMORY, own);
    }
  }
  const points = clouds.flatMap((cloud) => cloud.points).sort((a, b) => a.t - b.t);
  return log + scoreOfRates(clouds) + asClutter(clouds, period) - asClutter(points, period);
}
