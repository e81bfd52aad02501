import type { Report } from "./report.js";

export type ReportKey = keyof Report;

/** The fields that hold text. */
export const LABEL_KEYS: readonly ReportKey[] = ["sensor", "trackId", "identity", "name", "class"];

/** Every block begins with these columns, so that a row can be given times that it came without. */
export const FIRST_KEYS: readonly ReportKey[] = ["t", "arrival", "sensor"];
export const enum FirstColumn {
  Time,
  Arrival,
  Sensor,
}

/** Many reports with no object for each: a table of numbers, row by row, with NaN for what is absent. */
export class ReportBlock {
  readonly width: number;
  private readonly isLabel: boolean[];

  constructor(
    /** The field in each column. */
    readonly keys: readonly ReportKey[],
    readonly values: Float64Array,
    /** A label's cell holds its index here. */
    readonly labels: readonly unknown[],
    public length = values.length / keys.length,
  ) {
    this.width = keys.length;
    this.isLabel = keys.map((key) => LABEL_KEYS.includes(key));
  }

  value(row: number, column: number): number {
    return this.values[row * this.width + column];
  }

  /** Undefined where it is absent, or the column is -1. */
  label(row: number, column: number): unknown {
    const index = column < 0 ? Number.NaN : this.value(row, column);
    return Number.isNaN(index) ? undefined : this.labels[index | 0];
  }

  sensor(row: number): string | undefined {
    return this.label(row, FirstColumn.Sensor) as string | undefined;
  }

  /** When a row arrived: its time unless it says otherwise, and NaN if it has neither. */
  arrival(row: number): number {
    const arrival = this.value(row, FirstColumn.Arrival);
    return Number.isNaN(arrival) ? this.value(row, FirstColumn.Time) : arrival;
  }

  /** Whether every row has a time, and arrived in that span. */
  arrivedWithin(earliest: number, latest: number): boolean {
    for (let row = 0; row < this.length; row++) {
      const arrival = this.arrival(row);
      if (!(arrival >= earliest && arrival <= latest)) return false;
    }
    return true;
  }

  times(row: number): { t?: number; arrival?: number } {
    const t = this.value(row, FirstColumn.Time);
    const arrival = this.value(row, FirstColumn.Arrival);
    return {
      t: Number.isNaN(t) ? undefined : t,
      arrival: Number.isNaN(arrival) ? undefined : arrival,
    };
  }

  setTimes(row: number, { t, arrival }: { t?: number; arrival?: number }): void {
    this.values[row * this.width + FirstColumn.Time] = t ?? Number.NaN;
    this.values[row * this.width + FirstColumn.Arrival] = arrival ?? Number.NaN;
  }

  /** Whether any row has that field. */
  has(key: ReportKey): boolean {
    const column = this.keys.indexOf(key);
    for (let row = 0; column >= 0 && row < this.length; row++) {
      if (!Number.isNaN(this.value(row, column))) return true;
    }
    return false;
  }

  /** A row as an object of its own. */
  report(row: number): Report & { t: number; arrival?: number } {
    const report: Record<string, unknown> = {};
    for (let column = 0; column < this.width; column++) {
      const value = this.value(row, column);
      if (Number.isNaN(value)) continue;
      report[this.keys[column]] = this.isLabel[column] ? this.labels[value | 0] : value;
    }
    return report as { t: number };
  }
}
