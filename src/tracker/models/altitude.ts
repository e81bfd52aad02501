import { Box } from "../../model/box.js";
import { ReportField as Field, TrackField } from "../../model/records.js";
import { Projection as Level } from "../generated/plane.js";
import {
  correctClimb,
  correctPosition,
  observeClimb,
  observePosition,
  Projection,
  Vertical,
} from "../generated/vertical.js";
import { Estimate } from "../tables/estimates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block } from "../tables/measurements.js";
import { copyRow, type Report, type Track } from "../tables/rows.js";
import { Blame, blame, Innovation, innovate, weigh } from "./errors.js";
import { Geometry } from "./geometry.js";
import { Ascent, Height } from "./height.js";

const enum ClimbScale {
  Most = 1e3,
}

/**
 * A filter of altitude and climb, with the same errors as the one over the ground. Each of the two
 * takes a report given the other's prediction, and their correlation is then dropped.
 */
export class Altitude {
  private readonly ascent: Ascent;
  private readonly geometry: Geometry;
  private readonly height = new Float64Array(Height.Width);
  private readonly projection = new Float64Array(Projection.Width);
  /** One measured value as a block of rank 1, and its innovation. */
  private readonly block = Float64Array.of(0, 0, 0, 0, 0, 1);
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly blamed = new Float64Array(Blame.Width);

  constructor(private readonly tables: ReadOnlyTables) {
    this.ascent = new Ascent(tables);
    this.geometry = new Geometry(tables);
    this.innovation[Innovation.NoiseScale] = 1;
  }

  /** Multiplies `ratios[ratio]` by how much likelier a report's altitude is from this target than from another. */
  weigh(track: Track, at: number, report: Report, ratios: Float64Array, ratio: number): void {
    const { height, block, innovation } = this;
    const { scan, world, estimates } = this.tables;
    this.geometry.of(scan.sensor).lift(track, at, report, height);
    if (Number.isNaN(height[Height.Altitude] + estimates.rows[at + Estimate.AltitudeTime])) return;
    this.project(estimates.rows, at);
    block[Block.X] = height[Height.Altitude];
    block[Block.XX] = 1 / height[Height.Variance];
    this.innovate();
    // Newcomers' altitudes spread as far as the targets range, or as far as this one's is in doubt.
    const variance =
      innovation[Innovation.Volume] + (world.length ** 2 * block[Block.XX]) / (2 * Math.PI);
    ratios[ratio] *= innovation[Innovation.Density] * Math.sqrt(variance);
  }

  /** Takes the height of a report. It must come before the report has moved the estimate over the ground. */
  measure(track: Track, at: number, report: Report): void {
    this.geometry.of(this.tables.scan.sensor).lift(track, at, report, this.height);
  }

  /** Filters the height just measured, and the report's climb. */
  update(rows: Float64Array, at: number, report: Report): void {
    const { height, block, projection } = this;
    const { scan } = this.tables;
    const climb = scan.records[scan.at[report] + Field.Climb];
    const g = at + Estimate.Altitude;
    if (Number.isNaN(height[Height.Altitude])) return;
    if (Number.isNaN(rows[at + Estimate.AltitudeTime])) this.start(rows, at);
    else this.correct(rows, at);
    if (scan.sensor.kind.isBox)
      rows[at + Estimate.Size] = Math.exp((2 * rows[g + Vertical.Z]) / Box.NominalHeight);
    if (Number.isNaN(climb)) return;
    observeClimb(rows, g, projection);
    block[Block.X] = climb;
    block[Block.XX] = 1 / scan.sensor.sigmaVelocity ** 2;
    this.innovate();
    this.soften();
    correctClimb(rows, g, projection);
  }

  /** Writes the altitude at the cycle's time. A climb is taken to level off as a manoeuvre ends. */
  publish(estimate: Float64Array, frame: Float64Array, at: number): void {
    const { scan, world } = this.tables;
    const dt = Math.min(scan.now[0] - estimate[Estimate.AltitudeTime], world.time);
    const climb = estimate[Estimate.Altitude + Vertical.Vz];
    frame[at + TrackField.Altitude] = estimate[Estimate.Altitude + Vertical.Z] + dt * climb;
    frame[at + TrackField.Climb] = climb;
  }

  private start(rows: Float64Array, at: number): void {
    const { height } = this;
    const { world, parameters } = this.tables;
    const g = at + Estimate.Altitude;
    rows[at + Estimate.AltitudeTime] = height[Height.Time];
    rows[at + Estimate.ClimbScale] = 1;
    rows[g + Vertical.Z] = height[Height.Altitude];
    rows[g + Vertical.Vz] = rows[g + Vertical.ZVz] = 0;
    rows[g + Vertical.ZZ] = height[Height.Variance];
    rows[g + Vertical.VzVz] =
      (parameters.verticalMotion * parameters.newcomerSpeed * world.maxSpeed) ** 2;
  }

  private correct(rows: Float64Array, at: number): void {
    const { height, block, blamed } = this;
    this.project(rows, at);
    block[Block.X] = height[Height.GivenAltitude];
    block[Block.XX] = 1 / height[Height.GivenVariance];
    this.innovate();
    this.soften();
    copyRow(this.ascent.predicted, 0, rows, at + Estimate.Altitude, Vertical.Width);
    correctPosition(rows, at + Estimate.Altitude, this.projection);
    rows[at + Estimate.AltitudeTime] = Math.max(
      rows[at + Estimate.AltitudeTime],
      height[Height.Time],
    );
    const score = (1 - blamed[Blame.NoiseShare]) * blamed[Blame.Score];
    const scale =
      rows[at + Estimate.ClimbScale] * Math.exp(this.tables.parameters.manoeuvreLearning * score);
    rows[at + Estimate.ClimbScale] = Math.min(Math.max(scale, 1), ClimbScale.Most);
  }

  private project(rows: Float64Array, at: number): void {
    const { ascent, height, projection } = this;
    ascent.predict(rows, at, height, Height.Time);
    projection[Projection.Lead] = Math.min(
      height[Height.Time] - rows[at + Estimate.AltitudeTime],
      0,
    );
    observePosition(ascent.predicted, 0, projection);
  }

  private innovate(): void {
    const { projection, innovation } = this;
    innovation[Level.X] = projection[Projection.X];
    innovation[Level.XX] = projection[Projection.XX];
    innovate(innovation, this.block, 0);
    weigh(innovation, this.tables.parameters);
  }

  /** Turns the innovation into a correction, allowing for its being an outlier. */
  private soften(): void {
    const { innovation, projection, blamed } = this;
    blame(innovation, blamed, this.tables.parameters);
    const outlier = blamed[Blame.Outlier];
    const weight = blamed[Blame.OutlierWeight];
    const share = 1 - outlier + outlier * weight;
    const doubt = outlier * (1 - outlier) * (1 - weight) ** 2;
    projection[Projection.PullX] = share * innovation[Level.PullX];
    projection[Projection.ShrinkXX] =
      share * innovation[Level.ShrinkXX] - doubt * innovation[Level.PullX] ** 2;
  }
}
