import { ReportField as Field } from "../../model/records.js";
import type { Scene } from "../scene.js";
import { Measurement as M, POSITION_SCALARS, Scalar, type Scan } from "../tables/scan.js";

/** Turns reports into measurements. Every kind that has a position builds on it. */
export class Locator {
  /** An error ellipse: the direction of one axis, and the variances along and across it. */
  private east = Number.NaN;
  private north = Number.NaN;
  private along = Number.NaN;
  private across = Number.NaN;
  private readonly scan: Scan;
  private readonly maxSpeed: number;

  constructor(scene: Scene) {
    this.scan = scene.scan;
    this.maxSpeed = scene.filter.model.maxSpeed;
  }

  /** By x and y where the report has them, and otherwise from its sensor's site. */
  locate(report: number): void {
    const { scan } = this;
    if (Number.isNaN(scan.records[scan.at[report] + Field.X])) this.locateFromSite(report);
    else this.locatePoint(report);
  }

  locateFromSite(report: number): void {
    const { records, measurements, sensor } = this.scan;
    const at = this.scan.at[report];
    const z = report * M.Width;
    const range = records[at + Field.Range] - sensor.bias[0];
    const azimuth = records[at + Field.Azimuth] - sensor.bias[1];
    const east = Math.sin(azimuth);
    const north = Math.cos(azimuth);
    const rangeVariance = sensor.sigmaRange ** 2;
    const azimuthVariance = sensor.sigmaAzimuth ** 2;
    sensor.measuresFromSite = true;
    measurements[z + M.X] = records[at + Field.SiteX] + range * east;
    measurements[z + M.Y] = records[at + Field.SiteY] + range * north;
    measurements[z + M.FirstOffsetX] = east;
    measurements[z + M.FirstOffsetY] = north;
    measurements[z + M.SecondOffsetX] = range * north;
    measurements[z + M.SecondOffsetY] = -range * east;
    this.east = east;
    this.north = north;
    this.across = (range * range + rangeVariance) * azimuthVariance;
    // The arc of constant range bends away from the ellipse's axis, by a second-order term.
    this.along = rangeVariance + 0.75 * this.across * azimuthVariance;
    this.finish(report);
    if (
      measurements[z + M.ScalarCount] === POSITION_SCALARS &&
      !Number.isNaN(records[at + Field.RangeRate])
    ) {
      this.addRangeRate(report);
    }
  }

  /** Writes the scalars of a measurement whose position and covariance are in place. */
  describe(measurement: number): void {
    this.findAxes(measurement * M.Width);
    this.writePosition(measurement * M.Width);
  }

  private locatePoint(report: number): void {
    const { records, measurements, sensor } = this.scan;
    const at = this.scan.at[report];
    const z = report * M.Width;
    // The offsets of a sensor that measures from its site do not apply to its odd ready-made point.
    const applies = sensor.measuresFromSite ? 0 : 1;
    measurements[z + M.X] = records[at + Field.X] - applies * sensor.bias[0];
    measurements[z + M.Y] = records[at + Field.Y] - applies * sensor.bias[1];
    measurements[z + M.FirstOffsetX] = measurements[z + M.SecondOffsetY] = applies;
    measurements[z + M.FirstOffsetY] = measurements[z + M.SecondOffsetX] = 0;
    this.east = 1;
    this.north = 0;
    this.along = this.across = sensor.sigmaPosition ** 2;
    this.finish(report);
  }

  private finish(report: number): void {
    const { records, measurements } = this.scan;
    const at = this.scan.at[report];
    const z = report * M.Width;
    measurements[z + M.Time] = records[at + Field.Time];
    measurements[z + M.Density] = 1;
    if (!Number.isNaN(records[at + Field.CovXX])) {
      measurements[z + M.XX] = records[at + Field.CovXX];
      measurements[z + M.XY] = records[at + Field.CovXY];
      measurements[z + M.YY] = records[at + Field.CovYY];
      this.findAxes(z);
    }
    this.writePosition(z);
    if (!Number.isNaN(records[at + Field.Vx])) this.addVelocity(report);
  }

  private findAxes(z: number): void {
    const { measurements } = this.scan;
    const xx = measurements[z + M.XX];
    const xy = measurements[z + M.XY];
    const yy = measurements[z + M.YY];
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    this.east = Math.cos(angle);
    this.north = Math.sin(angle);
    this.along = (xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
    this.across = Math.max(xx + yy - this.along, 1e-10 * this.along);
  }

  /** Along its axes, a position's errors are independent. */
  private writePosition(z: number): void {
    const { east, north, along, across } = this;
    const { measurements } = this.scan;
    const x = measurements[z + M.X];
    const y = measurements[z + M.Y];
    const first = z + M.Scalars;
    const second = first + Scalar.Width;
    measurements[z + M.XX] = along * east * east + across * north * north;
    measurements[z + M.XY] = (along - across) * east * north;
    measurements[z + M.YY] = along * north * north + across * east * east;
    measurements[first + Scalar.Hx] = east;
    measurements[first + Scalar.Hy] = north;
    measurements[first + Scalar.Value] = east * x + north * y;
    measurements[first + Scalar.Variance] = along;
    measurements[second + Scalar.Hx] = -north;
    measurements[second + Scalar.Hy] = east;
    measurements[second + Scalar.Value] = east * y - north * x;
    measurements[second + Scalar.Variance] = across;
    measurements[z + M.ScalarCount] = POSITION_SCALARS;
  }

  private addVelocity(report: number): void {
    const { records, measurements, sensor } = this.scan;
    const z = report * M.Width;
    for (let axis = 0; axis < 2; axis++) {
      const scalar = z + M.Scalars + (POSITION_SCALARS + axis) * Scalar.Width;
      measurements[scalar + Scalar.Hu] = 1 - axis;
      measurements[scalar + Scalar.Hv] = axis;
      measurements[scalar + Scalar.Value] = records[this.scan.at[report] + Field.Vx + axis];
      measurements[scalar + Scalar.Variance] = sensor.sigmaVelocity ** 2;
    }
    measurements[z + M.ScalarCount] = POSITION_SCALARS + 2;
    measurements[z + M.Density] = 1 / (Math.PI * this.maxSpeed ** 2);
  }

  /** The sensor's own motion is added back, so the scalar is of the target's velocity alone. */
  private addRangeRate(report: number): void {
    const { records, measurements, sensor } = this.scan;
    const at = this.scan.at[report];
    const z = report * M.Width;
    const east = measurements[z + M.FirstOffsetX];
    const north = measurements[z + M.FirstOffsetY];
    const moves = !Number.isNaN(records[at + Field.SiteVx]);
    const siteVx = moves ? records[at + Field.SiteVx] : 0;
    const siteVy = moves ? records[at + Field.SiteVy] : 0;
    const crossing = (siteVx * north - siteVy * east) ** 2 + (this.maxSpeed / 2) ** 2;
    const scalar = z + M.Scalars + POSITION_SCALARS * Scalar.Width;
    measurements[scalar + Scalar.Hu] = east;
    measurements[scalar + Scalar.Hv] = north;
    measurements[scalar + Scalar.Value] =
      records[at + Field.RangeRate] + siteVx * east + siteVy * north;
    measurements[scalar + Scalar.Variance] =
      sensor.sigmaRangeRate ** 2 + crossing * sensor.sigmaAzimuth ** 2;
    measurements[z + M.ScalarCount] = POSITION_SCALARS + 1;
    measurements[z + M.Density] = 1 / (1.5 * this.maxSpeed);
  }
}
