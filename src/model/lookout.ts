import type { Dictionary } from "./dictionary.js";
import { approachOf, type Encounter, encounterOf, motionOf } from "./encounter.js";
import { Plane } from "./geodesy.js";
import { type Gaussian, leastRange, passingProbability } from "./passing.js";
import type { OwnMotion } from "./poses.js";
import type { FullProfile } from "./profile.js";
import type { Track } from "./track.js";

/** The probability that raises a warning. It is under a half, so that doubt makes a warning early. */
const RAISE = 0.3;
/** A warning ends once the probability has been under `CLEAR` for `HOLD` seconds. */
const CLEAR = 0.05;
const HOLD = 20;
/** To end one takes a longer look ahead, or a danger at the edge of the time would come and go. */
const CLEAR_HORIZON = 1.5;

/** What can tell of own ship. A pose sensor prevails over a feed. */
export interface OwnSources {
  platforms?: { ownMotion(t: number): OwnMotion | undefined };
  ownShip?: {
    fixForOutput(t: number): Parameters<typeof motionOf>[0] | undefined;
    others(tracks: Track[]): Track[];
  };
}

/** Gives each output's tracks their closest approach to own ship, and keeps their warnings. */
export class Lookout {
  /** By the number of a track that has a warning, when there was last cause for it. */
  private readonly lastCause = new Map<number, number>();

  constructor(
    private readonly limits: FullProfile["closestApproach"],
    private readonly dictionary: Dictionary,
    private readonly sources: OwnSources,
  ) {}

  /** Adds to the tracks in place, and returns them. */
  assess(t: number, tracks: Track[]): Track[] {
    for (const [number, then] of this.lastCause) {
      if (Math.abs(t - then) > HOLD) this.lastCause.delete(number);
    }
    const own = this.ownMotion(t);
    if (own === undefined) return tracks;
    for (const track of this.sources.ownShip?.others(tracks) ?? tracks) {
      const encounter = encounterOf(track, own);
      if (encounter === undefined) continue;
      Object.assign(track, approachOf(encounter));
      this.warn(t, track, encounter);
    }
    return tracks;
  }

  private warn(t: number, track: Track, { position, velocity, turn }: Encounter): void {
    if (velocity === undefined) return;
    const { limits, lastCause } = this;
    const place = {
      mean: position,
      covariance: turned([track.covXX, track.covXY, track.covYY], turn),
    };
    const motion = {
      mean: velocity,
      covariance: turned([track.covVxVx, track.covVxVy, track.covVyVy], turn),
    };
    const risk = passingProbability(place, motion, limits);
    if (risk >= RAISE || (lastCause.has(track.track) && !this.isClear(place, motion))) {
      lastCause.set(track.track, t);
    }
    track.risk = risk;
    track.warning = lastCause.has(track.track);
  }

  private isClear(place: Gaussian, motion: Gaussian): boolean {
    const { distance } = this.limits;
    const time = CLEAR_HORIZON * this.limits.time;
    // A coasting track's growing errors thin out its probability, which makes it no safer.
    if (leastRange(...place.mean, ...motion.mean, time) <= distance) return false;
    return passingProbability(place, motion, { distance, time }) < CLEAR;
  }

  private ownMotion(t: number): OwnMotion | undefined {
    const { platforms, ownShip } = this.sources;
    const { origin } = this.dictionary;
    const pose = platforms?.ownMotion(t);
    if (pose === undefined) {
      const fix = ownShip?.fixForOutput(t);
      return fix && motionOf(fix);
    }
    if (origin === undefined || !Array.isArray(pose.place)) return pose;
    return { ...pose, place: new Plane(origin).unproject(...pose.place) };
  }
}

/** The covariance of a vector that is turned clockwise by `angle` radians. */
function turned([xx, xy, yy]: Gaussian["covariance"], angle: number): Gaussian["covariance"] {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return [
    cos * cos * xx + 2 * sin * cos * xy + sin * sin * yy,
    sin * cos * (yy - xx) + (cos * cos - sin * sin) * xy,
    sin * sin * xx - 2 * sin * cos * xy + cos * cos * yy,
  ];
}
