import { Compressed, Sum } from "../tables/estimates.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { rowAt } from "../tables/rows.js";
import { Evidence, takeAtItsWord } from "./filter.js";

// Measurement compression. Reports are summed in information form, and filtered as one. For reports of
// one instant that is exact. Over a span, it takes the velocity in between to be that of the line of
// reference.

/** Keeps a sum of range rates invertible: they say nothing across the line of sight. */
const enum Information {
  Least = 1e-9,
}

/** Adds a piece of evidence, taken for as much as its trust and scales say. `weight` is scratch. */
export function compress(
  compressed: Float64Array,
  row: number,
  evidence: Float64Array,
  weight: Float64Array,
): void {
  const at = rowAt(row);
  const trust = evidence[Evidence.Trust];
  const lead = evidence[M.Time] - compressed[at + Compressed.Time];
  const x =
    evidence[M.Position + Block.X] -
    compressed[at + Compressed.X] -
    lead * compressed[at + Compressed.Vx];
  const y =
    evidence[M.Position + Block.Y] -
    compressed[at + Compressed.Y] -
    lead * compressed[at + Compressed.Vy];
  const share = trust / evidence[Evidence.PositionScale];
  const xx = share * evidence[M.Position + Block.XX];
  const xy = share * evidence[M.Position + Block.XY];
  const yy = share * evidence[M.Position + Block.YY];
  compressed[at + Compressed.Count] += trust;
  compressed[at + Compressed.Lead] += trust * lead;
  compressed[at + Compressed.Position + Sum.X] += xx * x + xy * y;
  compressed[at + Compressed.Position + Sum.Y] += xy * x + yy * y;
  compressed[at + Compressed.Position + Sum.XX] += xx;
  compressed[at + Compressed.Position + Sum.XY] += xy;
  compressed[at + Compressed.Position + Sum.YY] += yy;
  weight[0] = trust / evidence[Evidence.VelocityScale];
  if (evidence[M.Velocity + Block.Rank] > 0) compressVelocity(compressed, row, evidence, 0, weight);
}

/** Adds the velocity of the measurement at `z[measurement]`, with `weight[0]` of its information. */
export function compressVelocity(
  compressed: Float64Array,
  row: number,
  z: Float64Array,
  measurement: number,
  weight: Float64Array,
): void {
  const at = rowAt(row);
  const velocity = rowAt(measurement) + M.Velocity;
  const share = weight[0];
  const x = z[velocity + Block.X] - compressed[at + Compressed.Vx];
  const y = z[velocity + Block.Y] - compressed[at + Compressed.Vy];
  const xx = share * z[velocity + Block.XX];
  const xy = share * z[velocity + Block.XY];
  const yy = share * z[velocity + Block.YY];
  compressed[at + Compressed.Velocity + Sum.X] += xx * x + xy * y;
  compressed[at + Compressed.Velocity + Sum.Y] += xy * x + yy * y;
  compressed[at + Compressed.Velocity + Sum.XX] += xx;
  compressed[at + Compressed.Velocity + Sum.XY] += xy;
  compressed[at + Compressed.Velocity + Sum.YY] += yy;
  if (z[velocity + Block.Rank] === 2)
    compressed[at + Compressed.RestOdds] = z[rowAt(measurement) + M.RestOdds];
}

/** Writes all that has been added as one measurement, at the mean time of the reports. */
export function expand(compressed: Float64Array, row: number, evidence: Float64Array): void {
  const at = rowAt(row);
  const lead = compressed[at + Compressed.Lead] / compressed[at + Compressed.Count];
  evidence[M.Time] = compressed[at + Compressed.Time] + lead;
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
