import { ReportField as Field } from "../../../model/records.js";
import { Cutoff } from "../../limits.js";
import { squaredSpeed } from "../../models/kinematics.js";
import { View } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { type Report, rowAt, type Track } from "../../tables/rows.js";

/**
 * A gap that misses would hardly explain is taken for the target's own rhythm. A craft that sends
 * its identity chooses when to, may say when it will next, and does so seldom at rest.
 */
export function learnRhythm(tables: Writing<"beliefs">, track: Track, report: Report): void {
  const { beliefs, scan, world, parameters } = tables;
  const { views } = beliefs;
  const { index, period, pd } = scan.sensor;
  const view = beliefs.view(track, index);
  const record = rowAt(scan.at[report]);
  const gap = scan.records[record + Field.Time] - views[view + View.LastHit];
  const isAnonymous = Number.isNaN(scan.records[record + Field.IdentityKey]);
  let interval = views[view + View.Interval] || period;
  if (gap < Math.max(interval, period) * (2 - Cutoff.ScanSpan)) {
    interval += (Math.max(gap, 0) - interval) * (1 - Cutoff.ScanSpan);
    if (interval < period * (2 - Cutoff.ScanSpan)) interval = Math.min(interval, period);
  } else if (views[view + View.Hits] > 0) {
    const mismatch = (gap / views[view + View.Gap] - 1) / parameters.rhythmJitter;
    const repeats = isAnonymous
      ? parameters.rhythmChange * Math.exp(-(mismatch * mismatch) / 2)
      : 1;
    interval +=
      ((gap - interval) * repeats) /
      (repeats + (1 - pd) ** (gap / period - 1) + parameters.rhythmChange / 10);
  }
  views[view + View.Gap] = gap;
  views[view + View.Interval] = interval;
  views[view + View.Wait] = Math.max(interval, period);
  if (isAnonymous) return;
  const speed = squaredSpeed(tables, track) / world.crawlSpeed ** 2;
  const stated = scan.records[record + Field.Interval] / period;
  // Until a second report, its rhythm may be anything from the period to that of a craft at rest.
  const unknown = views[view + View.Hits] === 0 ? Math.sqrt(parameters.restingInterval) : 0;
  views[view + View.Wait] = Math.max(
    views[view + View.Wait],
    period * Math.max(parameters.restingInterval / (1 + speed), stated || unknown),
  );
}
