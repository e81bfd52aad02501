import { Buckets } from "../../tables/buckets.js";
import { Slot } from "../../tables/rows.js";
import { fairShare } from "./fair-share.js";
import { sortByKey } from "./sort.js";

const enum Ration {
  /** A place is owed a target's reports for each of its tracks, up to this many. More are a storm's. */
  MostTracks = 4,
  /** Newcomers have one part in this many, whatever the tracks need. */
  NewcomerParts = 8,
  /** A newcomer comes before a track if it is half as far, or those at the edge would oust each other. */
  SquaredRatio = 4,
}

/**
 * The small cells from which one sensor's reports come, and how many each may keep. It is better to
 * hold some targets well than all of them badly, so a place gets its due or nothing, the nearest first.
 */
export class Places {
  readonly allowed: Int32Array;
  /** From own ship. */
  readonly squaredRange: Float64Array;
  /** The squared ranges from which tracks, and newcomers, went without. Infinite if none did. */
  tracksEnd = Number.NaN;
  newcomersEnd = Number.NaN;
  /** The squared range of the farthest place with a track. */
  private farthestTracked = Number.NaN;
  private count = 0;
  private given = 0;
  private perTarget = 1;
  private readonly buckets: Buckets;
  private readonly keys: Int32Array;
  private readonly reports: Int32Array;
  private readonly tracks: Int32Array;
  private readonly byRange: Int32Array;
  private readonly spare: Int32Array;

  constructor(capacity: number) {
    const column = (): Int32Array => new Int32Array(capacity);
    this.allowed = column();
    this.squaredRange = new Float64Array(capacity);
    this.buckets = new Buckets(capacity);
    this.keys = column();
    this.reports = column();
    this.tracks = column();
    this.byRange = column();
    this.spare = column();
  }

  /** `perTarget` is the reports that it takes to track one target well. */
  clear(expected: number, perTarget: number): void {
    this.perTarget = perTarget;
    this.buckets.clear(expected);
    this.count = this.given = this.farthestTracked = 0;
  }

  /** Returns the place, whose range is the caller's to write. */
  addReport(key: number): number {
    let place = this.find(key);
    if (place === Slot.None) {
      place = this.count++;
      this.buckets.add(key, place);
      this.keys[place] = key;
      this.byRange[place] = place;
      this.reports[place] = this.tracks[place] = this.allowed[place] = 0;
    }
    this.reports[place]++;
    return place;
  }

  addTrack(key: number): void {
    const place = this.find(key);
    if (place === Slot.None) return;
    this.tracks[place] = Math.min(this.tracks[place] + 1, Ration.MostTracks);
    this.farthestTracked = Math.max(this.farthestTracked, this.squaredRange[place]);
  }

  /** Shares out `room`. What the tracks are owed, and near newcomers, may take up to `most`. */
  allot(room: number, most: number): void {
    const reserve = (room / Ration.NewcomerParts) | 0;
    sortByKey(this.byRange, this.count, this.squaredRange, this.spare);
    this.serveNewcomers(reserve, true);
    this.serveTracks(most);
    this.serveEvenly(room - reserve, true);
    this.serveNewcomers(room, false);
    this.serveEvenly(room, false);
  }

  private find(key: number): number {
    let place = this.buckets.first(key);
    while (place !== Slot.None && this.keys[place] !== key) place = this.buckets.next[place];
    return place;
  }

  // Each of these gives until `total` have been given in all.

  private serveTracks(total: number): void {
    this.tracksEnd = Number.POSITIVE_INFINITY;
    for (let i = 0; i < this.count; i++) {
      const place = this.byRange[i];
      const owed = Math.min(this.tracks[place] * this.perTarget, this.reports[place]);
      if (this.given + owed > total) {
        this.tracksEnd = this.squaredRange[place];
        return;
      }
      this.give(place, owed);
    }
  }

  private serveNewcomers(total: number, isNearOnly: boolean): void {
    this.newcomersEnd = Number.POSITIVE_INFINITY;
    for (let i = 0; i < this.count; i++) {
      const place = this.byRange[i];
      if (this.tracks[place] > 0 || this.allowed[place] > 0) continue;
      const isFar = Ration.SquaredRatio * this.squaredRange[place] >= this.farthestTracked;
      if (this.given >= total || (isNearOnly && isFar)) {
        this.newcomersEnd = this.squaredRange[place];
        return;
      }
      this.give(place, Math.min(this.perTarget, this.reports[place], total - this.given));
    }
  }

  /** Gives more to the places that have some. */
  private serveEvenly(total: number, isTrackedOnly: boolean): void {
    const { spare: wants, allowed } = this;
    for (let i = 0; i < this.count; i++) {
      const place = this.byRange[i];
      const isServed = allowed[place] > 0 && (this.tracks[place] > 0 || !isTrackedOnly);
      wants[i] = isServed ? this.reports[place] - allowed[place] : 0;
    }
    const share = fairShare(wants, this.count, Math.max(total - this.given, 0));
    for (let i = 0; i < this.count; i++) this.give(this.byRange[i], Math.min(wants[i], share));
    for (let i = 0; i < this.count && this.given < total; i++)
      if (wants[i] > share) this.give(this.byRange[i], 1);
  }

  private give(place: number, reports: number): void {
    this.allowed[place] += reports;
    this.given += reports;
  }
}
