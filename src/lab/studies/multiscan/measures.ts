// The paper's measures, (IV.2) and (IV.3).
import { sum } from "../../../util/statistics.js";
import { type State, X, Y } from "./filter.js";
import type { Opinion } from "./methods.js";
import type { Scan } from "./radar.js";
import { ownPlot } from "./trial.js";

/** A track is lost once it is this many metres from where exact association has it. */
export const LOST_DISTANCE = 500;
/** The tracker withholds a track that it doubts. One missing from so many last scans has ended. */
const LAST_SCANS = 5;

class Mean {
  private total = 0;
  private count = 0;
  /** The total and the count as each run ended. */
  private readonly marks = [{ total: 0, count: 0 }];

  add(value: number): void {
    this.total += value;
    this.count++;
  }

  endRun(): void {
    this.marks.push({ total: this.total, count: this.count });
  }

  /** Only whole runs are independent, so this is the error of a ratio of their sums. */
  get standardError(): number | null {
    const { marks, value } = this;
    const runs = marks.length - 1;
    if (value === null || runs < 2) return null;
    const squares = marks
      .slice(1)
      .map(
        ({ total, count }, run) =>
          (total - marks[run].total - value * (count - marks[run].count)) ** 2,
      );
    return Math.sqrt((sum(squares) * runs) / (runs - 1)) / this.count;
  }

  get value(): number | null {
    return this.count === 0 ? null : this.total / this.count;
  }
}

const apart = (a: State, b: State): number => Math.hypot(a[X] - b[X], a[Y] - b[Y]);

/** A plot that targets share is right for any of them, and so is leaving it to another. */
const isRight = (scan: Scan, target: number, plot: number): boolean =>
  plot === ownPlot(scan, target) || (plot >= 0 && scan.origins[plot].includes(target));

/** One method's figures over all the runs of a case. Shares are percentages. */
export class Measures {
  /** d̄, and the same over the tracks that are never lost. */
  readonly error = new Mean();
  readonly keptError = new Mean();
  /** L̄ */
  readonly right = new Mean();
  /** DE */
  readonly deviation = new Mean();
  /** LT */
  readonly lost = new Mean();
  /** The scans at which a track that is never lost has no estimate. */
  readonly withheld = new Mean();
  readonly scanMs = new Mean();
  /** d̄(t) and L̄(t). */
  readonly byScan: { t: number; error: Mean; right: Mean }[] = [];

  /** Adds a run: the method's opinions and exact association's, by scan and then by target. */
  add(scans: Scan[], opinions: Opinion[][], exact: Opinion[][]): void {
    for (const target of scans[0].truth.keys()) {
      const errors: number[] = [];
      let isLost = opinions.slice(-LAST_SCANS).every((said) => said[target].state === undefined);
      for (const [index, scan] of scans.entries()) {
        const { state, plot } = opinions[index][target];
        this.byScan[index] ??= { t: scan.t, error: new Mean(), right: new Mean() };
        if (state === undefined) continue;
        const error = apart(state, scan.truth[target]);
        const deviation = apart(state, exact[index][target].state as State);
        isLost ||= deviation > LOST_DISTANCE;
        errors.push(error);
        this.error.add(error);
        this.byScan[index].error.add(error);
        this.deviation.add(deviation);
        if (plot === undefined) continue;
        const right = isRight(scan, target, plot) ? 100 : 0;
        this.right.add(right);
        this.byScan[index].right.add(right);
      }
      this.lost.add(isLost ? 100 : 0);
      if (isLost) continue;
      for (const error of errors) this.keptError.add(error);
      this.withheld.add(100 * (1 - errors.length / scans.length));
    }
    for (const mean of [this.error, this.deviation, this.lost]) mean.endRun();
  }
}
