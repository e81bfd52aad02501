import { Plane } from "../../generated/plane.js";
import { Cutoff, Limit } from "../../limits.js";
import { Classes } from "../../models/classes.js";
import { Student } from "../../models/errors.js";
import { Gate } from "../../tables/gates.js";
import type { Writing } from "../../tables/index.js";
import { Block, Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import { type Pair, type Report, rowAt, Slot, type Track } from "../../tables/rows.js";
import { Source } from "../../tables/sources.js";
import type { Labels } from "./labels.js";

/**
 * Pairs the routine tracks. Such a gate is so much narrower than a report's error that it can stand in
 * for the modes, with position and velocity taken as independent. At full load this is the cycle's
 * inner loop, so it has the grid's search and the density of models/errors.ts written out.
 */
export class RoutineGate {
  private readonly classes: Classes;

  constructor(
    private readonly tables: Writing<"pairs">,
    private readonly labels: Labels,
  ) {
    this.classes = new Classes(tables);
  }

  /** A track with no likely report in its gate, or with too many, is left to the general path. */
  run(): void {
    const { pairs, gates, scan } = this.tables;
    const { suitors } = pairs;
    let first = 0 as Pair;
    let paired = 0;
    for (let i = 0; i < gates.routineCount; i++) {
      const track = gates.routine[i];
      let end = this.search(track, first);
      if (end > first + 1 || scan.hasLabels) end = this.compare(track, first, end);
      if (end === first) {
        pairs.general[pairs.generalCount++] = track;
        continue;
      }
      pairs.gated[paired++] = track;
      pairs.first[track] = first;
      pairs.end[track] = end;
      for (; first < end; first++) suitors[pairs.report[first]]++;
    }
    pairs.count = first;
    pairs.gatedCount = pairs.routineCount = paired;
  }

  /** Writes a pair for each report in the gate, weighed by position, and returns the end of them. */
  private search(track: Track, first: Pair): Pair {
    const { pairs, gates, measurements, sources, scan, world, parameters } = this.tables;
    const { rows } = gates;
    const { rows: z, index } = measurements;
    const { heads, next, mask } = index.buckets;
    const { perCell, stride } = index;
    const gate = rowAt(track * Gate.Width);
    const gateX = rows[gate + Plane.X];
    const gateY = rows[gate + Plane.Y];
    const half = Math.sqrt(Cutoff.Gate * (rows[gate + Gate.Major] + measurements.major));
    if (!(2 * half < index.span)) return first;
    const shrink = 1 / (1 + world.curvature * (gateX * gateX + gateY * gateY));
    const west = Math.floor((shrink * gateX - half) * perCell);
    const south = Math.floor((shrink * gateY - half) * perCell);
    const columns = (Math.floor((shrink * gateX + half) * perCell) - west) | 0;
    const last = Math.imul((Math.floor((shrink * gateY + half) * perCell) - south) | 0, stride);
    const corner = ((west | 0) + Math.imul(south | 0, stride)) & mask;
    const perScale = 1 / sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale];
    const xx = rows[gate + Plane.XX] * perScale;
    const xy = rows[gate + Plane.XY] * perScale;
    const yy = rows[gate + Plane.YY] * perScale;
    let end = first;
    let looksLeft: number = Limit.LeastCandidates;
    for (let row = 0; row <= last; row += stride) {
      for (let column = 0; column <= columns; column++) {
        let report = heads[(corner + row + column) & mask];
        for (; report !== Slot.None; report = next[report]) {
          if (--looksLeft === 0) return first;
          const at = rowAt(report * M.Width);
          const x = z[at + M.Position + Block.X] - gateX;
          if (Math.abs(x) > half) continue;
          const y = z[at + M.Position + Block.Y] - gateY;
          const a = z[at + M.Position + Block.XX];
          const b = z[at + M.Position + Block.XY];
          const c = z[at + M.Position + Block.YY];
          const information = a * c - b * b;
          const volume = 1 + a * xx + 2 * b * xy + c * yy + information * (xx * yy - xy * xy);
          const form =
            (a + information * yy) * x * x +
            2 * (b - information * xy) * x * y +
            (c + information * xx) * y * y;
          const distance = (perScale * form) / volume;
          if (!(distance < Cutoff.Gate)) continue;
          if (end - first === Limit.PairsPerTrack) return first;
          const u = Student.Tail / (Student.Tail + distance);
          const tail = parameters.tailShare * u * u * u;
          let core = Student.Core / (Student.Core + distance);
          core *= core;
          core *= core;
          core *= core;
          core *= core;
          const density = tail + (1 - parameters.tailShare) * core * core;
          const ratio = (z[at + M.Peak] * perScale * density) / Math.sqrt(volume);
          if (ratio < 1) continue;
          pairs.report[end] = report as Report;
          pairs.ratios[rowAt(end * pairs.hypotheses)] = ratio;
          pairs.fits[rowAt(end * Fit.Width) + Fit.Weight] =
            u > 2 / 3 ? 1 : 1 - (tail / density) * (1 - 1.5 * u);
          end++;
        }
      }
    }
    return end;
  }

  /** Brings in what else tells reports apart, keeps those that are not negligible, and returns their end. */
  private compare(track: Track, first: Pair, end: Pair): Pair {
    const { pairs, scan, estimates, measurements } = this.tables;
    const { ratios, fits, hypotheses } = pairs;
    let best = 0;
    for (let pair = first; pair < end; pair++) {
      const report = pairs.report[pair];
      const ratio = rowAt(pair * hypotheses);
      const at = rowAt(report * M.Width);
      if (measurements.rows[at + M.Velocity + Block.Rank] > 0)
        this.weighVelocity(track * Gate.Width, at, ratio);
      if (scan.hasClasses)
        this.classes.weigh(estimates.rows, estimates.at(track, 0), report, ratios, ratio);
      if (scan.hasLabels) this.labels.weigh(track, report, ratios, ratio, 1);
      if (ratios[ratio] > best) best = ratios[ratio];
    }
    const least = Math.max(Cutoff.SharpOdds * best, 1);
    let kept = end;
    for (let pair = (end - 1) as Pair; pair >= first; pair--) {
      if (ratios[rowAt(pair * hypotheses)] >= least) continue;
      kept--;
      pairs.report[pair] = pairs.report[kept];
      ratios[rowAt(pair * hypotheses)] = ratios[rowAt(kept * hypotheses)];
      fits[rowAt(pair * Fit.Width) + Fit.Weight] = fits[rowAt(kept * Fit.Width) + Fit.Weight];
    }
    return kept;
  }

  private weighVelocity(track: number, report: number, ratio: number): void {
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
    core = (1 - tailShare) * core * core;
    const flat = core + tailShare * u * u * u;
    const line = core * Math.sqrt(spread) + tailShare * u * u * Student.Peak * root;
    this.tables.pairs.ratios[ratio] *= (rank === 2 ? flat : line) / spread;
  }
}
