import { Slots } from "./slots.js";

/** A weighted Gaussian over position (x, y) and velocity (u, v), by its covariance's upper half. */
export const enum Gaussian {
  X,
  Y,
  U,
  V,
  XX,
  XY,
  XU,
  XV,
  YY,
  YU,
  YV,
  UU,
  UV,
  VV,
  Weight,
  Width,
}

/** The acceleration (a, b) of the turning mode, and its part of that mode's covariance. */
export const enum Manoeuvre {
  A,
  B,
  XA,
  XB,
  YA,
  YB,
  UA,
  UB,
  VA,
  VB,
  AA,
  AB,
  BB,
  Width,
}

/** All that one account of a track's reports says about its target. */
export const enum Estimate {
  Time,
  /** One Gaussian for each motion mode. */
  Still,
  Cruise = Still + 15,
  Turn = Cruise + 15,
  ModesEnd = Turn + 15,
  Manoeuvre = ModesEnd,
  AltitudeTime = Manoeuvre + 13,
  Altitude,
  Climb,
  AltitudeVariance,
  AltitudeClimbCovariance,
  ClimbVariance,
  Classes,
  ClassWeights = Classes + 4,
  Width = ClassWeights + 4,
}

/** Rows that belong to no track. */
export const enum Scratch {
  Forecast,
  Trial,
  Work,
  Latest,
  Count,
}

/** A pool of estimates. A track has one, and more while multiscan association is undecided. */
export class Estimates {
  readonly data: Float64Array;
  readonly slots: Slots;
  /** The next estimate of the same track. */
  readonly next: Int32Array;
  /** How likely each is, among those of its track. */
  readonly probability: Float64Array;

  constructor(capacity: number) {
    const rows = capacity + Scratch.Count;
    this.data = new Float64Array(rows * Estimate.Width);
    this.slots = new Slots(rows);
    this.next = new Int32Array(rows);
    this.probability = new Float64Array(rows);
    for (let row = 0; row < Scratch.Count; row++) this.slots.take();
  }

  copy(from: number, to: number): void {
    this.data.copyWithin(to * Estimate.Width, from * Estimate.Width, (from + 1) * Estimate.Width);
  }
}
