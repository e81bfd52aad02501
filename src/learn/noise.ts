import { RADIANS } from "../model/geodesy.js";
import type { Sigma } from "../model/profile.js";
import { clamp, median, quantile } from "../util/statistics.js";
import { boxOf, type Chain, distance, isSighted, thin } from "./plots.js";
import { type Quantity, RESIDUAL_GAIN, residuals } from "./residuals.js";

const MIN_RESIDUALS = 3;
/** No position is taken for more exact than this share of the step between two looks. */
const LEAST_BLUR = 0.005;

/** How many times a manoeuvre's variance grows when the span doubles. */
const GROWTH: Record<Quantity, number> = {
  position: 8,
  range: 8,
  azimuth: 8,
  velocity: 6,
  rangeRate: 6,
};
/** Perfect data still needs gates with some width: this share of the extent of all that is seen. */
const LEAST_SHARE_OF_EXTENT = 1e-5;

/**
 * By the upper percentiles: real errors have long tails, which a median would not cover, but a few wild
 * ones count for no more than a factor. A few residuals may be small by luck.
 */
function varianceOf(sizes: number[]): number {
  const usual = quantile(sizes, 0.9) / 1.645;
  const sigma = clamp(quantile(sizes, 0.98) / 2.6, usual, 2 * usual) / RESIDUAL_GAIN;
  return (1 + 8 / sizes.length) * sigma ** 2;
}

function estimate(
  chains: Chain[],
  period: number,
  sigmaOf: (quantity: Quantity) => number | undefined,
): Partial<Sigma> {
  const sigma: Partial<Sigma> = {};
  if (chains.length === 0) return sigma;
  const place: Quantity[] = isSighted(chains[0][0]) ? ["range", "azimuth"] : ["position"];
  const some = thin(chains, 200);
  const step = median(some.flatMap(([a, b]) => (b ? distance(a, b) : []))) || 0;
  const [west, , east] = boxOf(some.flat());
  const length = Math.max(LEAST_BLUR * step, LEAST_SHARE_OF_EXTENT * (east - west));
  const floors = {
    position: length,
    range: length,
    azimuth: length / median(chains.map(([{ range }]) => range)) / RADIANS || 0,
    velocity: length / period,
    rangeRate: length / period,
  };
  for (const quantity of [...place, "velocity", "rangeRate"] as const) {
    const value = sigmaOf(quantity);
    if (value !== undefined)
      sigma[quantity] = Math.min(
        Math.max(value, floors[quantity], 1e-6),
        quantity === "azimuth" ? 45 : 1e6,
      );
  }
  return sigma;
}

/** Each quantity's noise, from its residuals at one and two periods, extrapolated to no time. */
export function noiseOf(chains: Chain[], period: number): Partial<Sigma> {
  return estimate(chains, period, (quantity) => {
    const [near, far] = [1, 2].map((looks) => residuals(chains, quantity, looks * period));
    if (near.length < MIN_RESIDUALS) return undefined;
    const total = varianceOf(near);
    const grown = far.length < MIN_RESIDUALS ? total : Math.max(total, varianceOf(far));
    const manoeuvre = (grown - total) / (GROWTH[quantity] - 1);
    return Math.sqrt(Math.max(total - manoeuvre, total / 4));
  });
}

/** A first guess from chains of which up to half are wrong. */
export function roughNoiseOf(chains: Chain[], period: number): Partial<Sigma> {
  return estimate(chains, period, (quantity) => {
    const sizes = residuals(chains, quantity, period);
    return sizes.length < MIN_RESIDUALS ? undefined : median(sizes) / 0.6745 / RESIDUAL_GAIN;
  });
}
