import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";

/** The most estimates that a track keeps, and the most ways to extend them that it weighs. */
export const MAX_BEAM = 8;
const MAX_BRANCHES_PER_TRACK = 64;
const BRANCHES_PER_TRACK = 24;

/** The ways in which one scan can extend each track's estimates: by a report, or by a miss. */
export class Branches {
  /** How many estimates a track may keep after this scan. Below 2, no branches are listed. */
  beam = 1;
  count = 0;
  /** By track: its run of branches. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  /** By branch: the estimate, the pair or none, the likelihood ratio, and the probability. */
  readonly row: Int32Array;
  readonly pair: Int32Array;
  readonly ratio: Float64Array;
  readonly probability: Float64Array;

  constructor(private readonly scene: Scene) {
    const { capacity } = scene.tracks;
    const isMultiscan = scene.profile.association.method === "multiscan";
    const size = isMultiscan ? BRANCHES_PER_TRACK * capacity + MAX_BRANCHES_PER_TRACK : 0;
    this.first = new Int32Array(capacity);
    this.end = new Int32Array(capacity);
    this.row = new Int32Array(size);
    this.pair = new Int32Array(size);
    this.ratio = new Float64Array(size);
    this.probability = new Float64Array(size);
  }

  /** Whether the next track's branches are sure to fit. */
  get hasRoom(): boolean {
    return this.count + MAX_BRANCHES_PER_TRACK <= this.row.length;
  }

  /** Begins a track's run with a miss for each of its estimates, if branches are listed and fit. */
  open(track: number): void {
    const { tracks, estimates } = this.scene;
    this.first[track] = this.end[track] = this.count;
    if (this.beam < 2 || !this.hasRoom) return;
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      this.row[this.count] = row;
      this.pair[this.count] = Slot.None;
      this.end[track] = ++this.count;
    }
  }

  /** Adds the report that the filter has just weighed. */
  add(track: number, row: number, pair: number): void {
    const listed = this.end[track] - this.first[track];
    if (listed === 0 || listed === MAX_BRANCHES_PER_TRACK) return;
    this.row[this.count] = row;
    this.pair[this.count] = pair;
    this.ratio[this.count] = this.scene.filter.ratio;
    this.end[track] = ++this.count;
  }
}
