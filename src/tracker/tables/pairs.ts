import { NONE } from "./slots.js";

export const MAX_PAIRS_PER_TRACK = 16;

/** One scan's gating graph: the pairs of a track and a report that may be of one target. */
export class Pairs {
  count = 0;
  /** The tracks that are in any pair. */
  readonly gated: Int32Array;
  gatedCount = 0;

  /** By track: its run of pairs, and the one that association chose. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly chosen: Int32Array;
  /** By track: the probability that this scan detects it, if it exists. */
  readonly detection: Float64Array;
  /** By track: the sum of its pairs' ratios, less what rival tracks explain. NaN for no verdict. */
  readonly evidence: Float64Array;

  /** By pair: the report, and how much likelier it is from this target than from no known one. */
  readonly report: Int32Array;
  readonly ratio: Float64Array;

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
    this.evidence = new Float64Array(tracks);
    this.report = new Int32Array(tracks * MAX_PAIRS_PER_TRACK);
    this.ratio = new Float64Array(tracks * MAX_PAIRS_PER_TRACK);
    this.owner = new Int32Array(reports);
    this.pressure = new Float64Array(reports);
    this.fitsAnother = new Uint8Array(reports);
  }

  clear(reports: number): void {
    this.count = this.gatedCount = 0;
    for (let report = 0; report < reports; report++) {
      this.owner[report] = NONE;
      this.pressure[report] = 1;
      this.fitsAnother[report] = 0;
    }
  }

  openTrack(track: number): void {
    this.first[track] = this.end[track] = this.count;
    this.chosen[track] = NONE;
    this.evidence[track] = 0;
  }

  /** Adds a pair to the track last opened, and returns it. Its ratio is 0. */
  add(track: number, report: number): number {
    if (this.first[track] === this.count) this.gated[this.gatedCount++] = track;
    this.report[this.count] = report;
    this.ratio[this.count] = 0;
    this.end[track] = ++this.count;
    return this.count - 1;
  }

  choose(track: number, pair: number): void {
    this.chosen[track] = pair;
    this.owner[this.report[pair]] = track;
  }
}
