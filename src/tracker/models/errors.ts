import { Projection } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import type { Parameters } from "../parameters.js";
import { Block, Row } from "../tables/measurements.js";
import { rowAt } from "../tables/rows.js";

/** One block of a measurement against its prediction. The row begins with a `Projection`. */
export const enum Innovation {
  /** The factor on the measurement's covariance. */
  NoiseScale = Projection.Width,
  Rank,
  /** The squared Mahalanobis distance. */
  Distance,
  /** The determinant of S over that of the stated noise. */
  Volume,
  /** The density of the innovation, over the peak of the stated noise's. */
  Density,
  /** The probability that it comes from the tail, and the information that it is then worth. */
  Tail,
  TailWeight,
  /** The share of the report's information that is left, if its noise alone accounts for the distance. */
  Weight,
  Width,
}

/** What the spread of rival reports adds to an update: a covariance, as in a `Block`. */
export const enum Spread {
  XX,
  XY,
  YY,
  Width,
}

export const enum Student {
  /** The degrees of freedom of the tail, and of the core: as good as a Gaussian, and with no call to make. */
  Tail = 4,
  Core = 62,
  /** The tail's peak in one dimension, over a Gaussian's. In two they are equal. */
  Peak = 0.94,
}

/**
 * Writes the Kalman correction for the block at `z[block]`: Shrink = S⁻¹, and Pull = S⁻¹ ν. With
 * the measurement's information Λ, S⁻¹ = (Λ + |Λ| adj P) / |I + Λ P|, which holds for a singular Λ too.
 */
export function innovate(innovation: Float64Array, z: Float64Array, block: number): void {
  const at = rowAt(block);
  const scale = innovation[Innovation.NoiseScale];
  const rank = z[at + Block.Rank];
  const a = z[at + Block.XX] / scale;
  const b = z[at + Block.XY] / scale;
  const c = z[at + Block.YY] / scale;
  const xx = innovation[Projection.XX];
  const xy = innovation[Projection.XY];
  const yy = innovation[Projection.YY];
  const x = z[at + Block.X] - innovation[Projection.X];
  const y = z[at + Block.Y] - innovation[Projection.Y];
  const information = (rank - 1) * (a * c - b * b);
  const volume = 1 + a * xx + 2 * b * xy + c * yy + information * (xx * yy - xy * xy);
  const perVolume = 1 / volume;
  const mxx = (a + information * yy) * perVolume;
  const mxy = (b - information * xy) * perVolume;
  const myy = (c + information * xx) * perVolume;
  const pullX = mxx * x + mxy * y;
  const pullY = mxy * x + myy * y;
  innovation[Projection.PullX] = pullX;
  innovation[Projection.PullY] = pullY;
  innovation[Projection.ShrinkXX] = mxx;
  innovation[Projection.ShrinkXY] = mxy;
  innovation[Projection.ShrinkYY] = myy;
  innovation[Innovation.Rank] = rank;
  innovation[Innovation.Distance] = Math.abs(pullX * x + pullY * y);
  innovation[Innovation.Volume] = volume * scale * (1 + (rank - 1) * (scale - 1));
}

/** Takes the position of a Gaussian as the prediction. */
export function project(innovation: Float64Array, gaussians: Float64Array, gaussian: number): void {
  const at = rowAt(gaussian);
  innovation[Projection.X] = gaussians[at + Plane.X];
  innovation[Projection.Y] = gaussians[at + Plane.Y];
  innovation[Projection.XX] = gaussians[at + Plane.XX];
  innovation[Projection.XY] = gaussians[at + Plane.XY];
  innovation[Projection.YY] = gaussians[at + Plane.YY];
}

/** A row whose measurement is taken to be as noisy as it states. */
export function plainInnovation(): Float64Array {
  const innovation = new Float64Array(Innovation.Width);
  innovation[Innovation.NoiseScale] = 1;
  return innovation;
}

/** Aims an innovation along the row at `z[row]`, for a kernel to observe. */
export function aim(innovation: Float64Array, z: Float64Array, row: number): void {
  innovation[Projection.Ux] = z[row + Row.Ux];
  innovation[Projection.Uy] = z[row + Row.Uy];
  innovation[Projection.Uz] = z[row + Row.Uz];
}

/** As `innovate`, for one value. */
export function innovateRow(innovation: Float64Array, z: Float64Array, row: number): void {
  const information = z[row + Row.Information];
  const volume = 1 + information * innovation[Projection.XX];
  const residual = z[row + Row.Value] - innovation[Projection.X];
  innovation[Projection.ShrinkXX] = information / volume;
  innovation[Projection.PullX] = (residual * information) / volume;
  innovation[Projection.PullY] =
    innovation[Projection.ShrinkXY] =
    innovation[Projection.ShrinkYY] =
      0;
  innovation[Innovation.Rank] = 1;
  innovation[Innovation.Distance] = innovation[Projection.PullX] * residual;
  innovation[Innovation.Volume] = volume;
}

/** The probability that a standard normal variable is below `z`, to within 0.01, by the logistic function. */
export const normalBelow = (z: number): number => 1 / (1 + Math.exp(-1.702 * z));

/** The density of all errors is a Gaussian, but for a share that follows Student's t. */
export function findDensity(innovation: Float64Array, { tailShare }: Parameters): void {
  const distance = innovation[Innovation.Distance];
  const rank = innovation[Innovation.Rank];
  const u = Student.Tail / (Student.Tail + distance);
  const tail = tailShare * u * u * (rank === 2 ? u : Student.Peak * Math.sqrt(u));
  let core = Student.Core / (Student.Core + distance);
  core *= core;
  core *= core;
  core *= core;
  core *= core;
  const density = tail + (1 - tailShare) * core * core + Number.MIN_VALUE;
  const share = tail / density;
  const worth = (u * (Student.Tail + rank)) / Student.Tail;
  innovation[Innovation.Density] = density / Math.sqrt(innovation[Innovation.Volume]);
  innovation[Innovation.Tail] = share;
  innovation[Innovation.TailWeight] = worth;
  innovation[Innovation.Weight] = worth < 1 ? 1 - share * (1 - worth) : 1;
}

/** How an innovation is shared out between the report's noise and the prediction's error. */
export const enum Attribution {
  /** The noise's share of its variance. */
  NoiseShare,
  /** The probability that it is an outlier of the noise, and the information that one is worth. */
  Outlier,
  OutlierWeight,
  /** Its normalised square for each degree of freedom, less 1, as far as Student's t lets it count. */
  Score,
  Width,
}

/** In the tail of a sum, one part is the cause, with the odds of the parts' own tails. */
export function attribute(
  innovation: Float64Array,
  to: Float64Array,
  { motionTail }: Parameters,
): void {
  const rank = innovation[Innovation.Rank];
  const distance = innovation[Innovation.Distance];
  const trace =
    innovation[Projection.ShrinkXX] * innovation[Projection.XX] +
    2 * innovation[Projection.ShrinkXY] * innovation[Projection.XY] +
    innovation[Projection.ShrinkYY] * innovation[Projection.YY];
  const motion = Math.min(trace / rank, 1);
  const noise = 1 - motion;
  const weight = innovation[Innovation.TailWeight];
  // An outlier that is worth a whole report needs no telling from a manoeuvre.
  const byMotion = weight < 1 ? motion * motion * Math.exp(-distance / (2 * motionTail)) : 1;
  to[Attribution.NoiseShare] = noise;
  to[Attribution.Outlier] =
    (innovation[Innovation.Tail] * noise * noise) / (noise * noise + byMotion + Number.MIN_VALUE);
  to[Attribution.OutlierWeight] = Math.min(weight, 1);
  to[Attribution.Score] = (weight * distance) / rank - 1;
}
