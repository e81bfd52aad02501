// A row is plain if the general path would take it as it stands, with nothing to say and nothing to
// leave out. Plain rows go from their bytes into blocks. Any doubt sends a row the general way.
import { FIRST_KEYS, FirstColumn, ReportBlock, type ReportKey } from "../../model/report-block.js";
import { ByteReader, Reading } from "../text/byte-reader.js";
import type { CheckedRows } from "./checked-rows.js";
import type { Column } from "./columns.js";
import { type Extras, isDefinite, isLeftWhole, rangeOf } from "./extras.js";
import { type LabelReader, Labels, NoLabel } from "./labels.js";
import { type Draft, hasPlace, inUnits, MAX_PLAIN_TIME, type Values } from "./values.js";

/** A row's cells are the bits of a small integer. */
const MAX_SLOTS = 30;
const MAX_SHAPES = 1024;

/** A column of the source, and its place in a block. */
export interface Slot {
  column: Column;
  isLabel: boolean;
  isTime: boolean;
  place: number;
  bit: number;
  /** The general path has something to say of a value outside these. The encoder checks the rest. */
  low: number;
  high: number;
}

/** The columns that some rows have. */
export class Layout {
  /** By a column's index, and undefined for one that is not read. */
  readonly slots: (Slot | undefined)[];
  readonly extras: Slot[];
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
    const isTimesOnly = this.filled.every(({ isTime }) => isTime);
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
  private values = new Float64Array(0);
  private count = 0;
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
    if (read.length > MAX_SLOTS || read.some(({ field }) => field === "position")) return undefined;
    this.flush();
    this.keys = [...new Set([...this.keys, ...read.map(({ field }) => field as ReportKey)])];
    this.places = this.findPlaces();
    const slots = read.map((column, index): Slot => {
      const [low, high] = column.isExtra
        ? rangeOf(column)
        : (column.optional ?? [-Infinity, Infinity]);
      const place = this.keys.indexOf(column.field as ReportKey);
      const [isLabel, isTime] = [column.quantity === "text", column.quantity === "time"];
      return { column, isLabel, isTime, place, bit: 1 << index, low, high };
    });
    return new Layout(columns, slots, width, this.needsTime);
  }

  /** Starts a row, in place of any that was not ended. */
  begin(): void {
    const width = this.keys.length;
    const at = this.count * width;
    if (at + width > this.values.length) this.grow(2 * (at + width));
    const { values } = this;
    for (let place = at; place < at + width; place++) values[place] = Number.NaN;
    this.at = at;
    this.shape = 0;
  }

  /** Each of these reads a cell, and returns the index after it, or -1 if the row is not plain. */
  number(slot: Slot, bytes: Buffer, start: number, mark: number): number {
    const { reader } = this;
    const end = reader.decimal(bytes, start, mark);
    if (end < 0 || (slot.isTime && reader.value >= MAX_PLAIN_TIME)) return Reading.Failed;
    if (reader.value === slot.column.notAvailable) return end;
    const value = inUnits(slot.column, reader.value);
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
    const index = this.labels.indexOf(bytes, start, end, slot.column);
    if (index < 0) return index === NoLabel.Absent ? end : Reading.Failed;
    this.values[this.at + slot.place] = index;
    this.shape |= slot.bit;
    return end;
  }

  /** Keeps the row if it is plain as a whole, and says whether it was. */
  end(layout: Layout, line: number): boolean {
    if (!layout.isPlain(this.shape) || !this.hasSoundCovariance()) return false;
    if (layout.extras.some(this.isOnOtherScale) || !this.passesChecks()) return false;
    for (const { column, bit } of layout.extras) if (this.shape & bit) this.extras.count(column);
    if (this.count++ === 0) this.firstLine = line;
    return true;
  }

  flush(): void {
    const { count, keys, labels } = this;
    this.count = 0;
    if (count > 0) {
      const block = new ReportBlock(keys, this.values.slice(0, count * keys.length), labels.list);
      this.rows.block(block, this.firstLine);
    }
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

  private passesChecks(): boolean {
    const { rows, places } = this;
    if (rows.samplesPoints && this.has(places.x)) return false;
    if (!rows.checksMotion && !this.has(places.speed)) return true;
    if (!this.has(places.x) && !this.has(places.lat)) return true;
    return rows.leavesMotion(
      this.labels.list[this.valueAt(FirstColumn.Sensor)] as string | undefined,
      this.valueAt(FirstColumn.Time),
      this.valueAt(places.speed),
      this.valueAt(places.course),
    );
  }

  private findPlaces(): Record<
    "x" | "lat" | "speed" | "course" | "covXX" | "covXY" | "covYY",
    number
  > {
    const of = (key: ReportKey): number => this.keys.indexOf(key);
    return {
      x: of("x"),
      lat: of("lat"),
      speed: of("speed"),
      course: of("course"),
      covXX: of("covXX"),
      covXY: of("covXY"),
      covYY: of("covYY"),
    };
  }

  private grow(length: number): void {
    const values = new Float64Array(length);
    values.set(this.values);
    this.values = values;
  }
}
