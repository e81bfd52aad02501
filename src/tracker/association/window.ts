import { ReportField } from "../../model/records.js";
import type { Scene } from "../scene.js";
import { powerOfTwoAtLeast } from "../tables/buckets.js";
import { Scratch } from "../tables/estimates.js";
import { Slot } from "../tables/slots.js";

/** The ring of claims holds this many cycles' worth of reports. */
const RING_CYCLES = 8;
/** The bid that a track leaves on a report once it is sure of it. */
const CERTAIN = 1e4;

/**
 * The undecided past of multiscan association. A claim is a recent report, by its place in a ring.
 * Each estimate of a track is one path through the last scans that gated the track: a claim or a
 * miss in each.
 */
export class Window {
  /** The most scans that a path holds. */
  readonly scans: number;
  /** By estimate: its path, oldest first, and its weight leaving rival tracks out of account. */
  readonly paths: Int32Array;
  readonly weight: Float64Array;
  /** By track: the length of its paths, and the count of claims when its newest was made. */
  readonly depth: Int32Array;
  readonly touched: Float64Array;
  /** By claim: 1, plus the bids of the tracks that have decided about it. */
  readonly settled: Float64Array;
  /** [0] counts the claims before the scan in hand. */
  readonly clock = new Float64Array(1);
  private readonly serials: Float64Array;
  private base = 0;
  private size = 0;

  constructor(private readonly scene: Scene) {
    const { method, scans } = scene.profile.association;
    const ring =
      method === "multiscan" ? powerOfTwoAtLeast(RING_CYCLES * scans * scene.scan.capacity) : 1;
    this.scans = scans;
    this.paths = new Int32Array(scene.estimates.slots.capacity * scans);
    this.weight = new Float64Array(scene.estimates.slots.capacity);
    this.depth = new Int32Array(scene.tracks.capacity);
    this.touched = new Float64Array(scene.tracks.capacity);
    this.settled = new Float64Array(ring);
    this.serials = new Float64Array(ring);
  }

  /** Gives the reports of the scan their claims. */
  advance(): void {
    const { scan } = this.scene;
    this.clock[0] += this.size;
    this.base = this.claimOf(this.size);
    this.size = scan.count;
    for (let report = 0; report < scan.count; report++) {
      this.settled[this.claimOf(report)] = 1;
      this.serials[this.claimOf(report)] = scan.records[scan.at[report] + ReportField.Serial];
    }
  }

  claimOf(report: number): number {
    return (this.base + report) & (this.settled.length - 1);
  }

  link(track: number, claim: number): void {
    const { link, tracks } = this.scene;
    if (claim !== Slot.None && link !== undefined) link(this.serials[claim], tracks.number[track]);
  }

  /** Makes a track's best path final, and drops the others. */
  decide(track: number): void {
    const { tracks, estimates } = this.scene;
    const best = tracks.estimate[track];
    for (let layer = 0; layer < this.depth[track]; layer++) {
      const claim = this.paths[best * this.scans + layer];
      if (claim !== Slot.None) this.settled[claim] += CERTAIN;
      this.link(track, claim);
    }
    for (let row = estimates.next[best]; row !== Slot.None; row = estimates.next[row])
      estimates.slots.release(row);
    estimates.next[best] = Slot.None;
    estimates.probability[best] = 1;
    this.depth[track] = 0;
  }

  decideAll(): void {
    this.decideOlderThan(-1);
  }

  /** The ring could come round to these tracks' claims before their next scans push them out. */
  decideStale(): void {
    this.decideOlderThan((this.settled.length / (2 * this.scans)) | 0);
  }

  private decideOlderThan(claims: number): void {
    const { slots } = this.scene.tracks;
    if (this.scene.estimates.slots.count === Scratch.Count + slots.count) return;
    const oldest = this.clock[0] + this.size - claims;
    for (let i = 0; i < slots.count; i++) {
      const track = slots.list[i];
      if (this.depth[track] > 0 && this.touched[track] < oldest) this.decide(track);
    }
  }
}
