import { RADIANS } from "../model/geodesy.js";
import type { FullProfile, Sigma } from "../model/profile.js";
import { clamp, median, quantile } from "../util/statistics.js";
import { type Chain, distance, firstAt, isSighted, type Plot, thin } from "./plots.js";
import { RESIDUAL_GAIN, residuals } from "./residuals.js";

export type Motion = FullProfile["motion"];

export interface ShownMotion extends Partial<Motion> {
  /** Where no manoeuvre stood out of the noise: the most that the noise could hide. */
  accelerationBound?: number;
  /** No object was seen to move, so the limits are only a guess. */
  isStill?: boolean;
}

const TRUSTED_LENGTH = 30;
const MAX_STRETCHES = 100;
const MIN_RESIDUALS = 20;
const SPEED_MARGIN = 1.4;
/** From the 95th percentile on one axis, averaged over a span, to the peak in any direction. */
const ACCELERATION_MARGIN = 1.5;
/** Over three times the span. */
const LEAST_GROWTH = 3.5;
/** What has held its course so far may yet turn. */
const MOST_LOOKS_TO_TOP_SPEED = 24;

/** The limits that the chains show, with margins, where they show any. */
export function motionOf(chains: Chain[], period: number, sigma: Partial<Sigma>): ShownMotion {
  const noise = sigma.range ?? sigma.position;
  if (noise === undefined || chains.length === 0) return {};
  const speeds = witnessesAmong(chains)
    .map((chain) => topSpeed(chain, period, sigma))
    .filter(Number.isFinite);
  const shown = topAcceleration(chains, period, noise);
  if (speeds.length === 0) return shown;
  const maxSpeed = SPEED_MARGIN * quantile(speeds, 0.98);
  const least = leastAcceleration(maxSpeed, period, sigma);
  const { accelerationBound = least, maxAcceleration } = shown;
  return maxAcceleration === undefined
    ? { maxSpeed, accelerationBound: clamp(accelerationBound, least, 2 * least) }
    : {
        maxSpeed,
        maxAcceleration: clamp(maxAcceleration, least, (MOST_LOOKS_TO_TOP_SPEED / 2) * least),
      };
}

export function leastAcceleration(maxSpeed: number, period: number, sigma: Partial<Sigma>): number {
  const noise = sigma.range ?? sigma.position ?? 0;
  return maxSpeed / (MOST_LOOKS_TO_TOP_SPEED * Math.max(period, noise / maxSpeed));
}

/** The nearest figures that a profile may hold. One that is not a number is left out. */
export function allowedMotion({ maxSpeed, maxAcceleration }: Partial<Motion>): Partial<Motion> {
  const allowed = (most: number, value = Number.NaN): number | undefined =>
    Number.isFinite(value) ? clamp(value, 1e-6, most) : undefined;
  return { maxSpeed: allowed(1e4, maxSpeed), maxAcceleration: allowed(1e6, maxAcceleration) };
}

/** Short chains may be clutter, or hops from one target to the next, and those look fast. */
function witnessesAmong(chains: Chain[]): Chain[] {
  const typical = median(chains.flatMap((chain) => chain.map(() => chain.length)));
  return chains.filter(({ length }) => length >= Math.min(typical, TRUSTED_LENGTH));
}

/** Over stretches so long that noise adds little. A wild plot or two do not count. */
function topSpeed(chain: Chain, period: number, sigma: Partial<Sigma>): number {
  const reported = chain.map(({ vx, vy }) => Math.hypot(vx, vy)).filter(Number.isFinite);
  if (reported.length > chain.length / 2) return quantile(reported, 0.9);
  const overGround = speedOver(chain, period, scatterOf(chain[0], sigma), distance);
  if (!Number.isNaN(overGround) || sigma.range === undefined) return overGround;
  // A distant radar is sharp only in range, and some of its targets do head straight for it.
  const inRange = (from: Plot, to: Plot): number =>
    Math.abs(distance(to, to.site) - distance(from, to.site));
  return speedOver(chain, period, sigma.range, inRange);
}

function speedOver(
  chain: Chain,
  period: number,
  noise: number,
  travel: (from: Plot, to: Plot) => number,
): number {
  const duration = (chain.at(-1) as Plot).t - chain[0].t;
  for (let span = 2 * period; span <= duration / 2; span *= 2) {
    const speeds = thin(chain, MAX_STRETCHES).flatMap((from) => {
      const to = chain[firstAt(chain, from.t + 0.9 * span)];
      return to === undefined ? [] : [travel(from, to) / (to.t - from.t)];
    });
    const speed = quantile(speeds, 0.8);
    if (speed * span > 12 * noise) return speed;
  }
  return Number.NaN;
}

/** A plot's greatest error in metres. */
export function scatterOf(
  plot: Plot,
  { position = 0, range = 0, azimuth = 0 }: Partial<Sigma>,
): number {
  return isSighted(plot) ? Math.max(range, plot.range * azimuth * RADIANS) : position;
}

/** Over the shortest span at which manoeuvres stand out of the noise. */
function topAcceleration(chains: Chain[], period: number, noise: number): ShownMotion {
  const quantity = isSighted(chains[0][0]) ? "range" : "position";
  const fromNoise = 1.96 * RESIDUAL_GAIN * noise;
  let acceleration: number | undefined;
  for (let looks = 1; ; looks = Math.ceil(1.5 * looks)) {
    const span = looks * period;
    const sizes = residuals(chains, quantity, span);
    if (sizes.length < MIN_RESIDUALS) return { accelerationBound: acceleration };
    const size = quantile(sizes, 0.95);
    const fromManoeuvre = Math.sqrt(Math.max(size ** 2 - fromNoise ** 2, fromNoise ** 2 / 4));
    acceleration = (ACCELERATION_MARGIN * 2 * fromManoeuvre) / span ** 2;
    if (fromManoeuvre <= fromNoise) continue;
    // A manoeuvre's residual goes on growing with the span, and that of a wandering error does not.
    const later = residuals(chains, quantity, 3 * span);
    const growth = later.length < MIN_RESIDUALS ? LEAST_GROWTH : quantile(later, 0.95) / size;
    return { maxAcceleration: acceleration * Math.min(growth / LEAST_GROWTH, 1) ** 2 };
  }
}
