import { Projection, StateName } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import type { Parameters } from "../parameters.js";
import { Compressed, Sum } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { copyRow, rowAt, type Track } from "../tables/rows.js";
import { findDensity, Innovation, innovate, plainInnovation } from "./errors.js";
import { takeAtItsWord } from "./filter.js";

// Measurement compression. Reports are summed in information form, and filtered as one. For reports of
// one instant that is exact. Over a span, it takes the velocity in between to be that of the line of
// reference.

/** Keeps a sum of range rates invertible: they say nothing across the line of sight. */
const enum Information {
  Least = 1e-9,
}

/** Tracks compress over this many different spans, so that no one cycle has all their work. */
const enum Shifts {
  Count = 8,
}

/** How much of a measurement is added: its probability, and the shares of each block's information. */
export const enum Share {
  Trust,
  Position,
  Velocity,
  Width,
}

const innovation = plainInnovation();

/** Opens a track's span, about the line of its gate. */
export function beginCompression(
  { gates, world }: ReadOnlyTables,
  track: Track,
  compressed: Float64Array,
): void {
  const { rows } = gates;
  const at = rowAt(track * Compressed.Width);
  const gate = rowAt(track * Gate.Width);
  const span = world.compressionSpan * (0.5 + (track % Shifts.Count) / Shifts.Count);
  copyRow(rows, gate + Plane.X, compressed, at + Compressed.X, Compressed.Time);
  compressed[at + Compressed.Time] = rows[gate + Gate.Time];
  compressed[at + Compressed.Due] = rows[gate + Gate.Time] + span;
  compressed[at + Compressed.RestOdds] = 1;
  compressed[at + Compressed.Doubt] = (rows[gate + Plane.VxVx] + rows[gate + Plane.VyVy]) / 2;
  for (let field = Compressed.Lead; field < Compressed.Width; field++) compressed[at + field] = 0;
}

/** Adds the measurement at `z[measurement]`. The gate has judged its position, and its velocity is judged here. */
export function compress(
  compressed: Float64Array,
  row: number,
  z: Float64Array,
  measurement: number,
  shares: Float64Array,
  parameters: Parameters,
): void {
  const at = rowAt(row);
  const position = rowAt(measurement + M.Position);
  const velocity = rowAt(measurement + M.Velocity);
  const trust = shares[Share.Trust];
  const lead = z[rowAt(measurement) + M.Time] - compressed[at + Compressed.Time];
  const x =
    z[position + Block.X] - compressed[at + Compressed.X] - lead * compressed[at + Compressed.Vx];
  const y =
    z[position + Block.Y] - compressed[at + Compressed.Y] - lead * compressed[at + Compressed.Vy];
  compressed[at + Compressed.Count] += trust;
  compressed[at + Compressed.Lead] += trust * lead;
  add(compressed, at + Compressed.Position, z, position, trust * shares[Share.Position], x, y);
  const rank = z[velocity + Block.Rank];
  if (rank === 0) return;
  const u = z[velocity + Block.X] - compressed[at + Compressed.Vx];
  const v = z[velocity + Block.Y] - compressed[at + Compressed.Vy];
  innovation[Projection.X] = compressed[at + Compressed.Vx];
  innovation[Projection.Y] = compressed[at + Compressed.Vy];
  innovation[Projection.XX] = innovation[Projection.YY] = compressed[at + Compressed.Doubt];
  innovate(innovation, z, velocity);
  findDensity(innovation, parameters);
  const share = trust * innovation[Innovation.Weight] * shares[Share.Velocity];
  add(compressed, at + Compressed.Velocity, z, velocity, share, u, v);
  if (rank === 2) compressed[at + Compressed.RestOdds] = z[rowAt(measurement) + M.RestOdds];
}

function add(
  sums: Float64Array,
  sum: number,
  z: Float64Array,
  block: number,
  share: number,
  x: number,
  y: number,
): void {
  const at = rowAt(sum);
  const xx = share * z[block + Block.XX];
  const xy = share * z[block + Block.XY];
  const yy = share * z[block + Block.YY];
  sums[at + Sum.X] += xx * x + xy * y;
  sums[at + Sum.Y] += xy * x + yy * y;
  sums[at + Sum.XX] += xx;
  sums[at + Sum.XY] += xy;
  sums[at + Sum.YY] += yy;
}

/** Writes all that has been added as one measurement, at the mean time of the reports. */
export function expand(compressed: Float64Array, row: number, evidence: Float64Array): void {
  const at = rowAt(row);
  const lead = compressed[at + Compressed.Lead] / compressed[at + Compressed.Count];
  evidence[M.Time] = compressed[at + Compressed.Time] + lead;
  evidence[M.State] = StateName.Plane;
  evidence[M.RestOdds] = compressed[at + Compressed.RestOdds];
  solve(compressed, at + Compressed.Position, evidence, M.Position);
  solve(compressed, at + Compressed.Velocity, evidence, M.Velocity);
  evidence[M.Position + Block.X] +=
    compressed[at + Compressed.X] + lead * compressed[at + Compressed.Vx];
  evidence[M.Position + Block.Y] +=
    compressed[at + Compressed.Y] + lead * compressed[at + Compressed.Vy];
  evidence[M.Velocity + Block.X] += compressed[at + Compressed.Vx];
  evidence[M.Velocity + Block.Y] += compressed[at + Compressed.Vy];
  takeAtItsWord(evidence);
}

function solve(sums: Float64Array, sum: number, evidence: Float64Array, block: number): void {
  const at = rowAt(sum);
  const least = Information.Least * (sums[at + Sum.XX] + sums[at + Sum.YY]);
  const xx = sums[at + Sum.XX] + least;
  const xy = sums[at + Sum.XY];
  const yy = sums[at + Sum.YY] + least;
  const volume = xx * yy - xy * xy;
  evidence[block + Block.X] = (yy * sums[at + Sum.X] - xy * sums[at + Sum.Y]) / volume;
  evidence[block + Block.Y] = (xx * sums[at + Sum.Y] - xy * sums[at + Sum.X]) / volume;
  evidence[block + Block.XX] = xx;
  evidence[block + Block.XY] = xy;
  evidence[block + Block.YY] = yy;
  evidence[block + Block.Rank] = volume > 0 ? 2 : 0;
}
