import { Buckets } from "./buckets.js";
import { Grid } from "./grid.js";
import { type Column, integers, type Report } from "./rows.js";

/**
 * A measured vector with its information, the inverse of its covariance. A bearing or a range rate
 * says nothing in one direction, so its information has a rank of 1.
 */
export const enum Block {
  X,
  Y,
  XX,
  XY,
  YY,
  Rank,
  Width,
}

/** Which pair of a sensor's offsets a report is subject to. */
export const enum Form {
  Cartesian = 0,
  Polar = 2,
}

/** A report as the filter takes it: free of bias and of the sensor's geometry, in true metres. */
export const enum Measurement {
  Time,
  Position,
  Velocity = Position + Block.Width,
  /** The peak of its error's density, over the intensity of false and new reports like it. */
  Peak = Velocity + Block.Width,
  /** How much more its stated velocity speaks for rest than the stated error alone would say. */
  RestOdds,
  /** How far it moves for a unit of each of its two offsets. */
  Form,
  FirstOffsetX,
  FirstOffsetY,
  SecondOffsetX,
  SecondOffsetY,
  /** The fields above are all that a measurement in a track's frame has. */
  LocalWidth,
  /** Where it is in the spatial index, and its largest and least variances there. */
  IndexX = LocalWidth,
  IndexY,
  Major,
  Minor,
  /** The share of new targets among the false and new reports like it. */
  NewShare,
  /** The odds of its detector's confidence, over those that say nothing. Stale if the scan has none. */
  Score,
  Width,
}

/** The scan's measurements. */
export class Measurements {
  readonly rows: Float64Array;
  /** By place. Those with far wider errors than the rest are kept apart, or they would widen every search. */
  readonly index: Grid<Report>;
  readonly wide: Column<number, Report>;
  wideCount = 0;
  readonly byIdentity: Buckets;
  /** The largest variance in the index, the least of all, and the mean of each one's largest. */
  major = Number.NaN;
  minor = Number.NaN;
  meanVariance = Number.NaN;
  /** How far the sensor moved during the scan. */
  travel = Number.NaN;
  /** Clutter and new targets a period, as they are spread evenly over the sensor's field. */
  evenIntensity = Number.NaN;
  /** New targets a period and square metre, beside one known target. */
  gatheringIntensity = Number.NaN;
  /** The number of class labels seen so far. */
  classCount = 2;

  constructor(capacity: number) {
    this.rows = new Float64Array(capacity * Measurement.Width);
    this.index = new Grid(capacity);
    this.wide = integers(capacity);
    this.byIdentity = new Buckets(capacity);
  }
}
