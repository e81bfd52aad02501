import { turnedCovariance } from "../model/geodesy.js";
import type { ClosestApproach } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { approachOf, type Encounter, type OwnMotion, type Pair, polar } from "./encounter.js";
import { type Circle, closesWithin, type Gaussian, passingProbability } from "./passing.js";

/** A risk that is cause for a warning as it stands. */
const CERTAIN = 0.95;
/** So is a mean risk of `RAISE` over about `MEMORY` seconds, which outlast a velocity's errors. */
const RAISE = 0.4;
const MEMORY = 30;
/** A mean lags, so its risk is taken over a longer time than the limit. */
const RAISE_HORIZON = 1.15;
/** A cause may be disproved for this long, as when a bow swings past a moored boat. */
const DELAY = { seconds: 5, shareOfTcpa: 0.02 };
/** A warning ends once the risk has been under `CLEAR` for `HOLD` seconds. */
const CLEAR = 0.05;
const HOLD = 20;
/** To end one takes a still longer look ahead, or a danger at the edge of the time would come and go. */
const CLEAR_HORIZON = 1.5;
/** Below about a knot a craft is at rest, and in proportion where the limits are those of a robot. */
const AT_REST = { speed: 0.5, shareOfLimits: 0.4 };
/** The share of that speed at which a range is closing. */
const CLOSING = 0.2;

/** Whether one target is a danger to own ship, as the evidence comes in. */
export class Danger {
  isWarned = false;
  private t = Number.NEGATIVE_INFINITY;
  private meanRisk = 0;
  /** When its cause arose, and when that was last not disproved. */
  private since: number | undefined;
  private lastDoubt = Number.NEGATIVE_INFINITY;

  /** Returns the risk. */
  assess(t: number, approach: Approach): number {
    const risk = approach.risk(1);
    // An uncertain velocity thins out the risk, which makes the likeliest path no safer.
    const ahead = approach.isLikeliest(1) ? 1 : approach.risk(RAISE_HORIZON);
    // Errors alone would put half the paths of a boat in company on a closing course.
    const coming = approach.isClosing(1) ? ahead : 0;
    // A track may have been followed for long before it is shown, and is then sure of its velocity.
    if (this.t === Number.NEGATIVE_INFINITY) this.meanRisk = Math.min(risk, coming) / 2;
    else this.meanRisk += (coming - this.meanRisk) * (1 - Math.exp((this.t - t) / MEMORY));
    if (approach.isStated(1) || risk >= CERTAIN || Math.min(coming, this.meanRisk) >= RAISE) {
      this.since ??= this.t;
    }
    this.t = t;
    if (this.since === undefined) return risk;

    if (!isClear(approach)) this.lastDoubt = t;
    const delay = Math.min(DELAY.seconds, DELAY.shareOfTcpa * approach.tcpa);
    if (t - this.lastDoubt > (this.isWarned ? HOLD : 0)) this.since = undefined;
    this.isWarned = this.since !== undefined && (this.isWarned || t - this.since >= delay);
    return risk;
  }
}

const isClear = (approach: Approach): boolean =>
  !approach.isStated(CLEAR_HORIZON) &&
  !approach.isLikeliest(CLEAR_HORIZON) &&
  (approach.isReckoned || !approach.isClosing(0) || approach.risk(CLEAR_HORIZON) < CLEAR);

/** One track against the limits. Each test takes a factor on their time. */
export class Approach {
  /** The track is lost, so its errors only grow, and say nothing new. */
  readonly isReckoned: boolean;
  /** Infinite with no relative motion. */
  readonly tcpa: number;
  private readonly position: Gaussian;
  private readonly velocity: Gaussian;
  private readonly stated: Pair | undefined;
  private readonly restingSpeed: number;
  private readonly reach: number;

  constructor(
    private readonly track: Track,
    private readonly own: OwnMotion & { velocity: Pair },
    { position, velocity, turn, reach }: Required<Encounter>,
    private readonly limits: ClosestApproach,
  ) {
    const widened = (covariance: Gaussian["covariance"], error = 0): Gaussian["covariance"] => {
      const [xx, xy, yy] = turnedCovariance(...covariance, turn);
      return [xx + error ** 2, xy, yy + error ** 2];
    };
    const { covXX, covXY, covYY, covVxVx, covVxVy, covVyVy, statedVx, statedVy } = track;
    this.isReckoned = track.lost === true;
    this.tcpa = approachOf({ position, velocity, turn, reach }).tcpa ?? Infinity;
    this.reach = reach;
    this.position = {
      mean: position,
      covariance: widened([covXX, covXY, covYY], own.errors?.position),
    };
    this.velocity = {
      mean: velocity,
      covariance: widened([covVxVx, covVxVy, covVyVy], own.errors?.velocity),
    };
    if (statedVx !== undefined && statedVy !== undefined) {
      this.stated = polar(Math.hypot(statedVx, statedVy), Math.atan2(statedVx, statedVy) + turn);
    }
    this.restingSpeed = Math.min(
      AT_REST.speed,
      (AT_REST.shareOfLimits * limits.distance) / limits.time,
    );
  }

  /** The plain test of a plotter, on the course and speed that the target's source states. */
  isStated(horizon: number): boolean {
    if (this.stated === undefined) return false;
    const [[vx, vy], [ownVx, ownVy]] = [this.stated, this.own.velocity];
    const circle = this.circleFor(Math.hypot(vx, vy), horizon);
    return (
      circle !== undefined && closesWithin(...this.position.mean, vx - ownVx, vy - ownVy, circle)
    );
  }

  /** The same on the track's own. */
  isLikeliest(horizon: number): boolean {
    const circle = this.circleFor(this.track.speed, horizon);
    return (
      circle !== undefined && closesWithin(...this.position.mean, ...this.velocity.mean, circle)
    );
  }

  /** Whether the range falls, by more than so many standard deviations of its rate. */
  isClosing(sigmas: number): boolean {
    const [[x, y], [vx, vy]] = [this.position.mean, this.velocity.mean];
    const [xx, xy, yy] = this.velocity.covariance;
    const error = Math.sqrt(xx * x * x + 2 * xy * x * y + yy * y * y);
    return -(x * vx + y * vy) >= CLOSING * this.restingSpeed * Math.hypot(x, y) + sigmas * error;
  }

  risk(horizon: number): number {
    const circle = this.circleFor(this.track.speed, horizon);
    return circle === undefined ? 0 : passingProbability(this.position, this.velocity, circle);
  }

  /** Undefined for what is no danger at any distance. */
  private circleFor(speed: number, horizon: number): Circle | undefined {
    const { limits, own, restingSpeed } = this;
    const isAtRest = speed < restingSpeed;
    const time = horizon * limits.time;
    if ((isAtRest && Math.hypot(...own.velocity) < restingSpeed) || this.isApartInHeight(time)) {
      return undefined;
    }
    const distance = this.reach + (isAtRest ? limits.restingDistance : limits.distance);
    return { distance, time, speed: CLOSING * restingSpeed };
  }

  /** Either may level off at any moment, so the gap must hold from now until they have passed. */
  private isApartInHeight(time: number): boolean {
    const { track, own, limits } = this;
    if (track.alt === undefined || own.alt === undefined) return false;
    const passing = limits.distance / Math.hypot(...this.velocity.mean);
    const until = Math.min(Math.max(this.tcpa, 0) + passing, time);
    const now = track.alt - own.alt;
    const then = now + ((track.climb ?? 0) - (own.climb ?? 0)) * until;
    return Math.min(now, then) > limits.height || Math.max(now, then) < -limits.height;
  }
}
