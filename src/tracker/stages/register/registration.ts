import { gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { Plane, Projection } from "../../generated/plane.js";
import { Cutoff, Limit } from "../../limits.js";
import { Innovation, innovate } from "../../models/errors.js";
import { Geometry } from "../../models/geometry.js";
import { localMeasurement, type MeasurementModel, Search } from "../../models/measurement-model.js";
import { Belief } from "../../tables/beliefs.js";
import { Bias } from "../../tables/calibration.js";
import { Estimate, Frame, Mode } from "../../tables/estimates.js";
import { Gate } from "../../tables/gates.js";
import type { Writing } from "../../tables/index.js";
import { Block, Measurement as M } from "../../tables/measurements.js";
import {
  type Column,
  integers,
  type Optional,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Equation, Offsets } from "./offsets.js";

/** The last position that a track was given: its measurement, and then these. */
const enum Last {
  /** The index of the first of its two offsets, and what had been taken off it for each. */
  Offset = M.LocalWidth,
  FirstBias,
  SecondBias,
  /** The track's number and the x of its frame then, without which it means nothing. */
  Number,
  FrameX,
  /** The comparisons that the track has served for, fading as it moves on, and when they last faded. */
  Comparisons,
  Faded,
  Width,
}

const enum Sampling {
  TracksPerScan = 64,
  /** An offset can put a target's report far outside its gate, so the search is this wide, squared. */
  Gate = 64,
  /** The lead over the next nearest that makes a track's own report clearly the right one. */
  Lead = 20,
  /** A target shows another side after this many lengths of a manoeuvre. */
  AspectLength = 4,
  LeastWorth = 0.2,
}

/**
 * Learns sensors' constant offsets from two sensors' raw reports of one moving target. It does not use
 * the tracks' positions, which the offsets pull along, nor need association to succeed. Sensors see
 * different parts of a target, and no number of reports averages that away while it stands still.
 */
export class Registration {
  private readonly offsets: Offsets;
  private readonly geometry: Geometry;
  private readonly lasts: Float64Array;
  private readonly search = new Float64Array(Search.Width);
  private readonly found: Column<number, Report> = integers(Limit.Neighbours);
  private readonly innovation = new Float64Array(Innovation.Width);
  private readonly equation = new Float64Array(Equation.Width);
  private readonly z = localMeasurement();
  /** The direction of the equation in hand, and the error of the offset in hand. */
  private readonly axis = new Float64Array(2);
  private readonly sigma = new Float64Array(1);
  /** [0] is how much of a comparison the one in hand counts for. */
  private readonly worth = new Float64Array(1);
  /** [0] is when offsets were last applied. */
  private readonly applied = Float64Array.of(Number.NEGATIVE_INFINITY);

  constructor(private readonly tables: Writing<"calibration">) {
    this.offsets = new Offsets(tables);
    this.geometry = new Geometry(tables);
    this.lasts = new Float64Array(tables.tracks.capacity * Last.Width);
    this.innovation[Innovation.NoiseScale] = 1;
  }

  sample(): void {
    const { scan, tracks, beliefs, assignment, pairs } = this.tables;
    const model = this.geometry.of(scan.sensor);
    let compared = 0;
    for (let i = 0; i < pairs.generalCount; i++) {
      const track = pairs.general[i];
      if (pairs.isPassedOver[track]) continue;
      // An offset makes each sensor's track look like its artefact, so those that are held back count too.
      if (
        tracks.status[track] === Status.Tentative ||
        beliefs.rows[rowAt(track * Belief.Width) + Belief.Presence] < 0.5
      )
        continue;
      if (!this.hasMoreToGive(track)) continue;
      if (compared < Sampling.TracksPerScan && this.aim(track)) {
        compared++;
        this.compareNearest(model, track);
        this.lasts[track * Last.Width + Last.Comparisons] += this.worth[0];
      }
      const chosen = assignment.chosen[track];
      const isClear =
        chosen !== Slot.None &&
        assignment.difficulty[track] < 1 + Cutoff.Odds &&
        !assignment.isShared[track];
      if (isClear && !scan.sensor.kind.isBearing) this.remember(model, track, pairs.report[chosen]);
    }
  }

  /** Moves each sensor's offsets toward the estimate, slowly enough for its own tracks to follow. */
  apply(): void {
    const { offsets, sigma } = this;
    const { sensors, scan, calibration, counters } = this.tables;
    const { biases } = calibration;
    const elapsed = scan.end - this.applied[0];
    this.applied[0] = scan.end;
    offsets.solve();
    for (let offset = 0; offset < Bias.Width * sensors.count; offset++) {
      const sensor = (offset / Bias.Width) | 0;
      offsets.sigmaOf(offset, sigma);
      const most = sigma[0] * Math.min(elapsed / sensors.list[sensor].period, 1);
      biases[offset] +=
        Math.max(-most, Math.min(offsets.estimate[offset] - biases[offset], most)) || 0;
      counters.gauges[gaugesLength(sensor) + SensorGauge.BiasX + (offset % Bias.Width)] =
        biases[offset];
    }
  }

  clearSensor(sensor: number): void {
    const { lasts } = this;
    for (let offset = sensor * Bias.Width; offset < (sensor + 1) * Bias.Width; offset++) {
      this.offsets.eliminate(offset);
      this.tables.calibration.biases[offset] = 0;
    }
    for (let at = 0; at < lasts.length; at += Last.Width) {
      if (((lasts[at + Last.Offset] / Bias.Width) | 0) === sensor)
        lasts[at + Last.Number] = Number.NaN;
    }
  }

  private hasMoreToGive(track: Track): boolean {
    const { lasts } = this;
    const { tracks, gates, estimates, scan, world, parameters } = this.tables;
    const at = rowAt(track * Last.Width);
    const gate = rowAt(track * Gate.Width);
    const speed = Math.abs(gates.rows[gate + Plane.Vx]) + Math.abs(gates.rows[gate + Plane.Vy]);
    const resting = estimates.rows[estimates.at(track, 0) + Estimate.Weights + Mode.Rest];
    if (speed < world.crawlSpeed || resting > Cutoff.Odds) return false;
    if (lasts[at + Last.Number] !== tracks.number[track]) return true;
    const moved =
      (speed * Math.max(scan.end - lasts[at + Last.Faded], 0)) /
      (Sampling.AspectLength * world.length);
    if (lasts[at + Last.Comparisons] > parameters.aspectComparisons * (1 + moved)) return false;
    lasts[at + Last.Comparisons] /= 1 + moved;
    lasts[at + Last.Faded] = Math.max(scan.end, lasts[at + Last.Faded]);
    return true;
  }

  private remember(model: MeasurementModel, track: Track, report: Report): void {
    const { lasts, z } = this;
    const { scan, tracks, estimates, calibration } = this.tables;
    const at = track * Last.Width;
    model.linearise(track, report, z);
    lasts.set(z, at);
    const offset = scan.sensor.index * Bias.Width + (z[M.Form] | 0);
    if (lasts[at + Last.Number] !== tracks.number[track]) {
      lasts[at + Last.Comparisons] = 0;
      lasts[at + Last.Faded] = scan.end;
    }
    lasts[at + Last.Offset] = offset;
    lasts[at + Last.FirstBias] = calibration.biases[offset];
    lasts[at + Last.SecondBias] = calibration.biases[offset + 1];
    lasts[at + Last.Number] = tracks.number[track];
    lasts[at + Last.FrameX] = estimates.frames[track * Frame.Width + Frame.X];
  }

  /** Predicts the target from another sensor's last report of it, if that is recent enough to be of use. */
  private aim(track: Track): boolean {
    const { lasts, innovation } = this;
    const { scan, tracks, gates, estimates } = this.tables;
    const at = rowAt(track * Last.Width);
    const gate = rowAt(track * Gate.Width);
    const isOther = ((lasts[at + Last.Offset] / Bias.Width) | 0) !== scan.sensor.index;
    const isCurrent =
      lasts[at + Last.Number] === tracks.number[track] &&
      lasts[at + Last.FrameX] === estimates.frames[track * Frame.Width + Frame.X];
    if (!isOther || !isCurrent) return false;
    const z = at + M.Position;
    const dt = scan.end - lasts[at + M.Time];
    const motion = (dt * dt * (gates.rows[gate + Plane.VxVx] + gates.rows[gate + Plane.VyVy])) / 2;
    const perVolume = 1 / (lasts[z + Block.XX] * lasts[z + Block.YY] - lasts[z + Block.XY] ** 2);
    innovation[Projection.XX] = lasts[z + Block.YY] * perVolume + motion;
    innovation[Projection.XY] = -lasts[z + Block.XY] * perVolume;
    innovation[Projection.YY] = lasts[z + Block.XX] * perVolume + motion;
    return motion < 4 * (lasts[z + Block.XX] + lasts[z + Block.YY]) * perVolume;
  }

  /** Sets the innovation to that of a report against the last one, carried to its time. */
  private innovate(model: MeasurementModel, track: Track, report: Report): void {
    const { lasts, innovation, z } = this;
    const { rows } = this.tables.gates;
    const at = track * Last.Width;
    model.linearise(track, report, z);
    const dt = z[M.Time] - lasts[at + M.Time];
    innovation[Projection.X] =
      lasts[at + M.Position + Block.X] + dt * rows[track * Gate.Width + Plane.Vx];
    innovation[Projection.Y] =
      lasts[at + M.Position + Block.Y] + dt * rows[track * Gate.Width + Plane.Vy];
    innovate(innovation, z, M.Position);
  }

  private compareNearest(model: MeasurementModel, track: Track): void {
    const { search, found, innovation } = this;
    const { measurements, assignment } = this.tables;
    let nearest: Optional<Report> = Slot.None;
    let least: number = Sampling.Gate;
    let second = Number.POSITIVE_INFINITY;
    this.worth[0] = 1;
    search[Search.Gate] = Cutoff.WideGate;
    model.enclose(track, search);
    for (let i = measurements.index.search(search, found, Limit.Neighbours) - 1; i >= 0; i--) {
      this.innovate(model, track, found[i]);
      const distance = innovation[Innovation.Distance];
      if (distance >= Sampling.Gate) continue;
      if (nearest !== Slot.None) second = Math.min(second, Math.max(least, distance));
      if (distance >= least) continue;
      nearest = found[i];
      least = distance;
    }
    if (nearest === Slot.None) return;
    if (second < (assignment.owner[nearest] === track ? least + Sampling.Lead : Sampling.Gate))
      return;
    this.innovate(model, track, nearest);
    this.addEquations(track);
  }

  /** Splits the innovation into independent equations, by the LDLᵀ factors of its information. */
  private addEquations(track: Track): void {
    const { innovation, axis, equation } = this;
    const xx = innovation[Projection.ShrinkXX];
    const xy = innovation[Projection.ShrinkXY];
    const yy = innovation[Projection.ShrinkYY];
    const pivot = xx > yy ? 0 : 1;
    const larger = Math.max(xx, yy);
    axis[pivot] = 1;
    axis[1 - pivot] = xy / larger;
    const lesser = Math.min(xx, yy) - (xy * xy) / larger;
    // A target's side shifts it by about the finest error, which matters less along a coarse axis.
    if (innovation[Innovation.Rank] === 2)
      this.worth[0] = Math.max(lesser / larger, Sampling.LeastWorth);
    equation[Equation.Weight] = larger * this.worth[0];
    this.addEquation(track);
    if (innovation[Innovation.Rank] === 1) return;
    axis[pivot] = 0;
    axis[1 - pivot] = 1;
    equation[Equation.Weight] = lesser;
    this.addEquation(track);
  }

  private addEquation(track: Track): void {
    const { lasts, z, axis, equation, innovation, offsets } = this;
    const { scan, calibration } = this.tables;
    const at = track * Last.Width;
    const own = scan.sensor.index * Bias.Width + (z[M.Form] | 0);
    const other = lasts[at + Last.Offset] | 0;
    let value =
      axis[0] * (z[M.Position + Block.X] - innovation[Projection.X]) +
      axis[1] * (z[M.Position + Block.Y] - innovation[Projection.Y]);
    let expected = 0;
    for (let which = 0; which < 2; which++) {
      const field = M.FirstOffsetX + 2 * which;
      const byOwn = axis[0] * z[field] + axis[1] * z[field + 1];
      const byOther = -(axis[0] * lasts[at + field] + axis[1] * lasts[at + field + 1]);
      equation[Equation.Coefficients + which] = byOwn;
      equation[Equation.Coefficients + 2 + which] = byOther;
      value +=
        byOwn * calibration.biases[own + which] + byOther * lasts[at + Last.FirstBias + which];
      expected += byOwn * offsets.estimate[own + which] + byOther * offsets.estimate[other + which];
    }
    equation[Equation.Value] = value;
    // Student's weights: two reports of different targets count for little.
    equation[Equation.Weight] /=
      1 + (equation[Equation.Weight] * (value - expected) ** 2) / (Sampling.Gate / 2);
    offsets.add(equation, own, other);
  }
}
