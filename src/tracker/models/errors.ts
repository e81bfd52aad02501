import { Projection } from "../generated/plane.js";
import type { Parameters } from "../parameters.js";
import { Block } from "../tables/measurements.js";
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
  /** The probability that it comes from the tail. */
  Tail,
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

/** The density of errors: a Gaussian, but for a share that follows Student's t. */
export function weigh(innovation: Float64Array, { tailShare }: Parameters): void {
  const distance = innovation[Innovation.Distance];
  const u = Student.Tail / (Student.Tail + distance);
  const last = innovation[Innovation.Rank] === 2 ? u : Student.Peak * Math.sqrt(u);
  const tail = tailShare * u * u * last;
  let core = Student.Core / (Student.Core + distance);
  core *= core;
  core *= core;
  core *= core;
  core *= core;
  const total = tail + (1 - tailShare) * core * core + Number.MIN_VALUE;
  innovation[Innovation.Density] = total / Math.sqrt(innovation[Innovation.Volume]);
  innovation[Innovation.Tail] = tail / total;
}

/** How an innovation is shared out between the report's noise and the prediction's error. */
export const enum Blame {
  /** The noise's share of its variance. */
  NoiseShare,
  /** The probability that it is an outlier of the noise, and the information that one is worth. */
  Outlier,
  OutlierWeight,
  /** Its normalised square for each degree of freedom, less 1, as far as Student's t lets it count. */
  Score,
  Width,
}

/** In the tail of a sum, one part is to blame, with the odds of the parts' own tails. */
export function blame(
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
  const weight = (Student.Tail + rank) / (Student.Tail + distance);
  const byMotion = (motion * motion) / (1 + (distance / motionTail) ** 2);
  to[Blame.NoiseShare] = noise;
  to[Blame.Outlier] = (innovation[Innovation.Tail] * noise * noise) / (noise * noise + byMotion);
  to[Blame.OutlierWeight] = Math.min(weight, 1);
  to[Blame.Score] = (weight * distance) / rank - 1;
}
