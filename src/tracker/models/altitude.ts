import { ReportField as Field } from "../../model/records.js";
import { Projection as Level } from "../generated/plane.js";
import {
  Coast,
  coast,
  correctPosition,
  observePosition,
  Projection,
  Vertical,
} from "../generated/vertical.js";
import { Estimate } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block } from "../tables/measurements.js";
import type { Report } from "../tables/rows.js";
import { Blame, blame, Innovation, innovate, weigh } from "./errors.js";

/** A constant-velocity filter of altitude, with the same errors as the one over the ground. */
export class Altitude {
  private readonly predicted = new Float64Array(Vertical.Width);
  private readonly coasting = new Float64Array(Coast.Width);
  private readonly projection = new Float64Array(Projection.Width);
  /** The altitude as a block of rank 1, and its innovation. */
  private readonly block = Float64Array.of(0, 0, 0, 0, 0, 1);
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly blamed = new Float64Array(Blame.Width);

  constructor(private readonly tables: ReadOnlyTables) {}

  /** Multiplies `ratios[ratio]` by how much likelier a report's altitude is from this target than from another. */
  weigh(rows: Float64Array, at: number, report: Report, ratios: Float64Array, ratio: number): void {
    const { scan, world } = this.tables;
    if (
      Number.isNaN(
        scan.records[scan.at[report] + Field.Altitude] + rows[at + Estimate.AltitudeTime],
      )
    )
      return;
    this.innovate(rows, at, report);
    // Newcomers' altitudes spread as far as the targets range, or as far as this one's is in doubt.
    const variance =
      this.innovation[Innovation.Volume] +
      (world.length / scan.sensor.sigmaAltitude) ** 2 / (2 * Math.PI);
    ratios[ratio] *= this.innovation[Innovation.Density] * Math.sqrt(variance);
  }

  update(rows: Float64Array, at: number, report: Report): void {
    const { innovation, projection, blamed } = this;
    const { scan, parameters } = this.tables;
    const record = scan.at[report];
    if (Number.isNaN(scan.records[record + Field.Altitude])) return;
    if (Number.isNaN(rows[at + Estimate.AltitudeTime])) {
      this.start(rows, at, record);
      return;
    }
    this.innovate(rows, at, report);
    blame(innovation, blamed, parameters);
    const outlier = blamed[Blame.Outlier];
    const weight = blamed[Blame.OutlierWeight];
    const share = 1 - outlier + outlier * weight;
    const doubt = outlier * (1 - outlier) * (1 - weight) ** 2;
    projection[Projection.PullX] = share * innovation[Level.PullX];
    projection[Projection.ShrinkXX] =
      share * innovation[Level.ShrinkXX] - doubt * innovation[Level.PullX] ** 2;
    coast(rows, at + Estimate.Altitude, rows, at + Estimate.Altitude, this.coasting);
    correctPosition(rows, at + Estimate.Altitude, projection);
    rows[at + Estimate.AltitudeTime] += this.coasting[Coast.Dt];
  }

  /** Writes the altitude at the cycle's time. A climb is taken to level off as a manoeuvre ends. */
  publish(rows: Float64Array, at: number, to: Float64Array, toAt: number): void {
    const { scan, world } = this.tables;
    const dt = Math.min(scan.now[0] - rows[at + Estimate.AltitudeTime], world.time);
    to[toAt] =
      rows[at + Estimate.Altitude + Vertical.Z] + dt * rows[at + Estimate.Altitude + Vertical.Vz];
  }

  private start(rows: Float64Array, at: number, record: number): void {
    const { scan, world, parameters } = this.tables;
    const g = at + Estimate.Altitude;
    rows[at + Estimate.AltitudeTime] = scan.records[record + Field.Time];
    rows[g + Vertical.Z] = scan.records[record + Field.Altitude];
    rows[g + Vertical.Vz] = rows[g + Vertical.ZVz] = 0;
    rows[g + Vertical.ZZ] = scan.sensor.sigmaAltitude ** 2;
    rows[g + Vertical.VzVz] =
      (parameters.verticalMotion * parameters.newcomerSpeed * world.maxSpeed) ** 2;
  }

  private innovate(rows: Float64Array, at: number, report: Report): void {
    const { coasting, projection, innovation, block } = this;
    const { scan, world, parameters } = this.tables;
    const record = scan.at[report];
    const dt = scan.records[record + Field.Time] - rows[at + Estimate.AltitudeTime];
    coasting[Coast.Dt] = Math.max(dt, 0);
    coasting[Coast.Diffusion] =
      Math.max(dt, 0) * parameters.verticalMotion ** 2 * world.manoeuvreNoise;
    projection[Projection.Lead] = Math.min(dt, 0);
    coast(rows, at + Estimate.Altitude, this.predicted, 0, coasting);
    observePosition(this.predicted, 0, projection);
    block[Block.X] = scan.records[record + Field.Altitude];
    block[Block.XX] = 1 / scan.sensor.sigmaAltitude ** 2;
    innovation[Level.X] = projection[Projection.X];
    innovation[Level.XX] = projection[Projection.XX];
    innovation[Innovation.NoiseScale] = 1;
    innovate(innovation, block, 0);
    weigh(innovation, parameters);
  }
}
