// Generated from scripts/kernels/states by `npm run generate`. Do not edit.

/** By its place in `STATES`. */
export const enum StateName {
  Plane,
  Space,
  Box,
  Count,
}

/** The ways in which a target may move. */
export const enum Mode {
  Rest,
  Cruise,
  Manoeuvre,
  Count,
}

/** What a report may measure. */
export const enum Part {
  Position,
  Velocity,
  Height,
  Climb,
  Count,
}

/** There is room for any state in a row of this width. */
export const enum Gaussian {
  Width = 44,
}

/** The coefficients of a transition. */
export const enum Step {
  Cos,
  Sin,
  Dt,
  Drift,
  Acceleration,
  Diffusion,
  Push,
  Gain,
  Ascent,
  Width,
}

/** The coefficients of H, then H x and H P Hᵀ, then the Pull g and the Shrink G that correct a state. */
export const enum Projection {
  Lead,
  Gain,
  Ux,
  Uy,
  Uz,
  X,
  Y,
  XX,
  XY,
  YY,
  PullX,
  PullY,
  ShrinkXX,
  ShrinkXY,
  ShrinkYY,
  Width,
}
