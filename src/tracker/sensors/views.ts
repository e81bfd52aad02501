import { ReportField as Field, ViewField } from "../../model/records.js";
import { StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { moveMeasurement, Place, setPlace } from "../models/earth.js";
import { View } from "../tables/beliefs.js";
import { Gate } from "../tables/gates.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { Stature } from "../tables/outlines.js";
import { type Reads, type Report, rowAt, type Track } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";
import type { Sizer } from "./model.js";
import { Points } from "./points.js";

/** The box in hand, as a range with errors along and across its line of sight. */
const enum Sighting {
  Range,
  /** The variance of the range, in its square. */
  Doubt,
  /** The part of that which is an error in the height, and so is the same in every look. */
  Lasting,
  /** The rest. */
  Fresh,
  AzimuthVariance,
  /** The range at which errors are measured. */
  Reach,
  Width,
}

const enum Spread {
  /** A camera's false boxes fill about this area, in the square of their range. */
  FalseBoxes = 5,
  /** The variance of the log of a box's height from look to look. */
  Rise = 0.002,
  /** No range is taken to be in more doubt than this. */
  MostDoubt = 0.25,
}

/**
 * A calibrated camera's box: a direction, and a range that both its foot on the ground and its height give.
 * The second needs the target's own height, which each track learns.
 */
export class Views extends Points implements Sizer {
  private readonly site = new Float64Array(Place.Width);
  private readonly sighting = new Float64Array(Sighting.Width);

  override convert(
    sensor: Reads<Sensor>,
    records: Float64Array,
    record: number,
    z: Float64Array,
    at: number,
  ): void {
    if (Number.isNaN(records[record + Field.Azimuth])) {
      super.convert(sensor, records, record, z, at);
      return;
    }
    const { sighting } = this;
    const { world, outlines } = this.tables;
    this.findRange(records, record, outlines.usualStatures, sensor.index * Stature.Width);
    const range = sighting[Sighting.Range];
    sighting[Sighting.Doubt] = sighting[Sighting.Fresh];
    const along = sighting[Sighting.Doubt] * range * range;
    const across = sighting[Sighting.AzimuthVariance] * range * range;
    sighting[Sighting.Reach] = range;
    z[at + M.Time] = records[record + Field.Time];
    z[at + M.State] = StateName.Plane;
    z[at + M.Position + Block.Rank] = 2;
    z[at + M.Velocity + Block.Rank] = 0;
    z[at + M.RestOdds] = 1;
    z[at + M.Peak] = 1 / (2 * Math.PI * Math.sqrt(along * across));
    z[at + M.Major] = Math.max(along, across);
    z[at + M.Minor] = Math.min(along, across);
    z[at + M.Crowding] = Math.max(world.area / (Spread.FalseBoxes * range * range), 1);
    this.writePlace(records, record, z, at);
    this.earth.index(z, at + M.Position, z, at + M.IndexX);
  }

  override isLinear(): boolean {
    return false;
  }

  /** The range is found again by the track's own height. Its error is a share of it, so it is taken by its log. */
  override linearise(track: Track, report: Report, to: Float64Array): void {
    const { sighting, site } = this;
    const { scan, estimates, measurements } = this.tables;
    const { records } = scan;
    const record = scan.at[report];
    super.linearise(track, report, to);
    if (Number.isNaN(records[record + Field.Azimuth])) return;
    const z = rowAt(report * M.Width);
    this.findRangeOf(track, record);
    // A lasting error does not average out, and would only hide how the range changes. It is kept apart.
    if (this.isAlone(track)) sighting[Sighting.Doubt] = sighting[Sighting.Fresh];
    const reach = sighting[Sighting.Reach];
    sighting[Sighting.Range] = reach * (1 + Math.log(sighting[Sighting.Range] / reach));
    this.writePlace(records, record, to, 0);
    const information =
      to[M.Position + Block.XX] * to[M.Position + Block.YY] - to[M.Position + Block.XY] ** 2;
    to[M.Peak] *= Math.sqrt(
      information * measurements.rows[z + M.Major] * measurements.rows[z + M.Minor],
    );
    if (!estimates.hasFrame[track]) return;
    setPlace(site, to, M.Position);
    this.earth.intoTrack(track, site);
    moveMeasurement(to, 0, site);
  }

  /** The range comes from other sensors if they see the track too, and otherwise from the foot. */
  measureStature(track: Track, report: Report, to: Float64Array): boolean {
    const { scan, gates } = this.tables;
    const { records } = scan;
    const record = scan.at[report];
    const rise = records[record + ViewField.Rise];
    const nearness = records[record + ViewField.Nearness];
    let range = 1 / nearness;
    let doubt = records[record + ViewField.NearnessVariance] * range * range;
    if (!this.isAlone(track)) {
      this.findReach(track);
      range = this.sighting[Sighting.Reach];
      doubt = gates.rows[track * Gate.Width + Gate.Major] / (range * range);
    }
    to[Stature.LogHeight] = Math.log(rise * range);
    to[Stature.Variance] = doubt + Spread.Rise;
    return rise > 0 && range > 0 && doubt < Spread.MostDoubt;
  }

  measureLastingError(track: Track, report: Report, to: Float64Array, at: number): void {
    const { sighting } = this;
    const { records } = this.tables.scan;
    const record = this.tables.scan.at[report];
    this.findRangeOf(track, record);
    const variance = this.isAlone(track)
      ? sighting[Sighting.Lasting] * sighting[Sighting.Range] ** 2
      : 0;
    const east = Math.sin(records[record + Field.Azimuth]);
    const north = Math.cos(records[record + Field.Azimuth]);
    to[at] = variance * east * east || 0;
    to[at + 1] = variance * east * north || 0;
    to[at + 2] = variance * north * north || 0;
  }

  private isAlone(track: Track): boolean {
    const { beliefs, scan } = this.tables;
    const hits = beliefs.views[beliefs.view(track, scan.sensor.index) + View.Hits];
    return beliefs.sensorCount[track] <= (hits > 0 ? 1 : 0);
  }

  private findRangeOf(track: Track, record: number): void {
    const { scan, outlines } = this.tables;
    const at = track * Stature.Width;
    if (outlines.statures[at + Stature.Variance] > 0)
      this.findRange(scan.records, record, outlines.statures, at);
    else
      this.findRange(
        scan.records,
        record,
        outlines.usualStatures,
        scan.sensor.index * Stature.Width,
      );
    this.findReach(track);
  }

  /** Until anything is known of its targets, they are taken to be about as tall as the camera is high. */
  private findRange(
    records: Float64Array,
    record: number,
    statures: Float64Array,
    at: number,
  ): void {
    const isKnown = statures[at + Stature.Variance] > 0;
    const height = isKnown
      ? Math.exp(statures[at + Stature.LogHeight])
      : records[record + Field.SiteAltitude];
    const byHeight = records[record + ViewField.Rise] / height;
    const variance =
      ((isKnown ? statures[at + Stature.Variance] : 1) + Spread.Rise) * byHeight * byHeight;
    const byFoot = records[record + ViewField.Nearness];
    const footVariance = records[record + ViewField.NearnessVariance];
    const gain = footVariance / (footVariance + variance) || 0;
    const error = Math.sqrt((1 - gain) * footVariance);
    const nearness = Math.max(byFoot + (gain * (byHeight - byFoot) || 0), error);
    this.sighting[Sighting.Range] = 1 / nearness;
    const blur =
      1 + this.tables.parameters.weakBlur * (1 - records[record + Field.Confidence] || 0) ** 2;
    this.sighting[Sighting.Doubt] = Math.min(blur * (error / nearness) ** 2, Spread.MostDoubt);
    const share = isKnown ? statures[at + Stature.Variance] : 1;
    this.sighting[Sighting.Lasting] =
      Math.min(((gain * byHeight) / nearness) ** 2 * share, Spread.MostDoubt) || 0;
    this.sighting[Sighting.Fresh] = Math.min(
      blur * (((1 - gain) / nearness) ** 2 * footVariance + gain * gain * Spread.Rise),
      Spread.MostDoubt,
    );
    this.sighting[Sighting.AzimuthVariance] = blur * records[record + ViewField.AzimuthVariance];
  }

  private findReach(track: Track): void {
    const { site } = this;
    const { gates, scan } = this.tables;
    const at = rowAt(track * Gate.Width);
    this.earth.siteInTrack(scan.sensor, track, site);
    this.sighting[Sighting.Reach] = Math.sqrt(
      (gates.rows[at + Plane.X] - site[Place.X]) ** 2 +
        (gates.rows[at + Plane.Y] - site[Place.Y]) ** 2 +
        Number.EPSILON * gates.rows[at + Gate.Major],
    );
  }

  private writePlace(records: Float64Array, record: number, z: Float64Array, at: number): void {
    const { sighting } = this;
    const east = Math.sin(records[record + Field.Azimuth]);
    const north = Math.cos(records[record + Field.Azimuth]);
    const along = 1 / (sighting[Sighting.Doubt] * sighting[Sighting.Reach] ** 2);
    const across = 1 / (sighting[Sighting.AzimuthVariance] * sighting[Sighting.Reach] ** 2);
    z[at + M.Position + Block.X] = records[record + Field.SiteX] + sighting[Sighting.Range] * east;
    z[at + M.Position + Block.Y] = records[record + Field.SiteY] + sighting[Sighting.Range] * north;
    z[at + M.Position + Block.XX] = along * east * east + across * north * north;
    z[at + M.Position + Block.XY] = (along - across) * east * north;
    z[at + M.Position + Block.YY] = along * north * north + across * east * east;
  }
}
