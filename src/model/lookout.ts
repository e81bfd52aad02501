import type { Dictionary } from "./dictionary.js";
import { approachOf, type Encounter, encounterOf, motionOf } from "./encounter.js";
import { Plane } from "./geodesy.js";
import { type Gaussian, leastRange, passingProbability } from "./passing.js";
import type { OwnMotion } from "./poses.js";
import type { FullProfile } from "./profile.js";
import type { Track } from "./track.js";

/** A risk that raises a warning at once. */
const CERTAIN = 0.95;
/** So does a mean risk of `RAISE` over about `MEMORY` seconds, which outlast a velocity's errors. */
const RAISE = 0.4;
const MEMORY = 30;
/** A mean lags, so its risk is taken over a longer time than the limit. */
const RAISE_HORIZON = 1.15;
/** A warning ends once the probability has been under `CLEAR` for `HOLD` seconds. */
const CLEAR = 0.05;
const HOLD = 20;
/** To end one takes a still longer look ahead, or a danger at the edge of the time would come and go. */
const CLEAR_HORIZON = 1.5;

interface Watch {
  t: number;
  meanRisk: number;
  /** When there was last cause for a warning. */
  lastCause: number;
}

export interface OwnState extends OwnMotion {
  /** That of its own transponder, whose track is no danger to it. */
  identity?: string;
}

/** What can tell of own ship. A pose sensor prevails over a feed. */
export interface OwnSources {
  platforms?: { ownMotion(t: number): OwnMotion | undefined };
  ownShip?: {
    fixForOutput(t: number): Parameters<typeof motionOf>[0] | undefined;
    headingForOutput(t: number): number | undefined;
    readonly identity: string | undefined;
  };
}

/** Gives each output's tracks their closest approach to own ship, and keeps their warnings. */
export class Lookout {
  /** Own ship at the last output. */
  own: OwnState | undefined;
  /** By track number. */
  private readonly watches = new Map<number, Watch>();

  constructor(
    private readonly limits: FullProfile["closestApproach"],
    private readonly dictionary: Dictionary,
    private readonly sources: OwnSources,
  ) {}

  /** Own ship at an output's time, as its sources tell. */
  locate(t: number): OwnState | undefined {
    const motion = this.ownMotion(t);
    return motion && { ...motion, identity: this.sources.ownShip?.identity };
  }

  /** Adds to the tracks in place, and returns them. */
  assess(t: number, tracks: Track[], own = this.locate(t)): Track[] {
    const shown = new Set(tracks.map(({ track }) => track));
    for (const [number, watch] of this.watches) {
      if (t < watch.t || (!shown.has(number) && t - watch.t > HOLD)) this.watches.delete(number);
    }
    this.own = own;
    if (own === undefined) return tracks;
    for (const track of tracks) {
      if (track.identity !== undefined && track.identity === own.identity) continue;
      const encounter = encounterOf(track, own);
      if (encounter === undefined) continue;
      Object.assign(track, approachOf(encounter));
      this.warn(t, track, encounter);
    }
    return tracks;
  }

  private warn(t: number, track: Track, { position, velocity, turn }: Encounter): void {
    if (velocity === undefined) return;
    const place = {
      mean: position,
      covariance: turned([track.covXX, track.covXY, track.covYY], turn),
    };
    const motion = {
      mean: velocity,
      covariance: turned([track.covVxVx, track.covVxVy, track.covVyVy], turn),
    };
    const { distance, time } = this.limits;
    const risk = passingProbability(place, motion, this.limits);
    const coming = passingProbability(place, motion, { distance, time: RAISE_HORIZON * time });
    const watch = this.watches.get(track.track) ?? { t, meanRisk: 0, lastCause: -Infinity };
    const wasWarned = watch.t - watch.lastCause <= HOLD;
    watch.meanRisk += (coming - watch.meanRisk) * (1 - Math.exp((watch.t - t) / MEMORY));
    watch.t = t;
    const hasCause = wasWarned
      ? !this.isClear(place, motion)
      : risk >= CERTAIN || Math.min(coming, watch.meanRisk) >= RAISE;
    if (hasCause) watch.lastCause = t;
    this.watches.set(track.track, watch);
    track.risk = risk;
    track.warning = t - watch.lastCause <= HOLD;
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
      return fix && { ...motionOf(fix), heading: ownShip?.headingForOutput(t) };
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
