import { Projection } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Cutoff, Limit } from "../limits.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables, Writing } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { Fit } from "../tables/pairs.js";
import { type Pair, type Report, rowAt, Slot, type Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";
import { findDensity, Innovation, innovate, plainInnovation, project } from "./errors.js";

const position = plainInnovation();
const velocity = plainInnovation();

/**
 * The likelihood ratios of the routine tracks. Such a gate is so much narrower than a report's error that
 * it can stand in for the modes, with position and velocity taken as independent. At full load this is
 * the cycle's inner loop, so it has the grid's search written out.
 */
export class SharpGate {
  constructor(private readonly tables: Writing<"pairs">) {}

  /** Writes a track's likely reports as the pairs from `first` on, and returns their end. With too many, it writes none. */
  search(track: Track, first: Pair): Pair {
    const { pairs, gates, measurements, sources, scan, world, parameters } = this.tables;
    const { rows } = gates;
    const { rows: z, index } = measurements;
    const { heads, next, mask } = index.buckets;
    const { perCell, stride } = index;
    const gate = rowAt(track * Gate.Width);
    const gateX = rows[gate + Plane.X];
    const gateY = rows[gate + Plane.Y];
    const half = Math.sqrt(Cutoff.Gate * (rows[gate + Gate.Major] + measurements.major));
    const shrink = 1 / (1 + world.curvature * (gateX * gateX + gateY * gateY));
    const west = Math.floor((shrink * gateX - half) * perCell);
    const south = Math.floor((shrink * gateY - half) * perCell);
    const columns = (Math.floor((shrink * gateX + half) * perCell) - west) | 0;
    const last = Math.imul((Math.floor((shrink * gateY + half) * perCell) - south) | 0, stride);
    const corner = ((west | 0) + Math.imul(south | 0, stride)) & mask;
    const scale = sources.rows[sources.at(track, scan.sensor.index) + Source.NoiseScale];
    const bound = Cutoff.Gate * (scale + Cutoff.Sharp);
    project(position, rows, gate);
    position[Innovation.NoiseScale] = scale;
    let end = first;
    let looksLeft = 2 * half < index.span ? Limit.LeastCandidates : 0;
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
          innovate(position, z, at + M.Position);
          if (!(position[Innovation.Distance] < Cutoff.Gate)) continue;
          findDensity(position, parameters);
          const ratio = z[at + M.Peak] * position[Innovation.Density];
          if (ratio < 1) continue;
          pairs.report[end] = report as Report;
          pairs.ratios[rowAt(end * pairs.hypotheses)] = ratio;
          pairs.fits[rowAt(end * Fit.Width) + Fit.Weight] = position[Innovation.Weight];
          end++;
          looksLeft *= Math.min(first + Limit.PairsPerTrack - end, 1);
        }
      }
    }
    return looksLeft > 0 ? end : first;
  }

  /** Multiplies a pair's ratio by that of its report's velocity, if it has one. */
  includeVelocity(track: Track, pair: Pair): void {
    const { gates, measurements, pairs, parameters } = this.tables;
    const z = measurements.rows;
    const gate = rowAt(track * Gate.Width);
    const at = rowAt(pairs.report[pair] * M.Width) + M.Velocity;
    if (z[at + Block.Rank] === 0) return;
    velocity[Projection.X] = gates.rows[gate + Plane.Vx];
    velocity[Projection.Y] = gates.rows[gate + Plane.Vy];
    velocity[Projection.XX] = gates.rows[gate + Plane.VxVx];
    velocity[Projection.XY] = gates.rows[gate + Plane.VxVy];
    velocity[Projection.YY] = gates.rows[gate + Plane.VyVy];
    innovate(velocity, z, at);
    findDensity(velocity, parameters);
    pairs.ratios[rowAt(pair * pairs.hypotheses)] *= velocity[Innovation.Density];
  }
}

/** The ratio of a report that lies outside a routine track's gate, and so can only be its outlier. */
export function outlierRatio(
  { gates, measurements, parameters }: ReadOnlyTables,
  track: Track,
  report: Report,
): number {
  const z = measurements.rows;
  const at = rowAt(report * M.Width);
  project(position, gates.rows, track * Gate.Width);
  position[Innovation.NoiseScale] = 1;
  innovate(position, z, at + M.Position);
  findDensity(position, parameters);
  return z[at + M.Peak] * position[Innovation.Density] * position[Innovation.Tail];
}
