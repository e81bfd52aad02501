import { Plane } from "../generated/plane.js";
import { type Column, doubles, integers, type Track } from "./rows.js";

/** A row begins with a Gaussian over position and velocity, laid out as in `Plane`. */
export const enum Gate {
  Time = Plane.Ax,
  /** The density of white acceleration that widens it. */
  Noise,
  /** The largest variance of its position. */
  Major,
  /** Whether the track has one hypothesis, and is on the origin's plane. */
  IsSimple,
  Width,
}

/**
 * What is predicted of each track for the scan. Its Gaussian is in the track's frame, and encloses
 * all the track's hypotheses and modes, as wide as a manoeuvre makes them.
 */
export class Gates {
  readonly rows: Float64Array;
  /** The same at the time of the estimate, with the revision of the estimate that it was made from. */
  readonly bases: Float64Array;
  readonly revision: Column<Track>;
  /** The probability that the target exists at the scan's time. */
  readonly existence: Column<Track>;
  /** For a late scan, the part of that which is that it has gone since. */
  readonly lingering: Column<Track>;
  /** The probability that this scan reports it if it is in view, and if it merely exists. */
  readonly due: Column<Track>;
  readonly detection: Column<Track>;
  /** The part of those which is that the sensor can tell such a target at all. */
  readonly discernible: Column<Track>;
  /** Whether it is so much sharper than the scan's reports that the gate can stand in for its modes. */
  readonly isSharp: Column<Track>;
  /** The short path serves a track that is sharp and simple, in a plain scan. These are the two lists. */
  readonly routine: Column<number, Track>;
  routineCount = 0;
  readonly general: Column<number, Track>;
  generalCount = 0;
  /** The harmonic mean of the standard deviations, which sizes the cells of an index. */
  typicalSigma = Number.NaN;

  constructor(capacity: number) {
    this.rows = new Float64Array(capacity * Gate.Width);
    this.bases = new Float64Array(capacity * Gate.Width);
    this.revision = integers(capacity);
    this.existence = doubles(capacity);
    this.lingering = doubles(capacity);
    this.due = doubles(capacity);
    this.detection = doubles(capacity);
    this.discernible = doubles(capacity);
    this.isSharp = integers(capacity);
    this.routine = integers(capacity);
    this.general = integers(capacity);
  }
}
