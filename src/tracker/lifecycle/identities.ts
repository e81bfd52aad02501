import { ReportField as Field } from "../../model/records.js";
import { TEXT_WORDS } from "../../model/text.js";
import { AFFINITY_ODDS, Affinity } from "../kinds/kind.js";
import type { Scene } from "../scene.js";
import { Buckets } from "../tables/buckets.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { LABEL_WORDS, View } from "../tables/tracks.js";

const MAX_CHAIN = 32;
const HASH_BITS = 0x3fffffff;
/** A second track with an identity needs this many reports to count as a second craft. */
const HITS_FOR_A_TWIN = 3;
const EXPECTED_DISTANCE = 9;
/** The least ratio of a report that has the track's identity and lies in its gate. */
const SAME_IDENTITY_RATIO = 1e3;

/** What identities say about association, and what to make of two tracks that claim one. */
export class Identities {
  private readonly holders: Buckets;
  private isIndexed = false;
  /** The scan's reports, by their source's numbers. */
  private readonly numbered: Buckets;
  private areNumbersIndexed = false;
  /** By track: the track that held its identity when it was born, and that track's number then. */
  private readonly elder: Int32Array;
  private readonly elderNumber: Float64Array;

  constructor(private readonly scene: Scene) {
    const { capacity } = scene.tracks;
    this.holders = new Buckets(capacity);
    this.numbered = new Buckets(scene.scan.capacity);
    this.elder = new Int32Array(capacity);
    this.elderNumber = new Float64Array(capacity);
  }

  /** Takes a report's identity and its source's number into the filter's ratio. */
  weigh(track: number, report: number): void {
    const { pairs, filter } = this.scene;
    const identity = this.affinity(track, report);
    filter.ratio *= AFFINITY_ODDS[identity] * AFFINITY_ODDS[this.hint(track, report)];
    if (identity === Affinity.Same) filter.ratio += SAME_IDENTITY_RATIO;
    else if (identity === Affinity.Forbidden && this.isExpected(track, report))
      pairs.fitsAnother[report] = 1;
  }

  affinity(track: number, report: number): Affinity {
    const { scan, tracks } = this.scene;
    const sent = scan.records[scan.at[report] + Field.IdentityKey];
    const held = tracks.identityKey[track];
    if (Number.isNaN(sent + held)) return Affinity.Neutral;
    if (sent === held) return Affinity.Same;
    // An identity that an established track has heard only once may have been the wrong one.
    return tracks.identityHits[track] === 1 && tracks.hits[track] > 2
      ? Affinity.Unlikely
      : Affinity.Forbidden;
  }

  /** A source's number only weighs a pair that the gate has passed, so its reuse does no harm. */
  private hint(track: number, report: number): Affinity {
    const { scan, tracks } = this.scene;
    const held = tracks.views[tracks.view(track, scan.sensor.index) + View.SourceKey];
    const sent = scan.records[scan.at[report] + Field.SourceKey];
    if (held === sent) return Affinity.Likely;
    return Number.isNaN(held + sent) ? Affinity.Neutral : Affinity.Unlikely;
  }

  /** Whether a report comes when and where a steady track is due to send one. */
  private isExpected(track: number, report: number): boolean {
    const { scan, tracks, filter } = this.scene;
    filter.envelope.measure(report);
    if (filter.envelope.distance > EXPECTED_DISTANCE) return false;
    const wait = scan.records[scan.at[report] + Field.Time] - tracks.identitySeen[track];
    const usual = Math.max(tracks.interval[track], scan.sensor.period);
    return tracks.identityHits[track] >= 3 && wait > 0.6 * usual && wait < 1.4 * usual;
  }

  /** Gives a track the source's number, the identity and the name of a report that fed it. */
  accept(track: number, report: number): void {
    const { scan, tracks } = this.scene;
    const { records } = scan;
    const at = rowAt(scan.at[report]);
    const labels = track * LABEL_WORDS;
    tracks.views[tracks.view(track, scan.sensor.index) + View.SourceKey] =
      records[at + Field.SourceKey];
    if (!Number.isNaN(records[at + Field.Name])) {
      for (let word = 0; word < TEXT_WORDS; word++)
        tracks.labels[labels + TEXT_WORDS + word] = records[at + Field.Name + word];
    }
    const key = records[at + Field.IdentityKey];
    if (Number.isNaN(key)) return;
    if (tracks.identityKey[track] !== key) {
      tracks.identityKey[track] = key;
      tracks.identityHits[track] = 0;
      for (let word = 0; word < TEXT_WORDS; word++)
        tracks.labels[labels + word] = records[at + Field.Identity + word];
    }
    tracks.identityHits[track]++;
    tracks.identitySeen[track] = records[at + Field.Time];
  }

  /** Call when tracks may have come, gone or changed their identities. */
  invalidate(): void {
    this.isIndexed = this.areNumbersIndexed = false;
  }

  /** The track that has a report's identity, a confirmed one if there is a choice. */
  holderOf(report: number): number {
    const { scan, tracks } = this.scene;
    const key = scan.records[scan.at[report] + Field.IdentityKey];
    if (Number.isNaN(key)) return Slot.None;
    if (!this.isIndexed) this.index();
    let holder: number = Slot.None;
    let track = this.holders.first(key & HASH_BITS);
    for (
      let step = 0;
      track !== Slot.None && step < MAX_CHAIN;
      step++, track = this.holders.next[track]
    ) {
      if (tracks.identityKey[track] === key && (holder === Slot.None || tracks.confirmed[track]))
        holder = track;
    }
    return holder;
  }

  private index(): void {
    const { tracks, scan } = this.scene;
    this.holders.clear(tracks.slots.count + scan.count);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (!Number.isNaN(tracks.identityKey[track]))
        this.holders.add(tracks.identityKey[track] & HASH_BITS, track);
    }
    this.isIndexed = true;
  }

  /**
   * The track whose identity or source's number a leftover report only repeats: it has just had
   * one in the same scan, and this one is within its reach.
   */
  repeatedTrack(holder: number, report: number): number {
    const { scan, tracks, pairs } = this.scene;
    const isHeard = holder !== Slot.None && tracks.identitySeen[holder] >= scan.start;
    if (isHeard && this.canReach(holder, report)) return holder;
    const key = scan.records[scan.at[report] + Field.SourceKey];
    if (Number.isNaN(key)) return Slot.None;
    if (!this.areNumbersIndexed) this.indexNumbers();
    let other = this.numbered.first(key & HASH_BITS);
    for (let step = 0; other !== Slot.None && step < MAX_CHAIN; step++) {
      const owner = pairs.owner[other];
      const isSame = owner !== Slot.None && scan.records[scan.at[other] + Field.SourceKey] === key;
      if (isSame && this.canReach(owner, report)) return owner;
      other = this.numbered.next[other];
    }
    return Slot.None;
  }

  private indexNumbers(): void {
    const { scan } = this.scene;
    this.numbered.clear(scan.count);
    for (let report = scan.count - 1; report >= 0; report--) {
      const key = scan.records[scan.at[report] + Field.SourceKey];
      if (!Number.isNaN(key)) this.numbered.add(key & HASH_BITS, report);
    }
    this.areNumbersIndexed = true;
  }

  /** Registers a new track. One whose identity is taken may be a wild position, and is doubted. */
  welcome(track: number, holder: number): void {
    const { tracks } = this.scene;
    this.elder[track] = holder;
    if (holder !== Slot.None) {
      this.elderNumber[track] = tracks.number[holder];
      tracks.doubted[track] = 1;
    }
    if (this.isIndexed && !Number.isNaN(tracks.identityKey[track])) {
      this.holders.add(tracks.identityKey[track] & HASH_BITS, track);
    }
  }

  /**
   * Judges a doubted track that has been fed again. If the elder has not been heard since, and
   * could have come here, they are one craft: the elder is returned, for this track to replace.
   */
  judge(track: number, report: number): number {
    const { tracks } = this.scene;
    const elder = this.elder[track];
    const isThere =
      elder !== Slot.None &&
      tracks.number[elder] === this.elderNumber[track] &&
      tracks.identityKey[elder] === tracks.identityKey[track];
    if (!isThere || tracks.hits[track] >= HITS_FOR_A_TWIN) tracks.doubted[track] = 0;
    if (!isThere || tracks.identitySeen[elder] >= tracks.born[track]) return Slot.None;
    if (tracks.lastSeen[elder] > tracks.born[track]) {
      // Another sensor still follows the elder, so it was some other target that took the identity.
      if (!tracks.doubted[track] && tracks.identityHits[elder] < tracks.hits[elder] / 2)
        this.strip(elder);
      return Slot.None;
    }
    if (!this.canReach(elder, report)) return Slot.None;
    tracks.doubted[track] = 0;
    return elder;
  }

  private strip(track: number): void {
    const { tracks } = this.scene;
    tracks.identityKey[track] = Number.NaN;
    tracks.labels[track * LABEL_WORDS] = tracks.labels[track * LABEL_WORDS + TEXT_WORDS] =
      Number.NaN;
  }

  private canReach(track: number, report: number): boolean {
    const { scan, tracks, filter } = this.scene;
    const { envelope, model } = filter;
    const { measurements } = scan;
    const z = rowAt(report * M.Width);
    envelope.time = tracks.lastSeen[track];
    envelope.surround(tracks.estimate[track]);
    const travel = 1.5 * model.maxSpeed * Math.abs(measurements[z + M.Time] - envelope.time);
    const noise =
      6 * Math.sqrt(measurements[z + M.XX] + measurements[z + M.YY] + envelope.xx + envelope.yy);
    return (
      (measurements[z + M.X] - envelope.x) ** 2 + (measurements[z + M.Y] - envelope.y) ** 2 <
      (travel + noise) ** 2
    );
  }
}
