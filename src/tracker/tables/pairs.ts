import { Slot } from "./slots.js";

export const enum Gating {
  MaxPairs = 16,
  /** The squared Mahalanobis radius of a gate. Within it, likelihood decides. */
  Radius = 25,
}

/** One scan's gating graph: the pairs of a track and a report that may be of one target. */
export class Pairs {
  count = 0;
  /** For the track last opened: the least ratio that is worth a pair. */
  leastRatio = Number.NaN;
  /** The tracks that are in any pair. */
  readonly gated: Int32Array;
  gatedCount = 0;

  /** By track: its run of pairs, and the one that association chose. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly chosen: Int32Array;
  /** By track: the probability that this scan detects it, if it exists. */
  readonly detection: Float64Array;
  /** By track: the ratio at which a report is as likely as a miss, given that it may not exist. */
  readonly missRatio: Float64Array;
  /** By track: the sum of its pairs' ratios, less what rival tracks explain. NaN for no verdict. */
  readonly evidence: Float64Array;

  /** By pair: the report, and how much likelier it is from this target than from no known one. */
  readonly report: Int32Array;
  readonly ratio: Float64Array;

  /** By report: how many pairs it is in. */
  readonly suitors: Int32Array;
  /** By report: the track that it was given to, and the odds that some track explains it, plus 1. */
  readonly owner: Int32Array;
  readonly pressure: Float64Array;
  /** By report: whether it is just what a track of another identity was about to send. */
  readonly fitsAnother: Uint8Array;

  constructor(tracks: number, reports: number) {
    this.gated = new Int32Array(tracks);
    this.first = new Int32Array(tracks);
    this.end = new Int32Array(tracks);
    this.chosen = new Int32Array(tracks);
    this.detection = new Float64Array(tracks);
    this.missRatio = new Float64Array(tracks);
    this.evidence = new Float64Array(tracks);
    this.report = new Int32Array(tracks * Gating.MaxPairs);
    this.ratio = new Float64Array(tracks * Gating.MaxPairs);
    this.suitors = new Int32Array(reports);
    this.owner = new Int32Array(reports);
    this.pressure = new Float64Array(reports);
    this.fitsAnother = new Uint8Array(reports);
  }

  clear(reports: number): void {
    this.count = this.gatedCount = 0;
    this.suitors.fill(0, 0, reports);
    this.owner.fill(Slot.None, 0, reports);
    this.pressure.fill(1, 0, reports);
    this.fitsAnother.fill(0, 0, reports);
  }

  openTrack(track: number): void {
    this.first[track] = this.end[track] = this.count;
    this.chosen[track] = Slot.None;
    this.evidence[track] = 0;
  }

  /** Adds a pair to the track last opened, and returns it. The caller sets its ratio. */
  add(track: number, report: number): number {
    const pair = this.count++;
    if (this.first[track] === pair) this.gated[this.gatedCount++] = track;
    this.report[pair] = report;
    this.suitors[report]++;
    this.end[track] = pair + 1;
    return pair;
  }

  choose(track: number, pair: number): void {
    this.chosen[track] = pair;
    this.owner[this.report[pair]] = track;
  }
}
