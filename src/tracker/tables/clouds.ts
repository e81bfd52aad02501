import { type Column, integers, type Optional, type Report, type Track } from "./rows.js";

/** What the points that were joined into one measurement show besides their mean. */
export const enum Cloud {
  /** Their covariance, less that of one point's noise. */
  XX,
  XY,
  YY,
  Count,
  /** 1 if they lie apart, and were joined only for being in one track's outline. */
  IsBroken,
  /** 1 if they cover clearly less than that outline. */
  IsPartial,
  /** 1 if they are of nothing that is known to move, and lie beside scenery, of which they may be a stray piece. */
  MayBeScenery,
  Width,
}

/** The points behind each of the scan's measurements. */
export class Clouds {
  /** If not, each measurement is one report, and the rest is stale. */
  arePresent = false;
  /** Whether any has more than one point. */
  hasJoined = false;
  readonly rows: Float64Array;
  /** The track in whose outline each lies. */
  readonly owner: Column<Report, Optional<Track>>;
  /** Each measurement has a list of points, and each point is a record of the scan. */
  readonly first: Column<Report>;
  readonly next: Int32Array;
  readonly recordAt: Int32Array;

  constructor(reports: number) {
    this.rows = new Float64Array(reports * Cloud.Width);
    this.owner = integers(reports);
    this.first = integers(reports);
    this.next = new Int32Array(reports);
    this.recordAt = new Int32Array(reports);
  }
}
