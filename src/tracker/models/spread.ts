// A symmetric matrix on the plane, whose xx, xy and yy begin at `rows[at]`.
import { Block, Measurement as M } from "../tables/measurements.js";
import { Spread } from "./errors.js";

export function major(rows: Float64Array, at: number): number {
  const xx = rows[at + Spread.XX];
  const xy = rows[at + Spread.XY];
  const yy = rows[at + Spread.YY];
  return (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
}

/** Raises a negative eigenvalue to zero, as taking away an estimate of noise may leave one. */
export function makePositive(rows: Float64Array, at: number): void {
  const larger = major(rows, at);
  const lesser = rows[at + Spread.XX] + rows[at + Spread.YY] - larger;
  if (lesser >= 0) return;
  const factor = larger > 0 ? larger / (larger - lesser) : 0;
  rows[at + Spread.XX] = factor * (rows[at + Spread.XX] - lesser);
  rows[at + Spread.XY] *= factor;
  rows[at + Spread.YY] = factor * (rows[at + Spread.YY] - lesser);
}

/** Writes the covariance of the measured position at `z[block]`. */
export function readNoise(z: Float64Array, block: number, to: Float64Array): void {
  const perVolume = 1 / (z[block + Block.XX] * z[block + Block.YY] - z[block + Block.XY] ** 2);
  to[Spread.XX] = z[block + Block.YY] * perVolume;
  to[Spread.XY] = -z[block + Block.XY] * perVolume;
  to[Spread.YY] = z[block + Block.XX] * perVolume;
}

/** Gives the measurement at `z[at]` another covariance. */
export function writeNoise(noise: Float64Array, z: Float64Array, at: number): void {
  const volume = noise[Spread.XX] * noise[Spread.YY] - noise[Spread.XY] ** 2;
  z[at + M.Position + Block.XX] = noise[Spread.YY] / volume;
  z[at + M.Position + Block.XY] = -noise[Spread.XY] / volume;
  z[at + M.Position + Block.YY] = noise[Spread.XX] / volume;
  z[at + M.Peak] *= Math.sqrt((z[at + M.Major] * z[at + M.Minor]) / volume);
  z[at + M.Major] = major(noise, 0);
  z[at + M.Minor] = volume / z[at + M.Major];
}
