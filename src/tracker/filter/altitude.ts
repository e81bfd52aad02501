import { ReportField } from "../../model/records.js";
import { Estimate as E, type Estimates } from "../tables/estimates.js";
import type { Scan } from "../tables/scan.js";
import type { MotionModel } from "./model.js";

/** Unrelated targets' altitudes are taken to spread over this many metres. */
const SPREAD = 5000;
/** How often a reported altitude is simply wrong, as a garbled reply is. */
const WILD = 0.002;

/** A constant-climb Kalman filter of altitude, apart from the one on the plane. */
export class AltitudeFilter {
  /** How much likelier the last altitude weighed is from this target than from another. */
  odds = Number.NaN;
  private readonly data: Float64Array;
  private readonly noise: number;
  private readonly priorClimbVariance: number;

  constructor(
    model: MotionModel,
    estimates: Estimates,
    private readonly scan: Scan,
  ) {
    this.data = estimates.data;
    this.noise = 0.02 * model.manoeuvreNoise;
    this.priorClimbVariance = (0.03 * model.maxSpeed) ** 2;
  }

  weigh(row: number, report: number): void {
    const { data, scan } = this;
    const at = row * E.Width;
    const record = scan.at[report];
    const dt = scan.records[record + ReportField.Time] - data[at + E.AltitudeTime];
    const residual =
      scan.records[record + ReportField.Altitude] - data[at + E.Altitude] - dt * data[at + E.Climb];
    this.odds = 1;
    if (Number.isNaN(residual)) return;
    const growth =
      2 * data[at + E.AltitudeClimbCovariance] +
      dt * (data[at + E.ClimbVariance] + (this.noise * Math.abs(dt)) / 3);
    const s = data[at + E.AltitudeVariance] + dt * growth + scan.sensor.sigmaAltitude ** 2;
    this.odds =
      WILD + (SPREAD * Math.exp(-(residual * residual) / (2 * s))) / Math.sqrt(2 * Math.PI * s);
  }

  update(row: number, report: number): void {
    const { data, scan } = this;
    const at = row * E.Width;
    const time = scan.records[scan.at[report] + ReportField.Time];
    const altitude = scan.records[scan.at[report] + ReportField.Altitude];
    const dt = time - data[at + E.AltitudeTime];
    if (Number.isNaN(altitude) || dt < 0) return;
    const r = scan.sensor.sigmaAltitude ** 2;
    data[at + E.AltitudeTime] = time;
    if (Number.isNaN(dt)) {
      data[at + E.Altitude] = altitude;
      data[at + E.AltitudeVariance] = r;
      data[at + E.ClimbVariance] = this.priorClimbVariance;
      return;
    }
    const q = this.noise * dt;
    const climbVariance = data[at + E.ClimbVariance];
    const covariance = data[at + E.AltitudeClimbCovariance];
    const hh = data[at + E.AltitudeVariance] + dt * (2 * covariance + dt * (climbVariance + q / 3));
    const hc = covariance + dt * (climbVariance + q / 2);
    const predicted = data[at + E.Altitude] + dt * data[at + E.Climb];
    const residual = altitude - predicted;
    // A wild value only widens the variance, so that a second like it is believed.
    const wild = residual * residual > 36 * (hh + r);
    const gain = wild ? 0 : 1 / (hh + r);
    data[at + E.Altitude] = predicted + gain * hh * residual;
    data[at + E.Climb] += gain * hc * residual;
    data[at + E.AltitudeVariance] = hh - gain * hh * hh + (wild ? residual * residual : 0);
    data[at + E.AltitudeClimbCovariance] = hc - gain * hh * hc;
    data[at + E.ClimbVariance] = climbVariance + q - gain * hc * hc;
  }
}
