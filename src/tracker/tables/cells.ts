import { type Column, doubles, integers, type Optional, type Report, type Track } from "./rows.js";

/** The one plot that a track would give together with the others in its resolution cell. */
export const enum Cell {
  /** From the track to the mean of them all. */
  ShiftX,
  ShiftY,
  Count,
  /** The sum of the others' variances, along each axis. */
  Variance,
  Width,
}

/** The targets that the scan's sensor does not tell apart. */
export class Cells {
  /** Whether the scan has any. If not, the rest is stale. */
  hasUnresolved = false;
  /** The probability that another target shares the track's resolution cell. */
  readonly unresolved: Column<Track>;
  readonly rows: Float64Array;

  /** Whether the scan is of groups. If not, the rest is stale. */
  hasGroups = false;
  /** The one that a track lies in, if tracks account for that group. */
  readonly group: Column<Track, Optional<Report>>;
  /** How many tracks lie in a group, and whether they account for it. */
  readonly members: Column<Report>;
  readonly isResolved: Column<Report>;

  constructor(tracks: number, reports: number) {
    this.unresolved = doubles(tracks);
    this.rows = new Float64Array(tracks * Cell.Width);
    this.group = integers(tracks);
    this.members = integers(reports);
    this.isResolved = integers(reports);
  }

  /** Whether a report is of a group that tracks account for. */
  isAccountedFor(report: Report): boolean {
    return this.hasGroups && this.isResolved[report] === 1;
  }
}
