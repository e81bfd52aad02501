// Generated from scripts/kernels/models.js by `npm run generate`. Do not edit.
import { rowAt } from "../tables/rows.js";

/** A Gaussian: its mean, and the upper triangle of its covariance. */
export const enum Vertical {
  Z,
  Vz,
  ZZ,
  ZVz,
  VzVz,
  Width,
}

/** The prediction of a measurement, then the Pull g and the Shrink G that correct a state by it. */
export const enum Projection {
  Lead,
  X,
  XX,
  PullX,
  ShrinkXX,
  Width,
}

/** The coefficients of a transition. */
export const enum Coast {
  Dt,
  Diffusion,
  Drift,
  Width,
}

/** Constant velocity for Dt, which may be negative, under white acceleration. */
export function coast(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  coefficients: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const dt = coefficients[Coast.Dt];
  const diffusion = coefficients[Coast.Diffusion];
  const drift = coefficients[Coast.Drift];
  const meanZ = from[at + Vertical.Z];
  const meanVz = from[at + Vertical.Vz];
  const covZZ = from[at + Vertical.ZZ];
  const covZVz = from[at + Vertical.ZVz];
  const covVzVz = from[at + Vertical.VzVz];
  const fp00 = covZZ + dt * covZVz;
  const fp01 = covZVz + dt * covVzVz;
  to[toAt + Vertical.Z] = meanZ + dt * meanVz;
  to[toAt + Vertical.Vz] = meanVz;
  to[toAt + Vertical.ZZ] = fp00 + fp01 * dt + (diffusion * dt * dt) / 3 + drift;
  to[toAt + Vertical.ZVz] = fp01 + (diffusion * dt) / 2;
  to[toAt + Vertical.VzVz] = covVzVz + diffusion;
}

/** Writes H x and H P Hᵀ. */
export function observePosition(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const lead = projection[Projection.Lead];
  const meanZ = from[at + Vertical.Z];
  const meanVz = from[at + Vertical.Vz];
  const covZZ = from[at + Vertical.ZZ];
  const covZVz = from[at + Vertical.ZVz];
  const covVzVz = from[at + Vertical.VzVz];
  const c00 = covZZ + covZVz * lead;
  const c10 = covZVz + covVzVz * lead;
  projection[Projection.X] = meanZ + lead * meanVz;
  projection[Projection.XX] = c00 + lead * c10;
}

/** x += C g, and P −= C G Cᵀ, where C = P Hᵀ. */
export function correctPosition(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const lead = projection[Projection.Lead];
  const meanZ = from[at + Vertical.Z];
  const meanVz = from[at + Vertical.Vz];
  const covZZ = from[at + Vertical.ZZ];
  const covZVz = from[at + Vertical.ZVz];
  const covVzVz = from[at + Vertical.VzVz];
  const c00 = covZZ + covZVz * lead;
  const c10 = covZVz + covVzVz * lead;
  const byPullX = projection[Projection.PullX];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const cg00 = c00 * byShrinkXX;
  const cg10 = c10 * byShrinkXX;
  from[at + Vertical.Z] = meanZ + c00 * byPullX;
  from[at + Vertical.Vz] = meanVz + c10 * byPullX;
  from[at + Vertical.ZZ] = covZZ - cg00 * c00;
  from[at + Vertical.ZVz] = covZVz - cg00 * c10;
  from[at + Vertical.VzVz] = covVzVz - cg10 * c10;
}

/** Writes H x and H P Hᵀ. */
export function observeClimb(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const meanVz = from[at + Vertical.Vz];
  const covVzVz = from[at + Vertical.VzVz];
  projection[Projection.X] = meanVz;
  projection[Projection.XX] = covVzVz;
}

/** x += C g, and P −= C G Cᵀ, where C = P Hᵀ. */
export function correctClimb(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const meanZ = from[at + Vertical.Z];
  const meanVz = from[at + Vertical.Vz];
  const covZZ = from[at + Vertical.ZZ];
  const covZVz = from[at + Vertical.ZVz];
  const covVzVz = from[at + Vertical.VzVz];
  const byPullX = projection[Projection.PullX];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const cg00 = covZVz * byShrinkXX;
  const cg10 = covVzVz * byShrinkXX;
  from[at + Vertical.Z] = meanZ + covZVz * byPullX;
  from[at + Vertical.Vz] = meanVz + covVzVz * byPullX;
  from[at + Vertical.ZZ] = covZZ - cg00 * covZVz;
  from[at + Vertical.ZVz] = covZVz - cg00 * covVzVz;
  from[at + Vertical.VzVz] = covVzVz - cg10 * covVzVz;
}
