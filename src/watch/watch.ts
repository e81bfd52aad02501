import { isDeepStrictEqual } from "node:util";
import { parseProfile, statedIn } from "../intake/parse-profile.js";
import type { Dictionary } from "../model/dictionary.js";
import type { FullProfile } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { type Alarm, AlarmList, type Cause } from "./alarms.js";
import { beaconOf } from "./beacons.js";
import { Approach, Danger } from "./collision.js";
import { approachOf, encounterOf } from "./encounter.js";
import { locate, type OwnSources, type OwnState } from "./own-ship.js";
import { Silences } from "./silence.js";
import { isLostForGood, type Target, Targets } from "./targets.js";

/** Seconds for which own ship's place or velocity may be unknown at the start, with no alarm. */
const FIRST_FIX = 10;

export interface WatchSources extends OwnSources {
  /** The loop's counts as of the output. */
  gauges(): Float64Array;
}

/** Gives each output's tracks their closest approach and their warnings, and keeps the alarms. */
export class Watch {
  /** Own ship at the last output, unless its position was lost. */
  own: OwnState | undefined;
  /** Whether it then had anything to watch from there. */
  hasTargets = false;
  private readonly list = new AlarmList();
  private readonly targets: Targets;
  private readonly silences: Silences;
  /** By a beacon's identity, its last report when it was cleared. */
  private readonly cleared = new Map<string | undefined, number>();
  private shown: Target[] = [];
  /** When own ship was last known in full, or else the start. */
  private lastKnown: number | undefined;
  /** Whether anybody counts on the warnings, as opposed to watching traffic from ashore. */
  private isRelied: boolean;

  constructor(
    private readonly profile: FullProfile,
    private readonly dictionary: Dictionary,
    private readonly sources: WatchSources,
  ) {
    this.targets = new Targets(profile.closestApproach.time);
    this.silences = new Silences(profile, dictionary);
    // A flight recording's profile has the defaults written out.
    const { closestApproach: defaults } = parseProfile();
    this.isRelied = !isDeepStrictEqual(statedIn(profile).closestApproach ?? defaults, defaults);
  }

  /** As of the last output, the most urgent first. */
  get alarms(): Alarm[] {
    return this.list.alarms;
  }

  /** The distress beacons that nobody has cleared, which a restart must not lose. */
  get beacons(): Track[] {
    return this.shown.filter(({ track }) => this.isInDistress(track)).map(({ fix }) => fix);
  }

  resume(beacons: Track[]): void {
    this.shown = beacons.map((track) => this.targets.open(track));
  }

  /** Silences an alarm on every output. Returns whether there is such an alarm. */
  acknowledge(id: string): boolean {
    return this.list.acknowledge(id);
  }

  /** Ends a distress alarm, until its beacon is heard again. Returns whether there is such an alarm. */
  clear(id: string): boolean {
    const alarm = this.alarms.find((each) => each.id === id && each.kind === "distress");
    const track = this.shown.find((target) => target.track.track === alarm?.track)?.track;
    if (track === undefined) return false;
    this.cleared.set(track.identity, track.lastSeen);
    this.list.remove(id);
    return true;
  }

  /** Own ship at an output's time, as its sources tell. */
  locate(t: number): OwnState | undefined {
    return locate(this.sources, t, this.dictionary.origin);
  }

  /** Adds to the tracks in place, and returns them with the lost targets that still matter. */
  assess(t: number, tracks: Track[], own = this.locate(t)): Track[] {
    const targets = this.targets.follow(t, tracks, this.dictionary.origin);
    this.own = own?.isLost ? undefined : own;
    this.hasTargets = this.own !== undefined && targets.length > 0;
    if (own !== undefined) for (const target of targets) this.judge(target, own);
    this.shown = [];
    for (const target of targets) {
      const { track, danger } = target;
      if (danger.isWarned) track.warning = true;
      if (!track.lost || danger.isWarned || this.isInDistress(track)) this.shown.push(target);
      else if (beaconOf(track) !== undefined) this.targets.forget(track.track);
    }
    this.list.update(t, [
      ...this.causesAmongTargets(),
      ...this.causesInOwnShip(t, own),
      ...this.silences.causes(t, tracks, this.sources.gauges()),
    ]);
    if (this.shown.length === tracks.length) return tracks;
    return this.shown.map(({ track }) => track).sort((a, b) => a.track - b.track);
  }

  private judge(target: Target, own: OwnState): void {
    const { track } = target;
    if (track.identity !== undefined && track.identity === own.identity) {
      target.danger = new Danger();
      return;
    }
    const encounter = encounterOf(track, own);
    if (encounter === undefined) return;
    const figures: Partial<Track> = approachOf(encounter);
    if (own.velocity !== undefined && encounter.velocity !== undefined) {
      const approach = new Approach(
        track,
        { ...own, velocity: own.velocity },
        { ...encounter, velocity: encounter.velocity },
        this.profile.closestApproach,
      );
      figures.risk = target.danger.assess(track.t, approach);
      figures.warning = target.danger.isWarned;
    }
    // From a position that is only reckoned, nothing is said to be clear.
    if (!own.isLost || target.danger.isWarned) Object.assign(track, figures);
  }

  private isInDistress(track: Track): boolean {
    return (
      beaconOf(track) !== undefined &&
      track.lastSeen > (this.cleared.get(track.identity) ?? -Infinity)
    );
  }

  private causesAmongTargets(): Cause[] {
    const causes: Cause[] = [];
    const named = new Set<string>();
    for (const target of this.shown) {
      const { track, danger } = target;
      const isInDistress = this.isInDistress(track);
      if (!danger.isWarned && !isInDistress) continue;
      // Two tracks may bear one identity for a while.
      if (track.identity !== undefined && named.has(track.identity)) continue;
      if (track.identity !== undefined) named.add(track.identity);
      const label = track.name ?? track.identity ?? `Track ${track.track}`;
      const { tcpa = -1, lastSeen: renewed, identity } = track;
      const about = {
        subject: danger,
        track: track.track,
        order: tcpa < 0 ? Number.MAX_VALUE : tcpa,
      };
      if (isInDistress) {
        const message = `${beaconOf(track)} ${identity}${track.lost ? ", at its last known position" : ""}`;
        causes.push({
          ...about,
          subject: identity,
          kind: "distress",
          priority: "emergency",
          message,
          renewed,
        });
      }
      if (!danger.isWarned) continue;
      causes.push({
        ...about,
        kind: "collision",
        priority: "alarm",
        message: `Risk of collision with ${label}`,
      });
      if (!isLostForGood(target) || isInDistress) continue;
      const message = `${label} is lost, and is carried on by dead reckoning`;
      causes.push({ ...about, kind: "lost-target", priority: "warning", message });
    }
    return causes;
  }

  private causesInOwnShip(t: number, own: OwnState | undefined): Cause[] {
    const isKnown = own?.velocity !== undefined && !own.isLost;
    this.isRelied ||= own !== undefined;
    this.lastKnown = isKnown ? t : Math.min(this.lastKnown ?? t, t);
    if (isKnown || (!own?.isLost && t - this.lastKnown <= FIRST_FIX)) return [];
    if (!this.isRelied && this.dictionary.origin === undefined) return [];
    const message = own?.isLost
      ? "Own position is lost, so warnings rest on dead reckoning"
      : `Own ${own ? "course and speed are" : "position is"} not known, so no collision can be warned of`;
    return [
      {
        kind: "no-position",
        subject: undefined,
        priority: this.isRelied ? "alarm" : "caution",
        message,
        order: -1,
      },
    ];
  }
}
