import type { Sensor } from "./sensor.js";

/** One scalar that a report measures: `value` = h · state + noise. */
export const enum Scalar {
  Hx,
  Hy,
  Hu,
  Hv,
  Value,
  Variance,
  /** The variance of the value among rival reports, where it is their mean. */
  Spread,
  Width,
}

/** A report as the filter takes it, free of bias and of the sensor's geometry. */
export const enum Measurement {
  Time,
  X,
  Y,
  XX,
  XY,
  YY,
  /** How far it moves on the plane per unit of each of its sensor's two offsets. */
  FirstOffsetX,
  FirstOffsetY,
  SecondOffsetX,
  SecondOffsetY,
  /** The density of false and new reports here, over all that it measures. */
  Density,
  /** The share of that density which is new targets. */
  NewShare,
  ScalarCount,
  /** Up to four independent scalars: two of position, then any of velocity. */
  Scalars,
  Width = Scalars + 28,
}

export const POSITION_SCALARS = 2;

/** The reports of one sensor that can each be from a different target. A report is an index. */
export class Scan {
  count = 0;
  /** The times of its oldest and newest reports. */
  start = Number.NaN;
  end = Number.NaN;
  /** Whether it is a whole look at the scene, not a slice of a turning antenna's or of a feed's. */
  isWhole = false;
  /** Where each report's record begins in `records`. */
  readonly at: Int32Array;
  readonly measurements: Float64Array;
  /** Two measurements past the reports: a blend of rival reports, and a crossing of bearings. */
  readonly blend: number;
  readonly crossing: number;

  constructor(
    readonly capacity: number,
    readonly records: Float64Array,
    public sensor: Sensor,
  ) {
    this.at = new Int32Array(capacity);
    this.measurements = new Float64Array((capacity + 2) * Measurement.Width);
    this.blend = capacity;
    this.crossing = capacity + 1;
  }
}
