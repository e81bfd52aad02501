import { type Column, integers, rowAt, type Track } from "./rows.js";

export const enum Outline {
  /** The covariance of a target's points about its centre, without their noise, along the origin's axes. */
  XX,
  XY,
  YY,
  /** The looks' worth of evidence for it. With none, the target is a point. */
  Weight,
  /** As a transponder or a detector has stated them, or NaN. */
  Length,
  Breadth,
  Heading,
  /** Where the track began, until it has left there, and then NaN. */
  HomeX,
  HomeY,
  /** The mean count of its recent clouds. */
  Points,
  Width,
}

/** How tall a target is, or a sensor's targets are. With a variance of 0, nothing is known. */
export const enum Stature {
  LogHeight,
  Variance,
  /** Of a track: the covariance that this leaves in its place, beyond its filter's, while one camera alone sees it. */
  XX,
  XY,
  YY,
  Width,
}

/** Points that are even over an ellipse have a standard deviation of a quarter of its length. */
export const enum Ellipse {
  Sigmas = 4,
}

/** The extent of each track's target. */
export class Outlines {
  readonly rows: Float64Array;
  /** Whether a track has never moved, and was last seen beside scenery. */
  readonly mayBeScenery: Column<Track>;
  /** By track, and by sensor. */
  readonly statures: Float64Array;
  readonly usualStatures: Float64Array;
  /** Until this time, some track may have one. */
  until = Number.NEGATIVE_INFINITY;

  constructor(tracks: number, sensors: number) {
    this.statures = new Float64Array(tracks * Stature.Width);
    this.usualStatures = new Float64Array(sensors * Stature.Width);
    this.mayBeScenery = integers(tracks);
    this.rows = new Float64Array(tracks * Outline.Width);
  }

  has(track: Track): boolean {
    return this.rows[rowAt(track * Outline.Width) + Outline.Weight] > 0;
  }

  isStated(track: Track): boolean {
    return this.rows[rowAt(track * Outline.Width) + Outline.Length] > 0;
  }

  hasTravelled(track: Track): boolean {
    const at = rowAt(track * Outline.Width);
    return Number.isNaN(this.rows[at + Outline.HomeX]) && this.rows[at + Outline.Points] > 0;
  }

  clear(track: Track): void {
    const at = track * Outline.Width;
    this.mayBeScenery[track] = 0;
    this.statures.fill(0, track * Stature.Width, (track + 1) * Stature.Width);
    this.rows.fill(0, at, at + Outline.Length);
    this.rows.fill(Number.NaN, at + Outline.Length, at + Outline.Width);
  }
}
