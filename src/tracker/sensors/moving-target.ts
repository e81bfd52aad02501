// A moving-target indicator, as in Malkoff's radar. It rejects the ground's echoes by their Doppler
// shift, and with them any target that moves too slowly along the line of sight. A miss is then a
// measurement too (Koch, "On exploiting 'negative' sensor evidence for target tracking and sensor data fusion").
import { Mode } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Earth, Place } from "../models/earth.js";
import { normalBelow } from "../models/errors.js";
import { Motion } from "../models/motion.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import type { Track } from "../tables/rows.js";
import { PlainDetection } from "./detection.js";
import type { SensorModel } from "./model.js";

class DopplerDetection extends PlainDetection {
  override readonly dependsOnMotion = true;
  private readonly motion: Motion;
  private readonly earth: Earth;
  private readonly forecast = new Float64Array(Estimate.Width);
  private readonly time = new Float64Array(1);
  private readonly site = new Float64Array(Place.Width);

  constructor(tables: ReadOnlyTables) {
    super(tables);
    this.motion = new Motion(tables);
    this.earth = new Earth(tables);
  }

  override discernible(track: Track): number {
    const { forecast, time } = this;
    const { estimates, scan } = this.tables;
    const at = estimates.at(track, 0);
    time[0] = Math.max(scan.end, estimates.rows[at + Estimate.Time]);
    this.motion.predict(estimates.rows, at, forecast, 0, time, 0);
    this.earth.siteInTrack(scan.sensor, track, this.site);
    let probability = 0;
    for (let mode = 0; mode < Mode.Count; mode++)
      probability += forecast[Estimate.Weights + mode] * this.beyondNotch(modeAt(0, mode));
    return probability * super.discernible(track);
  }

  /** Its speed along the line of sight is 0, give or take the notch. */
  override measureBlindness(track: Track, to: Float64Array): void {
    const { site } = this;
    const { scan, gates } = this.tables;
    this.earth.siteInTrack(scan.sensor, track, site);
    const x = gates.rows[track * Gate.Width + Plane.X] - site[Place.X];
    const y = gates.rows[track * Gate.Width + Plane.Y] - site[Place.Y];
    const information = 2 / ((x * x + y * y + Number.EPSILON) * scan.sensor.minRangeRate ** 2);
    to.fill(0, 0, M.LocalWidth);
    to[M.Time] = scan.end;
    to[M.Velocity + Block.XX] = information * x * x;
    to[M.Velocity + Block.XY] = information * x * y;
    to[M.Velocity + Block.YY] = information * y * y;
    to[M.Velocity + Block.Rank] = to[M.RestOdds] = 1;
  }

  /** The probability of that for one mode of the forecast. */
  private beyondNotch(g: number): number {
    const { site, forecast: rows } = this;
    const { sensor } = this.tables.scan;
    const x = rows[g + Plane.X] - site[Place.X];
    const y = rows[g + Plane.Y] - site[Place.Y];
    const squared = x * x + y * y + Number.MIN_VALUE;
    const rate = (x * rows[g + Plane.Vx] + y * rows[g + Plane.Vy]) / Math.sqrt(squared);
    const variance =
      (x * x * rows[g + Plane.VxVx] +
        2 * x * y * rows[g + Plane.VxVy] +
        y * y * rows[g + Plane.VyVy]) /
      squared;
    // The edge of the notch is blurred, by about a quarter of its width.
    const sigma = Math.sqrt(variance + (sensor.minRangeRate / 4) ** 2);
    const { minRangeRate: notch, period } = sensor;
    // Plots show late that a vehicle brakes, so it may be slower by a whole period of that.
    const braked = normalBelow(
      (Math.abs(rate) - notch) / (this.tables.world.maxAcceleration * period),
    );
    return Math.min(
      normalBelow((rate - notch) / sigma) + normalBelow((-rate - notch) / sigma),
      braked,
    );
  }
}

/** A sensor of any kind, once its profile states `minRangeRate`. */
export const movingTarget = (model: SensorModel, tables: ReadOnlyTables): SensorModel => ({
  ...model,
  detection: new DopplerDetection(tables),
});
