import { ReportField as Field } from "../../model/records.js";
import type { Scene } from "../scene.js";
import { rowAt } from "../tables/rows.js";
import { Measurement as M, Scalar, Scalars, type Scan } from "../tables/scan.js";

/** Turns reports into measurements. Every kind that has a position builds on it. */
export class Locator {
  private readonly scan: Scan;
  private readonly maxSpeed: number;

  constructor(scene: Scene) {
    this.scan = scene.scan;
    this.maxSpeed = scene.filter.model.maxSpeed;
  }

  /** By x and y where a report has them, unless told otherwise, or else from its sensor's site. */
  locateScan(fromSite: boolean): void {
    const { scan } = this;
    const { records, measurements } = scan;
    let total = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let report = 0; report < scan.count; report++) {
      const at = rowAt(scan.at[report]);
      const z = rowAt(report * M.Width);
      measurements[z + M.Time] = records[at + Field.Time];
      measurements[z + M.Density] = 1;
      measurements[z + M.ScalarCount] = Scalars.OfPosition;
      if (fromSite || Number.isNaN(records[at + Field.X])) this.locateFromSite(at, z);
      else this.locatePoint(at, z);
      if (!Number.isNaN(records[at + Field.Vx])) this.addVelocity(at, z);
      if (!Number.isNaN(records[at + Field.CovXX])) {
        measurements[z + M.XX] = records[at + Field.CovXX];
        measurements[z + M.XY] = records[at + Field.CovXY];
        measurements[z + M.YY] = records[at + Field.CovYY];
      }
      const xx = measurements[z + M.XX];
      const xy = measurements[z + M.XY];
      const yy = measurements[z + M.YY];
      const minor = (xx + yy - Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
      if (minor < least) least = minor;
      total += xx + yy;
    }
    scan.leastVariance = least;
    scan.meanVariance = total / Math.max(scan.count, 1);
  }

  private locatePoint(record: number, measurement: number): void {
    const { records, measurements, sensor } = this.scan;
    const at = rowAt(record);
    const z = rowAt(measurement);
    // The offsets of a sensor that measures from its site do not apply to its odd ready-made point.
    const applies = sensor.measuresFromSite ? 0 : 1;
    measurements[z + M.X] = records[at + Field.X] - applies * sensor.bias[0];
    measurements[z + M.Y] = records[at + Field.Y] - applies * sensor.bias[1];
    measurements[z + M.XX] = measurements[z + M.YY] = sensor.sigmaPosition * sensor.sigmaPosition;
    measurements[z + M.FirstOffsetX] = measurements[z + M.SecondOffsetY] = applies;
    measurements[z + M.FirstOffsetY] =
      measurements[z + M.SecondOffsetX] =
      measurements[z + M.XY] =
        0;
  }

  private locateFromSite(record: number, measurement: number): void {
    const { records, measurements, sensor } = this.scan;
    const at = rowAt(record);
    const z = rowAt(measurement);
    const range = records[at + Field.Range] - sensor.bias[0];
    const azimuth = records[at + Field.Azimuth] - sensor.bias[1];
    const east = Math.sin(azimuth);
    const north = Math.cos(azimuth);
    const rangeVariance = sensor.sigmaRange * sensor.sigmaRange;
    const azimuthVariance = sensor.sigmaAzimuth * sensor.sigmaAzimuth;
    const across = (range * range + rangeVariance) * azimuthVariance;
    // The arc of constant range bends away from the ellipse's axis, by a second-order term.
    const along = rangeVariance + 0.75 * across * azimuthVariance;
    sensor.measuresFromSite = true;
    measurements[z + M.X] = records[at + Field.SiteX] + range * east;
    measurements[z + M.Y] = records[at + Field.SiteY] + range * north;
    measurements[z + M.XX] = along * east * east + across * north * north;
    measurements[z + M.XY] = (along - across) * east * north;
    measurements[z + M.YY] = along * north * north + across * east * east;
    measurements[z + M.FirstOffsetX] = east;
    measurements[z + M.FirstOffsetY] = north;
    measurements[z + M.SecondOffsetX] = range * north;
    measurements[z + M.SecondOffsetY] = -range * east;
    if (Number.isNaN(records[at + Field.RangeRate])) return;

    // The sensor's own motion is added back, so the scalar is of the target's velocity alone.
    const moves = !Number.isNaN(records[at + Field.SiteVx]);
    const siteVx = moves ? records[at + Field.SiteVx] : 0;
    const siteVy = moves ? records[at + Field.SiteVy] : 0;
    const crossing = (siteVx * north - siteVy * east) ** 2 + (this.maxSpeed / 2) ** 2;
    const scalar = z + M.Scalars + Scalars.OfPosition * Scalar.Width;
    measurements[scalar + Scalar.East] = east;
    measurements[scalar + Scalar.North] = north;
    measurements[scalar + Scalar.Value] =
      records[at + Field.RangeRate] + siteVx * east + siteVy * north;
    measurements[scalar + Scalar.Variance] =
      sensor.sigmaRangeRate ** 2 + crossing * azimuthVariance;
    measurements[z + M.ScalarCount] = Scalars.OfPosition + 1;
    measurements[z + M.Density] = 1 / (1.5 * this.maxSpeed);
  }

  /** A whole velocity takes the place of a range rate. */
  private addVelocity(at: number, z: number): void {
    const { records, measurements, sensor } = this.scan;
    for (let axis = 0; axis < 2; axis++) {
      const scalar = rowAt(z + M.Scalars + (Scalars.OfPosition + axis) * Scalar.Width);
      measurements[scalar + Scalar.East] = 1 - axis;
      measurements[scalar + Scalar.North] = axis;
      measurements[scalar + Scalar.Value] = records[at + Field.Vx + axis];
      measurements[scalar + Scalar.Variance] = sensor.sigmaVelocity ** 2;
    }
    measurements[z + M.ScalarCount] = Scalars.OfPosition + 2;
    measurements[z + M.Density] = 1 / (Math.PI * this.maxSpeed ** 2);
  }
}
