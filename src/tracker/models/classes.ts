import { CLASSES_PER_TRACK, ReportField } from "../../model/records.js";
import { Estimate } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { type Report, rowAt } from "../tables/rows.js";

const enum Most {
  /** However long the evidence has agreed, a run of other labels can still change the class. */
  Odds = 1e7,
  Accuracy = 0.995,
}

/**
 * The probability of each class, for a sensor that gives any wrong label as often as any other.
 * An estimate keeps a few labels, likeliest first, each with how far its odds exceed the 1 of all
 * the rest, so the cost does not grow with the number of classes.
 */
export class Classes {
  constructor(private readonly tables: ReadOnlyTables) {}

  /** Multiplies `ratios[ratio]` by how much likelier a report's label is from this target than from another. */
  weigh(
    rows: Float64Array,
    estimate: number,
    report: Report,
    ratios: Float64Array,
    ratio: number,
  ): void {
    const { scan, measurements } = this.tables;
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    if (Number.isNaN(label)) return;
    const at = rowAt(estimate);
    const { classCount } = measurements;
    let total = classCount;
    let own = 1;
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
      const excess = rows[at + Estimate.ClassWeights + slot];
      if (excess === 0) break;
      total += excess;
      if (rows[at + Estimate.Classes + slot] === label) own += excess;
    }
    const right = Math.min(Math.max(scan.sensor.classAccuracy, 1 / classCount), Most.Accuracy);
    const wrong = (1 - right) / (classCount - 1);
    ratios[ratio] *= classCount * (wrong + ((right - wrong) * own) / total);
  }

  update(rows: Float64Array, estimate: number, report: Report): void {
    const { scan, measurements } = this.tables;
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    if (Number.isNaN(label)) return;
    const first = rowAt(estimate);
    const isSure =
      rows[first + Estimate.ClassWeights] > Most.Odds - 2 &&
      rows[first + Estimate.ClassWeights + 1] === 0;
    if (isSure && rows[first + Estimate.Classes] === label) return;
    const last = first + CLASSES_PER_TRACK - 1;
    const right = Math.min(scan.sensor.classAccuracy, Most.Accuracy);
    const gain = Math.max((right * (measurements.classCount - 1)) / (1 - right), 1.01);
    let at = first;
    while (
      at < last &&
      rows[at + Estimate.Classes] !== label &&
      rows[at + Estimate.ClassWeights] > 0
    )
      at++;
    const weight =
      gain * (1 + (rows[at + Estimate.Classes] === label ? rows[at + Estimate.ClassWeights] : 0));
    for (; at > first && rows[at - 1 + Estimate.ClassWeights] < weight - 1; at--) {
      rows[at + Estimate.Classes] = rows[at - 1 + Estimate.Classes];
      rows[at + Estimate.ClassWeights] = rows[at - 1 + Estimate.ClassWeights];
    }
    rows[at + Estimate.Classes] = label;
    rows[at + Estimate.ClassWeights] = weight - 1;
    if (weight <= Most.Odds) return;
    for (at = first; at <= last && rows[at + Estimate.ClassWeights] > 0; at++) {
      const scaled = ((1 + rows[at + Estimate.ClassWeights]) * Most.Odds) / weight;
      rows[at + Estimate.ClassWeights] = scaled > 1 ? scaled - 1 : 0;
    }
  }

  /** Writes an estimate's labels, or -1, and after them their probabilities. */
  publish(rows: Float64Array, at: number, to: Float64Array, toAt: number): void {
    let total = this.tables.measurements.classCount;
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++)
      total += rows[at + Estimate.ClassWeights + slot];
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
      const excess = rows[at + Estimate.ClassWeights + slot];
      to[toAt + slot] = excess > 0 ? rows[at + Estimate.Classes + slot] : -1;
      to[toAt + CLASSES_PER_TRACK + slot] = (1 + excess) / total;
    }
  }
}
