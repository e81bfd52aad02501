import { CLASSES_PER_TRACK, ReportField } from "../../model/records.js";
import { Estimate, type Estimates } from "../tables/estimates.js";
import type { Scan } from "../tables/scan.js";

/** However long the evidence has agreed, a run of other labels can still change the class. */
const MAX_WEIGHT = 1e5;

/**
 * The probability of each class, for a sensor that gives any wrong label as often as any other.
 * An estimate keeps a few labels, each with how far its odds exceed the 1 of all the rest, so
 * the cost does not grow with the number of classes.
 */
export class ClassFilter {
  /** How much likelier the last label weighed is from this target than from another. */
  odds = Number.NaN;
  /** The number of labels seen so far. */
  classCount = 2;
  private readonly data: Float64Array;

  constructor(
    estimates: Estimates,
    private readonly scan: Scan,
  ) {
    this.data = estimates.data;
  }

  weigh(row: number, report: number): void {
    const { data, scan, classCount } = this;
    const at = row * Estimate.Width;
    const label = scan.records[scan.at[report] + ReportField.Class];
    this.odds = 1;
    if (Number.isNaN(label)) return;
    let own = 1;
    let total = classCount;
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
      const excess = data[at + Estimate.ClassWeights + slot];
      total += excess;
      if (data[at + Estimate.Classes + slot] === label) own += excess;
    }
    const right = Math.min(Math.max(scan.sensor.classAccuracy, 1 / classCount), 0.995);
    const wrong = (1 - right) / (classCount - 1);
    this.odds = classCount * (wrong + ((right - wrong) * own) / total);
  }

  update(row: number, report: number): void {
    const { data, scan } = this;
    const label = scan.records[scan.at[report] + ReportField.Class];
    if (Number.isNaN(label)) return;
    this.classCount = Math.max(this.classCount, (label | 0) + 1);
    const labels = row * Estimate.Width + Estimate.Classes;
    const weights = row * Estimate.Width + Estimate.ClassWeights;
    let slot = 0;
    for (let other = 0; other < CLASSES_PER_TRACK; other++) {
      if (data[labels + other] === label && data[weights + other] > 0) {
        slot = other;
        break;
      }
      if (data[weights + other] < data[weights + slot]) slot = other;
    }
    const right = Math.min(scan.sensor.classAccuracy, 0.995);
    const gain = Math.max((right * (this.classCount - 1)) / (1 - right), 1.01);
    const weight = gain * (data[labels + slot] === label ? 1 + data[weights + slot] : 1);
    const scale = Math.min(MAX_WEIGHT / weight, 1);
    for (let other = 0; other < CLASSES_PER_TRACK; other++) {
      data[weights + other] = Math.max((1 + data[weights + other]) * scale - 1, 0);
    }
    data[labels + slot] = label;
    data[weights + slot] = weight * scale - 1;
  }

  /** Writes an estimate's labels, or -1, and after them their probabilities. */
  publish(row: number, out: Float64Array, at: number): void {
    const data = this.data;
    const from = row * Estimate.Width;
    let total = this.classCount;
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++)
      total += data[from + Estimate.ClassWeights + slot];
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
      const excess = data[from + Estimate.ClassWeights + slot];
      out[at + slot] = excess > 0 ? data[from + Estimate.Classes + slot] : -1;
      out[at + CLASSES_PER_TRACK + slot] = (1 + excess) / total;
    }
  }
}
