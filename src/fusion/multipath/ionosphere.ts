// One ionosphere bends every ray, so the tracks that an answer joins also measure it.
import { Matrix, solve } from "ml-matrix";
import type { Gaussian } from "./types.js";

/** A track on the ground by one path, linearised about an ionosphere. */
export interface Linearised {
  mean: number[];
  /** From the track's own error alone. */
  cov: Matrix;
  /** The Jacobian of `mean` by the ionosphere. */
  slopes: Matrix;
}

/**
 * Updates the prior with each target in turn, as a Kalman filter would. The measurement is that the
 * differences between a target's tracks are 0, which leaves out the target's own unknown state.
 */
export function fitIonosphere(prior: Gaussian, about: number[], targets: Linearised[][]): Gaussian {
  const shift = Matrix.columnVector(prior.mean.map((value, i) => value - about[i]));
  let P = new Matrix(prior.cov);
  for (const [first, ...others] of targets) {
    if (others.length === 0) continue;
    const H = new Matrix(
      others.flatMap(({ slopes }) => Matrix.sub(slopes, first.slopes).to2DArray()),
    );
    const R = first.cov.repeat({ rows: others.length, columns: others.length });
    for (const [at, { cov }] of others.entries()) {
      R.setSubMatrix(Matrix.add(first.cov, cov), at * cov.rows, at * cov.rows);
    }
    const misses = others.flatMap(({ mean }) => mean.map((value, i) => first.mean[i] - value));
    const innovation = Matrix.columnVector(misses).sub(H.mmul(shift));
    const HP = H.mmul(P);
    const K = solve(HP.mmul(H.transpose()).add(R), HP).transpose();
    shift.add(K.mmul(innovation));
    // Joseph's form stays positive definite however far the covariance shrinks.
    const kept = Matrix.eye(P.rows).sub(K.mmul(H));
    P = kept.mmul(P).mmul(kept.transpose()).add(K.mmul(R).mmul(K.transpose()));
  }
  return {
    mean: about.map((value, i) => value + shift.get(i, 0)),
    cov: Matrix.add(P, P.transpose()).div(2).to2DArray(),
  };
}
