import { Rung } from "../../model/gauges.js";
import { ReportField } from "../../model/records.js";
import { Limit } from "../limits.js";
import { type Column, integers, type Report } from "./rows.js";
import type { Sensor } from "./sensors.js";

/** The cycle in hand, and its scan: the reports of one sensor that can each be of another target. */
export class Scan {
  /** [0] is the time of the cycle. */
  readonly now = Float64Array.of(Number.NEGATIVE_INFINITY);
  /** The highest rung of the overload ladder that this cycle may use. */
  rung: Rung = Rung.Exact;
  /** Whether it has no time for all its reports, and whether established tracks must yield too. */
  isOverQuota = false;
  isQuotaFirm = false;
  /** Whether any sensor's far reports are being shed. */
  hasHorizon = false;
  /** The reports of all the cycle's scans. */
  cycleCount = 0;

  count = 0;
  /** The times of its oldest and newest reports. */
  start = Number.NaN;
  end = Number.NaN;
  /** Whether it is a whole look at the scene, not a slice of a turning antenna's or of a feed's. */
  isWhole = false;
  /** Whether the slow work is done after it, how often it has been, and when it last was. */
  isReview = false;
  reviews = 0;
  reviewed = Number.NEGATIVE_INFINITY;
  /** What any of its reports carries. Labels are identities and sources' numbers. */
  hasClasses = false;
  hasAltitudes = false;
  hasElevations = false;
  hasConfidences = false;
  hasLabels = false;
  hasIdentities = false;
  hasNames = false;
  hasOutlines = false;
  /** Every report that waits or is in hand, and where the scan's begin among them. */
  readonly records: Float64Array;
  readonly at: Column<Report>;

  constructor(
    readonly capacity: number,
    public sensor: Sensor,
  ) {
    const held = Math.max(Limit.InboxCycles * capacity, Limit.LeastInbox);
    this.records = new Float64Array(held * ReportField.Width);
    this.at = integers(capacity);
  }
}
