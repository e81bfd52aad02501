// The tracker's motion model as a textbook IMM over (x, y, u, v, a, b), in plain matrix algebra.
import { determinant, inverse, Matrix } from "ml-matrix";

const [STILL, CRUISE, TURN] = [0, 1, 2];
const onBothAxes = (rows) => new Matrix(rows).kroneckerProduct(Matrix.eye(2));
const outer = (vector) => vector.mmul(vector.transpose());
const carry = ({ mean, cov, weight }, move, noise) => ({
  mean: move.mmul(mean),
  cov: move.mmul(cov).mmul(move.transpose()).add(noise),
  weight,
});

/** The one Gaussian with the moments of a weighted mixture. */
export function collapse(parts) {
  const weight = parts.reduce((sum, part) => sum + part.weight, 0);
  const mean = Matrix.zeros(6, 1);
  const cov = Matrix.zeros(6, 6);
  for (const part of parts) mean.add(Matrix.mul(part.mean, part.weight / weight));
  for (const part of parts) {
    cov.add(
      outer(Matrix.sub(part.mean, mean))
        .add(part.cov)
        .mul(part.weight / weight),
    );
  }
  return { mean, cov, weight };
}

export class ReferenceFilter {
  constructor(model, { x, y, cov }) {
    this.model = model;
    this.modes = [0.2, 0.4, 0.4].map((weight, mode) => {
      const speed = mode === STILL ? model.stillVelocityVariance : (model.maxSpeed / 2) ** 2;
      const { accelerationVariance: push } = model;
      const prior = Matrix.diag([0, 0, speed, speed, push, push]).setSubMatrix(cov, 0, 0);
      return { mean: Matrix.columnVector([x, y, 0, 0, 0, 0]), cov: prior, weight };
    });
  }

  predict(dt) {
    this.#mix(dt);
    this.modes = [this.#stop(dt), this.#cruise(dt), this.#turn(dt)];
  }

  /** Takes z = H state + noise of covariance R. */
  update(z, H, R) {
    for (const mode of this.modes) {
      const residual = Matrix.sub(z, H.mmul(mode.mean));
      const S = H.mmul(mode.cov).mmul(H.transpose()).add(R);
      const gain = mode.cov.mmul(H.transpose()).mmul(inverse(S));
      const squared = residual.transpose().mmul(inverse(S)).mmul(residual).get(0, 0);
      mode.mean = Matrix.add(mode.mean, gain.mmul(residual));
      mode.cov = Matrix.sub(mode.cov, gain.mmul(S).mmul(gain.transpose()));
      mode.weight *= Math.exp(-squared / 2) / Math.sqrt(determinant(S));
    }
    const { weight } = collapse(this.modes);
    for (const mode of this.modes) mode.weight = Math.max(mode.weight / weight, 1e-9);
  }

  #mix(dt) {
    const { model, modes } = this;
    const dwells = [model.stillDwell, model.cruiseDwell, model.turnDwell];
    const leaving = modes.map((mode, i) => ({
      ...mode,
      weight: (mode.weight * dt) / (dt + dwells[i]),
    }));
    // Whatever mode a target enters, it does so with an acceleration that is all new.
    const forget = Matrix.diag([1, 1, 1, 1, 0, 0]);
    const pool = carry(
      collapse(leaving),
      forget,
      Matrix.diag([0, 0, 0, 0, 1, 1]).mul(model.accelerationVariance),
    );
    const slack = pool.cov.get(2, 2) + pool.cov.get(3, 3) + ((model.maxAcceleration * dt) / 2) ** 2;
    const rests =
      0.4 * (slack / (slack + pool.mean.get(2, 0) ** 2 + pool.mean.get(3, 0) ** 2)) ** 3;
    const shares = [rests, (1 - rests) / 2, (1 - rests) / 2];
    this.modes = modes.map((mode, i) =>
      collapse([
        { ...mode, weight: mode.weight - leaving[i].weight },
        { ...pool, weight: pool.weight * shares[i] },
      ]),
    );
  }

  #stop(dt) {
    const { stillDrift, stillVelocityVariance } = this.model;
    const move = onBothAxes([
      [1, dt / 2, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    const noise = onBothAxes(Matrix.diag([stillDrift * dt, stillVelocityVariance, 0]));
    return carry(this.modes[STILL], move, noise);
  }

  #cruise(dt) {
    const move = onBothAxes([
      [1, dt, 0],
      [0, 1, 0],
      [0, 0, 0],
    ]);
    return carry(this.modes[CRUISE], move, whiteAcceleration(this.model.cruiseNoise, dt));
  }

  #turn(dt) {
    const { manoeuvreSeconds, accelerationVariance, turnNoise } = this.model;
    const { mean, cov } = this.modes[TURN];
    const [, , u, v, a, b] = mean.to1DArray();
    const kept = manoeuvreSeconds / (manoeuvreSeconds + dt);
    const gain = dt * kept;
    const rate = (u * b - v * a) / (u * u + v * v + cov.get(2, 2) + cov.get(3, 3));
    const angle = 2 * Math.atan((gain * rate) / 2);
    const swing = new Matrix([
      [Math.cos(angle), -Math.sin(angle)],
      [Math.sin(angle), Math.cos(angle)],
    ]);
    const move = onBothAxes([
      [1, dt, gain * (dt - gain / 2)],
      [0, 1, gain],
      [0, 0, 0],
    ]).setSubMatrix(swing.mul(kept), 4, 4);
    const noise = whiteAcceleration(
      turnNoise + (accelerationVariance * gain ** 2) / manoeuvreSeconds,
      dt,
    );
    noise.setSubMatrix(Matrix.eye(2).mul((1 - kept ** 2) * accelerationVariance), 4, 4);
    return carry(this.modes[TURN], move, noise);
  }
}

function whiteAcceleration(density, dt) {
  return onBothAxes([
    [dt ** 3 / 3, dt ** 2 / 2, 0],
    [dt ** 2 / 2, dt, 0],
    [0, 0, 0],
  ]).mul(density);
}
