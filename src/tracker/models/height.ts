import { Coast, coast, Vertical } from "../generated/vertical.js";
import { Estimate } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";

/** A report as a measurement of a track's altitude. */
export const enum Height {
  Time,
  /** As the report alone has it, which is NaN if it has none. */
  Altitude,
  Variance,
  /** The same, given where the track is over the ground. */
  GivenAltitude,
  GivenVariance,
  Width,
}

/** Predicts an estimate's altitude and climb, at constant velocity. */
export class Ascent {
  readonly predicted = new Float64Array(Vertical.Width);
  readonly coasting = new Float64Array(Coast.Width);

  constructor(private readonly tables: ReadOnlyTables) {}

  /** Fills `predicted` for `times[time]`, or for the estimate's own time if that is later. */
  predict(rows: Float64Array, at: number, times: Float64Array, time: number): void {
    const { coasting } = this;
    const { world, parameters } = this.tables;
    const dt = Math.max(times[time] - rows[at + Estimate.AltitudeTime], 0);
    coasting[Coast.Dt] = dt;
    coasting[Coast.Diffusion] =
      dt * rows[at + Estimate.ClimbScale] * parameters.verticalMotion ** 2 * world.manoeuvreNoise;
    coast(rows, at + Estimate.Altitude, this.predicted, 0, coasting);
  }
}
