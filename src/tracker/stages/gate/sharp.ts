import { Plane } from "../../generated/plane.js";
import { Cutoff, Limit } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { Student } from "../../models/errors.js";
import { Gate } from "../../tables/gates.js";
import { Square } from "../../tables/grid.js";
import type { Writing } from "../../tables/index.js";
import { Block, Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { type Column, integers, type Report, rowAt, type Track } from "../../tables/rows.js";
import { Source } from "../../tables/sources.js";
import type { Labels } from "./labels.js";

/**
 * Pairs a routine track. Its gate is so much narrower than a report's error that it can stand in for
 * the modes, with position and velocity taken as independent. At full load this is the cycle's inner
 * loop, so it has `innovate` and `weigh` of models/errors.ts written out, with the gate in locals.
 */
export class SharpGate {
  private readonly found: Column<number, Report> = integers(Limit.PairsPerTrack);
  private readonly square = new Float64Array(Square.Width);
  private readonly ratios = new Float64Array(Limit.PairsPerTrack);
  private readonly weights = new Float64Array(Limit.PairsPerTrack);
  private readonly classes: Classes;

  constructor(
    private readonly tables: Writing<"pairs">,
    private readonly labels: Labels,
  ) {
    this.classes = new Classes(tables);
  }

  /** Says whether that was routine: with no report in its gate, or too many, it needs the full search. */
  pair(track: Track): boolean {
    const { found, ratios, weights, square } = this;
    const { pairs, gates, measurements, scan, estimates, world } = this.tables;
    const { rows } = gates;
    const gate = rowAt(track * Gate.Width);
    const x = rows[gate + Plane.X];
    const y = rows[gate + Plane.Y];
    const shrink = 1 / (1 + world.curvature * (x * x + y * y));
    square[Square.X] = shrink * x;
    square[Square.Y] = shrink * y;
    square[Square.HalfSide] = Math.sqrt(
      Cutoff.Gate * (rows[gate + Gate.Major] + measurements.major),
    );
    const candidates = measurements.index.search(square, found, Limit.PairsPerTrack);
    if (candidates === Limit.PairsPerTrack) return false;
    const count = this.weigh(track, candidates);
    let best = 0;
    for (let i = 0; i < count; i++) {
      if (scan.hasClasses)
        this.classes.weigh(estimates.rows, estimates.at(track, 0), found[i], ratios, i);
      if (scan.hasLabels) this.labels.weigh(track, found[i], ratios, i, 1);
      if (ratios[i] > best) best = ratios[i];
    }
    if (best < 1) return false;
    for (let i = 0; i < count; i++) {
      if (ratios[i] < Cutoff.SharpOdds * best) continue;
      pairs.ratios[rowAt(pairs.count * pairs.hypotheses)] = ratios[i];
      pairs.fits[rowAt(pairs.count * Fit.Width) + Fit.Weight] = weights[i];
      pairs.add(track, found[i]);
    }
    return true;
  }

  /** Cuts the candidates down to those in the gate, and returns how many. */
  private weigh(track: Track, candidates: number): number {
    const { found, ratios, weights } = this;
    const { gates, sources, scan, parameters } = this.tables;
    const { rows } = gates;
    const z = this.tables.measurements.rows;
    const { tailShare } = parameters;
    const gate = rowAt(track * Gate.Width);
    const perScale = 1 / sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale];
    const gateX = rows[gate + Plane.X];
    const gateY = rows[gate + Plane.Y];
    const xx = rows[gate + Plane.XX] * perScale;
    const xy = rows[gate + Plane.XY] * perScale;
    const yy = rows[gate + Plane.YY] * perScale;
    let count = 0;
    for (let i = 0; i < candidates; i++) {
      const report = found[i];
      const at = rowAt(report * M.Width);
      const x = z[at + M.Position + Block.X] - gateX;
      const y = z[at + M.Position + Block.Y] - gateY;
      const a = z[at + M.Position + Block.XX];
      const b = z[at + M.Position + Block.XY];
      const c = z[at + M.Position + Block.YY];
      const information = a * c - b * b;
      const volume = 1 + a * xx + 2 * b * xy + c * yy + information * (xx * yy - xy * xy);
      const distance =
        (perScale *
          (a * x * x +
            2 * b * x * y +
            c * y * y +
            information * (yy * x * x - 2 * xy * x * y + xx * y * y))) /
        volume;
      if (!(distance < Cutoff.Gate)) continue;
      const u = Student.Tail / (Student.Tail + distance);
      const tail = tailShare * u * u * u;
      let core = Student.Core / (Student.Core + distance);
      core *= core;
      core *= core;
      core *= core;
      core *= core;
      const density = tail + (1 - tailShare) * core * core;
      ratios[count] = (z[at + M.Peak] * perScale * density) / Math.sqrt(volume);
      weights[count] = 1 - (tail / density) * Math.max(1 - 1.5 * u, 0);
      if (z[at + M.Velocity + Block.Rank] > 0) this.weighVelocity(gate, at, count);
      found[count++] = report;
    }
    return count;
  }

  private weighVelocity(track: number, report: number, candidate: number): void {
    const { rows } = this.tables.gates;
    const z = this.tables.measurements.rows;
    const { tailShare } = this.tables.parameters;
    const gate = rowAt(track);
    const at = rowAt(report) + M.Velocity;
    const x = z[at + Block.X] - rows[gate + Plane.Vx];
    const y = z[at + Block.Y] - rows[gate + Plane.Vy];
    const a = z[at + Block.XX];
    const c = z[at + Block.YY];
    const rank = z[at + Block.Rank];
    // The information is the same in every direction that has any.
    const spread = 1 + ((a + c) / rank) * ((rows[gate + Plane.VxVx] + rows[gate + Plane.VyVy]) / 2);
    const distance = (a * x * x + 2 * z[at + Block.XY] * x * y + c * y * y) / spread;
    const u = Student.Tail / (Student.Tail + distance);
    const root = Math.sqrt(u * spread);
    let core = Student.Core / (Student.Core + distance);
    core *= core;
    core *= core;
    core *= core;
    core *= core;
    core *= (1 - tailShare) * core;
    const flat = core + tailShare * u * u * u;
    const line = core * Math.sqrt(spread) + tailShare * u * u * Student.Peak * root;
    this.ratios[candidate] *= (rank === 2 ? flat : line) / spread;
  }
}
