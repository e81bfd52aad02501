import type { ReportBlock } from "../../model/report-block.js";
import { printable } from "../../util/quote.js";
import type { DecodeOptions, Events } from "../decoder.js";
import type { InputReport } from "../input.js";
import type { Column } from "./columns.js";
import { doubtsOf, type SampledRow } from "./doubts.js";
import { LEAST_SPEED } from "./legs.js";
import { Motion } from "./motion.js";
import { hasPoint } from "./values.js";

/** How many rows, and how many seconds of them, may wait for the motion to show their units. */
const MAX_HELD_ROWS = 20000;
const MAX_HELD_SECONDS = 600;
const MAX_SENSORS = 64;
/** How many of the first rows are looked at for columns that may be misread. */
const SAMPLED_ROWS = 200;

type Row = { line: number } & (
  | { report: InputReport; motion?: Motion }
  | { block: ReportBlock }
  | { problem: string }
);

/** Passes on a table's rows, in order, once their columns have been held against their motion. */
export class CheckedRows {
  private readonly motions = new Map<string, Motion>();
  private held: Row[] = [];
  private heldRows = 0;
  private times = { first: Number.NaN, last: Number.NaN };
  private sample: { rows: SampledRow[]; columns: Column[] } | undefined = { rows: [], columns: [] };

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  get source(): string {
    return this.events.source;
  }

  /** Whether a row with a position must come as a report. */
  get isSampling(): boolean {
    return this.sample !== undefined && !this.options.timesOnly;
  }

  /** Whether a row that states no speed may have to. */
  get isChecking(): boolean {
    return this.isSampling || this.motions.size > 0;
  }

  /** Whether a row with a position may come in a block. NaN stands for what it lacks. */
  leavesMotion(sensor: string | undefined, t: number, speed: number, course: number): boolean {
    if (this.options.timesOnly) return true;
    const motion = this.motions.get(sensor ?? "");
    if (motion === undefined) return Number.isNaN(speed);
    if (!motion.isAsStated || course < 0) return false;
    this.times.last = t;
    return true;
  }

  /** Rows that need no check, from consecutive lines. */
  block(block: ReportBlock, line: number): void {
    if (this.held.length === 0) this.events.block(block, line);
    else this.hold({ block, line }, block.length);
  }

  /** @param cells Gives all that the row holds, by heading. */
  report(
    report: InputReport,
    columns: Column[],
    line: number,
    cells: () => SampledRow["cells"],
  ): void {
    const isChecked = !this.options.timesOnly;
    if (isChecked && this.sample && hasPoint(report)) {
      // In JSON, each sensor may have keys of its own.
      this.sample.columns = [...new Set([...this.sample.columns, ...columns])];
      if (this.sample.rows.push({ report: { ...report }, cells: cells() }) === SAMPLED_ROWS)
        this.voiceDoubts();
    }
    const motion = isChecked ? this.motionOf(report, columns) : undefined;
    if (motion === undefined) {
      this.exact(report, line);
      return;
    }
    motion.learn(report);
    if (Number.isNaN(this.times.first) && Number(report.speed) >= LEAST_SPEED) {
      this.times.first = Number(report.t);
    }
    this.times.last = Number(report.t);
    this.hold({ report, motion, line });
  }

  /** A report whose units its format fixes. */
  exact(report: InputReport, line: number): void {
    if (this.held.length === 0) this.events.report(report, "line", line);
    else this.hold({ report, line });
  }

  problem(problem: string, _unit: "line", line: number): void {
    if (this.held.length === 0) this.events.problem(problem, "line", line);
    else this.hold({ problem, line });
  }

  /** At the end of a chunk, only the opening rows of a recording go on waiting. */
  pause(): void {
    const isOpening = Math.abs(this.times.last - this.times.first) < MAX_HELD_SECONDS;
    const isOpen = [...this.motions.values()].some((motion) => motion.isOpen);
    if (this.options.live || !isOpening || !isOpen) this.release();
  }

  end(): void {
    this.release(true);
    this.voiceDoubts();
  }

  private hold(row: Row, count = 1): void {
    this.held.push(row);
    this.heldRows += count;
    if (this.heldRows >= MAX_HELD_ROWS) this.release();
  }

  private release(isLast = false): void {
    for (const motion of this.motions.values()) motion.judge(isLast);
    for (const row of this.held) {
      if ("problem" in row) this.events.problem(row.problem, "line", row.line);
      else if ("block" in row) this.events.block(row.block, row.line);
      else {
        row.motion?.correct(row.report);
        this.events.report(row.report, "line", row.line);
      }
    }
    this.held = [];
    this.heldRows = 0;
  }

  private motionOf(report: InputReport, columns: Column[]): Motion | undefined {
    if (report.speed === undefined && this.motions.size === 0) return undefined;
    if ((report.x ?? report.lat) === undefined) return undefined;
    const sensor = report.sensor ?? "";
    const isNew = report.speed !== undefined && !this.motions.has(sensor);
    if (isNew && this.motions.size < MAX_SENSORS) {
      this.motions.set(
        sensor,
        new Motion(columns, (topic, message) => this.events.noteOnce(topic, printable(message))),
      );
    }
    return this.motions.get(sensor);
  }

  private voiceDoubts(): void {
    const { sample } = this;
    this.sample = undefined;
    if (sample === undefined) return;
    const readsDegrees = [...this.motions.values()].some((motion) => motion.readsDegrees);
    for (const doubt of doubtsOf({ ...sample, readsDegrees })) this.events.note(printable(doubt));
  }
}
