import { Gaussian, Mode } from "../generated/layouts.js";
import { Limit } from "../limits.js";
import { type Column, integers, rowAt, type Track } from "./rows.js";
import { Slots } from "./slots.js";

/** All that one hypothesis says about its target. */
export const enum Estimate {
  Time,
  /** Which state its Gaussians are of. It is the plane's until a report has given a height. */
  State,
  /** A probability for each motion mode. */
  Weights,
  /** How many times the profile's variance of acceleration this target has shown, and the same for its climb. */
  ManoeuvreScale = Weights + Mode.Count,
  ClimbScale,
  /** The state's factor on all variances of motion. */
  Size,
  /** When its height was last measured. */
  HeightTime,
  /** The likeliest classes, then how far the odds of each exceed the 1 of all the rest. */
  Classes,
  ClassWeights = Classes + 4,
  /** A Gaussian for each mode. */
  Modes = ClassWeights + 4,
  Width = Modes + Mode.Count * Gaussian.Width,
}

/** Where the Gaussian of one of an estimate's modes begins. */
export const modeAt = (estimate: number, mode: Mode): number =>
  rowAt(estimate + Estimate.Modes + mode * Gaussian.Width);

/** A plane that touches the earth at X and Y of the origin's, and is Scale times smaller there. */
export const enum Frame {
  X,
  Y,
  Scale,
  Width,
}

/** Sums of information, and of information times residual. */
export const enum Sum {
  X,
  Y,
  XX,
  XY,
  YY,
  Width,
}

/** The reports of a sharp track that wait to be filtered as one, about a line of reference. */
export const enum Compressed {
  X,
  Y,
  Vx,
  Vy,
  Time,
  /** When they are to be filtered. */
  Due,
  RestOdds,
  /** The variance of the line's velocity along each axis, by the time that they are. */
  Doubt,
  /** The sum of their weights, and of their weighted times from `Time`. */
  Count,
  Lead,
  Position,
  Velocity = Position + Sum.Width,
  Width = Velocity + Sum.Width,
}

/** The density of each track's target, under each of its hypotheses. */
export class Estimates {
  readonly rows: Float64Array;
  readonly slots: Slots;
  /** By hypothesis: its slot. */
  readonly slot: Column<number>;
  /** How many slots a track holds. Pruning may leave it more than it has hypotheses. */
  readonly held: Column<Track>;
  /** Changes whenever any of a track's estimates does. */
  readonly revision: Column<Track>;
  /** Whether a track is in a frame of its own. Near the origin, the origin's plane serves. */
  readonly hasFrame: Column<Track>;
  readonly frames: Float64Array;
  readonly compressed: Float64Array;

  constructor(
    tracks: number,
    private readonly perTrack: number,
  ) {
    const capacity = tracks * Math.min(perTrack, Limit.MeanHypotheses);
    this.rows = new Float64Array(capacity * Estimate.Width);
    this.slots = new Slots(capacity);
    this.slot = integers(tracks * perTrack);
    this.held = integers(tracks);
    this.revision = integers(tracks);
    this.hasFrame = integers(tracks);
    this.frames = new Float64Array(tracks * Frame.Width);
    this.compressed = new Float64Array(tracks * Compressed.Width);
  }

  /** Where the estimate of one of a track's hypotheses begins in `rows`. */
  at(track: Track, hypothesis: number): number {
    return rowAt(this.slot[rowAt(track * this.perTrack) + hypothesis] * Estimate.Width);
  }

  /** Gives a new track one estimate, which is the caller's to fill. */
  open(track: Track): void {
    this.slot[track * this.perTrack] = this.slots.next;
    this.slots.take();
    this.held[track] = 1;
    this.hasFrame[track] = 0;
    this.compressed[track * Compressed.Width + Compressed.Count] = 0;
    this.touch(track);
  }

  /** Frees all but a track's first so many estimates. */
  trim(track: Track, kept: number): void {
    while (this.held[track] > kept)
      this.slots.release(this.slot[track * this.perTrack + --this.held[track]]);
  }

  touch(track: Track): void {
    this.revision[track] = (this.revision[track] + 1) & 0x3fffffff;
  }
}
