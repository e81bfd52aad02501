import { rowAt } from "./rows.js";
import type { Sensor } from "./sensor.js";

/** One scalar that a report measures: the component of position or velocity in one direction. */
export const enum Scalar {
  East,
  North,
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
  Width = Scalars + 20,
}

/** How many scalars a position takes. */
export const enum Scalars {
  OfPosition = 2,
}

/** The reports of one sensor that can each be from a different target. A report is an index. */
export class Scan {
  count = 0;
  /** The times of its oldest and newest reports. */
  start = Number.NaN;
  end = Number.NaN;
  /** Whether it is a whole look at the scene, not a slice of a turning antenna's or of a feed's. */
  isWhole = false;
  /** What any of its reports carries. Labels are identities and sources' numbers. */
  hasClasses = false;
  hasAltitudes = false;
  hasLabels = false;
  /** Of its reports' positions: the least variance in any direction, and the mean in both together. */
  leastVariance = Number.NaN;
  meanVariance = Number.NaN;
  /** How many times denser new targets are beside known ones than elsewhere. */
  gathering = Number.NaN;
  /** Where each report's record begins in `records`. */
  readonly at: Int32Array;
  readonly measurements: Float64Array;
  /** Measurements past the reports: a blend of rivals, a crossing of bearings, a track's pool. */
  readonly blend: number;
  readonly crossing: number;
  readonly pooled: number;

  constructor(
    readonly capacity: number,
    readonly records: Float64Array,
    public sensor: Sensor,
  ) {
    this.at = new Int32Array(capacity);
    this.measurements = new Float64Array((capacity + 3) * Measurement.Width);
    this.blend = capacity;
    this.crossing = capacity + 1;
    this.pooled = capacity + 2;
  }

  /**
   * Writes a measurement's scalars of position, along the axes of its error, where they are
   * independent. Only the full filter needs them, so it is left until that asks.
   */
  describe(measurement: number): void {
    const { measurements } = this;
    const z = rowAt(measurement * Measurement.Width);
    const first = z + Measurement.Scalars;
    const second = first + Scalar.Width;
    const x = measurements[z + Measurement.X];
    const y = measurements[z + Measurement.Y];
    const xx = measurements[z + Measurement.XX];
    const xy = measurements[z + Measurement.XY];
    const yy = measurements[z + Measurement.YY];
    const major = (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
    // Of the two forms of the eigenvector, this is the one that does not vanish.
    const along = major - Math.min(xx, yy) + 1e-12 * major;
    const length = Math.sqrt(along * along + xy * xy);
    const east = (xx < yy ? xy : along) / length;
    const north = (xx < yy ? along : xy) / length;
    measurements[first + Scalar.East] = measurements[second + Scalar.North] = east;
    measurements[first + Scalar.North] = north;
    measurements[first + Scalar.Value] = east * x + north * y;
    measurements[first + Scalar.Variance] = major;
    measurements[second + Scalar.East] = -north;
    measurements[second + Scalar.Value] = east * y - north * x;
    measurements[second + Scalar.Variance] = Math.max(xx + yy - major, 1e-10 * major);
  }
}
