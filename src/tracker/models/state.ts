/** Writes x′ = F x and P′ = F P Fᵀ + Q, with the coefficients of a `Step`. The two rows may be one. */
type Transition = (
  from: Float64Array,
  at: number,
  to: Float64Array,
  toAt: number,
  step: Float64Array,
) => void;

/** Works on a Gaussian and a `Projection`. */
type Observation = (gaussians: Float64Array, at: number, projection: Float64Array) => void;

/** What the generator writes for a state that is declared in scripts/kernels/states. */
export interface State {
  /** Whether it can take the parts of a measurement that are not on the plane. */
  readonly hasHeight: boolean;
  /** Whether it is in a camera's pixels, and not in the world. */
  readonly isImage: boolean;
  /** The factor on the variances of its motion at a height. */
  readonly sizeAt: (z: number) => number;
  /** By mode. */
  readonly predict: readonly Transition[];
  /** Of the position and the velocity alone. */
  readonly coast: Transition;
  readonly rotate: Transition;
  /** Matches the moments of the modes' Gaussians, by weights that add up to 1. */
  readonly merge: Transition;
  /** By part: writes H x and H P Hᵀ. */
  readonly observe: readonly Observation[];
  /** The same with no lead, as a position's correction would leave them. */
  readonly observeGivenPosition: readonly ((
    ...row: [...Parameters<Observation>, position: Float64Array]
  ) => void)[];
  /** By part: x += C g, and P −= C G Cᵀ, where C = P Hᵀ. */
  readonly correct: readonly Observation[];
}
