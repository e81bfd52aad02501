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

/** One measured value of a position or a velocity in space, along the direction u. */
export const enum Row {
  Value,
  /** The inverse of its variance. */
  Information,
  /** The variance of that value among newcomers. */
  Span,
  Ux,
  Uy,
  Uz,
  Width,
}

/**
 * A report as the filter takes it: free of bias and of the sensor's geometry, in true metres. Its parts
 * have independent errors, since the height is given the position on the plane.
 */
export const enum Measurement {
  Time,
  /** The peak of its error's density on the plane, over the intensity of false and new reports like it. */
  Peak,
  /** How much more its stated velocity speaks for rest than the stated error alone would say. */
  RestOdds,
  /** The state that it measures. If that is the plane's, its height and its climb are stale. */
  State,
  Position,
  Velocity = Position + Block.Width,
  Height = Velocity + Block.Width,
  Climb = Height + Row.Width,
  /** The fields above are all that a measurement in a track's frame has. */
  LocalWidth = Climb + Row.Width,
  /** Where it is in the spatial index, and its largest and least variances there. */
  IndexX = LocalWidth,
  IndexY,
  Major,
  Minor,
  /** The density of its sensor's false reports there, over an even one. */
  Crowding,
  /** The share of new targets among the false and new reports like it. */
  NewShare,
  /** The odds of its detector's confidence and of its count of points, over those that say nothing. */
  Score,
  /** The factor that limits what a low score says against it. */
  Excuse,
  Width,
}

export const localMeasurement = (): Float64Array => new Float64Array(Measurement.LocalWidth);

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
  /** Whether they have a `Score`. */
  hasScores = false;
  /** The number of class labels seen so far. */
  classCount = 2;

  constructor(capacity: number) {
    this.rows = new Float64Array(capacity * Measurement.Width);
    this.index = new Grid(capacity);
    this.wide = integers(capacity);
    this.byIdentity = new Buckets(capacity);
  }
}
