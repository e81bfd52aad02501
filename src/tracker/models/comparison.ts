import { Mode, Projection, StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Space } from "../generated/space.js";
import type { SensorModels } from "../sensors/index.js";
import { Axis } from "../sensors/sight.js";
import { Bias } from "../tables/calibration.js";
import { Frame, modeAt } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, localMeasurement, Measurement as M, Row } from "../tables/measurements.js";
import { copyRow, type Report, rowAt, type Track } from "../tables/rows.js";
import { Innovation, innovate } from "./errors.js";
import type { Offsets } from "./offsets.js";

/** The last report that a track was given: its measurement, and then these. */
const enum Last {
  Sensor = M.LocalWidth,
  /** The track's number and the x of its frame then, without which it means nothing. */
  Number,
  FrameX,
  /** What had been taken off it for each bias, and how it moves with each. */
  Biases,
  Jacobian = Biases + Bias.Width,
  Width = Jacobian + Bias.Width * Axis.Count,
}

const enum Equation {
  /** Two reports this far apart, squared, count for half: they may be of different targets. */
  Doubtful = 32,
  LeastWorth = 0.2,
}

/** Sets a report against another sensor's last one of the same track, and makes equations on their biases. */
export class Comparison {
  /** How much of a whole comparison the last one counted for. NaN keeps the field a double in V8. */
  worth = Number.NaN;
  private readonly lasts: Float64Array;
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly z = localMeasurement();
  private readonly jacobian = new Float64Array(Bias.Width * Axis.Count);
  /** The direction of the equation in hand. */
  private readonly axis = new Float64Array(Axis.Count);

  constructor(
    private readonly tables: ReadOnlyTables,
    private readonly models: SensorModels,
    private readonly offsets: Offsets,
  ) {
    this.lasts = new Float64Array(tables.tracks.capacity * Last.Width);
    this.innovation[Innovation.NoiseScale] = 1;
  }

  remember(track: Track, report: Report): void {
    const { lasts, z } = this;
    const { scan, tracks, estimates, calibration } = this.tables;
    const { geometry } = this.models.current;
    const at = track * Last.Width;
    geometry.linearise(track, report, z);
    geometry.differentiate(track, report, lasts, at + Last.Jacobian);
    lasts.set(z, at);
    copyRow(
      calibration.biases,
      scan.sensor.index * Bias.Width,
      lasts,
      at + Last.Biases,
      Bias.Width,
    );
    lasts[at + Last.Sensor] = scan.sensor.index;
    lasts[at + Last.Number] = tracks.number[track];
    lasts[at + Last.FrameX] = estimates.frames[track * Frame.Width + Frame.X];
  }

  remembers(track: Track): boolean {
    return this.lasts[track * Last.Width + Last.Number] === this.tables.tracks.number[track];
  }

  forget(sensor: number): void {
    const { lasts } = this;
    for (let at = 0; at < lasts.length; at += Last.Width)
      if (lasts[at + Last.Sensor] === sensor) lasts[at + Last.Number] = Number.NaN;
  }

  /** Predicts the target from another sensor's last report of it, if that is recent enough to be of use. */
  aim(track: Track): boolean {
    const { lasts, innovation } = this;
    const { scan, gates, estimates } = this.tables;
    const at = rowAt(track * Last.Width);
    const gate = rowAt(track * Gate.Width);
    const isCurrent =
      this.remembers(track) &&
      lasts[at + Last.FrameX] === estimates.frames[track * Frame.Width + Frame.X];
    if (!isCurrent || lasts[at + Last.Sensor] === scan.sensor.index) return false;
    const z = at + M.Position;
    const dt = scan.end - lasts[at + M.Time];
    const motion = (dt * dt * (gates.rows[gate + Plane.VxVx] + gates.rows[gate + Plane.VyVy])) / 2;
    const perVolume = 1 / (lasts[z + Block.XX] * lasts[z + Block.YY] - lasts[z + Block.XY] ** 2);
    innovation[Projection.XX] = lasts[z + Block.YY] * perVolume + motion;
    innovation[Projection.XY] = -lasts[z + Block.XY] * perVolume;
    innovation[Projection.YY] = lasts[z + Block.XX] * perVolume + motion;
    return motion < 4 * (lasts[z + Block.XX] + lasts[z + Block.YY]) * perVolume;
  }

  /** The squared distance of a report from the last one, carried to its time. */
  distance(track: Track, report: Report): number {
    const { lasts, innovation, z } = this;
    const { rows } = this.tables.gates;
    const at = track * Last.Width;
    this.models.current.geometry.linearise(track, report, z);
    const dt = z[M.Time] - lasts[at + M.Time];
    innovation[Projection.X] =
      lasts[at + M.Position + Block.X] + dt * rows[track * Gate.Width + Plane.Vx];
    innovation[Projection.Y] =
      lasts[at + M.Position + Block.Y] + dt * rows[track * Gate.Width + Plane.Vy];
    innovate(innovation, z, M.Position);
    return innovation[Innovation.Distance];
  }

  /** Splits a report's innovation into independent equations, by the LDLᵀ factors of its information. */
  addEquations(track: Track, report: Report): void {
    const { innovation, axis, offsets, z } = this;
    this.distance(track, report);
    this.models.current.geometry.differentiate(track, report, this.jacobian, 0);
    const xx = innovation[Projection.ShrinkXX];
    const xy = innovation[Projection.ShrinkXY];
    const yy = innovation[Projection.ShrinkYY];
    const pivot = xx > yy ? Axis.East : Axis.North;
    const larger = Math.max(xx, yy);
    const lesser = Math.min(xx, yy) - (xy * xy) / larger;
    const rank = innovation[Innovation.Rank];
    // A target's side shifts it by about the finest error, which matters less along a coarse axis.
    this.worth = rank === 2 ? Math.max(lesser / larger, Equation.LeastWorth) : 1;
    for (let each = 0; each < rank; each++) {
      axis[pivot] = 1 - each;
      axis[1 - pivot] = each === 0 ? xy / larger : 1;
      axis[Axis.Up] = 0;
      offsets.weight = each === 0 ? larger * this.worth : lesser;
      offsets.value =
        axis[Axis.East] * (z[M.Position + Block.X] - innovation[Projection.X]) +
        axis[Axis.North] * (z[M.Position + Block.Y] - innovation[Projection.Y]);
      this.addEquation(track);
    }
    const isInSpace =
      z[M.State] === StateName.Space &&
      this.lasts[track * Last.Width + M.State] === StateName.Space;
    if (isInSpace) this.addHeights(track);
  }

  /** The last report gives the value along this one's row, but for the difference of their slopes. */
  private addHeights(track: Track): void {
    const { innovation, axis, offsets, z, lasts } = this;
    const { estimates } = this.tables;
    const at = track * Last.Width;
    const ux = z[M.Height + Row.Ux] - lasts[at + M.Height + Row.Ux];
    const uy = z[M.Height + Row.Uy] - lasts[at + M.Height + Row.Uy];
    const climb = estimates.rows[modeAt(estimates.at(track, 0), Mode.Cruise) + Space.Vz];
    const carried =
      lasts[at + M.Height + Row.Value] -
      lasts[at + M.Height + Row.Ux] * lasts[at + M.Position + Block.X] -
      lasts[at + M.Height + Row.Uy] * lasts[at + M.Position + Block.Y] +
      climb * (z[M.Time] - lasts[at + M.Time]);
    copyRow(z, M.Height + Row.Ux, axis, 0, Axis.Count);
    offsets.value =
      z[M.Height + Row.Value] -
      carried -
      axis[Axis.East] * innovation[Projection.X] -
      axis[Axis.North] * innovation[Projection.Y];
    const doubt =
      ux * ux * innovation[Projection.XX] +
      2 * ux * uy * innovation[Projection.XY] +
      uy * uy * innovation[Projection.YY];
    offsets.weight =
      1 / (1 / z[M.Height + Row.Information] + 1 / lasts[at + M.Height + Row.Information] + doubt);
    this.addEquation(track);
  }

  private addEquation(track: Track): void {
    const { lasts, axis, jacobian, offsets } = this;
    const { scan, calibration } = this.tables;
    const at = track * Last.Width;
    const own = scan.sensor.index;
    const other = lasts[at + Last.Sensor] | 0;
    for (let bias = 0; bias < Bias.Width; bias++) {
      let byOwn = 0;
      let byOther = 0;
      for (let along = 0; along < Axis.Count; along++) {
        byOwn += axis[along] * jacobian[bias * Axis.Count + along];
        byOther -= axis[along] * lasts[at + Last.Jacobian + bias * Axis.Count + along];
      }
      offsets.coefficients[bias] = byOwn;
      offsets.coefficients[Bias.Width + bias] = byOther;
      offsets.value +=
        byOwn * calibration.biases[own * Bias.Width + bias] +
        byOther * lasts[at + Last.Biases + bias];
    }
    offsets.weight /=
      1 +
      (offsets.weight * (offsets.value - offsets.expected(own, other)) ** 2) / Equation.Doubtful;
    offsets.add(own, other);
  }
}
