import { Limit } from "../limits.js";
import { type Column, doubles, integers, type Pair, type Report, type Track } from "./rows.js";

/** How a report fits the likeliest mode of a track. */
export const enum Fit {
  /** The normalised innovation squared of its position, for each degree of freedom. */
  Nis,
  /** The share of the innovation's variance that is the report's noise. */
  NoiseShare,
  /** The share of its information that is left once the tail of the errors is allowed for. */
  Weight,
  /** The probability that it is the plot of a whole resolution cell. */
  Merged,
  Width,
}

/** One scan's gating graph: the pairs of a track and a report that may be of one target. */
export class Pairs {
  count = 0 as Pair;
  /** The tracks that are in any pair, beginning with those that the short path paired. */
  readonly gated: Column<number, Track>;
  gatedCount = 0;
  routineCount = 0;
  /** All the tracks that it did not pair. */
  readonly general: Column<number, Track>;
  generalCount = 0;
  /** A track's run of pairs. */
  readonly first: Column<Track, Pair>;
  readonly end: Column<Track, Pair>;
  /** Of a general track: whether the scan is too coarse to say anything of it, for or against. */
  readonly isPassedOver: Column<Track>;

  readonly report: Column<Pair, Report>;
  /** How much likelier the report is from this target than from no known one, by each hypothesis. */
  readonly ratios: Float64Array;
  readonly fits: Float64Array;

  /** How many pairs a report is in. */
  readonly suitors: Column<Report>;
  /** The odds that it came from a target whose track it is not paired with. */
  readonly explained: Column<Report>;
  /** The probability that a known target has its identity. */
  readonly identityHeld: Column<Report>;

  constructor(
    tracks: number,
    reports: number,
    /** The length of a row of `ratios`. */
    readonly hypotheses: number,
  ) {
    const pairs = tracks * Limit.PairsPerTrack;
    this.gated = integers(tracks);
    this.general = integers(tracks);
    this.first = integers(tracks);
    this.end = integers(tracks);
    this.isPassedOver = integers(tracks);
    this.report = integers(pairs);
    this.ratios = new Float64Array(pairs * hypotheses);
    this.fits = new Float64Array(pairs * Fit.Width);
    this.suitors = integers(reports);
    this.explained = doubles(reports);
    this.identityHeld = doubles(reports);
  }

  clear(reports: number): void {
    this.count = 0 as Pair;
    this.gatedCount = this.routineCount = this.generalCount = 0;
    this.suitors.fill(0, 0, reports);
    this.explained.fill(0, 0, reports);
    this.identityHeld.fill(0, 0, reports);
  }

  open(track: Track): void {
    this.first[track] = this.end[track] = this.count;
    this.isPassedOver[track] = 0;
  }

  /** Adds a pair to the track last opened. Its rows of `ratios` and `fits` are the caller's to fill. */
  add(track: Track, report: Report): void {
    if (this.first[track] === this.count) this.gated[this.gatedCount++] = track;
    this.report[this.count] = report;
    this.count++;
    this.suitors[report]++;
    this.end[track] = this.count;
  }
}
