import { CLASSES_PER_TRACK, ReportField } from "../../model/records.js";
import { Estimate, type Estimates } from "../tables/estimates.js";
import { rowAt } from "../tables/rows.js";
import type { Scan } from "../tables/scan.js";

/** However long the evidence has agreed, a run of other labels can still change the class. */
const MAX_WEIGHT = 1e7;
const MAX_ACCURACY = 0.995;

/**
 * The probability of each class, for a sensor that gives any wrong label as often as any other.
 * An estimate keeps a few labels, likeliest first, each with how far its odds exceed the 1 of all
 * the rest, so the cost does not grow with the number of classes.
 */
export class ClassFilter {
  /** How much likelier the last label weighed is from this target than from another. */
  odds = Number.NaN;
  /** The number of labels seen so far. */
  classCount = 2;
  /** For the scan's sensor, a label's odds are a line in the probability of that class. */
  wrongOdds = Number.NaN;
  oddsPerProbability = Number.NaN;
  /** The odds of all classes, as last summed. */
  private total = Number.NaN;
  private readonly data: Float64Array;

  constructor(
    estimates: Estimates,
    private readonly scan: Scan,
  ) {
    this.data = estimates.data;
  }

  /** Call before a scan's labels are weighed. */
  prepare(): void {
    const { classCount } = this;
    const { classAccuracy } = this.scan.sensor;
    const right = Math.min(Math.max(classAccuracy, 1 / classCount), MAX_ACCURACY);
    this.wrongOdds = (classCount * (1 - right)) / (classCount - 1);
    this.oddsPerProbability = classCount * right - this.wrongOdds;
  }

  weigh(row: number, report: number): void {
    const { data, scan } = this;
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    const at = rowAt(row * Estimate.Width + this.slotOf(row * Estimate.Width, report));
    const excess = data[at + Estimate.Classes] === label ? data[at + Estimate.ClassWeights] : 0;
    this.sum(row * Estimate.Width);
    const odds = this.wrongOdds + (this.oddsPerProbability * (1 + excess)) / this.total;
    this.odds = Number.isNaN(label) ? 1 : odds;
  }

  /** Whether a label would change nothing: the estimate is as sure of it as it can be. */
  isSureOf(row: number, report: number): boolean {
    const { data, scan } = this;
    const at = rowAt(row * Estimate.Width);
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    return (
      data[at + Estimate.Classes] === label &&
      data[at + Estimate.ClassWeights] > MAX_WEIGHT - 2 &&
      data[at + Estimate.ClassWeights + 1] === 0
    );
  }

  update(row: number, report: number): void {
    const { data, scan } = this;
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    if (Number.isNaN(label)) return;
    if (label >= this.classCount) this.classCount = (label | 0) + 1;
    const first = rowAt(row * Estimate.Width);
    const right = Math.min(scan.sensor.classAccuracy, MAX_ACCURACY);
    const gain = Math.max((right * (this.classCount - 1)) / (1 - right), 1.01);
    let at = rowAt(first + this.slotOf(first, report));
    const held = data[at + Estimate.Classes] === label ? data[at + Estimate.ClassWeights] : 0;
    const weight = gain * (1 + held);
    for (; at > first && data[at - 1 + Estimate.ClassWeights] < weight - 1; at--) {
      data[at + Estimate.Classes] = data[at - 1 + Estimate.Classes];
      data[at + Estimate.ClassWeights] = data[at - 1 + Estimate.ClassWeights];
    }
    data[at + Estimate.Classes] = label;
    data[at + Estimate.ClassWeights] = weight - 1;
    if (weight <= MAX_WEIGHT) return;
    for (at = first; at < first + CLASSES_PER_TRACK && data[at + Estimate.ClassWeights] > 0; at++) {
      const scaled = ((1 + data[at + Estimate.ClassWeights]) * MAX_WEIGHT) / weight;
      data[at + Estimate.ClassWeights] = scaled > 1 ? scaled - 1 : 0;
    }
  }

  /** Writes an estimate's labels, or -1, and after them their probabilities. */
  publish(row: number, out: Float64Array, at: number): void {
    const data = this.data;
    const from = row * Estimate.Width;
    this.sum(from);
    for (let slot = 0; slot < CLASSES_PER_TRACK; slot++) {
      const excess = data[from + Estimate.ClassWeights + slot];
      out[at + slot] = excess > 0 ? data[from + Estimate.Classes + slot] : -1;
      out[at + CLASSES_PER_TRACK + slot] = (1 + excess) / this.total;
    }
  }

  /** Writes an estimate's likeliest label, and after it that label's probability. */
  publishLikeliest(row: number, out: Float64Array, at: number): void {
    this.sum(row * Estimate.Width);
    out[at] = this.data[row * Estimate.Width + Estimate.Classes];
    out[at + 1] = (1 + this.data[row * Estimate.Width + Estimate.ClassWeights]) / this.total;
  }

  /** The slot that holds a report's label, or else the one that it would take. */
  private slotOf(estimate: number, report: number): number {
    const { data, scan } = this;
    const label = scan.records[rowAt(scan.at[report]) + ReportField.Class];
    const at = rowAt(estimate);
    let slot = 0;
    while (
      slot < CLASSES_PER_TRACK - 1 &&
      data[at + slot + Estimate.Classes] !== label &&
      data[at + slot + Estimate.ClassWeights] > 0
    )
      slot++;
    return slot;
  }

  private sum(estimate: number): void {
    const { data } = this;
    const at = rowAt(estimate) + Estimate.ClassWeights;
    this.total = this.classCount + data[at] + data[at + 1] + data[at + 2] + data[at + 3];
  }
}
