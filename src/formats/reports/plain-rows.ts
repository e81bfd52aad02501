// A row is plain if the general path would take it as it stands, with nothing to say and nothing to
// leave out. Plain rows go from their bytes into blocks. Any doubt sends a row the general way.
import { isReportKey } from "../../intake/report-form.js";
import { FIRST_KEYS, FirstColumn, ReportBlock, type ReportKey } from "../../model/report-block.js";
import { ByteReader, Reading } from "../text/byte-reader.js";
import type { CheckedRows } from "./checked-rows.js";
import { type Column, isRemoteId } from "./columns.js";
import { type Extras, isDefinite, isLeftWhole, rangeOf } from "./extras.js";
import { type LabelReader, Labels, NoLabel } from "./labels.js";
import { MAX_EPOCH_SECONDS } from "./times.js";
import { type Draft, hasPlace, inUnits, MAX_PLAIN_TIME, type Values } from "./values.js";

/** A row's cells are the bits of a small integer. */
const MAX_SLOTS = 30;
const MAX_SHAPES = 1024;
const MAX_SLAB_VALUES = 16384;

export const enum SlotKind {
  Number,
  Time,
  Label,
}

/** A column of the source, and its place in a block. Columns have many shapes, and slots only one. */
export interface Slot {
  column: Column;
  kind: SlotKind;
  /** A number below this needs no conversion. */
  asWrittenBelow: number;
  /** NaN if it has no such number. */
  notAvailable: number;
  place: number;
  bit: number;
  /** The general path has something to say of a value outside these. The encoder checks the rest. */
  low: number;
  high: number;
}

function slotOf(column: Column, place: number, bit: number): Slot {
  const { quantity, unit, notAvailable = Number.NaN } = column;
  const kind =
    quantity === "text" ? SlotKind.Label : quantity === "time" ? SlotKind.Time : SlotKind.Number;
  const largest = kind === SlotKind.Time ? MAX_EPOCH_SECONDS : Infinity;
  const asWrittenBelow = (unit?.size ?? 1) === 1 ? largest : -Infinity;
  const [low, high] = column.isExtra ? rangeOf(column) : (column.optional ?? [-Infinity, Infinity]);
  return { column, kind, asWrittenBelow, notAvailable, place, bit, low, high };
}

/** The columns that some rows have. */
export class Layout {
  /** By a column's index, and undefined for one that is not read. */
  readonly slots: (Slot | undefined)[];
  readonly extras: Slot[];
  /** Whether it has values that are judged together, or against other rows. */
  readonly hasChecks: boolean;
  private readonly shapes = new Map<number, boolean>();
  private lastPlainShape = -1;

  constructor(
    private readonly columns: Column[],
    private readonly filled: Slot[],
    width: number,
    private readonly needsTime: boolean,
  ) {
    this.slots = Array.from({ length: width }, (_, index) =>
      filled.find(({ column }) => column.index === index),
    );
    this.extras = filled.filter(({ column }) => column.isExtra);
    this.hasChecks =
      this.extras.length > 0 || filled.some(({ column }) => /^(cov..|speed)$/.test(column.field));
  }

  /** Whether a row is complete with the cells that are the bits of `shape`. */
  isPlain(shape: number): boolean {
    if (shape === this.lastPlainShape) return true;
    const isPlain = this.shapes.get(shape) ?? this.judge(shape);
    if (isPlain) this.lastPlainShape = shape;
    return isPlain;
  }

  private judge(shape: number): boolean {
    const present = this.filled.filter(({ bit }) => shape & bit);
    const draft: Draft = Object.fromEntries(present.map(({ column }) => [column.field, 1]));
    const hasTime = draft.t !== undefined;
    const isTimesOnly = this.filled.every(({ kind }) => kind === SlotKind.Time);
    const isPlain =
      (isTimesOnly ? hasTime : hasPlace(draft) && (hasTime || !this.needsTime)) &&
      isLeftWhole(draft, this.columns);
    if (this.shapes.size < MAX_SHAPES) this.shapes.set(shape, isPlain);
    return isPlain;
  }
}

/** Gathers plain rows that follow one another, and passes them on as a block. */
export class PlainRows {
  readonly reader: ByteReader;
  private readonly labels: Labels;
  private keys = FIRST_KEYS;
  /** Blocks are cut from this one after another. What has not been written is NaN. */
  private values = new Float64Array(0);
  private blockStart = 0;
  private firstLine = 0;
  /** Where the row in hand starts, and which of its cells have values. */
  private at = 0;
  private shape = 0;
  /** The places of fields that are judged together, or -1. */
  private places = this.findPlaces();

  constructor(
    private readonly rows: CheckedRows,
    private readonly extras: Extras,
    { times }: Values,
    readLabel: LabelReader,
    private readonly needsTime: boolean,
  ) {
    this.reader = new ByteReader((date) => times.parse(date));
    this.labels = new Labels(readLabel);
  }

  /** For rows of so many cells. Undefined if no such row is plain. */
  layoutOf(columns: Column[], width: number): Layout | undefined {
    const read = columns.filter(({ field }) => field !== "date");
    if (read.length > MAX_SLOTS || !read.every(({ field }) => isReportKey(field))) return undefined;
    if (isRemoteId(columns)) return undefined;
    this.flush();
    this.keys = [...new Set([...this.keys, ...read.map(({ field }) => field as ReportKey)])];
    this.places = this.findPlaces();
    const slots = read.map((column, index) =>
      slotOf(column, this.keys.indexOf(column.field as ReportKey), 1 << index),
    );
    return new Layout(columns, slots, width, this.needsTime);
  }

  /** Starts a row, in place of any that was not ended. */
  begin(): void {
    const width = this.keys.length;
    if (this.shape !== 0) this.values.fill(Number.NaN, this.at, this.at + width);
    this.shape = 0;
    if (this.at + width <= this.values.length) return;
    this.flush();
    const length = Math.min(2 * (this.values.length + width), MAX_SLAB_VALUES);
    this.values = new Float64Array(length).fill(Number.NaN);
    this.at = this.blockStart = 0;
  }

  /** Each of these reads a cell, and returns the index after it, or -1 if the row is not plain. */
  number(slot: Slot, bytes: Buffer, start: number, mark: number): number {
    const { reader } = this;
    const end = reader.decimal(bytes, start, mark);
    let { value } = reader;
    if (end < 0 || value === slot.notAvailable) return end;
    if (value >= slot.asWrittenBelow) {
      if (slot.kind === SlotKind.Time && value >= MAX_PLAIN_TIME) return Reading.Failed;
      value = inUnits(slot.column, value);
    }
    this.values[this.at + slot.place] = value;
    this.shape |= slot.bit;
    return value >= slot.low && value <= slot.high ? end : Reading.Failed;
  }

  isoTime(slot: Slot, bytes: Buffer, start: number): number {
    const end = this.reader.isoTime(bytes, start);
    this.values[this.at + slot.place] = this.reader.value;
    this.shape |= slot.bit;
    return end;
  }

  label(slot: Slot, bytes: Buffer, start: number, end: number): number {
    const index = this.labels.indexOf(bytes, start, end, slot);
    if (index < 0) return index === NoLabel.Absent ? end : Reading.Failed;
    this.values[this.at + slot.place] = index;
    this.shape |= slot.bit;
    return end;
  }

  /** Keeps the row if it is plain as a whole, and says whether it was. */
  end(layout: Layout, line: number): boolean {
    if (!layout.isPlain(this.shape)) return false;
    if ((layout.hasChecks || this.rows.isChecking) && !this.passesChecks(layout)) return false;
    if (this.at === this.blockStart) this.firstLine = line;
    this.at += this.keys.length;
    this.shape = 0;
    return true;
  }

  flush(): void {
    const { blockStart, at, keys, labels } = this;
    this.blockStart = at;
    if (at > blockStart)
      this.rows.block(
        new ReportBlock(keys, this.values.subarray(blockStart, at), labels.list),
        this.firstLine,
      );
    labels.renewIfFull();
  }

  private readonly isOnOtherScale = ({ column }: Slot): boolean => this.extras.isOtherScale(column);

  private valueAt(place: number): number {
    return place < 0 ? Number.NaN : this.values[this.at + place];
  }

  private has(place: number): boolean {
    return !Number.isNaN(this.valueAt(place));
  }

  private hasSoundCovariance(): boolean {
    const { covXX, covXY, covYY } = this.places;
    if (!this.has(covXX) && !this.has(covYY)) return true;
    return isDefinite(this.valueAt(covXX), this.valueAt(covXY) || 0, this.valueAt(covYY));
  }

  private passesChecks({ extras }: Layout): boolean {
    if (!this.hasSoundCovariance() || extras.some(this.isOnOtherScale) || !this.needsNoCorrection())
      return false;
    for (const { column, bit } of extras) if (this.shape & bit) this.extras.count(column);
    return true;
  }

  private needsNoCorrection(): boolean {
    const { rows, places } = this;
    if (rows.isSampling && [places.x, places.lat, places.azimuth].some(this.has, this))
      return false;
    if (!this.has(places.x) && !this.has(places.lat)) return true;
    return rows.leavesMotion(
      this.labels.list[this.valueAt(FirstColumn.Sensor)] as string | undefined,
      this.valueAt(FirstColumn.Time),
      this.valueAt(places.speed),
      this.valueAt(places.course),
    );
  }

  private findPlaces(): Record<
    "x" | "lat" | "azimuth" | "speed" | "course" | "covXX" | "covXY" | "covYY",
    number
  > {
    const of = (key: ReportKey): number => this.keys.indexOf(key);
    return {
      x: of("x"),
      lat: of("lat"),
      azimuth: of("azimuth"),
      speed: of("speed"),
      course: of("course"),
      covXX: of("covXX"),
      covXY: of("covXY"),
      covYY: of("covYY"),
    };
  }
}
