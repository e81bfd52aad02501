import { ReportField as Field } from "../../model/records.js";
import { TEXT_WORDS } from "../../model/text.js";
import { Affinity } from "../kinds/kind.js";
import type { Scene } from "../scene.js";
import { Buckets } from "../tables/buckets.js";
import { Measurement as M } from "../tables/scan.js";
import { NONE } from "../tables/slots.js";
import { LABEL_WORDS } from "../tables/tracks.js";

const MAX_CHAIN = 32;
/** A second track with an identity needs this many reports to count as a second craft. */
const HITS_FOR_A_TWIN = 3;

/** What identities say about association, and what to make of two tracks that claim one. */
export class Identities {
  private readonly holders: Buckets;
  private isIndexed = false;
  /** By track: the track that held its identity when it was born, and that track's number then. */
  private readonly elder: Int32Array;
  private readonly elderNumber: Float64Array;

  constructor(private readonly scene: Scene) {
    const { capacity } = scene.tracks;
    this.holders = new Buckets(capacity);
    this.elder = new Int32Array(capacity);
    this.elderNumber = new Float64Array(capacity);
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

  /** Whether a report comes just when a track that reports steadily is due to send one. */
  isExpected(track: number, report: number): boolean {
    const { scan, tracks } = this.scene;
    const wait = scan.records[scan.at[report] + Field.Time] - tracks.identitySeen[track];
    const usual = Math.max(tracks.interval[track], scan.sensor.period);
    return tracks.identityHits[track] >= 3 && wait > 0.6 * usual && wait < 1.4 * usual;
  }

  /** Gives a track the identity and name of a report that fed it. */
  accept(track: number, report: number): void {
    const { scan, tracks } = this.scene;
    const { records } = scan;
    const at = scan.at[report];
    const labels = track * LABEL_WORDS;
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
    this.isIndexed = false;
  }

  /** The track that has a report's identity, a confirmed one if there is a choice. */
  holderOf(report: number): number {
    const { scan, tracks } = this.scene;
    const key = scan.records[scan.at[report] + Field.IdentityKey];
    if (Number.isNaN(key)) return NONE;
    if (!this.isIndexed) this.index();
    let holder = NONE;
    let track = this.holders.first(key & 0x3fffffff);
    for (
      let step = 0;
      track !== NONE && step < MAX_CHAIN;
      step++, track = this.holders.next[track]
    ) {
      if (tracks.identityKey[track] === key && (holder === NONE || tracks.confirmed[track]))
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
        this.holders.add(tracks.identityKey[track] & 0x3fffffff, track);
    }
    this.isIndexed = true;
  }

  /** Whether a report only repeats, in the same scan, what the holder of its identity was just told. */
  repeats(holder: number, report: number): boolean {
    const { scan, tracks } = this.scene;
    return tracks.identitySeen[holder] >= scan.start && this.canReach(holder, report);
  }

  /** Registers a new track. One whose identity is taken may be a wild position, and is doubted. */
  welcome(track: number, holder: number): void {
    const { tracks } = this.scene;
    this.elder[track] = holder;
    if (holder !== NONE) {
      this.elderNumber[track] = tracks.number[holder];
      tracks.doubted[track] = 1;
    }
    if (this.isIndexed && !Number.isNaN(tracks.identityKey[track])) {
      this.holders.add(tracks.identityKey[track] & 0x3fffffff, track);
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
      elder !== NONE &&
      tracks.number[elder] === this.elderNumber[track] &&
      tracks.identityKey[elder] === tracks.identityKey[track];
    if (!isThere || tracks.hits[track] >= HITS_FOR_A_TWIN) tracks.doubted[track] = 0;
    if (!isThere || tracks.identitySeen[elder] >= tracks.born[track]) return NONE;
    if (tracks.lastSeen[elder] > tracks.born[track]) {
      // Another sensor still follows the elder, so it was some other target that took the identity.
      if (!tracks.doubted[track] && tracks.identityHits[elder] < tracks.hits[elder] / 2)
        this.strip(elder);
      return NONE;
    }
    if (!this.canReach(elder, report)) return NONE;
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
    const z = report * M.Width;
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
