import { MIN_VISIBILITY } from "../association/gate.js";
import { TIME_SLACK } from "../intake/inbox.js";
import { SCAN_SPAN } from "../intake/scan-queue.js";
import type { Scene } from "../scene.js";
import { Estimate, Gaussian } from "../tables/estimates.js";
import { Measurement } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import { MIN_PRESENCE } from "./endings.js";
import { Witnesses } from "./witnesses.js";

/** The probabilities, at each look, that a target has gone, and that it has passed out of sight. */
const DEATH = 0.005;
const HIDING = 0.0003;
/** Hiding, per second, from a clutter-free sensor: a feed, whose craft fall quiet at rest. */
const QUIETING = 0.003;
const MAX_HIDING = 0.3;
const CONFIRM = 0.9;
/**
 * A confirmed track this unlikely is ended, however empty the area. Targets gather, so the next to
 * come near it is far likelier to be a newcomer than an even density of births would say.
 */
const GONE = 1e-3;
/** A track is as sure as it can be above this, and a report this clear keeps it so. */
const SETTLED = 1 - 1.1 * (DEATH + HIDING);
const CLEAR_EVIDENCE = 1e3;
/** A track is outbid for a report of this ratio, and is then taken to be this visible. */
const OUTBID_RATIO = 10;
const OUTBID_VISIBILITY = 0.9;
/**
 * A sensor may give one plot for two close targets. With no other to ask, a proven track that is
 * outbid stays this likely: too little to be shown, and enough to go on when the two part.
 */
const MERGED = 0.1;
const PROVEN_HITS = 10;
/** The most that a late report says for a track that has been missed since. */
const LATE_ODDS = 2;
/** What each report leaves of the longest wait before it. */
const INTERVAL_FADE = 0.7;
/** A report is well overdue this share of a period after its time. */
const GRACE = 0.3;

/**
 * A track's score is the likelihood ratio of its target's existence, kept as a probability. A run
 * of misses is put down either to the target's end or to its being hidden from that sensor, so no
 * one sensor can end a track that another still feeds.
 */
export class Existence {
  private readonly point = new Float64Array(2);
  private readonly witnesses: Witnesses;
  private readonly maxDelay: number = Number.NaN;

  constructor(private readonly scene: Scene) {
    this.witnesses = new Witnesses(scene);
    this.maxDelay = scene.profile.maxDelay;
  }

  /** Notes that a report of the scan fed a track. */
  countHit(track: number, report: number): void {
    const { scan, tracks, now } = this.scene;
    const { views } = tracks;
    const time = scan.measurements[report * Measurement.Width + Measurement.Time];
    const view = tracks.view(track, scan.sensor.index);
    const wait = time - tracks.lastSeen[track];
    const usual = INTERVAL_FADE * tracks.interval[track];
    tracks.interval[track] = Math.max(wait, usual);
    if (wait > 0) tracks.lastSeen[track] = time;
    tracks.lastFed[track] = now[0];
    tracks.lastSensor[track] = scan.sensor.index;
    tracks.missed[track] = 0;
    tracks.hits[track]++;
    if (time > views[view + View.LastHit]) views[view + View.LastHit] = time;
    if (time > views[view + View.LastLook]) views[view + View.LastLook] = time;
  }

  /**
   * A report is weighed against clutter and against a newcomer beside the track. A tentative track
   * may be that very newcomer, so when a second sensor sees it, only clutter speaks against it. One
   * sensor's clutter repeats too often for that. Call before `countHit`.
   */
  corroborate(track: number, report: number): void {
    const { scan, tracks, pairs } = this.scene;
    if (tracks.confirmed[track] || tracks.lastSensor[track] === scan.sensor.index) return;
    const newShare = scan.measurements[report * Measurement.Width + Measurement.NewShare];
    pairs.evidence[track] *= 1 + scan.gathering * newShare;
  }

  /** Whether the scan only repeats what is already certain, so that `look` would change nothing. */
  isSettled(track: number): boolean {
    const { scan, tracks, pairs } = this.scene;
    return (
      pairs.evidence[track] > CLEAR_EVIDENCE &&
      pairs.chosen[track] !== Slot.None &&
      tracks.presence[track] > SETTLED &&
      pairs.detection[track] > SETTLED * scan.sensor.pd &&
      tracks.published[track] === 1
    );
  }

  /** Takes the scan as evidence for or against a track. Says whether it counted as a miss. */
  look(track: number): boolean {
    const { scan, tracks, pairs } = this.scene;
    const isHit = pairs.chosen[track] !== Slot.None;
    if (Number.isNaN(pairs.evidence[track]) || !(isHit || this.wasMissed(track))) return false;
    const view = tracks.view(track, scan.sensor.index);
    const { pd, period, clutterPerScan } = scan.sensor;
    const hiding = clutterPerScan === 0 ? Math.min(QUIETING * period, MAX_HIDING) : HIDING;
    const isOutbid = !isHit && this.wasOutbid(track);
    const least = isHit ? MIN_VISIBILITY : isOutbid ? OUTBID_VISIBILITY : 0;
    const visibility = Math.max(tracks.views[view + View.Visibility], least);
    const ifVisible = visibility * (1 - pd + pd * pairs.evidence[track]);
    const stillVisible = ifVisible / (ifVisible + 1 - visibility);
    let ratio = ifVisible + 1 - visibility;
    // That the target was there a while ago says little against the misses since, and the reverse.
    if (
      tracks.confirmed[track] &&
      scan.end < (isHit ? tracks.lastMissed[track] : tracks.lastSeen[track]) - TIME_SLACK
    ) {
      ratio = isHit ? Math.min(ratio, LATE_ODDS) : 1;
    }
    const prior = tracks.existence[track];
    const posterior = ((prior * ratio) / (prior * ratio + 1 - prior)) * (1 - DEATH * stillVisible);
    const mayBeMerged =
      isOutbid && tracks.hits[track] >= PROVEN_HITS && this.scene.sensors.count === 1;
    const existence = Math.max(posterior, Math.min(prior, mayBeMerged ? MERGED : 0));
    tracks.existence[track] = existence;
    tracks.views[view + View.Visibility] = stillVisible * (1 - hiding);
    tracks.presence[track] = existence * stillVisible;
    if (isOutbid) tracks.views[view + View.Outbids]++;
    if (isHit) tracks.views[view + View.Outbids] /= 2;
    else tracks.views[view + View.Misses] += pd;
    if (!isHit || stillVisible < 0.9 || tracks.outvoted[track]) this.witnesses.ask(track);
    if (isHit) {
      if (tracks.presence[track] > CONFIRM && !tracks.doubted[track]) tracks.confirmed[track] = 1;
      return false;
    }
    if (visibility > 0.5) tracks.lastMissed[track] = Math.max(tracks.lastMissed[track], scan.end);
    if (tracks.lastSensor[track] === scan.sensor.index) tracks.missed[track] = 1;
    return true;
  }

  /**
   * Whether the sensor did report something there, which went to another track. The track cannot
   * then plead that it is hidden, or two tracks could share one target's sensors between them.
   */
  private wasOutbid(track: number): boolean {
    const { tracks, pairs } = this.scene;
    if (!Number.isNaN(tracks.identityKey[track])) return false;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      if (pairs.ratio[pair] > OUTBID_RATIO && pairs.owner[pairs.report[pair]] !== Slot.None)
        return true;
    }
    return false;
  }

  /** Whether the sensor has had its turn to report the track, and could have. */
  private wasMissed(track: number): boolean {
    const { scan, tracks, filter } = this.scene;
    const { sensor } = scan;
    if (sensor.isTransponder || scan.end < tracks.born[track]) return false;
    const view = tracks.view(track, sensor.index);
    // An overloaded sensor that has never seen the target may have had its report shed.
    if (sensor.isThinned && tracks.views[view + View.LastHit] === Number.NEGATIVE_INFINITY)
      return false;
    // In a scan that comes in slices, a track is only missed once its report is well overdue.
    const grace = scan.isWhole ? 0 : GRACE * sensor.period;
    const lastLook = tracks.views[view + View.LastLook];
    const isDue = scan.isWhole
      ? scan.end - lastLook >= SCAN_SPAN * sensor.period
      : scan.end - Math.max(lastLook, tracks.born[track]) >= sensor.period + grace;
    if (!isDue) return false;
    tracks.views[view + View.LastLook] = scan.end - grace;
    filter.envelope.time = scan.end;
    filter.envelope.surround(tracks.estimate[track]);
    this.point[0] = filter.envelope.x;
    this.point[1] = filter.envelope.y;
    return sensor.covers(this.point, 0);
  }

  /**
   * Whether a track just missed is of no more use: a new target is likelier than it, even at the
   * peak of its density. That keeps a moored vessel for long, and a car in traffic for seconds.
   */
  isSpent(track: number, clutter: { birthDensity: number }): boolean {
    const { scan, tracks, estimates, filter } = this.scene;
    const { envelope, model } = filter;
    // Its last reports may still be on their way, and would start a track of what has gone.
    if (tracks.confirmed[track] && scan.end - tracks.lastSeen[track] < this.maxDelay) return false;
    if (tracks.confirmed[track] && tracks.existence[track] < GONE) return true;
    if (tracks.presence[track] > MIN_PRESENCE || scan.sensor.index !== tracks.lastSensor[track])
      return false;
    if (tracks.bearingsOnly[track])
      return (
        tracks.presence[track] < 1e-4 ||
        (tracks.confirmed[track] === 0 && tracks.hits[track] > 3 && tracks.presence[track] < 0.01)
      );
    const at = tracks.estimate[track] * Estimate.Width;
    const still = at + Estimate.Still;
    const drift = model.stillDrift * Math.abs(scan.end - estimates.data[at + Estimate.Time]);
    const stillSpread =
      (estimates.data[still + Gaussian.XX] + estimates.data[still + Gaussian.YY]) / 2 + drift;
    const movingSpread = Math.sqrt(envelope.xx * envelope.yy - envelope.xy ** 2);
    const isStill = estimates.data[still + Gaussian.Weight];
    const peak = (isStill / stillSpread + (1 - isStill) / movingSpread) / (2 * Math.PI);
    const mayReturn = tracks.confirmed[track] === 1 || scan.sensor.clutterPerScan === 0;
    const seen = Math.max(
      tracks.presence[track],
      mayReturn ? MIN_VISIBILITY * tracks.existence[track] : 0,
    );
    return seen * scan.sensor.pd * peak < 3 * clutter.birthDensity;
  }
}
