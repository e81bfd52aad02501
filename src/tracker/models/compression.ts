import { Compressed, Sum } from "../tables/estimates.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { rowAt } from "../tables/rows.js";
import { Evidence, takeAtItsWord } from "./filter.js";

// Measurement compression. Reports are
// summed in information form, and filtered as one. For reports of one instant that is exact. Over a
// span, it takes the velocity in between to be that of the line of reference.

/** Keeps a sum of range rates invertible: they say nothing across the line of sight. */
const enum Information {
  Least = 1e-9,
}

/** Adds the measurement at `z[measurement]`, taken for as much as the evidence's trust and scales say. */
export function compress(
  compressed: Float64Array,
  row: number,
  z: Float64Array,
  measurement: number,
  evidence: Float64Array,
): void {
  const at = rowAt(row);
  const position = rowAt(measurement) + M.Position;
  const velocity = rowAt(measurement) + M.Velocity;
  const trust = evidence[Evidence.Trust];
  const lead = z[rowAt(measurement) + M.Time] - compressed[at + Compressed.Time];
  const vx = compressed[at + Compressed.Vx];
  const vy = compressed[at + Compressed.Vy];
  compressed[at + Compressed.Count] += trust;
  compressed[at + Compressed.Lead] += trust * lead;

  let weight = trust / evidence[Evidence.PositionScale];
  let x = z[position + Block.X] - compressed[at + Compressed.X] - lead * vx;
  let y = z[position + Block.Y] - compressed[at + Compressed.Y] - lead * vy;
  for (let block = position, sum = at + Compressed.Position; ; block = velocity, sum += Sum.Width) {
    const xx = weight * z[rowAt(block) + Block.XX];
    const xy = weight * z[rowAt(block) + Block.XY];
    const yy = weight * z[rowAt(block) + Block.YY];
    compressed[rowAt(sum) + Sum.X] += xx * x + xy * y;
    compressed[rowAt(sum) + Sum.Y] += xy * x + yy * y;
    compressed[rowAt(sum) + Sum.XX] += xx;
    compressed[rowAt(sum) + Sum.XY] += xy;
    compressed[rowAt(sum) + Sum.YY] += yy;
    if (block === velocity || z[velocity + Block.Rank] === 0) return;
    weight = trust / evidence[Evidence.VelocityScale];
    x = z[velocity + Block.X] - vx;
    y = z[velocity + Block.Y] - vy;
    if (z[velocity + Block.Rank] === 2)
      compressed[at + Compressed.RestOdds] = z[rowAt(measurement) + M.RestOdds];
  }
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
