import type { ClosestApproach, SensorProfile } from "../model/profile.js";
import type { ReportBlock } from "../model/report-block.js";
import { printable } from "../util/quote.js";
import type { Domain, InputEvent, InputReport, Place, ReadOptions } from "./input.js";

/** Turns bytes into events. It does no I/O, and holds back nothing that is complete. */
export interface Decoder {
  /** The chunk's memory is used again after the call, so a decoder copies what it keeps. */
  push(chunk: Buffer): void;
  /** For a format in which the end of a datagram means more than the end of a line. */
  datagram?(bytes: Buffer): void;
  end(): void;
}

export interface DecodeOptions extends ReadOptions {
  /** The bytes arrive as things happen, so a report with no time is taken to be of now. */
  live: boolean;
  /** Only the reports' times will be looked at, and a decoder may leave the rest out. */
  timesOnly?: boolean;
  /** Every row takes the general path, which is the reference for the one from bytes to blocks. */
  objectsOnly?: boolean;
}

export type CreateDecoder = (events: Events, options: DecodeOptions) => Decoder;

const MAX_SKIPPED_KINDS = 16;

/** Collects what the decoders of one source find. */
export class Events {
  /** Data rows so far, the bad ones too. */
  rows = 0;
  /** Of the bytes that are being decoded, if they came off a connection. */
  receivedMs: number | undefined;
  /** Whether any of them was a report. */
  hasReports = false;
  private readonly skipped = new Map<string, number>();
  private batch: InputEvent[] = [];
  private readonly noted = new Set<string>();

  constructor(readonly source: string) {}

  report(report: InputReport, unit: Place["unit"], index: number): void {
    const place = { source: this.source, unit, index };
    const { receivedMs } = this;
    this.hasReports = true;
    this.batch.push({ type: "report", report, serial: ++this.rows, place, receivedMs });
  }

  /** The reports of consecutive lines, or of one message. */
  block(block: ReportBlock, index: number, unit: Place["unit"] = "line"): void {
    const place = { source: this.source, unit, index };
    const { receivedMs } = this;
    this.batch.push({ type: "block", block, serial: this.rows + 1, place, receivedMs });
    this.rows += block.length;
    this.hasReports = true;
  }

  problem(message: string, unit: Place["unit"], index: number): void {
    this.rows++;
    this.batch.push({ type: "problem", message, place: { source: this.source, unit, index } });
  }

  noTarget(): void {
    this.rows++;
    this.batch.push({ type: "no-target" });
  }

  /** A sound message that gives no report. Its kind is named if the input has nothing else. */
  skip(kind: string): void {
    const { skipped } = this;
    if (this.hasReports || (skipped.size >= MAX_SKIPPED_KINDS && !skipped.has(kind))) return;
    skipped.set(kind, (skipped.get(kind) ?? 0) + 1);
  }

  end(): void {
    if (this.hasReports || this.skipped.size === 0) return;
    const kinds = [...this.skipped].map(([kind, count]) => `${count} of ${kind.slice(0, 80)}`);
    this.note(printable(`no target is in it; it holds ${kinds.join(", ")}`));
  }

  /** Declares the pose sensor of a craft, with the limits for warnings that suit it. */
  platform(name: string, limits?: Partial<ClosestApproach>): void {
    this.batch.push({ type: "sensor", name, sensor: { kind: "pose" }, limits });
  }

  sensor(name: string, sensor: SensorProfile, domain?: Domain): void {
    this.batch.push({ type: "sensor", name, sensor, domain });
  }

  /** A sensor of boxes, whose reports are at whole multiples of 1 / fps. */
  camera(name: string, fps: number): void {
    this.batch.push({ type: "sensor", name, sensor: { kind: "box", period: 1 / fps }, fps });
  }

  /** An empty scan that has no row of its own, and so leaves the rows' numbers as they are. */
  impliedScan(report: InputReport, unit: Place["unit"], index: number): void {
    this.report(report, unit, index);
    this.rows--;
  }

  note(message: string): void {
    this.batch.push({ type: "note", message: `${this.source}: ${message}` });
  }

  /** Says only the first thing on a topic. Topics are constants, never a feed's own text. */
  noteOnce(topic: string, message: string): void {
    if (!this.noted.has(topic)) this.note(message);
    this.noted.add(topic);
  }

  take(): InputEvent[] {
    const { batch } = this;
    this.batch = [];
    return batch;
  }
}
