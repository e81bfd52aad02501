import { TEXT_WORDS } from "../../model/text.js";
import type { Estimates } from "./estimates.js";
import { rowAt } from "./rows.js";
import { Slot, Slots } from "./slots.js";

/** What a track and one sensor have had to do with each other. */
export const enum View {
  /** The probability that the sensor can see the target at all, if it exists. */
  Visibility,
  LastLook,
  LastHit,
  /** How many reports it should have given by now, in the looks that gave none. */
  Misses,
  /** A count of the looks at which its report there went to another track, halved by each hit. */
  Outbids,
  /** The source's own number for it, and the running mean of that source's residuals. */
  SourceKey,
  DriftX,
  DriftY,
  /** Where and when the source last put it. */
  SourceX,
  SourceY,
  Width,
}

export const LABEL_WORDS = 2 * TEXT_WORDS;

/** Most sensors see most targets, but radar misses small boats and AIS misses those without it. */
const PRIOR_VISIBILITY = 0.8;

/** The table of tracks, by column. A track is an index into it. */
export class Tracks {
  readonly slots: Slots;
  /** [0] is the number that the next track gets. */
  readonly numbers = Float64Array.of(1);
  readonly number: Float64Array;
  /** The row of its best estimate, which heads the list of them. */
  readonly estimate: Int32Array;
  /** The probability that its target exists, and that a sensor which has seen it still can. */
  readonly existence: Float64Array;
  readonly presence: Float64Array;
  readonly confirmed: Uint8Array;
  readonly published: Uint8Array;
  /** Whether the sensor that last fed it has missed it since. */
  readonly missed: Uint8Array;
  readonly hits: Int32Array;
  readonly born: Float64Array;
  /** The time of its newest report, and of the cycle that last brought one. */
  readonly lastSeen: Float64Array;
  readonly lastFed: Float64Array;
  /** The time of the newest scan that should have seen it and did not. */
  readonly lastMissed: Float64Array;
  readonly lastSensor: Int32Array;
  /** The longest recent wait between its reports. */
  readonly interval: Float64Array;
  readonly difficulty: Float64Array;
  readonly identityKey: Float64Array;
  readonly identityHits: Int32Array;
  readonly identitySeen: Float64Array;
  /** Its identity, then its name. */
  readonly labels: Float64Array;
  /** NaN unless it stands for a group. */
  readonly count: Float64Array;
  readonly radius: Float64Array;
  /** Whether only bearings have fed it, so that it may be a ghost. */
  readonly bearingsOnly: Uint8Array;
  /** Whether something speaks against confirming it, whatever its score. */
  readonly doubted: Uint8Array;
  /** Whether the sensors that should see it and do not outweigh the one that does. */
  readonly outvoted: Uint8Array;
  /** The time until which a group that holds it keeps it published. */
  readonly vouched: Float64Array;
  /** Whether reports wait in its pool. */
  readonly pooled: Uint8Array;
  readonly views: Float64Array;

  constructor(
    readonly capacity: number,
    sensorCapacity: number,
    private readonly estimates: Estimates,
  ) {
    this.slots = new Slots(capacity);
    this.number = new Float64Array(capacity);
    this.estimate = new Int32Array(capacity);
    this.existence = new Float64Array(capacity);
    this.presence = new Float64Array(capacity);
    this.confirmed = new Uint8Array(capacity);
    this.published = new Uint8Array(capacity);
    this.missed = new Uint8Array(capacity);
    this.hits = new Int32Array(capacity);
    this.born = new Float64Array(capacity);
    this.lastSeen = new Float64Array(capacity);
    this.lastFed = new Float64Array(capacity);
    this.lastMissed = new Float64Array(capacity);
    this.lastSensor = new Int32Array(capacity);
    this.interval = new Float64Array(capacity);
    this.difficulty = new Float64Array(capacity);
    this.identityKey = new Float64Array(capacity);
    this.identityHits = new Int32Array(capacity);
    this.identitySeen = new Float64Array(capacity);
    this.labels = new Float64Array(capacity * LABEL_WORDS);
    this.count = new Float64Array(capacity);
    this.radius = new Float64Array(capacity);
    this.bearingsOnly = new Uint8Array(capacity);
    this.doubted = new Uint8Array(capacity);
    this.outvoted = new Uint8Array(capacity);
    this.vouched = new Float64Array(capacity);
    this.pooled = new Uint8Array(capacity);
    this.views = new Float64Array(capacity * sensorCapacity * View.Width);
  }

  /** Where a track's view begins in `views`. One sensor's views lie together, as scans use them. */
  view(track: number, sensor: number): number {
    return rowAt((sensor * this.capacity + track) * View.Width);
  }

  /** Opens a blank track, for the first `sensors` sensors. There must be a free slot. */
  open(sensors: number): number {
    const track = this.slots.take();
    const row = this.estimates.slots.take();
    this.estimates.next[row] = Slot.None;
    this.estimates.probability[row] = 1;
    this.estimate[track] = row;
    this.number[track] = this.numbers[0]++;
    this.confirmed[track] = this.published[track] = this.missed[track] = 0;
    this.hits[track] = this.identityHits[track] = this.bearingsOnly[track] = 0;
    this.interval[track] = this.doubted[track] = this.outvoted[track] = this.pooled[track] = 0;
    this.vouched[track] = this.lastMissed[track] = Number.NEGATIVE_INFINITY;
    this.difficulty[track] = 1;
    this.identityKey[track] = this.count[track] = this.radius[track] = Number.NaN;
    this.labels[track * LABEL_WORDS] = this.labels[track * LABEL_WORDS + TEXT_WORDS] = Number.NaN;
    for (let sensor = 0; sensor < sensors; sensor++) this.clearView(track, sensor);
    return track;
  }

  /** It must have one estimate left. */
  close(track: number): void {
    this.estimates.slots.release(this.estimate[track]);
    this.slots.release(track);
  }

  clearView(track: number, sensor: number): void {
    const view = this.view(track, sensor);
    this.views[view + View.Visibility] = PRIOR_VISIBILITY;
    this.views[view + View.LastLook] = Number.NEGATIVE_INFINITY;
    this.views[view + View.LastHit] = Number.NEGATIVE_INFINITY;
    this.views[view + View.Misses] = this.views[view + View.Outbids] = 0;
    this.views[view + View.SourceKey] = Number.NaN;
  }
}
