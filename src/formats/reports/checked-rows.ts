import type { ReportBlock } from "../../model/report-block.js";
import { printable } from "../../util/quote.js";
import type { DecodeOptions, Events } from "../decoder.js";
import type { InputReport } from "../input.js";
import type { Column } from "./columns.js";
import { craftOf, LEAST_SPEED, median } from "./legs.js";
import { Motion } from "./motion.js";

/** How many rows, and how many seconds of them, may wait for the motion to show their units. */
const MAX_HELD_ROWS = 20000;
const MAX_HELD_SECONDS = 600;
const MAX_SENSORS = 64;
/** How many of the first points are looked at for degrees in x and y. */
const DEGREE_SAMPLE = { least: 5, most: 200 };
/** No aircraft covers this many degrees in a second, and little that is tracked so few metres. */
const MAX_DEGREES_A_SECOND = 0.01;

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
  private points: InputReport[] | undefined = [];
  private headings = { x: "x", y: "y" };

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  get source(): string {
    return this.events.source;
  }

  /** Whether a row with an x must come as a report. */
  get samplesPoints(): boolean {
    return this.points !== undefined && !this.options.timesOnly;
  }

  /** Whether a row that states no speed may have to. */
  get isChecking(): boolean {
    return this.samplesPoints || this.motions.size > 0;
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

  report(report: InputReport, columns: Column[], line: number): void {
    const isChecked = !this.options.timesOnly;
    if (isChecked && this.points && report.x !== undefined) this.samplePoint(report, columns);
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
    this.judgePoints();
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

  private samplePoint(report: InputReport, columns: Column[]): void {
    const [x, y] = ["x", "y"].map((name) => columns.find(({ field }) => field === name));
    const fits = Math.abs(Number(report.x)) <= 180 && Math.abs(Number(report.y)) <= 90;
    if (!fits || !x || !y || x.statesUnit) this.points = undefined;
    else {
      this.headings = { x: x.heading, y: y.heading };
      if (this.points?.push({ ...report }) === DEGREE_SAMPLE.most) this.judgePoints();
    }
  }

  /** With no speed to tell by, a crawl near the origin may be metres, so it is only named. */
  private judgePoints(): void {
    const { points = [], headings } = this;
    this.points = undefined;
    if ([...this.motions.values()].some((motion) => motion.readsDegrees)) return;
    const rates = points.flatMap((point) => {
      const rateTo = (other: InputReport): number =>
        Math.hypot(Number(other.x) - Number(point.x), Number(other.y) - Number(point.y)) /
        (Number(other.t) - Number(point.t));
      const later = points.filter(
        (other) => Number(other.t) > Number(point.t) && craftOf(other) === craftOf(point),
      );
      const next = Math.min(...later.map(({ t }) => Number(t)));
      const rate = Math.min(...later.filter(({ t }) => t === next).map(rateTo));
      return rate > 0 && Number.isFinite(rate) ? [rate] : [];
    });
    if (rates.length < DEGREE_SAMPLE.least || median(rates) > MAX_DEGREES_A_SECOND) return;
    const [x, y] = [headings.x, headings.y].map((name) => (/\W/.test(name) ? `"${name}"` : name));
    const message = `${x} and ${y} are read as metres, but move as degrees would; if they are, give --column lon=${x} --column lat=${y}`;
    this.events.noteOnce("degrees", printable(message));
  }
}
