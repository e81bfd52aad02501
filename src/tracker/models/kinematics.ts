// What the stages ask of a track's motion, whatever its state.
import { Mode } from "../generated/layouts.js";
import { Plane } from "../generated/plane.js";
import { Space } from "../generated/space.js";
import { Cutoff } from "../limits.js";
import { Estimate, modeAt } from "../tables/estimates.js";
import { Gate } from "../tables/gates.js";
import type { ReadOnlyTables, Writing } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { copyRow, type Report, rowAt, type Track } from "../tables/rows.js";
import { Place, setPlace } from "./earth.js";
import { Spread, Student } from "./errors.js";
import { stateOf } from "./motion.js";

export const restingShare = ({ estimates }: ReadOnlyTables, track: Track): number =>
  estimates.rows[estimates.at(track, 0) + Estimate.Weights + Mode.Rest];

export const isInImage = ({ estimates }: ReadOnlyTables, track: Track): boolean =>
  stateOf(estimates.rows, estimates.at(track, 0)).isImage;

/** The square of its mean speed, as of its last report. */
export function squaredSpeed(tables: ReadOnlyTables, track: Track): number {
  const { estimates } = tables;
  const g = modeAt(estimates.at(track, 0), Mode.Cruise);
  return (
    (1 - restingShare(tables, track)) ** 2 *
    (estimates.rows[g + Plane.Vx] ** 2 + estimates.rows[g + Plane.Vy] ** 2)
  );
}

/** The peak of its density on the plane, at the time of the scan. */
export function peakDensity(tables: ReadOnlyTables, track: Track): number {
  const { estimates, gates, world, scan } = tables;
  const gate = rowAt(track * Gate.Width);
  const at = estimates.at(track, 0);
  const rest = modeAt(at, Mode.Rest);
  const drift = world.restingDrift * Math.abs(scan.end - estimates.rows[at + Estimate.Time]);
  const resting = (estimates.rows[rest + Plane.XX] + estimates.rows[rest + Plane.YY]) / 2 + drift;
  const moving = Math.sqrt(
    gates.rows[gate + Plane.XX] * gates.rows[gate + Plane.YY] - gates.rows[gate + Plane.XY] ** 2,
  );
  const share = restingShare(tables, track);
  return (share / resting + (1 - share) / moving) / (2 * Math.PI);
}

export const hasHeight = ({ estimates }: ReadOnlyTables, track: Track): boolean =>
  stateOf(estimates.rows, estimates.at(track, 0)).hasHeight;

/** NaN on the plane. */
export function heightOf(tables: ReadOnlyTables, track: Track): number {
  const { estimates } = tables;
  const z = estimates.rows[modeAt(estimates.at(track, 0), Mode.Cruise) + Space.Z];
  return hasHeight(tables, track) ? z : Number.NaN;
}

/** The squared distance between two tracks' heights, or 0 unless both have one. */
export function heightDistance(tables: ReadOnlyTables, track: Track, other: Track): number {
  if (!hasHeight(tables, track) || !hasHeight(tables, other)) return 0;
  const { estimates } = tables;
  const { rows } = estimates;
  const a = modeAt(estimates.at(track, 0), Mode.Manoeuvre);
  const b = modeAt(estimates.at(other, 0), Mode.Manoeuvre);
  return (rows[a + Space.Z] - rows[b + Space.Z]) ** 2 / (rows[a + Space.ZZ] + rows[b + Space.ZZ]);
}

/** Starts a place, in a track's frame, where it last was. */
export function setLastPlace(
  { estimates }: ReadOnlyTables,
  track: Track,
  place: Float64Array,
): void {
  setPlace(place, estimates.rows, modeAt(estimates.at(track, 0), Mode.Manoeuvre));
}

/** The same where its gate will be at the time of the measurement `z`. */
export function setPlaceAt(
  { gates }: ReadOnlyTables,
  track: Track,
  z: Float64Array,
  place: Float64Array,
): void {
  const at = track * Gate.Width;
  const dt = z[M.Time] - gates.rows[at + Gate.Time];
  setPlace(place, gates.rows, at);
  place[Place.X] += dt * gates.rows[at + Plane.Vx];
  place[Place.Y] += dt * gates.rows[at + Plane.Vy];
}

/** How far the position in the measurement `z` is from the centre of a track's gate. */
export function rangeFrom({ gates }: ReadOnlyTables, track: Track, z: Float64Array): number {
  const x = z[M.Position + Block.X] - gates.rows[track * Gate.Width + Plane.X];
  const y = z[M.Position + Block.Y] - gates.rows[track * Gate.Width + Plane.Y];
  return Math.sqrt(x * x + y * y);
}

/** The squared distance of the velocity in the measurement `z` from a track's, in its stated errors. */
export function velocityDistance({ gates }: ReadOnlyTables, track: Track, z: Float64Array): number {
  const x = z[M.Velocity + Block.X] - gates.rows[track * Gate.Width + Plane.Vx];
  const y = z[M.Velocity + Block.Y] - gates.rows[track * Gate.Width + Plane.Vy];
  return (x * x + y * y) * z[M.Velocity + Block.XX];
}

/** Where a track's gate is, how it moves, and the covariance of its position. */
export const enum Moving {
  X,
  Y,
  Vx,
  Vy,
  XX,
  XY,
  YY,
  Width,
}

export function readGate({ gates }: ReadOnlyTables, track: Track, to: Float64Array): void {
  const at = rowAt(track * Gate.Width);
  copyRow(gates.rows, at + Plane.X, to, Moving.X, Moving.XX);
  to[Moving.XX] = gates.rows[at + Plane.XX];
  to[Moving.XY] = gates.rows[at + Plane.XY];
  to[Moving.YY] = gates.rows[at + Plane.YY];
}

/** Adds to `cost[0]` how badly a report's velocity or range rate fits a track's, as a cost that grows slowly. */
export function addVelocityCost(
  { gates, measurements }: ReadOnlyTables,
  track: Track,
  report: Report,
  cost: Float64Array,
): void {
  const { rows } = measurements;
  const z = rowAt(report * M.Width) + M.Velocity;
  if (rows[z + Block.Rank] === 0) return;
  const at = rowAt(track * Gate.Width);
  const x = rows[z + Block.X] - gates.rows[at + Plane.Vx];
  const y = rows[z + Block.Y] - gates.rows[at + Plane.Vy];
  const distance =
    (rows[z + Block.XX] * x * x + 2 * rows[z + Block.XY] * x * y + rows[z + Block.YY] * y * y) /
    (1 + (rows[z + Block.XX] + rows[z + Block.YY]) * gates.rows[at + Plane.VxVx]);
  cost[0] += (Student.Tail + 1) * Math.log(1 + distance / Student.Tail);
}

/** Whether the velocity or the range rate in the measurement at `z[at]` is clearly not that of rest. */
export function showsMotion(z: Float64Array, at: number): boolean {
  const v = at + M.Velocity;
  const squared = z[v + Block.X] ** 2 + z[v + Block.Y] ** 2;
  return z[v + Block.Rank] > 0 && squared * (z[v + Block.XX] + z[v + Block.YY]) > Cutoff.Gate;
}

/** Adds a covariance to the position of all of a track's Gaussians. */
export function blurPosition(
  { estimates }: Writing<"estimates">,
  track: Track,
  spread: Float64Array,
): void {
  for (let each = 0; each < estimates.held[track]; each++) {
    for (let mode = 0; mode < Mode.Count; mode++) {
      const g = modeAt(estimates.at(track, each), mode);
      estimates.rows[g + Plane.XX] += spread[Spread.XX];
      estimates.rows[g + Plane.XY] += spread[Spread.XY];
      estimates.rows[g + Plane.YY] += spread[Spread.YY];
    }
  }
  estimates.touch(track);
}

/** Makes a track's velocity as doubtful as a newcomer's. */
export function blurVelocity({ estimates, world }: Writing<"estimates">, track: Track): void {
  for (let each = 0; each < estimates.held[track]; each++) {
    const g = modeAt(estimates.at(track, each), Mode.Manoeuvre);
    estimates.rows[g + Plane.VxVx] += world.speedVariance;
    estimates.rows[g + Plane.VyVy] += world.speedVariance;
  }
  estimates.touch(track);
}
