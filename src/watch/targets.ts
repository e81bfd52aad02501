import { placeOnEarth } from "../model/decode-frame.js";
import { Plane, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { beaconOf } from "./beacons.js";
import { Danger } from "./collision.js";

/** A lost transponder that is no danger yet is reckoned for this many times the limits' time. */
const UNWARNED_HORIZON = 2;
/** What only plots have shown may be clutter. It is reckoned for this many times as long as it was seen. */
const TRUST = 10;
/** Seconds for which a track that is missed may yet come back, as if nothing had happened. */
const BLINK = 10;
/** The squared distance, in position and velocity, within which a track is of a lost target. */
const GATE = 20;

/** An object that is watched. It outlives its track, and may pass to another. */
export interface Target {
  /** Its row in the present output. */
  track: Track;
  /** Its last row that the tracker was sure of. */
  fix: Track;
  readonly firstSeen: number;
  /** The last output in which the tracker showed it. */
  lastShown: number;
  danger: Danger;
}

const targetOf = (track: Track): Target => ({
  track,
  fix: track,
  firstSeen: track.t,
  lastShown: track.t,
  danger: new Danger(),
});

export const isLostForGood = ({ track, lastShown }: Target): boolean => track.t - lastShown > BLINK;

/** Follows the tracks from one output to the next, and carries on those that must not go quietly. */
export class Targets {
  private byNumber = new Map<number, Target>();

  /** @param time That of the limits on closest approach. */
  constructor(private readonly time: number) {}

  /** The targets of an output's tracks, and then the lost ones. */
  follow(t: number, tracks: Track[], origin?: LatLon): Target[] {
    const before = this.byNumber;
    const shown = tracks.map((track): Target => {
      const target = before.get(track.track) ?? targetOf(track);
      before.delete(track.track);
      if (track.status === "confirmed" || track.lastSeen > target.fix.lastSeen) target.fix = track;
      target.track = track;
      target.lastShown = t;
      return target;
    });
    const [lost, blinking]: Target[][] = [[], []];
    for (const target of before.values()) {
      if (!this.isCarried(target, t)) {
        if (Math.abs(t - target.lastShown) <= BLINK) blinking.push(target);
        continue;
      }
      const isNewlyLost = target.track.lost !== true;
      target.track = reckoned(target.fix, t, origin);
      const heir = shown.find((other) => isHeir(other, target, isNewlyLost));
      if (heir === undefined) lost.push(target);
      else if (!heir.danger.isWarned) heir.danger = target.danger;
    }
    const targets = [...shown, ...lost];
    this.byNumber = new Map(
      [...targets, ...blinking].map((target) => [target.track.track, target]),
    );
    return targets;
  }

  /** Takes up a track from before a restart. */
  open(track: Track): Target {
    const target = targetOf(track);
    this.byNumber.set(track.track, target);
    return target;
  }

  forget(track: number): void {
    this.byNumber.delete(track);
  }

  private isCarried({ fix, firstSeen, danger }: Target, t: number): boolean {
    const silence = t - fix.lastSeen;
    if (beaconOf(fix) !== undefined) return true;
    if (fix.range === undefined && !danger.isWarned) return false;
    if (fix.identity !== undefined)
      return danger.isWarned || silence <= UNWARNED_HORIZON * this.time;
    return (
      danger.isWarned && (fix.statedVx !== undefined || t - fix.t <= TRUST * (fix.t - firstSeen))
    );
  }
}

/** A track carried on at its last velocity. A beacon stays where it was, for the search to start from. */
function reckoned(fix: Track, t: number, origin?: LatLon): Track {
  const { range, bearing, cpa, tcpa, risk, warning, ...track } = fix;
  const dt = t - fix.t;
  const moves = beaconOf(fix) === undefined ? 1 : 0;
  const [vx, vy] = [moves * (fix.statedVx ?? fix.vx), moves * (fix.statedVy ?? fix.vy)];
  const plane = origin && new Plane(origin);
  const scale =
    plane && fix.lat !== undefined && fix.lon !== undefined
      ? plane.project(fix.lat, fix.lon).scale
      : 1;
  const lost: Track = {
    ...track,
    t,
    x: fix.x + scale * vx * dt,
    y: fix.y + scale * vy * dt,
    vx,
    vy,
    statedVx: vx,
    statedVy: vy,
    speed: Math.hypot(vx, vy),
    course: wrapDegrees(Math.atan2(vx, vy) / RADIANS),
    covXX: fix.covXX + moves * dt * dt * fix.covVxVx,
    covXY: fix.covXY + moves * dt * dt * fix.covVxVy,
    covYY: fix.covYY + moves * dt * dt * fix.covVyVy,
    status: "coasting",
    lost: true,
  };
  if (plane !== undefined) placeOnEarth(lost, plane);
  return lost;
}

/** A track that was there beside it all along is another object, unless the two have just been merged. */
function isHeir(
  { track, firstSeen }: Target,
  { track: lost }: Target,
  isNewlyLost: boolean,
): boolean {
  if (lost.identity !== undefined && track.identity !== undefined)
    return lost.identity === track.identity;
  if (beaconOf(lost) !== undefined || (!isNewlyLost && firstSeen <= lost.lastSeen)) return false;
  const apart = (track.x - lost.x) ** 2 + (track.y - lost.y) ** 2;
  const askew = (track.vx - lost.vx) ** 2 + (track.vy - lost.vy) ** 2;
  const position = track.covXX + track.covYY + lost.covXX + lost.covYY;
  const velocity = track.covVxVx + track.covVyVy + lost.covVxVx + lost.covVyVy;
  return 2 * (apart / position + askew / velocity) < GATE;
}
