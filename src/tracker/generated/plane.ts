// Generated from scripts/kernels/states by `npm run generate`. Do not edit.
import type { State } from "../models/state.js";
import { rowAt } from "../tables/rows.js";
import { Gaussian, Projection, Step } from "./layouts.js";

/** A Gaussian: its mean, and the upper triangle of its covariance. */
export const enum Plane {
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
  Width,
}

export const PLANE: State = {
  hasHeight: false,
  sizeAt: () => 1,
  isImage: false,
  predict: [predictRest, predictCruise, predictManoeuvre],
  coast,
  rotate,
  merge,
  observe: [observePosition, observeVelocity],
  observeGivenPosition: [observePosition, observeVelocityGivenPosition],
  correct: [correctPosition, correctVelocity],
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVyVy = from[at + Plane.VyVy];
  const fp00 = covXX + (dt / 2) * covXVx;
  const fp01 = covXY + (dt / 2) * covYVx;
  const fp02 = covXVx + (dt / 2) * covVxVx;
  const fp03 = covXVy + (dt / 2) * covVxVy;
  const fp11 = covYY + (dt / 2) * covYVy;
  const fp13 = covYVy + (dt / 2) * covVyVy;
  to[toAt + Plane.X] = meanX + (dt / 2) * meanVx;
  to[toAt + Plane.Y] = meanY + (dt / 2) * meanVy;
  to[toAt + Plane.Vx] = 0;
  to[toAt + Plane.Vy] = 0;
  to[toAt + Plane.Ax] = 0;
  to[toAt + Plane.Ay] = 0;
  to[toAt + Plane.XX] = fp00 + (fp02 * dt) / 2 + drift;
  to[toAt + Plane.XY] = fp01 + (fp03 * dt) / 2;
  to[toAt + Plane.XVx] = 0;
  to[toAt + Plane.XVy] = 0;
  to[toAt + Plane.XAx] = 0;
  to[toAt + Plane.XAy] = 0;
  to[toAt + Plane.YY] = fp11 + (fp13 * dt) / 2 + drift;
  to[toAt + Plane.YVx] = 0;
  to[toAt + Plane.YVy] = 0;
  to[toAt + Plane.YAx] = 0;
  to[toAt + Plane.YAy] = 0;
  to[toAt + Plane.VxVx] = 0;
  to[toAt + Plane.VxVy] = 0;
  to[toAt + Plane.VxAx] = 0;
  to[toAt + Plane.VxAy] = 0;
  to[toAt + Plane.VyVy] = 0;
  to[toAt + Plane.VyAx] = 0;
  to[toAt + Plane.VyAy] = 0;
  to[toAt + Plane.AxAx] = acceleration;
  to[toAt + Plane.AxAy] = 0;
  to[toAt + Plane.AyAy] = acceleration;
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVyVy = from[at + Plane.VyVy];
  const fp00 = covXX + dt * covXVx;
  const fp01 = covXY + dt * covYVx;
  const fp02 = covXVx + dt * covVxVx;
  const fp03 = covXVy + dt * covVxVy;
  const fp11 = covYY + dt * covYVy;
  const fp12 = covYVx + dt * covVxVy;
  const fp13 = covYVy + dt * covVyVy;
  to[toAt + Plane.X] = meanX + dt * meanVx;
  to[toAt + Plane.Y] = meanY + dt * meanVy;
  to[toAt + Plane.Vx] = meanVx;
  to[toAt + Plane.Vy] = meanVy;
  to[toAt + Plane.Ax] = 0;
  to[toAt + Plane.Ay] = 0;
  to[toAt + Plane.XX] = fp00 + fp02 * dt + (diffusion * dt * dt) / 3;
  to[toAt + Plane.XY] = fp01 + fp03 * dt;
  to[toAt + Plane.XVx] = fp02 + (diffusion * dt) / 2;
  to[toAt + Plane.XVy] = fp03;
  to[toAt + Plane.XAx] = 0;
  to[toAt + Plane.XAy] = 0;
  to[toAt + Plane.YY] = fp11 + fp13 * dt + (diffusion * dt * dt) / 3;
  to[toAt + Plane.YVx] = fp12;
  to[toAt + Plane.YVy] = fp13 + (diffusion * dt) / 2;
  to[toAt + Plane.YAx] = 0;
  to[toAt + Plane.YAy] = 0;
  to[toAt + Plane.VxVx] = covVxVx + diffusion;
  to[toAt + Plane.VxVy] = covVxVy;
  to[toAt + Plane.VxAx] = 0;
  to[toAt + Plane.VxAy] = 0;
  to[toAt + Plane.VyVy] = covVyVy + diffusion;
  to[toAt + Plane.VyAx] = 0;
  to[toAt + Plane.VyAy] = 0;
  to[toAt + Plane.AxAx] = acceleration;
  to[toAt + Plane.AxAy] = 0;
  to[toAt + Plane.AyAy] = acceleration;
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covXAx = from[at + Plane.XAx];
  const covXAy = from[at + Plane.XAy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covYAx = from[at + Plane.YAx];
  const covYAy = from[at + Plane.YAy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
  const fp00 = covXX + dt * covXVx + push * covXAx;
  const fp01 = covXY + dt * covYVx + push * covYAx;
  const fp02 = covXVx + dt * covVxVx + push * covVxAx;
  const fp03 = covXVy + dt * covVxVy + push * covVyAx;
  const fp04 = covXAx + dt * covVxAx + push * covAxAx;
  const fp05 = covXAy + dt * covVxAy + push * covAxAy;
  const fp11 = covYY + dt * covYVy + push * covYAy;
  const fp12 = covYVx + dt * covVxVy + push * covVxAy;
  const fp13 = covYVy + dt * covVyVy + push * covVyAy;
  const fp14 = covYAx + dt * covVyAx + push * covAxAy;
  const fp15 = covYAy + dt * covVyAy + push * covAyAy;
  const fp22 = covVxVx + gain * covVxAx;
  const fp23 = covVxVy + gain * covVyAx;
  const fp24 = covVxAx + gain * covAxAx;
  const fp25 = covVxAy + gain * covAxAy;
  const fp33 = covVyVy + gain * covVyAy;
  const fp34 = covVyAx + gain * covAxAy;
  const fp35 = covVyAy + gain * covAyAy;
  const fp44 = cos * covAxAx - sin * covAxAy;
  const fp45 = cos * covAxAy - sin * covAyAy;
  const fp54 = sin * covAxAx + cos * covAxAy;
  const fp55 = sin * covAxAy + cos * covAyAy;
  to[toAt + Plane.X] = meanX + dt * meanVx + push * meanAx;
  to[toAt + Plane.Y] = meanY + dt * meanVy + push * meanAy;
  to[toAt + Plane.Vx] = meanVx + gain * meanAx;
  to[toAt + Plane.Vy] = meanVy + gain * meanAy;
  to[toAt + Plane.Ax] = cos * meanAx - sin * meanAy;
  to[toAt + Plane.Ay] = sin * meanAx + cos * meanAy;
  to[toAt + Plane.XX] = fp00 + fp02 * dt + fp04 * push + (diffusion * dt * dt) / 3;
  to[toAt + Plane.XY] = fp01 + fp03 * dt + fp05 * push;
  to[toAt + Plane.XVx] = fp02 + fp04 * gain + (diffusion * dt) / 2;
  to[toAt + Plane.XVy] = fp03 + fp05 * gain;
  to[toAt + Plane.XAx] = fp04 * cos + fp05 * -sin;
  to[toAt + Plane.XAy] = fp04 * sin + fp05 * cos;
  to[toAt + Plane.YY] = fp11 + fp13 * dt + fp15 * push + (diffusion * dt * dt) / 3;
  to[toAt + Plane.YVx] = fp12 + fp14 * gain;
  to[toAt + Plane.YVy] = fp13 + fp15 * gain + (diffusion * dt) / 2;
  to[toAt + Plane.YAx] = fp14 * cos + fp15 * -sin;
  to[toAt + Plane.YAy] = fp14 * sin + fp15 * cos;
  to[toAt + Plane.VxVx] = fp22 + fp24 * gain + diffusion;
  to[toAt + Plane.VxVy] = fp23 + fp25 * gain;
  to[toAt + Plane.VxAx] = fp24 * cos + fp25 * -sin;
  to[toAt + Plane.VxAy] = fp24 * sin + fp25 * cos;
  to[toAt + Plane.VyVy] = fp33 + fp35 * gain + diffusion;
  to[toAt + Plane.VyAx] = fp34 * cos + fp35 * -sin;
  to[toAt + Plane.VyAy] = fp34 * sin + fp35 * cos;
  to[toAt + Plane.AxAx] = fp44 * cos + fp45 * -sin + acceleration;
  to[toAt + Plane.AxAy] = fp44 * sin + fp45 * cos;
  to[toAt + Plane.AyAy] = fp54 * sin + fp55 * cos + acceleration;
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVyVy = from[at + Plane.VyVy];
  const fp00 = covXX + dt * covXVx;
  const fp01 = covXY + dt * covYVx;
  const fp02 = covXVx + dt * covVxVx;
  const fp03 = covXVy + dt * covVxVy;
  const fp11 = covYY + dt * covYVy;
  const fp12 = covYVx + dt * covVxVy;
  const fp13 = covYVy + dt * covVyVy;
  to[toAt + Plane.X] = meanX + dt * meanVx;
  to[toAt + Plane.Y] = meanY + dt * meanVy;
  to[toAt + Plane.Vx] = meanVx;
  to[toAt + Plane.Vy] = meanVy;
  to[toAt + Plane.XX] = fp00 + fp02 * dt + (diffusion * dt * dt) / 3 + drift;
  to[toAt + Plane.XY] = fp01 + fp03 * dt;
  to[toAt + Plane.XVx] = fp02 + (diffusion * dt) / 2;
  to[toAt + Plane.XVy] = fp03;
  to[toAt + Plane.YY] = fp11 + fp13 * dt + (diffusion * dt * dt) / 3 + drift;
  to[toAt + Plane.YVx] = fp12;
  to[toAt + Plane.YVy] = fp13 + (diffusion * dt) / 2;
  to[toAt + Plane.VxVx] = covVxVx + diffusion;
  to[toAt + Plane.VxVy] = covVxVy;
  to[toAt + Plane.VyVy] = covVyVy + diffusion;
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covXAx = from[at + Plane.XAx];
  const covXAy = from[at + Plane.XAy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covYAx = from[at + Plane.YAx];
  const covYAy = from[at + Plane.YAy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
  const fp00 = cos * covXX - sin * covXY;
  const fp01 = cos * covXY - sin * covYY;
  const fp02 = cos * covXVx - sin * covYVx;
  const fp03 = cos * covXVy - sin * covYVy;
  const fp04 = cos * covXAx - sin * covYAx;
  const fp05 = cos * covXAy - sin * covYAy;
  const fp10 = sin * covXX + cos * covXY;
  const fp11 = sin * covXY + cos * covYY;
  const fp12 = sin * covXVx + cos * covYVx;
  const fp13 = sin * covXVy + cos * covYVy;
  const fp14 = sin * covXAx + cos * covYAx;
  const fp15 = sin * covXAy + cos * covYAy;
  const fp22 = cos * covVxVx - sin * covVxVy;
  const fp23 = cos * covVxVy - sin * covVyVy;
  const fp24 = cos * covVxAx - sin * covVyAx;
  const fp25 = cos * covVxAy - sin * covVyAy;
  const fp32 = sin * covVxVx + cos * covVxVy;
  const fp33 = sin * covVxVy + cos * covVyVy;
  const fp34 = sin * covVxAx + cos * covVyAx;
  const fp35 = sin * covVxAy + cos * covVyAy;
  const fp44 = cos * covAxAx - sin * covAxAy;
  const fp45 = cos * covAxAy - sin * covAyAy;
  const fp54 = sin * covAxAx + cos * covAxAy;
  const fp55 = sin * covAxAy + cos * covAyAy;
  to[toAt + Plane.X] = cos * meanX - sin * meanY;
  to[toAt + Plane.Y] = sin * meanX + cos * meanY;
  to[toAt + Plane.Vx] = cos * meanVx - sin * meanVy;
  to[toAt + Plane.Vy] = sin * meanVx + cos * meanVy;
  to[toAt + Plane.Ax] = cos * meanAx - sin * meanAy;
  to[toAt + Plane.Ay] = sin * meanAx + cos * meanAy;
  to[toAt + Plane.XX] = fp00 * cos + fp01 * -sin;
  to[toAt + Plane.XY] = fp00 * sin + fp01 * cos;
  to[toAt + Plane.XVx] = fp02 * cos + fp03 * -sin;
  to[toAt + Plane.XVy] = fp02 * sin + fp03 * cos;
  to[toAt + Plane.XAx] = fp04 * cos + fp05 * -sin;
  to[toAt + Plane.XAy] = fp04 * sin + fp05 * cos;
  to[toAt + Plane.YY] = fp10 * sin + fp11 * cos;
  to[toAt + Plane.YVx] = fp12 * cos + fp13 * -sin;
  to[toAt + Plane.YVy] = fp12 * sin + fp13 * cos;
  to[toAt + Plane.YAx] = fp14 * cos + fp15 * -sin;
  to[toAt + Plane.YAy] = fp14 * sin + fp15 * cos;
  to[toAt + Plane.VxVx] = fp22 * cos + fp23 * -sin;
  to[toAt + Plane.VxVy] = fp22 * sin + fp23 * cos;
  to[toAt + Plane.VxAx] = fp24 * cos + fp25 * -sin;
  to[toAt + Plane.VxAy] = fp24 * sin + fp25 * cos;
  to[toAt + Plane.VyVy] = fp32 * sin + fp33 * cos;
  to[toAt + Plane.VyAx] = fp34 * cos + fp35 * -sin;
  to[toAt + Plane.VyAy] = fp34 * sin + fp35 * cos;
  to[toAt + Plane.AxAx] = fp44 * cos + fp45 * -sin;
  to[toAt + Plane.AxAy] = fp44 * sin + fp45 * cos;
  to[toAt + Plane.AyAy] = fp54 * sin + fp55 * cos;
}

function observePosition(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const lead = projection[Projection.Lead];
  const gain = projection[Projection.Gain];
  const h04 = (gain * lead) / 2;
  const h15 = (gain * lead) / 2;
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covXAx = from[at + Plane.XAx];
  const covXAy = from[at + Plane.XAy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covYAx = from[at + Plane.YAx];
  const covYAy = from[at + Plane.YAy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covXAx = from[at + Plane.XAx];
  const covXAy = from[at + Plane.XAy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covYAx = from[at + Plane.YAx];
  const covYAy = from[at + Plane.YAy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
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
  from[at + Plane.X] = meanX + c00 * byPullX + c01 * byPullY;
  from[at + Plane.Y] = meanY + c10 * byPullX + c11 * byPullY;
  from[at + Plane.Vx] = meanVx + c20 * byPullX + c21 * byPullY;
  from[at + Plane.Vy] = meanVy + c30 * byPullX + c31 * byPullY;
  from[at + Plane.Ax] = meanAx + c40 * byPullX + c41 * byPullY;
  from[at + Plane.Ay] = meanAy + c50 * byPullX + c51 * byPullY;
  from[at + Plane.XX] = covXX - (cg00 * c00 + cg01 * c01);
  from[at + Plane.XY] = covXY - (cg00 * c10 + cg01 * c11);
  from[at + Plane.XVx] = covXVx - (cg00 * c20 + cg01 * c21);
  from[at + Plane.XVy] = covXVy - (cg00 * c30 + cg01 * c31);
  from[at + Plane.XAx] = covXAx - (cg00 * c40 + cg01 * c41);
  from[at + Plane.XAy] = covXAy - (cg00 * c50 + cg01 * c51);
  from[at + Plane.YY] = covYY - (cg10 * c10 + cg11 * c11);
  from[at + Plane.YVx] = covYVx - (cg10 * c20 + cg11 * c21);
  from[at + Plane.YVy] = covYVy - (cg10 * c30 + cg11 * c31);
  from[at + Plane.YAx] = covYAx - (cg10 * c40 + cg11 * c41);
  from[at + Plane.YAy] = covYAy - (cg10 * c50 + cg11 * c51);
  from[at + Plane.VxVx] = covVxVx - (cg20 * c20 + cg21 * c21);
  from[at + Plane.VxVy] = covVxVy - (cg20 * c30 + cg21 * c31);
  from[at + Plane.VxAx] = covVxAx - (cg20 * c40 + cg21 * c41);
  from[at + Plane.VxAy] = covVxAy - (cg20 * c50 + cg21 * c51);
  from[at + Plane.VyVy] = covVyVy - (cg30 * c30 + cg31 * c31);
  from[at + Plane.VyAx] = covVyAx - (cg30 * c40 + cg31 * c41);
  from[at + Plane.VyAy] = covVyAy - (cg30 * c50 + cg31 * c51);
  from[at + Plane.AxAx] = covAxAx - (cg40 * c40 + cg41 * c41);
  from[at + Plane.AxAy] = covAxAy - (cg40 * c50 + cg41 * c51);
  from[at + Plane.AyAy] = covAyAy - (cg50 * c50 + cg51 * c51);
}

function observeVelocity(from: Float64Array, row: number, projection: Float64Array): void {
  const at = rowAt(row);
  const gain = projection[Projection.Gain];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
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
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVyVy = from[at + Plane.VyVy];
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
  const meanX = from[at + Plane.X];
  const meanY = from[at + Plane.Y];
  const meanVx = from[at + Plane.Vx];
  const meanVy = from[at + Plane.Vy];
  const meanAx = from[at + Plane.Ax];
  const meanAy = from[at + Plane.Ay];
  const covXX = from[at + Plane.XX];
  const covXY = from[at + Plane.XY];
  const covXVx = from[at + Plane.XVx];
  const covXVy = from[at + Plane.XVy];
  const covXAx = from[at + Plane.XAx];
  const covXAy = from[at + Plane.XAy];
  const covYY = from[at + Plane.YY];
  const covYVx = from[at + Plane.YVx];
  const covYVy = from[at + Plane.YVy];
  const covYAx = from[at + Plane.YAx];
  const covYAy = from[at + Plane.YAy];
  const covVxVx = from[at + Plane.VxVx];
  const covVxVy = from[at + Plane.VxVy];
  const covVxAx = from[at + Plane.VxAx];
  const covVxAy = from[at + Plane.VxAy];
  const covVyVy = from[at + Plane.VyVy];
  const covVyAx = from[at + Plane.VyAx];
  const covVyAy = from[at + Plane.VyAy];
  const covAxAx = from[at + Plane.AxAx];
  const covAxAy = from[at + Plane.AxAy];
  const covAyAy = from[at + Plane.AyAy];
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
  from[at + Plane.X] = meanX + c00 * byPullX + c01 * byPullY;
  from[at + Plane.Y] = meanY + c10 * byPullX + c11 * byPullY;
  from[at + Plane.Vx] = meanVx + c20 * byPullX + c21 * byPullY;
  from[at + Plane.Vy] = meanVy + c30 * byPullX + c31 * byPullY;
  from[at + Plane.Ax] = meanAx + c40 * byPullX + c41 * byPullY;
  from[at + Plane.Ay] = meanAy + c50 * byPullX + c51 * byPullY;
  from[at + Plane.XX] = covXX - (cg00 * c00 + cg01 * c01);
  from[at + Plane.XY] = covXY - (cg00 * c10 + cg01 * c11);
  from[at + Plane.XVx] = covXVx - (cg00 * c20 + cg01 * c21);
  from[at + Plane.XVy] = covXVy - (cg00 * c30 + cg01 * c31);
  from[at + Plane.XAx] = covXAx - (cg00 * c40 + cg01 * c41);
  from[at + Plane.XAy] = covXAy - (cg00 * c50 + cg01 * c51);
  from[at + Plane.YY] = covYY - (cg10 * c10 + cg11 * c11);
  from[at + Plane.YVx] = covYVx - (cg10 * c20 + cg11 * c21);
  from[at + Plane.YVy] = covYVy - (cg10 * c30 + cg11 * c31);
  from[at + Plane.YAx] = covYAx - (cg10 * c40 + cg11 * c41);
  from[at + Plane.YAy] = covYAy - (cg10 * c50 + cg11 * c51);
  from[at + Plane.VxVx] = covVxVx - (cg20 * c20 + cg21 * c21);
  from[at + Plane.VxVy] = covVxVy - (cg20 * c30 + cg21 * c31);
  from[at + Plane.VxAx] = covVxAx - (cg20 * c40 + cg21 * c41);
  from[at + Plane.VxAy] = covVxAy - (cg20 * c50 + cg21 * c51);
  from[at + Plane.VyVy] = covVyVy - (cg30 * c30 + cg31 * c31);
  from[at + Plane.VyAx] = covVyAx - (cg30 * c40 + cg31 * c41);
  from[at + Plane.VyAy] = covVyAy - (cg30 * c50 + cg31 * c51);
  from[at + Plane.AxAx] = covAxAx - (cg40 * c40 + cg41 * c41);
  from[at + Plane.AxAy] = covAxAy - (cg40 * c50 + cg41 * c51);
  from[at + Plane.AyAy] = covAyAy - (cg50 * c50 + cg51 * c51);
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
  const meanX0 = from[at + 0 * Gaussian.Width + Plane.X];
  const meanY0 = from[at + 0 * Gaussian.Width + Plane.Y];
  const meanVx0 = from[at + 0 * Gaussian.Width + Plane.Vx];
  const meanVy0 = from[at + 0 * Gaussian.Width + Plane.Vy];
  const meanAx0 = from[at + 0 * Gaussian.Width + Plane.Ax];
  const meanAy0 = from[at + 0 * Gaussian.Width + Plane.Ay];
  const covXX0 = from[at + 0 * Gaussian.Width + Plane.XX];
  const covXY0 = from[at + 0 * Gaussian.Width + Plane.XY];
  const covXVx0 = from[at + 0 * Gaussian.Width + Plane.XVx];
  const covXVy0 = from[at + 0 * Gaussian.Width + Plane.XVy];
  const covXAx0 = from[at + 0 * Gaussian.Width + Plane.XAx];
  const covXAy0 = from[at + 0 * Gaussian.Width + Plane.XAy];
  const covYY0 = from[at + 0 * Gaussian.Width + Plane.YY];
  const covYVx0 = from[at + 0 * Gaussian.Width + Plane.YVx];
  const covYVy0 = from[at + 0 * Gaussian.Width + Plane.YVy];
  const covYAx0 = from[at + 0 * Gaussian.Width + Plane.YAx];
  const covYAy0 = from[at + 0 * Gaussian.Width + Plane.YAy];
  const covVxVx0 = from[at + 0 * Gaussian.Width + Plane.VxVx];
  const covVxVy0 = from[at + 0 * Gaussian.Width + Plane.VxVy];
  const covVxAx0 = from[at + 0 * Gaussian.Width + Plane.VxAx];
  const covVxAy0 = from[at + 0 * Gaussian.Width + Plane.VxAy];
  const covVyVy0 = from[at + 0 * Gaussian.Width + Plane.VyVy];
  const covVyAx0 = from[at + 0 * Gaussian.Width + Plane.VyAx];
  const covVyAy0 = from[at + 0 * Gaussian.Width + Plane.VyAy];
  const covAxAx0 = from[at + 0 * Gaussian.Width + Plane.AxAx];
  const covAxAy0 = from[at + 0 * Gaussian.Width + Plane.AxAy];
  const covAyAy0 = from[at + 0 * Gaussian.Width + Plane.AyAy];
  const weight1 = weights[1];
  const meanX1 = from[at + 1 * Gaussian.Width + Plane.X];
  const meanY1 = from[at + 1 * Gaussian.Width + Plane.Y];
  const meanVx1 = from[at + 1 * Gaussian.Width + Plane.Vx];
  const meanVy1 = from[at + 1 * Gaussian.Width + Plane.Vy];
  const meanAx1 = from[at + 1 * Gaussian.Width + Plane.Ax];
  const meanAy1 = from[at + 1 * Gaussian.Width + Plane.Ay];
  const covXX1 = from[at + 1 * Gaussian.Width + Plane.XX];
  const covXY1 = from[at + 1 * Gaussian.Width + Plane.XY];
  const covXVx1 = from[at + 1 * Gaussian.Width + Plane.XVx];
  const covXVy1 = from[at + 1 * Gaussian.Width + Plane.XVy];
  const covXAx1 = from[at + 1 * Gaussian.Width + Plane.XAx];
  const covXAy1 = from[at + 1 * Gaussian.Width + Plane.XAy];
  const covYY1 = from[at + 1 * Gaussian.Width + Plane.YY];
  const covYVx1 = from[at + 1 * Gaussian.Width + Plane.YVx];
  const covYVy1 = from[at + 1 * Gaussian.Width + Plane.YVy];
  const covYAx1 = from[at + 1 * Gaussian.Width + Plane.YAx];
  const covYAy1 = from[at + 1 * Gaussian.Width + Plane.YAy];
  const covVxVx1 = from[at + 1 * Gaussian.Width + Plane.VxVx];
  const covVxVy1 = from[at + 1 * Gaussian.Width + Plane.VxVy];
  const covVxAx1 = from[at + 1 * Gaussian.Width + Plane.VxAx];
  const covVxAy1 = from[at + 1 * Gaussian.Width + Plane.VxAy];
  const covVyVy1 = from[at + 1 * Gaussian.Width + Plane.VyVy];
  const covVyAx1 = from[at + 1 * Gaussian.Width + Plane.VyAx];
  const covVyAy1 = from[at + 1 * Gaussian.Width + Plane.VyAy];
  const covAxAx1 = from[at + 1 * Gaussian.Width + Plane.AxAx];
  const covAxAy1 = from[at + 1 * Gaussian.Width + Plane.AxAy];
  const covAyAy1 = from[at + 1 * Gaussian.Width + Plane.AyAy];
  const weight2 = weights[2];
  const meanX2 = from[at + 2 * Gaussian.Width + Plane.X];
  const meanY2 = from[at + 2 * Gaussian.Width + Plane.Y];
  const meanVx2 = from[at + 2 * Gaussian.Width + Plane.Vx];
  const meanVy2 = from[at + 2 * Gaussian.Width + Plane.Vy];
  const meanAx2 = from[at + 2 * Gaussian.Width + Plane.Ax];
  const meanAy2 = from[at + 2 * Gaussian.Width + Plane.Ay];
  const covXX2 = from[at + 2 * Gaussian.Width + Plane.XX];
  const covXY2 = from[at + 2 * Gaussian.Width + Plane.XY];
  const covXVx2 = from[at + 2 * Gaussian.Width + Plane.XVx];
  const covXVy2 = from[at + 2 * Gaussian.Width + Plane.XVy];
  const covXAx2 = from[at + 2 * Gaussian.Width + Plane.XAx];
  const covXAy2 = from[at + 2 * Gaussian.Width + Plane.XAy];
  const covYY2 = from[at + 2 * Gaussian.Width + Plane.YY];
  const covYVx2 = from[at + 2 * Gaussian.Width + Plane.YVx];
  const covYVy2 = from[at + 2 * Gaussian.Width + Plane.YVy];
  const covYAx2 = from[at + 2 * Gaussian.Width + Plane.YAx];
  const covYAy2 = from[at + 2 * Gaussian.Width + Plane.YAy];
  const covVxVx2 = from[at + 2 * Gaussian.Width + Plane.VxVx];
  const covVxVy2 = from[at + 2 * Gaussian.Width + Plane.VxVy];
  const covVxAx2 = from[at + 2 * Gaussian.Width + Plane.VxAx];
  const covVxAy2 = from[at + 2 * Gaussian.Width + Plane.VxAy];
  const covVyVy2 = from[at + 2 * Gaussian.Width + Plane.VyVy];
  const covVyAx2 = from[at + 2 * Gaussian.Width + Plane.VyAx];
  const covVyAy2 = from[at + 2 * Gaussian.Width + Plane.VyAy];
  const covAxAx2 = from[at + 2 * Gaussian.Width + Plane.AxAx];
  const covAxAy2 = from[at + 2 * Gaussian.Width + Plane.AxAy];
  const covAyAy2 = from[at + 2 * Gaussian.Width + Plane.AyAy];
  const x00 = meanX0 + weight1 * (meanX1 - meanX0) + weight2 * (meanX2 - meanX0);
  const x10 = meanY0 + weight1 * (meanY1 - meanY0) + weight2 * (meanY2 - meanY0);
  const x20 = meanVx0 + weight1 * (meanVx1 - meanVx0) + weight2 * (meanVx2 - meanVx0);
  const x30 = meanVy0 + weight1 * (meanVy1 - meanVy0) + weight2 * (meanVy2 - meanVy0);
  const x40 = meanAx0 + weight1 * (meanAx1 - meanAx0) + weight2 * (meanAx2 - meanAx0);
  const x50 = meanAy0 + weight1 * (meanAy1 - meanAy0) + weight2 * (meanAy2 - meanAy0);
  const d000 = meanX0 - x00;
  const d010 = meanY0 - x10;
  const d020 = meanVx0 - x20;
  const d030 = meanVy0 - x30;
  const d040 = meanAx0 - x40;
  const d050 = meanAy0 - x50;
  const d100 = meanX1 - x00;
  const d110 = meanY1 - x10;
  const d120 = meanVx1 - x20;
  const d130 = meanVy1 - x30;
  const d140 = meanAx1 - x40;
  const d150 = meanAy1 - x50;
  const d200 = meanX2 - x00;
  const d210 = meanY2 - x10;
  const d220 = meanVx2 - x20;
  const d230 = meanVy2 - x30;
  const d240 = meanAx2 - x40;
  const d250 = meanAy2 - x50;
  to[toAt + Plane.X] = x00;
  to[toAt + Plane.Y] = x10;
  to[toAt + Plane.Vx] = x20;
  to[toAt + Plane.Vy] = x30;
  to[toAt + Plane.Ax] = x40;
  to[toAt + Plane.Ay] = x50;
  to[toAt + Plane.XX] =
    weight0 * (covXX0 + d000 * d000) +
    weight1 * (covXX1 + d100 * d100) +
    weight2 * (covXX2 + d200 * d200);
  to[toAt + Plane.XY] =
    weight0 * (covXY0 + d000 * d010) +
    weight1 * (covXY1 + d100 * d110) +
    weight2 * (covXY2 + d200 * d210);
  to[toAt + Plane.XVx] =
    weight0 * (covXVx0 + d000 * d020) +
    weight1 * (covXVx1 + d100 * d120) +
    weight2 * (covXVx2 + d200 * d220);
  to[toAt + Plane.XVy] =
    weight0 * (covXVy0 + d000 * d030) +
    weight1 * (covXVy1 + d100 * d130) +
    weight2 * (covXVy2 + d200 * d230);
  to[toAt + Plane.XAx] =
    weight0 * (covXAx0 + d000 * d040) +
    weight1 * (covXAx1 + d100 * d140) +
    weight2 * (covXAx2 + d200 * d240);
  to[toAt + Plane.XAy] =
    weight0 * (covXAy0 + d000 * d050) +
    weight1 * (covXAy1 + d100 * d150) +
    weight2 * (covXAy2 + d200 * d250);
  to[toAt + Plane.YY] =
    weight0 * (covYY0 + d010 * d010) +
    weight1 * (covYY1 + d110 * d110) +
    weight2 * (covYY2 + d210 * d210);
  to[toAt + Plane.YVx] =
    weight0 * (covYVx0 + d010 * d020) +
    weight1 * (covYVx1 + d110 * d120) +
    weight2 * (covYVx2 + d210 * d220);
  to[toAt + Plane.YVy] =
    weight0 * (covYVy0 + d010 * d030) +
    weight1 * (covYVy1 + d110 * d130) +
    weight2 * (covYVy2 + d210 * d230);
  to[toAt + Plane.YAx] =
    weight0 * (covYAx0 + d010 * d040) +
    weight1 * (covYAx1 + d110 * d140) +
    weight2 * (covYAx2 + d210 * d240);
  to[toAt + Plane.YAy] =
    weight0 * (covYAy0 + d010 * d050) +
    weight1 * (covYAy1 + d110 * d150) +
    weight2 * (covYAy2 + d210 * d250);
  to[toAt + Plane.VxVx] =
    weight0 * (covVxVx0 + d020 * d020) +
    weight1 * (covVxVx1 + d120 * d120) +
    weight2 * (covVxVx2 + d220 * d220);
  to[toAt + Plane.VxVy] =
    weight0 * (covVxVy0 + d020 * d030) +
    weight1 * (covVxVy1 + d120 * d130) +
    weight2 * (covVxVy2 + d220 * d230);
  to[toAt + Plane.VxAx] =
    weight0 * (covVxAx0 + d020 * d040) +
    weight1 * (covVxAx1 + d120 * d140) +
    weight2 * (covVxAx2 + d220 * d240);
  to[toAt + Plane.VxAy] =
    weight0 * (covVxAy0 + d020 * d050) +
    weight1 * (covVxAy1 + d120 * d150) +
    weight2 * (covVxAy2 + d220 * d250);
  to[toAt + Plane.VyVy] =
    weight0 * (covVyVy0 + d030 * d030) +
    weight1 * (covVyVy1 + d130 * d130) +
    weight2 * (covVyVy2 + d230 * d230);
  to[toAt + Plane.VyAx] =
    weight0 * (covVyAx0 + d030 * d040) +
    weight1 * (covVyAx1 + d130 * d140) +
    weight2 * (covVyAx2 + d230 * d240);
  to[toAt + Plane.VyAy] =
    weight0 * (covVyAy0 + d030 * d050) +
    weight1 * (covVyAy1 + d130 * d150) +
    weight2 * (covVyAy2 + d230 * d250);
  to[toAt + Plane.AxAx] =
    weight0 * (covAxAx0 + d040 * d040) +
    weight1 * (covAxAx1 + d140 * d140) +
    weight2 * (covAxAx2 + d240 * d240);
  to[toAt + Plane.AxAy] =
    weight0 * (covAxAy0 + d040 * d050) +
    weight1 * (covAxAy1 + d140 * d150) +
    weight2 * (covAxAy2 + d240 * d250);
  to[toAt + Plane.AyAy] =
    weight0 * (covAyAy0 + d050 * d050) +
    weight1 * (covAyAy1 + d150 * d150) +
    weight2 * (covAyAy2 + d250 * d250);
}
