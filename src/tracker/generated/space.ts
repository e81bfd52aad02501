// Generated from scripts/kernels/states by `npm run generate`. Do not edit.
import type { State } from "../models/state.js";
import { rowAt } from "../tables/rows.js";
import { Gaussian, Projection, Step } from "./layouts.js";

/** A Gaussian: its mean, and the upper triangle of its covariance. */
export const enum Space {
  X,
  Y,
  Vx,
  Vy,
  XX,
  XY,
  XVx,
  XVy,
  YY,
  YVx,
  YVy,
  VxVx,
  VxVy,
  VyVy,
  Ax,
  Ay,
  XAx,
  XAy,
  YAx,
  YAy,
  VxAx,
  VxAy,
  VyAx,
  VyAy,
  AxAx,
  AxAy,
  AyAy,
  Z,
  Vz,
  XZ,
  XVz,
  YZ,
  YVz,
  VxZ,
  VxVz,
  VyZ,
  VyVz,
  AxZ,
  AxVz,
  AyZ,
  AyVz,
  ZZ,
  ZVz,
  VzVz,
  Width,
}

export const SPACE: State = {
  hasHeight: true,
  sizeAt: () => 1,
  isImage: false,
  predict: [predictRest, predictCruise, predictManoeuvre],
  coast,
  rotate,
  merge,
  observe: [observePosition, observeVelocity, observeHeight, observeClimb],
  observeGivenPosition: [
    observePosition,
    observeVelocityGivenPosition,
    observeHeightGivenPosition,
    observeClimbGivenPosition,
  ],
  correct: [correctPosition, correctVelocity, correctHeight, correctClimb],
};

function predictRest(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  step: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const dt = step[Step.Dt];
  const drift = step[Step.Drift];
  const acceleration = step[Step.Acceleration];
  const ascent = step[Step.Ascent];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const fp00 = covXX + (dt / 2) * covXVx;
  const fp01 = covXY + (dt / 2) * covYVx;
  const fp02 = covXVx + (dt / 2) * covVxVx;
  const fp03 = covXVy + (dt / 2) * covVxVy;
  const fp06 = covXZ + (dt / 2) * covVxZ;
  const fp07 = covXVz + (dt / 2) * covVxVz;
  const fp11 = covYY + (dt / 2) * covYVy;
  const fp13 = covYVy + (dt / 2) * covVyVy;
  const fp16 = covYZ + (dt / 2) * covVyZ;
  const fp17 = covYVz + (dt / 2) * covVyVz;
  const fp66 = covZZ + dt * covZVz;
  const fp67 = covZVz + dt * covVzVz;
  to[toAt + Space.X] = meanX + (dt / 2) * meanVx;
  to[toAt + Space.Y] = meanY + (dt / 2) * meanVy;
  to[toAt + Space.Vx] = 0;
  to[toAt + Space.Vy] = 0;
  to[toAt + Space.Ax] = 0;
  to[toAt + Space.Ay] = 0;
  to[toAt + Space.Z] = meanZ + dt * meanVz;
  to[toAt + Space.Vz] = meanVz;
  to[toAt + Space.XX] = fp00 + (fp02 * dt) / 2 + drift;
  to[toAt + Space.XY] = fp01 + (fp03 * dt) / 2;
  to[toAt + Space.XVx] = 0;
  to[toAt + Space.XVy] = 0;
  to[toAt + Space.XAx] = 0;
  to[toAt + Space.XAy] = 0;
  to[toAt + Space.XZ] = fp06 + fp07 * dt;
  to[toAt + Space.XVz] = fp07;
  to[toAt + Space.YY] = fp11 + (fp13 * dt) / 2 + drift;
  to[toAt + Space.YVx] = 0;
  to[toAt + Space.YVy] = 0;
  to[toAt + Space.YAx] = 0;
  to[toAt + Space.YAy] = 0;
  to[toAt + Space.YZ] = fp16 + fp17 * dt;
  to[toAt + Space.YVz] = fp17;
  to[toAt + Space.VxVx] = 0;
  to[toAt + Space.VxVy] = 0;
  to[toAt + Space.VxAx] = 0;
  to[toAt + Space.VxAy] = 0;
  to[toAt + Space.VxZ] = 0;
  to[toAt + Space.VxVz] = 0;
  to[toAt + Space.VyVy] = 0;
  to[toAt + Space.VyAx] = 0;
  to[toAt + Space.VyAy] = 0;
  to[toAt + Space.VyZ] = 0;
  to[toAt + Space.VyVz] = 0;
  to[toAt + Space.AxAx] = acceleration;
  to[toAt + Space.AxAy] = 0;
  to[toAt + Space.AxZ] = 0;
  to[toAt + Space.AxVz] = 0;
  to[toAt + Space.AyAy] = acceleration;
  to[toAt + Space.AyZ] = 0;
  to[toAt + Space.AyVz] = 0;
  to[toAt + Space.ZZ] = fp66 + fp67 * dt + (ascent * dt * dt) / 3;
  to[toAt + Space.ZVz] = fp67 + (ascent * dt) / 2;
  to[toAt + Space.VzVz] = covVzVz + ascent;
}

function predictCruise(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  step: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const dt = step[Step.Dt];
  const diffusion = step[Step.Diffusion];
  const acceleration = step[Step.Acceleration];
  const ascent = step[Step.Ascent];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const fp00 = covXX + dt * covXVx;
  const fp01 = covXY + dt * covYVx;
  const fp02 = covXVx + dt * covVxVx;
  const fp03 = covXVy + dt * covVxVy;
  const fp06 = covXZ + dt * covVxZ;
  const fp07 = covXVz + dt * covVxVz;
  const fp11 = covYY + dt * covYVy;
  const fp12 = covYVx + dt * covVxVy;
  const fp13 = covYVy + dt * covVyVy;
  const fp16 = covYZ + dt * covVyZ;
  const fp17 = covYVz + dt * covVyVz;
  const fp66 = covZZ + dt * covZVz;
  const fp67 = covZVz + dt * covVzVz;
  to[toAt + Space.X] = meanX + dt * meanVx;
  to[toAt + Space.Y] = meanY + dt * meanVy;
  to[toAt + Space.Vx] = meanVx;
  to[toAt + Space.Vy] = meanVy;
  to[toAt + Space.Ax] = 0;
  to[toAt + Space.Ay] = 0;
  to[toAt + Space.Z] = meanZ + dt * meanVz;
  to[toAt + Space.Vz] = meanVz;
  to[toAt + Space.XX] = fp00 + fp02 * dt + (diffusion * dt * dt) / 3;
  to[toAt + Space.XY] = fp01 + fp03 * dt;
  to[toAt + Space.XVx] = fp02 + (diffusion * dt) / 2;
  to[toAt + Space.XVy] = fp03;
  to[toAt + Space.XAx] = 0;
  to[toAt + Space.XAy] = 0;
  to[toAt + Space.XZ] = fp06 + fp07 * dt;
  to[toAt + Space.XVz] = fp07;
  to[toAt + Space.YY] = fp11 + fp13 * dt + (diffusion * dt * dt) / 3;
  to[toAt + Space.YVx] = fp12;
  to[toAt + Space.YVy] = fp13 + (diffusion * dt) / 2;
  to[toAt + Space.YAx] = 0;
  to[toAt + Space.YAy] = 0;
  to[toAt + Space.YZ] = fp16 + fp17 * dt;
  to[toAt + Space.YVz] = fp17;
  to[toAt + Space.VxVx] = covVxVx + diffusion;
  to[toAt + Space.VxVy] = covVxVy;
  to[toAt + Space.VxAx] = 0;
  to[toAt + Space.VxAy] = 0;
  to[toAt + Space.VxZ] = covVxZ + covVxVz * dt;
  to[toAt + Space.VxVz] = covVxVz;
  to[toAt + Space.VyVy] = covVyVy + diffusion;
  to[toAt + Space.VyAx] = 0;
  to[toAt + Space.VyAy] = 0;
  to[toAt + Space.VyZ] = covVyZ + covVyVz * dt;
  to[toAt + Space.VyVz] = covVyVz;
  to[toAt + Space.AxAx] = acceleration;
  to[toAt + Space.AxAy] = 0;
  to[toAt + Space.AxZ] = 0;
  to[toAt + Space.AxVz] = 0;
  to[toAt + Space.AyAy] = acceleration;
  to[toAt + Space.AyZ] = 0;
  to[toAt + Space.AyVz] = 0;
  to[toAt + Space.ZZ] = fp66 + fp67 * dt + (ascent * dt * dt) / 3;
  to[toAt + Space.ZVz] = fp67 + (ascent * dt) / 2;
  to[toAt + Space.VzVz] = covVzVz + ascent;
}

function predictManoeuvre(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  step: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const dt = step[Step.Dt];
  const push = step[Step.Push];
  const gain = step[Step.Gain];
  const cos = step[Step.Cos];
  const sin = step[Step.Sin];
  const diffusion = step[Step.Diffusion];
  const acceleration = step[Step.Acceleration];
  const ascent = step[Step.Ascent];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const fp00 = covXX + dt * covXVx + push * covXAx;
  const fp01 = covXY + dt * covYVx + push * covYAx;
  const fp02 = covXVx + dt * covVxVx + push * covVxAx;
  const fp03 = covXVy + dt * covVxVy + push * covVyAx;
  const fp04 = covXAx + dt * covVxAx + push * covAxAx;
  const fp05 = covXAy + dt * covVxAy + push * covAxAy;
  const fp06 = covXZ + dt * covVxZ + push * covAxZ;
  const fp07 = covXVz + dt * covVxVz + push * covAxVz;
  const fp11 = covYY + dt * covYVy + push * covYAy;
  const fp12 = covYVx + dt * covVxVy + push * covVxAy;
  const fp13 = covYVy + dt * covVyVy + push * covVyAy;
  const fp14 = covYAx + dt * covVyAx + push * covAxAy;
  const fp15 = covYAy + dt * covVyAy + push * covAyAy;
  const fp16 = covYZ + dt * covVyZ + push * covAyZ;
  const fp17 = covYVz + dt * covVyVz + push * covAyVz;
  const fp22 = covVxVx + gain * covVxAx;
  const fp23 = covVxVy + gain * covVyAx;
  const fp24 = covVxAx + gain * covAxAx;
  const fp25 = covVxAy + gain * covAxAy;
  const fp26 = covVxZ + gain * covAxZ;
  const fp27 = covVxVz + gain * covAxVz;
  const fp33 = covVyVy + gain * covVyAy;
  const fp34 = covVyAx + gain * covAxAy;
  const fp35 = covVyAy + gain * covAyAy;
  const fp36 = covVyZ + gain * covAyZ;
  const fp37 = covVyVz + gain * covAyVz;
  const fp44 = cos * covAxAx - sin * covAxAy;
  const fp45 = cos * covAxAy - sin * covAyAy;
  const fp46 = cos * covAxZ - sin * covAyZ;
  const fp47 = cos * covAxVz - sin * covAyVz;
  const fp54 = sin * covAxAx + cos * covAxAy;
  const fp55 = sin * covAxAy + cos * covAyAy;
  const fp56 = sin * covAxZ + cos * covAyZ;
  const fp57 = sin * covAxVz + cos * covAyVz;
  const fp66 = covZZ + dt * covZVz;
  const fp67 = covZVz + dt * covVzVz;
  to[toAt + Space.X] = meanX + dt * meanVx + push * meanAx;
  to[toAt + Space.Y] = meanY + dt * meanVy + push * meanAy;
  to[toAt + Space.Vx] = meanVx + gain * meanAx;
  to[toAt + Space.Vy] = meanVy + gain * meanAy;
  to[toAt + Space.Ax] = cos * meanAx - sin * meanAy;
  to[toAt + Space.Ay] = sin * meanAx + cos * meanAy;
  to[toAt + Space.Z] = meanZ + dt * meanVz;
  to[toAt + Space.Vz] = meanVz;
  to[toAt + Space.XX] = fp00 + fp02 * dt + fp04 * push + (diffusion * dt * dt) / 3;
  to[toAt + Space.XY] = fp01 + fp03 * dt + fp05 * push;
  to[toAt + Space.XVx] = fp02 + fp04 * gain + (diffusion * dt) / 2;
  to[toAt + Space.XVy] = fp03 + fp05 * gain;
  to[toAt + Space.XAx] = fp04 * cos + fp05 * -sin;
  to[toAt + Space.XAy] = fp04 * sin + fp05 * cos;
  to[toAt + Space.XZ] = fp06 + fp07 * dt;
  to[toAt + Space.XVz] = fp07;
  to[toAt + Space.YY] = fp11 + fp13 * dt + fp15 * push + (diffusion * dt * dt) / 3;
  to[toAt + Space.YVx] = fp12 + fp14 * gain;
  to[toAt + Space.YVy] = fp13 + fp15 * gain + (diffusion * dt) / 2;
  to[toAt + Space.YAx] = fp14 * cos + fp15 * -sin;
  to[toAt + Space.YAy] = fp14 * sin + fp15 * cos;
  to[toAt + Space.YZ] = fp16 + fp17 * dt;
  to[toAt + Space.YVz] = fp17;
  to[toAt + Space.VxVx] = fp22 + fp24 * gain + diffusion;
  to[toAt + Space.VxVy] = fp23 + fp25 * gain;
  to[toAt + Space.VxAx] = fp24 * cos + fp25 * -sin;
  to[toAt + Space.VxAy] = fp24 * sin + fp25 * cos;
  to[toAt + Space.VxZ] = fp26 + fp27 * dt;
  to[toAt + Space.VxVz] = fp27;
  to[toAt + Space.VyVy] = fp33 + fp35 * gain + diffusion;
  to[toAt + Space.VyAx] = fp34 * cos + fp35 * -sin;
  to[toAt + Space.VyAy] = fp34 * sin + fp35 * cos;
  to[toAt + Space.VyZ] = fp36 + fp37 * dt;
  to[toAt + Space.VyVz] = fp37;
  to[toAt + Space.AxAx] = fp44 * cos + fp45 * -sin + acceleration;
  to[toAt + Space.AxAy] = fp44 * sin + fp45 * cos;
  to[toAt + Space.AxZ] = fp46 + fp47 * dt;
  to[toAt + Space.AxVz] = fp47;
  to[toAt + Space.AyAy] = fp54 * sin + fp55 * cos + acceleration;
  to[toAt + Space.AyZ] = fp56 + fp57 * dt;
  to[toAt + Space.AyVz] = fp57;
  to[toAt + Space.ZZ] = fp66 + fp67 * dt + (ascent * dt * dt) / 3;
  to[toAt + Space.ZVz] = fp67 + (ascent * dt) / 2;
  to[toAt + Space.VzVz] = covVzVz + ascent;
}

function coast(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  step: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const dt = step[Step.Dt];
  const diffusion = step[Step.Diffusion];
  const drift = step[Step.Drift];
  const ascent = step[Step.Ascent];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const fp00 = covXX + dt * covXVx;
  const fp01 = covXY + dt * covYVx;
  const fp02 = covXVx + dt * covVxVx;
  const fp03 = covXVy + dt * covVxVy;
  const fp04 = covXZ + dt * covVxZ;
  const fp05 = covXVz + dt * covVxVz;
  const fp11 = covYY + dt * covYVy;
  const fp12 = covYVx + dt * covVxVy;
  const fp13 = covYVy + dt * covVyVy;
  const fp14 = covYZ + dt * covVyZ;
  const fp15 = covYVz + dt * covVyVz;
  const fp44 = covZZ + dt * covZVz;
  const fp45 = covZVz + dt * covVzVz;
  to[toAt + Space.X] = meanX + dt * meanVx;
  to[toAt + Space.Y] = meanY + dt * meanVy;
  to[toAt + Space.Vx] = meanVx;
  to[toAt + Space.Vy] = meanVy;
  to[toAt + Space.Z] = meanZ + dt * meanVz;
  to[toAt + Space.Vz] = meanVz;
  to[toAt + Space.XX] = fp00 + fp02 * dt + (diffusion * dt * dt) / 3 + drift;
  to[toAt + Space.XY] = fp01 + fp03 * dt;
  to[toAt + Space.XVx] = fp02 + (diffusion * dt) / 2;
  to[toAt + Space.XVy] = fp03;
  to[toAt + Space.XZ] = fp04 + fp05 * dt;
  to[toAt + Space.XVz] = fp05;
  to[toAt + Space.YY] = fp11 + fp13 * dt + (diffusion * dt * dt) / 3 + drift;
  to[toAt + Space.YVx] = fp12;
  to[toAt + Space.YVy] = fp13 + (diffusion * dt) / 2;
  to[toAt + Space.YZ] = fp14 + fp15 * dt;
  to[toAt + Space.YVz] = fp15;
  to[toAt + Space.VxVx] = covVxVx + diffusion;
  to[toAt + Space.VxVy] = covVxVy;
  to[toAt + Space.VxZ] = covVxZ + covVxVz * dt;
  to[toAt + Space.VxVz] = covVxVz;
  to[toAt + Space.VyVy] = covVyVy + diffusion;
  to[toAt + Space.VyZ] = covVyZ + covVyVz * dt;
  to[toAt + Space.VyVz] = covVyVz;
  to[toAt + Space.ZZ] = fp44 + fp45 * dt + (ascent * dt * dt) / 3;
  to[toAt + Space.ZVz] = fp45 + (ascent * dt) / 2;
  to[toAt + Space.VzVz] = covVzVz + ascent;
}

function rotate(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  step: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const cos = step[Step.Cos];
  const sin = step[Step.Sin];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const fp00 = cos * covXX - sin * covXY;
  const fp01 = cos * covXY - sin * covYY;
  const fp02 = cos * covXVx - sin * covYVx;
  const fp03 = cos * covXVy - sin * covYVy;
  const fp04 = cos * covXAx - sin * covYAx;
  const fp05 = cos * covXAy - sin * covYAy;
  const fp06 = cos * covXZ - sin * covYZ;
  const fp07 = cos * covXVz - sin * covYVz;
  const fp10 = sin * covXX + cos * covXY;
  const fp11 = sin * covXY + cos * covYY;
  const fp12 = sin * covXVx + cos * covYVx;
  const fp13 = sin * covXVy + cos * covYVy;
  const fp14 = sin * covXAx + cos * covYAx;
  const fp15 = sin * covXAy + cos * covYAy;
  const fp16 = sin * covXZ + cos * covYZ;
  const fp17 = sin * covXVz + cos * covYVz;
  const fp22 = cos * covVxVx - sin * covVxVy;
  const fp23 = cos * covVxVy - sin * covVyVy;
  const fp24 = cos * covVxAx - sin * covVyAx;
  const fp25 = cos * covVxAy - sin * covVyAy;
  const fp26 = cos * covVxZ - sin * covVyZ;
  const fp27 = cos * covVxVz - sin * covVyVz;
  const fp32 = sin * covVxVx + cos * covVxVy;
  const fp33 = sin * covVxVy + cos * covVyVy;
  const fp34 = sin * covVxAx + cos * covVyAx;
  const fp35 = sin * covVxAy + cos * covVyAy;
  const fp36 = sin * covVxZ + cos * covVyZ;
  const fp37 = sin * covVxVz + cos * covVyVz;
  const fp44 = cos * covAxAx - sin * covAxAy;
  const fp45 = cos * covAxAy - sin * covAyAy;
  const fp46 = cos * covAxZ - sin * covAyZ;
  const fp47 = cos * covAxVz - sin * covAyVz;
  const fp54 = sin * covAxAx + cos * covAxAy;
  const fp55 = sin * covAxAy + cos * covAyAy;
  const fp56 = sin * covAxZ + cos * covAyZ;
  const fp57 = sin * covAxVz + cos * covAyVz;
  to[toAt + Space.X] = cos * meanX - sin * meanY;
  to[toAt + Space.Y] = sin * meanX + cos * meanY;
  to[toAt + Space.Vx] = cos * meanVx - sin * meanVy;
  to[toAt + Space.Vy] = sin * meanVx + cos * meanVy;
  to[toAt + Space.Ax] = cos * meanAx - sin * meanAy;
  to[toAt + Space.Ay] = sin * meanAx + cos * meanAy;
  to[toAt + Space.Z] = meanZ;
  to[toAt + Space.Vz] = meanVz;
  to[toAt + Space.XX] = fp00 * cos + fp01 * -sin;
  to[toAt + Space.XY] = fp00 * sin + fp01 * cos;
  to[toAt + Space.XVx] = fp02 * cos + fp03 * -sin;
  to[toAt + Space.XVy] = fp02 * sin + fp03 * cos;
  to[toAt + Space.XAx] = fp04 * cos + fp05 * -sin;
  to[toAt + Space.XAy] = fp04 * sin + fp05 * cos;
  to[toAt + Space.XZ] = fp06;
  to[toAt + Space.XVz] = fp07;
  to[toAt + Space.YY] = fp10 * sin + fp11 * cos;
  to[toAt + Space.YVx] = fp12 * cos + fp13 * -sin;
  to[toAt + Space.YVy] = fp12 * sin + fp13 * cos;
  to[toAt + Space.YAx] = fp14 * cos + fp15 * -sin;
  to[toAt + Space.YAy] = fp14 * sin + fp15 * cos;
  to[toAt + Space.YZ] = fp16;
  to[toAt + Space.YVz] = fp17;
  to[toAt + Space.VxVx] = fp22 * cos + fp23 * -sin;
  to[toAt + Space.VxVy] = fp22 * sin + fp23 * cos;
  to[toAt + Space.VxAx] = fp24 * cos + fp25 * -sin;
  to[toAt + Space.VxAy] = fp24 * sin + fp25 * cos;
  to[toAt + Space.VxZ] = fp26;
  to[toAt + Space.VxVz] = fp27;
  to[toAt + Space.VyVy] = fp32 * sin + fp33 * cos;
  to[toAt + Space.VyAx] = fp34 * cos + fp35 * -sin;
  to[toAt + Space.VyAy] = fp34 * sin + fp35 * cos;
  to[toAt + Space.VyZ] = fp36;
  to[toAt + Space.VyVz] = fp37;
  to[toAt + Space.AxAx] = fp44 * cos + fp45 * -sin;
  to[toAt + Space.AxAy] = fp44 * sin + fp45 * cos;
  to[toAt + Space.AxZ] = fp46;
  to[toAt + Space.AxVz] = fp47;
  to[toAt + Space.AyAy] = fp54 * sin + fp55 * cos;
  to[toAt + Space.AyZ] = fp56;
  to[toAt + Space.AyVz] = fp57;
  to[toAt + Space.ZZ] = covZZ;
  to[toAt + Space.ZVz] = covZVz;
  to[toAt + Space.VzVz] = covVzVz;
}

function observePosition(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const lead = projection[Projection.Lead];
  const gain = projection[Projection.Gain];
  const h04 = (gain * lead) / 2;
  const h15 = (gain * lead) / 2;
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAyAy = from[at + Space.AyAy];
  const c00 = covXX + covXVx * lead + covXAx * h04;
  const c01 = covXY + covXVy * lead + covXAy * h15;
  const c11 = covYY + covYVy * lead + covYAy * h15;
  const c20 = covXVx + covVxVx * lead + covVxAx * h04;
  const c21 = covYVx + covVxVy * lead + covVxAy * h15;
  const c31 = covYVy + covVyVy * lead + covVyAy * h15;
  const c40 = covXAx + covVxAx * lead + covAxAx * h04;
  const c41 = covYAx + covVyAx * lead + covAxAy * h15;
  const c51 = covYAy + covVyAy * lead + covAyAy * h15;
  projection[Projection.X] = meanX + lead * meanVx + h04 * meanAx;
  projection[Projection.Y] = meanY + lead * meanVy + h15 * meanAy;
  projection[Projection.XX] = c00 + lead * c20 + h04 * c40;
  projection[Projection.XY] = c01 + lead * c21 + h04 * c41;
  projection[Projection.YY] = c11 + lead * c31 + h15 * c51;
}

function correctPosition(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const lead = projection[Projection.Lead];
  const gain = projection[Projection.Gain];
  const h04 = (gain * lead) / 2;
  const h15 = (gain * lead) / 2;
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 = covXX + covXVx * lead + covXAx * h04;
  const c01 = covXY + covXVy * lead + covXAy * h15;
  const c10 = covXY + covYVx * lead + covYAx * h04;
  const c11 = covYY + covYVy * lead + covYAy * h15;
  const c20 = covXVx + covVxVx * lead + covVxAx * h04;
  const c21 = covYVx + covVxVy * lead + covVxAy * h15;
  const c30 = covXVy + covVxVy * lead + covVyAx * h04;
  const c31 = covYVy + covVyVy * lead + covVyAy * h15;
  const c40 = covXAx + covVxAx * lead + covAxAx * h04;
  const c41 = covYAx + covVyAx * lead + covAxAy * h15;
  const c50 = covXAy + covVxAy * lead + covAxAy * h04;
  const c51 = covYAy + covVyAy * lead + covAyAy * h15;
  const c60 = covXZ + covVxZ * lead + covAxZ * h04;
  const c61 = covYZ + covVyZ * lead + covAyZ * h15;
  const c70 = covXVz + covVxVz * lead + covAxVz * h04;
  const c71 = covYVz + covVyVz * lead + covAyVz * h15;
  const byPullX = projection[Projection.PullX];
  const byPullY = projection[Projection.PullY];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const byShrinkXY = projection[Projection.ShrinkXY];
  const byShrinkYY = projection[Projection.ShrinkYY];
  const cg00 = c00 * byShrinkXX + c01 * byShrinkXY;
  const cg01 = c00 * byShrinkXY + c01 * byShrinkYY;
  const cg10 = c10 * byShrinkXX + c11 * byShrinkXY;
  const cg11 = c10 * byShrinkXY + c11 * byShrinkYY;
  const cg20 = c20 * byShrinkXX + c21 * byShrinkXY;
  const cg21 = c20 * byShrinkXY + c21 * byShrinkYY;
  const cg30 = c30 * byShrinkXX + c31 * byShrinkXY;
  const cg31 = c30 * byShrinkXY + c31 * byShrinkYY;
  const cg40 = c40 * byShrinkXX + c41 * byShrinkXY;
  const cg41 = c40 * byShrinkXY + c41 * byShrinkYY;
  const cg50 = c50 * byShrinkXX + c51 * byShrinkXY;
  const cg51 = c50 * byShrinkXY + c51 * byShrinkYY;
  const cg60 = c60 * byShrinkXX + c61 * byShrinkXY;
  const cg61 = c60 * byShrinkXY + c61 * byShrinkYY;
  const cg70 = c70 * byShrinkXX + c71 * byShrinkXY;
  const cg71 = c70 * byShrinkXY + c71 * byShrinkYY;
  from[at + Space.X] = meanX + c00 * byPullX + c01 * byPullY;
  from[at + Space.Y] = meanY + c10 * byPullX + c11 * byPullY;
  from[at + Space.Vx] = meanVx + c20 * byPullX + c21 * byPullY;
  from[at + Space.Vy] = meanVy + c30 * byPullX + c31 * byPullY;
  from[at + Space.Ax] = meanAx + c40 * byPullX + c41 * byPullY;
  from[at + Space.Ay] = meanAy + c50 * byPullX + c51 * byPullY;
  from[at + Space.Z] = meanZ + c60 * byPullX + c61 * byPullY;
  from[at + Space.Vz] = meanVz + c70 * byPullX + c71 * byPullY;
  from[at + Space.XX] = covXX - (cg00 * c00 + cg01 * c01);
  from[at + Space.XY] = covXY - (cg00 * c10 + cg01 * c11);
  from[at + Space.XVx] = covXVx - (cg00 * c20 + cg01 * c21);
  from[at + Space.XVy] = covXVy - (cg00 * c30 + cg01 * c31);
  from[at + Space.XAx] = covXAx - (cg00 * c40 + cg01 * c41);
  from[at + Space.XAy] = covXAy - (cg00 * c50 + cg01 * c51);
  from[at + Space.XZ] = covXZ - (cg00 * c60 + cg01 * c61);
  from[at + Space.XVz] = covXVz - (cg00 * c70 + cg01 * c71);
  from[at + Space.YY] = covYY - (cg10 * c10 + cg11 * c11);
  from[at + Space.YVx] = covYVx - (cg10 * c20 + cg11 * c21);
  from[at + Space.YVy] = covYVy - (cg10 * c30 + cg11 * c31);
  from[at + Space.YAx] = covYAx - (cg10 * c40 + cg11 * c41);
  from[at + Space.YAy] = covYAy - (cg10 * c50 + cg11 * c51);
  from[at + Space.YZ] = covYZ - (cg10 * c60 + cg11 * c61);
  from[at + Space.YVz] = covYVz - (cg10 * c70 + cg11 * c71);
  from[at + Space.VxVx] = covVxVx - (cg20 * c20 + cg21 * c21);
  from[at + Space.VxVy] = covVxVy - (cg20 * c30 + cg21 * c31);
  from[at + Space.VxAx] = covVxAx - (cg20 * c40 + cg21 * c41);
  from[at + Space.VxAy] = covVxAy - (cg20 * c50 + cg21 * c51);
  from[at + Space.VxZ] = covVxZ - (cg20 * c60 + cg21 * c61);
  from[at + Space.VxVz] = covVxVz - (cg20 * c70 + cg21 * c71);
  from[at + Space.VyVy] = covVyVy - (cg30 * c30 + cg31 * c31);
  from[at + Space.VyAx] = covVyAx - (cg30 * c40 + cg31 * c41);
  from[at + Space.VyAy] = covVyAy - (cg30 * c50 + cg31 * c51);
  from[at + Space.VyZ] = covVyZ - (cg30 * c60 + cg31 * c61);
  from[at + Space.VyVz] = covVyVz - (cg30 * c70 + cg31 * c71);
  from[at + Space.AxAx] = covAxAx - (cg40 * c40 + cg41 * c41);
  from[at + Space.AxAy] = covAxAy - (cg40 * c50 + cg41 * c51);
  from[at + Space.AxZ] = covAxZ - (cg40 * c60 + cg41 * c61);
  from[at + Space.AxVz] = covAxVz - (cg40 * c70 + cg41 * c71);
  from[at + Space.AyAy] = covAyAy - (cg50 * c50 + cg51 * c51);
  from[at + Space.AyZ] = covAyZ - (cg50 * c60 + cg51 * c61);
  from[at + Space.AyVz] = covAyVz - (cg50 * c70 + cg51 * c71);
  from[at + Space.ZZ] = covZZ - (cg60 * c60 + cg61 * c61);
  from[at + Space.ZVz] = covZVz - (cg60 * c70 + cg61 * c71);
  from[at + Space.VzVz] = covVzVz - (cg70 * c70 + cg71 * c71);
}

function observeVelocity(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const gain = projection[Projection.Gain];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAyAy = from[at + Space.AyAy];
  const c20 = covVxVx + covVxAx * gain;
  const c21 = covVxVy + covVxAy * gain;
  const c31 = covVyVy + covVyAy * gain;
  const c40 = covVxAx + covAxAx * gain;
  const c41 = covVyAx + covAxAy * gain;
  const c51 = covVyAy + covAyAy * gain;
  projection[Projection.X] = meanVx + gain * meanAx;
  projection[Projection.Y] = meanVy + gain * meanAy;
  projection[Projection.XX] = c20 + gain * c40;
  projection[Projection.XY] = c21 + gain * c41;
  projection[Projection.YY] = c31 + gain * c51;
}

function observeVelocityGivenPosition(
  from: Float64Array,
  row: number,
  projection: Float64Array,
  position: Float64Array,
): void {
  const at = rowAt(row);
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVyVy = from[at + Space.VyVy];
  const byPullX = position[Projection.PullX];
  const byPullY = position[Projection.PullY];
  const byShrinkXX = position[Projection.ShrinkXX];
  const byShrinkXY = position[Projection.ShrinkXY];
  const byShrinkYY = position[Projection.ShrinkYY];
  const cg00 = covXVx * byShrinkXX + covYVx * byShrinkXY;
  const cg01 = covXVx * byShrinkXY + covYVx * byShrinkYY;
  const cg10 = covXVy * byShrinkXX + covYVy * byShrinkXY;
  const cg11 = covXVy * byShrinkXY + covYVy * byShrinkYY;
  projection[Projection.X] = meanVx + covXVx * byPullX + covYVx * byPullY;
  projection[Projection.Y] = meanVy + covXVy * byPullX + covYVy * byPullY;
  projection[Projection.XX] = covVxVx - (cg00 * covXVx + cg01 * covYVx);
  projection[Projection.XY] = covVxVy - (cg00 * covXVy + cg01 * covYVy);
  projection[Projection.YY] = covVyVy - (cg10 * covXVy + cg11 * covYVy);
}

function correctVelocity(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const gain = projection[Projection.Gain];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 = covXVx + covXAx * gain;
  const c01 = covXVy + covXAy * gain;
  const c10 = covYVx + covYAx * gain;
  const c11 = covYVy + covYAy * gain;
  const c20 = covVxVx + covVxAx * gain;
  const c21 = covVxVy + covVxAy * gain;
  const c30 = covVxVy + covVyAx * gain;
  const c31 = covVyVy + covVyAy * gain;
  const c40 = covVxAx + covAxAx * gain;
  const c41 = covVyAx + covAxAy * gain;
  const c50 = covVxAy + covAxAy * gain;
  const c51 = covVyAy + covAyAy * gain;
  const c60 = covVxZ + covAxZ * gain;
  const c61 = covVyZ + covAyZ * gain;
  const c70 = covVxVz + covAxVz * gain;
  const c71 = covVyVz + covAyVz * gain;
  const byPullX = projection[Projection.PullX];
  const byPullY = projection[Projection.PullY];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const byShrinkXY = projection[Projection.ShrinkXY];
  const byShrinkYY = projection[Projection.ShrinkYY];
  const cg00 = c00 * byShrinkXX + c01 * byShrinkXY;
  const cg01 = c00 * byShrinkXY + c01 * byShrinkYY;
  const cg10 = c10 * byShrinkXX + c11 * byShrinkXY;
  const cg11 = c10 * byShrinkXY + c11 * byShrinkYY;
  const cg20 = c20 * byShrinkXX + c21 * byShrinkXY;
  const cg21 = c20 * byShrinkXY + c21 * byShrinkYY;
  const cg30 = c30 * byShrinkXX + c31 * byShrinkXY;
  const cg31 = c30 * byShrinkXY + c31 * byShrinkYY;
  const cg40 = c40 * byShrinkXX + c41 * byShrinkXY;
  const cg41 = c40 * byShrinkXY + c41 * byShrinkYY;
  const cg50 = c50 * byShrinkXX + c51 * byShrinkXY;
  const cg51 = c50 * byShrinkXY + c51 * byShrinkYY;
  const cg60 = c60 * byShrinkXX + c61 * byShrinkXY;
  const cg61 = c60 * byShrinkXY + c61 * byShrinkYY;
  const cg70 = c70 * byShrinkXX + c71 * byShrinkXY;
  const cg71 = c70 * byShrinkXY + c71 * byShrinkYY;
  from[at + Space.X] = meanX + c00 * byPullX + c01 * byPullY;
  from[at + Space.Y] = meanY + c10 * byPullX + c11 * byPullY;
  from[at + Space.Vx] = meanVx + c20 * byPullX + c21 * byPullY;
  from[at + Space.Vy] = meanVy + c30 * byPullX + c31 * byPullY;
  from[at + Space.Ax] = meanAx + c40 * byPullX + c41 * byPullY;
  from[at + Space.Ay] = meanAy + c50 * byPullX + c51 * byPullY;
  from[at + Space.Z] = meanZ + c60 * byPullX + c61 * byPullY;
  from[at + Space.Vz] = meanVz + c70 * byPullX + c71 * byPullY;
  from[at + Space.XX] = covXX - (cg00 * c00 + cg01 * c01);
  from[at + Space.XY] = covXY - (cg00 * c10 + cg01 * c11);
  from[at + Space.XVx] = covXVx - (cg00 * c20 + cg01 * c21);
  from[at + Space.XVy] = covXVy - (cg00 * c30 + cg01 * c31);
  from[at + Space.XAx] = covXAx - (cg00 * c40 + cg01 * c41);
  from[at + Space.XAy] = covXAy - (cg00 * c50 + cg01 * c51);
  from[at + Space.XZ] = covXZ - (cg00 * c60 + cg01 * c61);
  from[at + Space.XVz] = covXVz - (cg00 * c70 + cg01 * c71);
  from[at + Space.YY] = covYY - (cg10 * c10 + cg11 * c11);
  from[at + Space.YVx] = covYVx - (cg10 * c20 + cg11 * c21);
  from[at + Space.YVy] = covYVy - (cg10 * c30 + cg11 * c31);
  from[at + Space.YAx] = covYAx - (cg10 * c40 + cg11 * c41);
  from[at + Space.YAy] = covYAy - (cg10 * c50 + cg11 * c51);
  from[at + Space.YZ] = covYZ - (cg10 * c60 + cg11 * c61);
  from[at + Space.YVz] = covYVz - (cg10 * c70 + cg11 * c71);
  from[at + Space.VxVx] = covVxVx - (cg20 * c20 + cg21 * c21);
  from[at + Space.VxVy] = covVxVy - (cg20 * c30 + cg21 * c31);
  from[at + Space.VxAx] = covVxAx - (cg20 * c40 + cg21 * c41);
  from[at + Space.VxAy] = covVxAy - (cg20 * c50 + cg21 * c51);
  from[at + Space.VxZ] = covVxZ - (cg20 * c60 + cg21 * c61);
  from[at + Space.VxVz] = covVxVz - (cg20 * c70 + cg21 * c71);
  from[at + Space.VyVy] = covVyVy - (cg30 * c30 + cg31 * c31);
  from[at + Space.VyAx] = covVyAx - (cg30 * c40 + cg31 * c41);
  from[at + Space.VyAy] = covVyAy - (cg30 * c50 + cg31 * c51);
  from[at + Space.VyZ] = covVyZ - (cg30 * c60 + cg31 * c61);
  from[at + Space.VyVz] = covVyVz - (cg30 * c70 + cg31 * c71);
  from[at + Space.AxAx] = covAxAx - (cg40 * c40 + cg41 * c41);
  from[at + Space.AxAy] = covAxAy - (cg40 * c50 + cg41 * c51);
  from[at + Space.AxZ] = covAxZ - (cg40 * c60 + cg41 * c61);
  from[at + Space.AxVz] = covAxVz - (cg40 * c70 + cg41 * c71);
  from[at + Space.AyAy] = covAyAy - (cg50 * c50 + cg51 * c51);
  from[at + Space.AyZ] = covAyZ - (cg50 * c60 + cg51 * c61);
  from[at + Space.AyVz] = covAyVz - (cg50 * c70 + cg51 * c71);
  from[at + Space.ZZ] = covZZ - (cg60 * c60 + cg61 * c61);
  from[at + Space.ZVz] = covZVz - (cg60 * c70 + cg61 * c71);
  from[at + Space.VzVz] = covVzVz - (cg70 * c70 + cg71 * c71);
}

function observeHeight(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const lead = projection[Projection.Lead];
  const gain = projection[Projection.Gain];
  const uz = projection[Projection.Uz];
  const h02 = ux * lead;
  const h03 = uy * lead;
  const h04 = (ux * gain * lead) / 2;
  const h05 = (uy * gain * lead) / 2;
  const h07 = uz * lead;
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 =
    covXX * ux +
    covXY * uy +
    covXVx * h02 +
    covXVy * h03 +
    covXAx * h04 +
    covXAy * h05 +
    covXZ * uz +
    covXVz * h07;
  const c10 =
    covXY * ux +
    covYY * uy +
    covYVx * h02 +
    covYVy * h03 +
    covYAx * h04 +
    covYAy * h05 +
    covYZ * uz +
    covYVz * h07;
  const c20 =
    covXVx * ux +
    covYVx * uy +
    covVxVx * h02 +
    covVxVy * h03 +
    covVxAx * h04 +
    covVxAy * h05 +
    covVxZ * uz +
    covVxVz * h07;
  const c30 =
    covXVy * ux +
    covYVy * uy +
    covVxVy * h02 +
    covVyVy * h03 +
    covVyAx * h04 +
    covVyAy * h05 +
    covVyZ * uz +
    covVyVz * h07;
  const c40 =
    covXAx * ux +
    covYAx * uy +
    covVxAx * h02 +
    covVyAx * h03 +
    covAxAx * h04 +
    covAxAy * h05 +
    covAxZ * uz +
    covAxVz * h07;
  const c50 =
    covXAy * ux +
    covYAy * uy +
    covVxAy * h02 +
    covVyAy * h03 +
    covAxAy * h04 +
    covAyAy * h05 +
    covAyZ * uz +
    covAyVz * h07;
  const c60 =
    covXZ * ux +
    covYZ * uy +
    covVxZ * h02 +
    covVyZ * h03 +
    covAxZ * h04 +
    covAyZ * h05 +
    covZZ * uz +
    covZVz * h07;
  const c70 =
    covXVz * ux +
    covYVz * uy +
    covVxVz * h02 +
    covVyVz * h03 +
    covAxVz * h04 +
    covAyVz * h05 +
    covZVz * uz +
    covVzVz * h07;
  projection[Projection.X] =
    ux * meanX +
    uy * meanY +
    h02 * meanVx +
    h03 * meanVy +
    h04 * meanAx +
    h05 * meanAy +
    uz * meanZ +
    h07 * meanVz;
  projection[Projection.XX] =
    ux * c00 + uy * c10 + h02 * c20 + h03 * c30 + h04 * c40 + h05 * c50 + uz * c60 + h07 * c70;
}

function observeHeightGivenPosition(
  from: Float64Array,
  row: number,
  projection: Float64Array,
  position: Float64Array,
): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const uz = projection[Projection.Uz];
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanZ = from[at + Space.Z];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXZ = from[at + Space.XZ];
  const covYY = from[at + Space.YY];
  const covYZ = from[at + Space.YZ];
  const covZZ = from[at + Space.ZZ];
  const c00 = covXX * ux + covXY * uy + covXZ * uz;
  const c10 = covXY * ux + covYY * uy + covYZ * uz;
  const c60 = covXZ * ux + covYZ * uy + covZZ * uz;
  const byPullX = position[Projection.PullX];
  const byPullY = position[Projection.PullY];
  const byShrinkXX = position[Projection.ShrinkXX];
  const byShrinkXY = position[Projection.ShrinkXY];
  const byShrinkYY = position[Projection.ShrinkYY];
  const cg00 = c00 * byShrinkXX + c10 * byShrinkXY;
  const cg01 = c00 * byShrinkXY + c10 * byShrinkYY;
  projection[Projection.X] = ux * meanX + uy * meanY + uz * meanZ + c00 * byPullX + c10 * byPullY;
  projection[Projection.XX] = ux * c00 + uy * c10 + uz * c60 - (cg00 * c00 + cg01 * c10);
}

function correctHeight(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const lead = projection[Projection.Lead];
  const gain = projection[Projection.Gain];
  const uz = projection[Projection.Uz];
  const h02 = ux * lead;
  const h03 = uy * lead;
  const h04 = (ux * gain * lead) / 2;
  const h05 = (uy * gain * lead) / 2;
  const h07 = uz * lead;
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 =
    covXX * ux +
    covXY * uy +
    covXVx * h02 +
    covXVy * h03 +
    covXAx * h04 +
    covXAy * h05 +
    covXZ * uz +
    covXVz * h07;
  const c10 =
    covXY * ux +
    covYY * uy +
    covYVx * h02 +
    covYVy * h03 +
    covYAx * h04 +
    covYAy * h05 +
    covYZ * uz +
    covYVz * h07;
  const c20 =
    covXVx * ux +
    covYVx * uy +
    covVxVx * h02 +
    covVxVy * h03 +
    covVxAx * h04 +
    covVxAy * h05 +
    covVxZ * uz +
    covVxVz * h07;
  const c30 =
    covXVy * ux +
    covYVy * uy +
    covVxVy * h02 +
    covVyVy * h03 +
    covVyAx * h04 +
    covVyAy * h05 +
    covVyZ * uz +
    covVyVz * h07;
  const c40 =
    covXAx * ux +
    covYAx * uy +
    covVxAx * h02 +
    covVyAx * h03 +
    covAxAx * h04 +
    covAxAy * h05 +
    covAxZ * uz +
    covAxVz * h07;
  const c50 =
    covXAy * ux +
    covYAy * uy +
    covVxAy * h02 +
    covVyAy * h03 +
    covAxAy * h04 +
    covAyAy * h05 +
    covAyZ * uz +
    covAyVz * h07;
  const c60 =
    covXZ * ux +
    covYZ * uy +
    covVxZ * h02 +
    covVyZ * h03 +
    covAxZ * h04 +
    covAyZ * h05 +
    covZZ * uz +
    covZVz * h07;
  const c70 =
    covXVz * ux +
    covYVz * uy +
    covVxVz * h02 +
    covVyVz * h03 +
    covAxVz * h04 +
    covAyVz * h05 +
    covZVz * uz +
    covVzVz * h07;
  const byPullX = projection[Projection.PullX];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const cg00 = c00 * byShrinkXX;
  const cg10 = c10 * byShrinkXX;
  const cg20 = c20 * byShrinkXX;
  const cg30 = c30 * byShrinkXX;
  const cg40 = c40 * byShrinkXX;
  const cg50 = c50 * byShrinkXX;
  const cg60 = c60 * byShrinkXX;
  const cg70 = c70 * byShrinkXX;
  from[at + Space.X] = meanX + c00 * byPullX;
  from[at + Space.Y] = meanY + c10 * byPullX;
  from[at + Space.Vx] = meanVx + c20 * byPullX;
  from[at + Space.Vy] = meanVy + c30 * byPullX;
  from[at + Space.Ax] = meanAx + c40 * byPullX;
  from[at + Space.Ay] = meanAy + c50 * byPullX;
  from[at + Space.Z] = meanZ + c60 * byPullX;
  from[at + Space.Vz] = meanVz + c70 * byPullX;
  from[at + Space.XX] = covXX - cg00 * c00;
  from[at + Space.XY] = covXY - cg00 * c10;
  from[at + Space.XVx] = covXVx - cg00 * c20;
  from[at + Space.XVy] = covXVy - cg00 * c30;
  from[at + Space.XAx] = covXAx - cg00 * c40;
  from[at + Space.XAy] = covXAy - cg00 * c50;
  from[at + Space.XZ] = covXZ - cg00 * c60;
  from[at + Space.XVz] = covXVz - cg00 * c70;
  from[at + Space.YY] = covYY - cg10 * c10;
  from[at + Space.YVx] = covYVx - cg10 * c20;
  from[at + Space.YVy] = covYVy - cg10 * c30;
  from[at + Space.YAx] = covYAx - cg10 * c40;
  from[at + Space.YAy] = covYAy - cg10 * c50;
  from[at + Space.YZ] = covYZ - cg10 * c60;
  from[at + Space.YVz] = covYVz - cg10 * c70;
  from[at + Space.VxVx] = covVxVx - cg20 * c20;
  from[at + Space.VxVy] = covVxVy - cg20 * c30;
  from[at + Space.VxAx] = covVxAx - cg20 * c40;
  from[at + Space.VxAy] = covVxAy - cg20 * c50;
  from[at + Space.VxZ] = covVxZ - cg20 * c60;
  from[at + Space.VxVz] = covVxVz - cg20 * c70;
  from[at + Space.VyVy] = covVyVy - cg30 * c30;
  from[at + Space.VyAx] = covVyAx - cg30 * c40;
  from[at + Space.VyAy] = covVyAy - cg30 * c50;
  from[at + Space.VyZ] = covVyZ - cg30 * c60;
  from[at + Space.VyVz] = covVyVz - cg30 * c70;
  from[at + Space.AxAx] = covAxAx - cg40 * c40;
  from[at + Space.AxAy] = covAxAy - cg40 * c50;
  from[at + Space.AxZ] = covAxZ - cg40 * c60;
  from[at + Space.AxVz] = covAxVz - cg40 * c70;
  from[at + Space.AyAy] = covAyAy - cg50 * c50;
  from[at + Space.AyZ] = covAyZ - cg50 * c60;
  from[at + Space.AyVz] = covAyVz - cg50 * c70;
  from[at + Space.ZZ] = covZZ - cg60 * c60;
  from[at + Space.ZVz] = covZVz - cg60 * c70;
  from[at + Space.VzVz] = covVzVz - cg70 * c70;
}

function observeClimb(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const gain = projection[Projection.Gain];
  const uz = projection[Projection.Uz];
  const h04 = ux * gain;
  const h05 = uy * gain;
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanVz = from[at + Space.Vz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyVz = from[at + Space.AyVz];
  const covVzVz = from[at + Space.VzVz];
  const c20 = covVxVx * ux + covVxVy * uy + covVxAx * h04 + covVxAy * h05 + covVxVz * uz;
  const c30 = covVxVy * ux + covVyVy * uy + covVyAx * h04 + covVyAy * h05 + covVyVz * uz;
  const c40 = covVxAx * ux + covVyAx * uy + covAxAx * h04 + covAxAy * h05 + covAxVz * uz;
  const c50 = covVxAy * ux + covVyAy * uy + covAxAy * h04 + covAyAy * h05 + covAyVz * uz;
  const c70 = covVxVz * ux + covVyVz * uy + covAxVz * h04 + covAyVz * h05 + covVzVz * uz;
  projection[Projection.X] = ux * meanVx + uy * meanVy + h04 * meanAx + h05 * meanAy + uz * meanVz;
  projection[Projection.XX] = ux * c20 + uy * c30 + h04 * c40 + h05 * c50 + uz * c70;
}

function observeClimbGivenPosition(
  from: Float64Array,
  row: number,
  projection: Float64Array,
  position: Float64Array,
): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const uz = projection[Projection.Uz];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanVz = from[at + Space.Vz];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXVz = from[at + Space.XVz];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyVz = from[at + Space.VyVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 = covXVx * ux + covXVy * uy + covXVz * uz;
  const c10 = covYVx * ux + covYVy * uy + covYVz * uz;
  const c20 = covVxVx * ux + covVxVy * uy + covVxVz * uz;
  const c30 = covVxVy * ux + covVyVy * uy + covVyVz * uz;
  const c70 = covVxVz * ux + covVyVz * uy + covVzVz * uz;
  const byPullX = position[Projection.PullX];
  const byPullY = position[Projection.PullY];
  const byShrinkXX = position[Projection.ShrinkXX];
  const byShrinkXY = position[Projection.ShrinkXY];
  const byShrinkYY = position[Projection.ShrinkYY];
  const cg00 = c00 * byShrinkXX + c10 * byShrinkXY;
  const cg01 = c00 * byShrinkXY + c10 * byShrinkYY;
  projection[Projection.X] =
    ux * meanVx + uy * meanVy + uz * meanVz + c00 * byPullX + c10 * byPullY;
  projection[Projection.XX] = ux * c20 + uy * c30 + uz * c70 - (cg00 * c00 + cg01 * c10);
}

function correctClimb(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const ux = projection[Projection.Ux];
  const uy = projection[Projection.Uy];
  const gain = projection[Projection.Gain];
  const uz = projection[Projection.Uz];
  const h04 = ux * gain;
  const h05 = uy * gain;
  const meanX = from[at + Space.X];
  const meanY = from[at + Space.Y];
  const meanVx = from[at + Space.Vx];
  const meanVy = from[at + Space.Vy];
  const meanAx = from[at + Space.Ax];
  const meanAy = from[at + Space.Ay];
  const meanZ = from[at + Space.Z];
  const meanVz = from[at + Space.Vz];
  const covXX = from[at + Space.XX];
  const covXY = from[at + Space.XY];
  const covXVx = from[at + Space.XVx];
  const covXVy = from[at + Space.XVy];
  const covXAx = from[at + Space.XAx];
  const covXAy = from[at + Space.XAy];
  const covXZ = from[at + Space.XZ];
  const covXVz = from[at + Space.XVz];
  const covYY = from[at + Space.YY];
  const covYVx = from[at + Space.YVx];
  const covYVy = from[at + Space.YVy];
  const covYAx = from[at + Space.YAx];
  const covYAy = from[at + Space.YAy];
  const covYZ = from[at + Space.YZ];
  const covYVz = from[at + Space.YVz];
  const covVxVx = from[at + Space.VxVx];
  const covVxVy = from[at + Space.VxVy];
  const covVxAx = from[at + Space.VxAx];
  const covVxAy = from[at + Space.VxAy];
  const covVxZ = from[at + Space.VxZ];
  const covVxVz = from[at + Space.VxVz];
  const covVyVy = from[at + Space.VyVy];
  const covVyAx = from[at + Space.VyAx];
  const covVyAy = from[at + Space.VyAy];
  const covVyZ = from[at + Space.VyZ];
  const covVyVz = from[at + Space.VyVz];
  const covAxAx = from[at + Space.AxAx];
  const covAxAy = from[at + Space.AxAy];
  const covAxZ = from[at + Space.AxZ];
  const covAxVz = from[at + Space.AxVz];
  const covAyAy = from[at + Space.AyAy];
  const covAyZ = from[at + Space.AyZ];
  const covAyVz = from[at + Space.AyVz];
  const covZZ = from[at + Space.ZZ];
  const covZVz = from[at + Space.ZVz];
  const covVzVz = from[at + Space.VzVz];
  const c00 = covXVx * ux + covXVy * uy + covXAx * h04 + covXAy * h05 + covXVz * uz;
  const c10 = covYVx * ux + covYVy * uy + covYAx * h04 + covYAy * h05 + covYVz * uz;
  const c20 = covVxVx * ux + covVxVy * uy + covVxAx * h04 + covVxAy * h05 + covVxVz * uz;
  const c30 = covVxVy * ux + covVyVy * uy + covVyAx * h04 + covVyAy * h05 + covVyVz * uz;
  const c40 = covVxAx * ux + covVyAx * uy + covAxAx * h04 + covAxAy * h05 + covAxVz * uz;
  const c50 = covVxAy * ux + covVyAy * uy + covAxAy * h04 + covAyAy * h05 + covAyVz * uz;
  const c60 = covVxZ * ux + covVyZ * uy + covAxZ * h04 + covAyZ * h05 + covZVz * uz;
  const c70 = covVxVz * ux + covVyVz * uy + covAxVz * h04 + covAyVz * h05 + covVzVz * uz;
  const byPullX = projection[Projection.PullX];
  const byShrinkXX = projection[Projection.ShrinkXX];
  const cg00 = c00 * byShrinkXX;
  const cg10 = c10 * byShrinkXX;
  const cg20 = c20 * byShrinkXX;
  const cg30 = c30 * byShrinkXX;
  const cg40 = c40 * byShrinkXX;
  const cg50 = c50 * byShrinkXX;
  const cg60 = c60 * byShrinkXX;
  const cg70 = c70 * byShrinkXX;
  from[at + Space.X] = meanX + c00 * byPullX;
  from[at + Space.Y] = meanY + c10 * byPullX;
  from[at + Space.Vx] = meanVx + c20 * byPullX;
  from[at + Space.Vy] = meanVy + c30 * byPullX;
  from[at + Space.Ax] = meanAx + c40 * byPullX;
  from[at + Space.Ay] = meanAy + c50 * byPullX;
  from[at + Space.Z] = meanZ + c60 * byPullX;
  from[at + Space.Vz] = meanVz + c70 * byPullX;
  from[at + Space.XX] = covXX - cg00 * c00;
  from[at + Space.XY] = covXY - cg00 * c10;
  from[at + Space.XVx] = covXVx - cg00 * c20;
  from[at + Space.XVy] = covXVy - cg00 * c30;
  from[at + Space.XAx] = covXAx - cg00 * c40;
  from[at + Space.XAy] = covXAy - cg00 * c50;
  from[at + Space.XZ] = covXZ - cg00 * c60;
  from[at + Space.XVz] = covXVz - cg00 * c70;
  from[at + Space.YY] = covYY - cg10 * c10;
  from[at + Space.YVx] = covYVx - cg10 * c20;
  from[at + Space.YVy] = covYVy - cg10 * c30;
  from[at + Space.YAx] = covYAx - cg10 * c40;
  from[at + Space.YAy] = covYAy - cg10 * c50;
  from[at + Space.YZ] = covYZ - cg10 * c60;
  from[at + Space.YVz] = covYVz - cg10 * c70;
  from[at + Space.VxVx] = covVxVx - cg20 * c20;
  from[at + Space.VxVy] = covVxVy - cg20 * c30;
  from[at + Space.VxAx] = covVxAx - cg20 * c40;
  from[at + Space.VxAy] = covVxAy - cg20 * c50;
  from[at + Space.VxZ] = covVxZ - cg20 * c60;
  from[at + Space.VxVz] = covVxVz - cg20 * c70;
  from[at + Space.VyVy] = covVyVy - cg30 * c30;
  from[at + Space.VyAx] = covVyAx - cg30 * c40;
  from[at + Space.VyAy] = covVyAy - cg30 * c50;
  from[at + Space.VyZ] = covVyZ - cg30 * c60;
  from[at + Space.VyVz] = covVyVz - cg30 * c70;
  from[at + Space.AxAx] = covAxAx - cg40 * c40;
  from[at + Space.AxAy] = covAxAy - cg40 * c50;
  from[at + Space.AxZ] = covAxZ - cg40 * c60;
  from[at + Space.AxVz] = covAxVz - cg40 * c70;
  from[at + Space.AyAy] = covAyAy - cg50 * c50;
  from[at + Space.AyZ] = covAyZ - cg50 * c60;
  from[at + Space.AyVz] = covAyVz - cg50 * c70;
  from[at + Space.ZZ] = covZZ - cg60 * c60;
  from[at + Space.ZVz] = covZVz - cg60 * c70;
  from[at + Space.VzVz] = covVzVz - cg70 * c70;
}

function merge(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  toRow: number,
  weights: Float64Array,
): void {
  const at = rowAt(fromRow);
  const toAt = rowAt(toRow);
  const weight0 = weights[0];
  const meanX0 = from[at + 0 * Gaussian.Width + Space.X];
  const meanY0 = from[at + 0 * Gaussian.Width + Space.Y];
  const meanVx0 = from[at + 0 * Gaussian.Width + Space.Vx];
  const meanVy0 = from[at + 0 * Gaussian.Width + Space.Vy];
  const meanAx0 = from[at + 0 * Gaussian.Width + Space.Ax];
  const meanAy0 = from[at + 0 * Gaussian.Width + Space.Ay];
  const meanZ0 = from[at + 0 * Gaussian.Width + Space.Z];
  const meanVz0 = from[at + 0 * Gaussian.Width + Space.Vz];
  const covXX0 = from[at + 0 * Gaussian.Width + Space.XX];
  const covXY0 = from[at + 0 * Gaussian.Width + Space.XY];
  const covXVx0 = from[at + 0 * Gaussian.Width + Space.XVx];
  const covXVy0 = from[at + 0 * Gaussian.Width + Space.XVy];
  const covXAx0 = from[at + 0 * Gaussian.Width + Space.XAx];
  const covXAy0 = from[at + 0 * Gaussian.Width + Space.XAy];
  const covXZ0 = from[at + 0 * Gaussian.Width + Space.XZ];
  const covXVz0 = from[at + 0 * Gaussian.Width + Space.XVz];
  const covYY0 = from[at + 0 * Gaussian.Width + Space.YY];
  const covYVx0 = from[at + 0 * Gaussian.Width + Space.YVx];
  const covYVy0 = from[at + 0 * Gaussian.Width + Space.YVy];
  const covYAx0 = from[at + 0 * Gaussian.Width + Space.YAx];
  const covYAy0 = from[at + 0 * Gaussian.Width + Space.YAy];
  const covYZ0 = from[at + 0 * Gaussian.Width + Space.YZ];
  const covYVz0 = from[at + 0 * Gaussian.Width + Space.YVz];
  const covVxVx0 = from[at + 0 * Gaussian.Width + Space.VxVx];
  const covVxVy0 = from[at + 0 * Gaussian.Width + Space.VxVy];
  const covVxAx0 = from[at + 0 * Gaussian.Width + Space.VxAx];
  const covVxAy0 = from[at + 0 * Gaussian.Width + Space.VxAy];
  const covVxZ0 = from[at + 0 * Gaussian.Width + Space.VxZ];
  const covVxVz0 = from[at + 0 * Gaussian.Width + Space.VxVz];
  const covVyVy0 = from[at + 0 * Gaussian.Width + Space.VyVy];
  const covVyAx0 = from[at + 0 * Gaussian.Width + Space.VyAx];
  const covVyAy0 = from[at + 0 * Gaussian.Width + Space.VyAy];
  const covVyZ0 = from[at + 0 * Gaussian.Width + Space.VyZ];
  const covVyVz0 = from[at + 0 * Gaussian.Width + Space.VyVz];
  const covAxAx0 = from[at + 0 * Gaussian.Width + Space.AxAx];
  const covAxAy0 = from[at + 0 * Gaussian.Width + Space.AxAy];
  const covAxZ0 = from[at + 0 * Gaussian.Width + Space.AxZ];
  const covAxVz0 = from[at + 0 * Gaussian.Width + Space.AxVz];
  const covAyAy0 = from[at + 0 * Gaussian.Width + Space.AyAy];
  const covAyZ0 = from[at + 0 * Gaussian.Width + Space.AyZ];
  const covAyVz0 = from[at + 0 * Gaussian.Width + Space.AyVz];
  const covZZ0 = from[at + 0 * Gaussian.Width + Space.ZZ];
  const covZVz0 = from[at + 0 * Gaussian.Width + Space.ZVz];
  const covVzVz0 = from[at + 0 * Gaussian.Width + Space.VzVz];
  const weight1 = weights[1];
  const meanX1 = from[at + 1 * Gaussian.Width + Space.X];
  const meanY1 = from[at + 1 * Gaussian.Width + Space.Y];
  const meanVx1 = from[at + 1 * Gaussian.Width + Space.Vx];
  const meanVy1 = from[at + 1 * Gaussian.Width + Space.Vy];
  const meanAx1 = from[at + 1 * Gaussian.Width + Space.Ax];
  const meanAy1 = from[at + 1 * Gaussian.Width + Space.Ay];
  const meanZ1 = from[at + 1 * Gaussian.Width + Space.Z];
  const meanVz1 = from[at + 1 * Gaussian.Width + Space.Vz];
  const covXX1 = from[at + 1 * Gaussian.Width + Space.XX];
  const covXY1 = from[at + 1 * Gaussian.Width + Space.XY];
  const covXVx1 = from[at + 1 * Gaussian.Width + Space.XVx];
  const covXVy1 = from[at + 1 * Gaussian.Width + Space.XVy];
  const covXAx1 = from[at + 1 * Gaussian.Width + Space.XAx];
  const covXAy1 = from[at + 1 * Gaussian.Width + Space.XAy];
  const covXZ1 = from[at + 1 * Gaussian.Width + Space.XZ];
  const covXVz1 = from[at + 1 * Gaussian.Width + Space.XVz];
  const covYY1 = from[at + 1 * Gaussian.Width + Space.YY];
  const covYVx1 = from[at + 1 * Gaussian.Width + Space.YVx];
  const covYVy1 = from[at + 1 * Gaussian.Width + Space.YVy];
  const covYAx1 = from[at + 1 * Gaussian.Width + Space.YAx];
  const covYAy1 = from[at + 1 * Gaussian.Width + Space.YAy];
  const covYZ1 = from[at + 1 * Gaussian.Width + Space.YZ];
  const covYVz1 = from[at + 1 * Gaussian.Width + Space.YVz];
  const covVxVx1 = from[at + 1 * Gaussian.Width + Space.VxVx];
  const covVxVy1 = from[at + 1 * Gaussian.Width + Space.VxVy];
  const covVxAx1 = from[at + 1 * Gaussian.Width + Space.VxAx];
  const covVxAy1 = from[at + 1 * Gaussian.Width + Space.VxAy];
  const covVxZ1 = from[at + 1 * Gaussian.Width + Space.VxZ];
  const covVxVz1 = from[at + 1 * Gaussian.Width + Space.VxVz];
  const covVyVy1 = from[at + 1 * Gaussian.Width + Space.VyVy];
  const covVyAx1 = from[at + 1 * Gaussian.Width + Space.VyAx];
  const covVyAy1 = from[at + 1 * Gaussian.Width + Space.VyAy];
  const covVyZ1 = from[at + 1 * Gaussian.Width + Space.VyZ];
  const covVyVz1 = from[at + 1 * Gaussian.Width + Space.VyVz];
  const covAxAx1 = from[at + 1 * Gaussian.Width + Space.AxAx];
  const covAxAy1 = from[at + 1 * Gaussian.Width + Space.AxAy];
  const covAxZ1 = from[at + 1 * Gaussian.Width + Space.AxZ];
  const covAxVz1 = from[at + 1 * Gaussian.Width + Space.AxVz];
  const covAyAy1 = from[at + 1 * Gaussian.Width + Space.AyAy];
  const covAyZ1 = from[at + 1 * Gaussian.Width + Space.AyZ];
  const covAyVz1 = from[at + 1 * Gaussian.Width + Space.AyVz];
  const covZZ1 = from[at + 1 * Gaussian.Width + Space.ZZ];
  const covZVz1 = from[at + 1 * Gaussian.Width + Space.ZVz];
  const covVzVz1 = from[at + 1 * Gaussian.Width + Space.VzVz];
  const weight2 = weights[2];
  const meanX2 = from[at + 2 * Gaussian.Width + Space.X];
  const meanY2 = from[at + 2 * Gaussian.Width + Space.Y];
  const meanVx2 = from[at + 2 * Gaussian.Width + Space.Vx];
  const meanVy2 = from[at + 2 * Gaussian.Width + Space.Vy];
  const meanAx2 = from[at + 2 * Gaussian.Width + Space.Ax];
  const meanAy2 = from[at + 2 * Gaussian.Width + Space.Ay];
  const meanZ2 = from[at + 2 * Gaussian.Width + Space.Z];
  const meanVz2 = from[at + 2 * Gaussian.Width + Space.Vz];
  const covXX2 = from[at + 2 * Gaussian.Width + Space.XX];
  const covXY2 = from[at + 2 * Gaussian.Width + Space.XY];
  const covXVx2 = from[at + 2 * Gaussian.Width + Space.XVx];
  const covXVy2 = from[at + 2 * Gaussian.Width + Space.XVy];
  const covXAx2 = from[at + 2 * Gaussian.Width + Space.XAx];
  const covXAy2 = from[at + 2 * Gaussian.Width + Space.XAy];
  const covXZ2 = from[at + 2 * Gaussian.Width + Space.XZ];
  const covXVz2 = from[at + 2 * Gaussian.Width + Space.XVz];
  const covYY2 = from[at + 2 * Gaussian.Width + Space.YY];
  const covYVx2 = from[at + 2 * Gaussian.Width + Space.YVx];
  const covYVy2 = from[at + 2 * Gaussian.Width + Space.YVy];
  const covYAx2 = from[at + 2 * Gaussian.Width + Space.YAx];
  const covYAy2 = from[at + 2 * Gaussian.Width + Space.YAy];
  const covYZ2 = from[at + 2 * Gaussian.Width + Space.YZ];
  const covYVz2 = from[at + 2 * Gaussian.Width + Space.YVz];
  const covVxVx2 = from[at + 2 * Gaussian.Width + Space.VxVx];
  const covVxVy2 = from[at + 2 * Gaussian.Width + Space.VxVy];
  const covVxAx2 = from[at + 2 * Gaussian.Width + Space.VxAx];
  const covVxAy2 = from[at + 2 * Gaussian.Width + Space.VxAy];
  const covVxZ2 = from[at + 2 * Gaussian.Width + Space.VxZ];
  const covVxVz2 = from[at + 2 * Gaussian.Width + Space.VxVz];
  const covVyVy2 = from[at + 2 * Gaussian.Width + Space.VyVy];
  const covVyAx2 = from[at + 2 * Gaussian.Width + Space.VyAx];
  const covVyAy2 = from[at + 2 * Gaussian.Width + Space.VyAy];
  const covVyZ2 = from[at + 2 * Gaussian.Width + Space.VyZ];
  const covVyVz2 = from[at + 2 * Gaussian.Width + Space.VyVz];
  const covAxAx2 = from[at + 2 * Gaussian.Width + Space.AxAx];
  const covAxAy2 = from[at + 2 * Gaussian.Width + Space.AxAy];
  const covAxZ2 = from[at + 2 * Gaussian.Width + Space.AxZ];
  const covAxVz2 = from[at + 2 * Gaussian.Width + Space.AxVz];
  const covAyAy2 = from[at + 2 * Gaussian.Width + Space.AyAy];
  const covAyZ2 = from[at + 2 * Gaussian.Width + Space.AyZ];
  const covAyVz2 = from[at + 2 * Gaussian.Width + Space.AyVz];
  const covZZ2 = from[at + 2 * Gaussian.Width + Space.ZZ];
  const covZVz2 = from[at + 2 * Gaussian.Width + Space.ZVz];
  const covVzVz2 = from[at + 2 * Gaussian.Width + Space.VzVz];
  const x00 = meanX0 + weight1 * (meanX1 - meanX0) + weight2 * (meanX2 - meanX0);
  const x10 = meanY0 + weight1 * (meanY1 - meanY0) + weight2 * (meanY2 - meanY0);
  const x20 = meanVx0 + weight1 * (meanVx1 - meanVx0) + weight2 * (meanVx2 - meanVx0);
  const x30 = meanVy0 + weight1 * (meanVy1 - meanVy0) + weight2 * (meanVy2 - meanVy0);
  const x40 = meanAx0 + weight1 * (meanAx1 - meanAx0) + weight2 * (meanAx2 - meanAx0);
  const x50 = meanAy0 + weight1 * (meanAy1 - meanAy0) + weight2 * (meanAy2 - meanAy0);
  const x60 = meanZ0 + weight1 * (meanZ1 - meanZ0) + weight2 * (meanZ2 - meanZ0);
  const x70 = meanVz0 + weight1 * (meanVz1 - meanVz0) + weight2 * (meanVz2 - meanVz0);
  const d000 = meanX0 - x00;
  const d010 = meanY0 - x10;
  const d020 = meanVx0 - x20;
  const d030 = meanVy0 - x30;
  const d040 = meanAx0 - x40;
  const d050 = meanAy0 - x50;
  const d060 = meanZ0 - x60;
  const d070 = meanVz0 - x70;
  const d100 = meanX1 - x00;
  const d110 = meanY1 - x10;
  const d120 = meanVx1 - x20;
  const d130 = meanVy1 - x30;
  const d140 = meanAx1 - x40;
  const d150 = meanAy1 - x50;
  const d160 = meanZ1 - x60;
  const d170 = meanVz1 - x70;
  const d200 = meanX2 - x00;
  const d210 = meanY2 - x10;
  const d220 = meanVx2 - x20;
  const d230 = meanVy2 - x30;
  const d240 = meanAx2 - x40;
  const d250 = meanAy2 - x50;
  const d260 = meanZ2 - x60;
  const d270 = meanVz2 - x70;
  to[toAt + Space.X] = x00;
  to[toAt + Space.Y] = x10;
  to[toAt + Space.Vx] = x20;
  to[toAt + Space.Vy] = x30;
  to[toAt + Space.Ax] = x40;
  to[toAt + Space.Ay] = x50;
  to[toAt + Space.Z] = x60;
  to[toAt + Space.Vz] = x70;
  to[toAt + Space.XX] =
    weight0 * (covXX0 + d000 * d000) +
    weight1 * (covXX1 + d100 * d100) +
    weight2 * (covXX2 + d200 * d200);
  to[toAt + Space.XY] =
    weight0 * (covXY0 + d000 * d010) +
    weight1 * (covXY1 + d100 * d110) +
    weight2 * (covXY2 + d200 * d210);
  to[toAt + Space.XVx] =
    weight0 * (covXVx0 + d000 * d020) +
    weight1 * (covXVx1 + d100 * d120) +
    weight2 * (covXVx2 + d200 * d220);
  to[toAt + Space.XVy] =
    weight0 * (covXVy0 + d000 * d030) +
    weight1 * (covXVy1 + d100 * d130) +
    weight2 * (covXVy2 + d200 * d230);
  to[toAt + Space.XAx] =
    weight0 * (covXAx0 + d000 * d040) +
    weight1 * (covXAx1 + d100 * d140) +
    weight2 * (covXAx2 + d200 * d240);
  to[toAt + Space.XAy] =
    weight0 * (covXAy0 + d000 * d050) +
    weight1 * (covXAy1 + d100 * d150) +
    weight2 * (covXAy2 + d200 * d250);
  to[toAt + Space.XZ] =
    weight0 * (covXZ0 + d000 * d060) +
    weight1 * (covXZ1 + d100 * d160) +
    weight2 * (covXZ2 + d200 * d260);
  to[toAt + Space.XVz] =
    weight0 * (covXVz0 + d000 * d070) +
    weight1 * (covXVz1 + d100 * d170) +
    weight2 * (covXVz2 + d200 * d270);
  to[toAt + Space.YY] =
    weight0 * (covYY0 + d010 * d010) +
    weight1 * (covYY1 + d110 * d110) +
    weight2 * (covYY2 + d210 * d210);
  to[toAt + Space.YVx] =
    weight0 * (covYVx0 + d010 * d020) +
    weight1 * (covYVx1 + d110 * d120) +
    weight2 * (covYVx2 + d210 * d220);
  to[toAt + Space.YVy] =
    weight0 * (covYVy0 + d010 * d030) +
    weight1 * (covYVy1 + d110 * d130) +
    weight2 * (covYVy2 + d210 * d230);
  to[toAt + Space.YAx] =
    weight0 * (covYAx0 + d010 * d040) +
    weight1 * (covYAx1 + d110 * d140) +
    weight2 * (covYAx2 + d210 * d240);
  to[toAt + Space.YAy] =
    weight0 * (covYAy0 + d010 * d050) +
    weight1 * (covYAy1 + d110 * d150) +
    weight2 * (covYAy2 + d210 * d250);
  to[toAt + Space.YZ] =
    weight0 * (covYZ0 + d010 * d060) +
    weight1 * (covYZ1 + d110 * d160) +
    weight2 * (covYZ2 + d210 * d260);
  to[toAt + Space.YVz] =
    weight0 * (covYVz0 + d010 * d070) +
    weight1 * (covYVz1 + d110 * d170) +
    weight2 * (covYVz2 + d210 * d270);
  to[toAt + Space.VxVx] =
    weight0 * (covVxVx0 + d020 * d020) +
    weight1 * (covVxVx1 + d120 * d120) +
    weight2 * (covVxVx2 + d220 * d220);
  to[toAt + Space.VxVy] =
    weight0 * (covVxVy0 + d020 * d030) +
    weight1 * (covVxVy1 + d120 * d130) +
    weight2 * (covVxVy2 + d220 * d230);
  to[toAt + Space.VxAx] =
    weight0 * (covVxAx0 + d020 * d040) +
    weight1 * (covVxAx1 + d120 * d140) +
    weight2 * (covVxAx2 + d220 * d240);
  to[toAt + Space.VxAy] =
    weight0 * (covVxAy0 + d020 * d050) +
    weight1 * (covVxAy1 + d120 * d150) +
    weight2 * (covVxAy2 + d220 * d250);
  to[toAt + Space.VxZ] =
    weight0 * (covVxZ0 + d020 * d060) +
    weight1 * (covVxZ1 + d120 * d160) +
    weight2 * (covVxZ2 + d220 * d260);
  to[toAt + Space.VxVz] =
    weight0 * (covVxVz0 + d020 * d070) +
    weight1 * (covVxVz1 + d120 * d170) +
    weight2 * (covVxVz2 + d220 * d270);
  to[toAt + Space.VyVy] =
    weight0 * (covVyVy0 + d030 * d030) +
    weight1 * (covVyVy1 + d130 * d130) +
    weight2 * (covVyVy2 + d230 * d230);
  to[toAt + Space.VyAx] =
    weight0 * (covVyAx0 + d030 * d040) +
    weight1 * (covVyAx1 + d130 * d140) +
    weight2 * (covVyAx2 + d230 * d240);
  to[toAt + Space.VyAy] =
    weight0 * (covVyAy0 + d030 * d050) +
    weight1 * (covVyAy1 + d130 * d150) +
    weight2 * (covVyAy2 + d230 * d250);
  to[toAt + Space.VyZ] =
    weight0 * (covVyZ0 + d030 * d060) +
    weight1 * (covVyZ1 + d130 * d160) +
    weight2 * (covVyZ2 + d230 * d260);
  to[toAt + Space.VyVz] =
    weight0 * (covVyVz0 + d030 * d070) +
    weight1 * (covVyVz1 + d130 * d170) +
    weight2 * (covVyVz2 + d230 * d270);
  to[toAt + Space.AxAx] =
    weight0 * (covAxAx0 + d040 * d040) +
    weight1 * (covAxAx1 + d140 * d140) +
    weight2 * (covAxAx2 + d240 * d240);
  to[toAt + Space.AxAy] =
    weight0 * (covAxAy0 + d040 * d050) +
    weight1 * (covAxAy1 + d140 * d150) +
    weight2 * (covAxAy2 + d240 * d250);
  to[toAt + Space.AxZ] =
    weight0 * (covAxZ0 + d040 * d060) +
    weight1 * (covAxZ1 + d140 * d160) +
    weight2 * (covAxZ2 + d240 * d260);
  to[toAt + Space.AxVz] =
    weight0 * (covAxVz0 + d040 * d070) +
    weight1 * (covAxVz1 + d140 * d170) +
    weight2 * (covAxVz2 + d240 * d270);
  to[toAt + Space.AyAy] =
    weight0 * (covAyAy0 + d050 * d050) +
    weight1 * (covAyAy1 + d150 * d150) +
    weight2 * (covAyAy2 + d250 * d250);
  to[toAt + Space.AyZ] =
    weight0 * (covAyZ0 + d050 * d060) +
    weight1 * (covAyZ1 + d150 * d160) +
    weight2 * (covAyZ2 + d250 * d260);
  to[toAt + Space.AyVz] =
    weight0 * (covAyVz0 + d050 * d070) +
    weight1 * (covAyVz1 + d150 * d170) +
    weight2 * (covAyVz2 + d250 * d270);
  to[toAt + Space.ZZ] =
    weight0 * (covZZ0 + d060 * d060) +
    weight1 * (covZZ1 + d160 * d160) +
    weight2 * (covZZ2 + d260 * d260);
  to[toAt + Space.ZVz] =
    weight0 * (covZVz0 + d060 * d070) +
    weight1 * (covZVz1 + d160 * d170) +
    weight2 * (covZVz2 + d260 * d270);
  to[toAt + Space.VzVz] =
    weight0 * (covVzVz0 + d070 * d070) +
    weight1 * (covVzVz1 + d170 * d170) +
    weight2 * (covVzVz2 + d270 * d270);
}
