import { boxHeight } from "../model/box.js";
import { RADIANS, wrapDegrees } from "../model/geodesy.js";
import { TrackField as Field, FrameField, frameLength } from "../model/records.js";
import { sortByKey } from "../tracker/stages/intake/sort.js";

/** The fields that are copied from a frame as they stand. */
const COPIED = {
  track: Field.Number,
  x: Field.X,
  y: Field.Y,
  vx: Field.Vx,
  vy: Field.Vy,
  covXX: Field.CovXX,
  covXY: Field.CovXY,
  covYY: Field.CovYY,
  covVxVx: Field.CovVxVx,
  covVxVy: Field.CovVxVy,
  covVyVy: Field.CovVyVy,
  alt: Field.Altitude,
  climb: Field.Climb,
  lastSeen: Field.LastSeen,
  coasting: Field.Coasting,
  outlineLength: Field.Length,
  breadth: Field.Breadth,
  heading: Field.Heading,
};
const BOX = ["left", "top", "width", "height"] as const;
const FIELDS = Object.values(COPIED);

/**
 * Tracks field by field, in order of their numbers. The first `length` values of each array count.
 * They mean what they do in a `Track`, with NaN for an absent one. `coasting` is 1 or 0, and `outlineLength` is a track's `length`.
 */
export interface TrackTable
  extends Readonly<Record<keyof typeof COPIED | (typeof BOX)[number], Float64Array>> {
  readonly length: number;
}

/** Fills one table again and again, and allocates nothing to do so. */
export class TrackTabulator {
  private readonly table: TrackTable & { length: number };
  private readonly copied: Float64Array[];
  /** The tracks' places in the frame, in order of their numbers. */
  private readonly order: Int32Array;
  private readonly spare: Int32Array;

  constructor(capacity: number) {
    const columns = [...Object.keys(COPIED), ...BOX].map(
      (name) => [name, new Float64Array(capacity)] as const,
    );
    this.table = Object.fromEntries([["length", 0], ...columns]);
    this.copied = columns.slice(0, FIELDS.length).map(([, column]) => column);
    this.order = new Int32Array(capacity);
    this.spare = new Int32Array(capacity);
  }

  fill(frame: Float64Array): TrackTable {
    const { table, order } = this;
    const count = frame[FrameField.TrackCount] | 0;
    table.length = count;
    for (let row = 0; row < count; row++) order[row] = row;
    this.gather(frame, Field.Number, table.track);
    sortByKey(order, count, table.track, this.spare);
    for (let i = 0; i < FIELDS.length; i++) this.gather(frame, FIELDS[i], this.copied[i]);
    this.gather(frame, Field.Aspect, table.width);
    for (let row = 0; row < count; row++) this.settleHeight(row);
    return table;
  }

  private gather(frame: Float64Array, field: number, column: Float64Array): void {
    const { order } = this;
    for (let row = 0; row < this.table.length; row++)
      column[row] = frame[frameLength(order[row]) + field];
  }

  /** A box has its level in place of an altitude, and so far its aspect in place of its width. */
  private settleHeight(row: number): void {
    const { x, y, alt, climb, left, top, width, height } = this.table;
    const isBox = !Number.isNaN(width[row]);
    height[row] = isBox ? boxHeight(alt[row]) : Number.NaN;
    width[row] *= height[row];
    left[row] = x[row] - width[row] / 2;
    top[row] = y[row] - height[row] / 2;
    this.table.heading[row] = wrapDegrees(this.table.heading[row] / RADIANS);
    if (isBox) alt[row] = Number.NaN;
    if (Number.isNaN(alt[row])) climb[row] = Number.NaN;
  }
}
