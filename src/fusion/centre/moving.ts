import type { Track } from "../../model/track.js";
import type { FullEstimate } from "../costs/chain.js";

export interface Vector {
  x: number;
  y: number;
}

/** A vector of the plane, and its covariance. */
export interface Gaussian extends Vector {
  xx: number;
  xy: number;
  yy: number;
}

/** How position and velocity are correlated is not sent, so nothing here relies on it. */
export interface Motion {
  t: number;
  position: Gaussian;
  velocity: Gaussian;
}

export type Labels = Pick<
  Track,
  | "track"
  | "status"
  | "lastSeen"
  | "difficulty"
  | "classes"
  | "identity"
  | "name"
  | "alt"
  | "count"
  | "radius"
> & {
  /** Those that it comes from, through however many centres. */
  boards: string[];
};

export interface Moving extends Motion {
  labels: Labels;
}

/**
 * Carries a motion to another time, forward or back. For any correlation of a and b, and any w > 0,
 * cov(a + b) ≤ (1 + w) cov(a) + (1 + 1/w) cov(b); this w gives the least trace.
 */
export function predict(motion: Motion, t: number, acceleration: number): Motion {
  const { position: p, velocity: v } = motion;
  const dt = t - motion.t;
  if (dt === 0) return motion;
  const w = Math.abs(dt) * Math.sqrt((v.xx + v.yy) / (p.xx + p.yy));
  const own = 1 + w;
  const drift = dt * dt * (1 + 1 / w);
  const manoeuvre = ((acceleration * dt * dt) / 2) ** 2;
  return {
    t,
    position: {
      x: p.x + v.x * dt,
      y: p.y + v.y * dt,
      xx: own * p.xx + drift * v.xx + manoeuvre,
      xy: own * p.xy + drift * v.xy,
      yy: own * p.yy + drift * v.yy + manoeuvre,
    },
    velocity: widened(v, (acceleration * dt) ** 2),
  };
}

export const widened = ({ x, y, xx, xy, yy }: Gaussian, variance: number): Gaussian => ({
  x,
  y,
  xx: xx + variance,
  xy,
  yy: yy + variance,
});

/** Of two vectors whose errors are independent. */
export const difference = (a: Gaussian, b: Gaussian): Gaussian => ({
  x: a.x - b.x,
  y: a.y - b.y,
  xx: a.xx + b.xx,
  xy: a.xy + b.xy,
  yy: a.yy + b.yy,
});

/** The squared Mahalanobis distance from 0. */
export const distanceSquared = ({ x, y, xx, xy, yy }: Gaussian): number =>
  (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy);

/** Turned clockwise by an angle in radians, and scaled. */
export function turned({ x, y, xx, xy, yy }: Gaussian, angle: number, scale: number): Gaussian {
  const c = scale * Math.cos(angle);
  const s = scale * Math.sin(angle);
  return {
    x: c * x + s * y,
    y: c * y - s * x,
    xx: c * c * xx + 2 * c * s * xy + s * s * yy,
    xy: (c * c - s * s) * xy + c * s * (yy - xx),
    yy: s * s * xx - 2 * c * s * xy + c * c * yy,
  };
}

export function asEstimate({ position: p, velocity: v }: Motion): FullEstimate {
  return {
    mean: [p.x, p.y, v.x, v.y],
    variance: [p.xx, p.yy, v.xx, v.yy],
    covariance: [p.xx, p.xy, 0, 0, p.xy, p.yy, 0, 0, 0, 0, v.xx, v.xy, 0, 0, v.xy, v.yy],
  };
}
