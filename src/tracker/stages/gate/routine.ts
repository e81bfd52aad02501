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
    const { pairs, gates, measurements, sources, scan, world, parameters } = this.tables;
    const { rows, routine, routineCount } = gates;
    const { rows: z, index, major } = measurements;
    const { heads, next, mask } = index.buckets;
    const { perCell, stride, span } = index;
    const { report: paired, ratios, fits, suitors, gated, hypotheses } = pairs;
    const { tailShare } = parameters;
    const { curvature } = world;
    const { hasLabels } = scan;
    const scales = sources.rows;
    const firstSource = sources.at(0 as Track, scan.sensor.index);
    let first = 0 as Pair;
    let gatedCount = 0;
    for (let i = 0; i < routineCount; i++) {
      const track = routine[i];
      const gate = rowAt(track * Gate.Width);
      const gateX = rows[gate + Plane.X];
      const gateY = rows[gate + Plane.Y];
      const half = Math.sqrt(Cutoff.Gate * (rows[gate + Gate.Major] + major));

      const shrink = 1 / (1 + curvature * (gateX * gateX + gateY * gateY));
      const west = Math.floor((shrink * gateX - half) * perCell);
      const south = Math.floor((shrink * gateY - half) * perCell);
      const columns = (Math.floor((shrink * gateX + half) * perCell) - west) | 0;
      const last = Math.imul((Math.floor((shrink * gateY + half) * perCell) - south) | 0, stride);
      const corner = ((west | 0) + Math.imul(south | 0, stride)) & mask;
      const perScale = 1 / scales[rowAt(firstSource + track * Source.Width) + Source.NoiseScale];
      const xx = rows[gate + Plane.XX] * perScale;
      const xy = rows[gate + Plane.XY] * perScale;
      const yy = rows[gate + Plane.YY] * perScale;
      const bound = Cutoff.Gate * (1 / perScale + Cutoff.Sharp);
      let end = first;
      let looksLeft = 2 * half < span ? Limit.LeastCandidates : 0;
      for (let row = 0; row <= last && looksLeft > 0; row += stride) {
        for (let column = 0; column <= columns; column++) {
          let report = heads[(corner + row + column) & mask];
          for (; report !== Slot.None && --looksLeft > 0; report = next[report]) {
            const at = rowAt(report * M.Width);
            const x = z[at + M.Position + Block.X] - gateX;
            if (Math.abs(x) > half) continue;
            const y = z[at + M.Position + Block.Y] - gateY;
            const a = z[at + M.Position + Block.XX];
            const b = z[at + M.Position + Block.XY];
            const c = z[at + M.Position + Block.YY];
            // The track's own error is at most so much of the report's, and most reports go no further.
            if (a * x * x + 2 * b * x * y + c * y * y > bound) continue;
            const information = a * c - b * b;
            const volume = 1 + a * xx + 2 * b * xy + c * yy + information * (xx * yy - xy * xy);
            const form =
              (a + information * yy) * x * x +
              2 * (b - information * xy) * x * y +
              (c + information * xx) * y * y;
            const distance = (perScale * form) / volume;
            if (!(distance < Cutoff.Gate)) continue;

            const u = Student.Tail / (Student.Tail + distance);
            const tail = tailShare * u * u * u;
            let core = Student.Core / (Student.Core + distance);
            core *= core;
            core *= core;
            core *= core;
            core *= core;
            const density = tail + (1 - tailShare) * core * core;
            const ratio = (z[at + M.Peak] * perScale * density) / Math.sqrt(volume);
            if (ratio < 1) continue;
            paired[end] = report as Report;
            ratios[rowAt(end * hypotheses)] = ratio;
            fits[rowAt(end * Fit.Width) + Fit.Weight] =
              u > 2 / 3 ? 1 : 1 - (tail / density) * (1 - 1.5 * u);
            end++;
            looksLeft *= Math.min(first + Limit.PairsPerTrack - end, 1);
          }
        }
      }
      end = looksLeft > 0 ? end : first;
      if (end > first + 1 || hasLabels) end = this.compare(track, first, end);
      if (end === first) {
        pairs.general[pairs.generalCount++] = track;
        continue;
      }
      gated[gatedCount++] = track;
      pairs.first[track] = first;
      pairs.end[track] = end;
      for (; first < end; first++) suitors[paired[first]]++;
    }
    pairs.count = first;
    pairs.gatedCount = pairs.routineCount = gatedCount;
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
      if (end > first + 1 && measurements.rows[at + M.Velocity + Block.Rank] > 0)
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

    let core = Student.Core / (Student.Core + distance);
    core *= core;
    core *= core;
    core *= core;
    core *= core;
    core = (1 - tailShare) * core * core;
    this.tables.pairs.ratios[ratio] *=
      rank === 2
        ? (core + tailShare * u * u * u) / spread
        : (core + tailShare * u * u * Student.Peak * Math.sqrt(u)) / Math.sqrt(spread);
  }
}
