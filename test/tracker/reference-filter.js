// The tracker's filter as a textbook IMM over (x, y, vx, vy, ax, ay), in plain matrix algebra.
import assert from "node:assert/strict";
import { determinant, inverse, Matrix } from "ml-matrix";
import { Plane } from "../../dist/tracker/generated/plane.js";
import { Space } from "../../dist/tracker/generated/space.js";

export const PLANE = { layout: Plane, names: ["X", "Y", "Vx", "Vy", "Ax", "Ay"] };
export const SPACE = { layout: Space, names: [...PLANE.names, "Z", "Vz"] };

const [REST, CRUISE, MANOEUVRE] = [0, 1, 2];
const sum = (values) => values.reduce((total, value) => total + value);
const outer = (vector) => vector.mmul(vector.transpose());
export const onBothAxes = (rows) => new Matrix(rows).kroneckerProduct(Matrix.eye(2));
export const turning = (cos, sin) =>
  new Matrix([
    [cos, -sin],
    [sin, cos],
  ]);
export const whiteAcceleration = (dt) =>
  new Matrix([
    [dt ** 3 / 3, dt ** 2 / 2, 0],
    [dt ** 2 / 2, dt, 0],
    [0, 0, 0],
  ]);

export const carry = ({ mean, cov, weight }, move, noise = 0) => ({
  mean: move.mmul(mean),
  cov: move.mmul(cov).mmul(move.transpose()).add(noise),
  weight,
});

export function readGaussian({ layout, names }, row, at = 0) {
  const entry = (a, b) => row[at + (layout[a + b] ?? layout[b + a])];
  return {
    mean: Matrix.columnVector(names.map((name) => row[at + layout[name]])),
    cov: new Matrix(names.map((a) => names.map((b) => entry(a, b)))),
  };
}

export function assertSameGaussian(found, expected, tolerance = 1e-10) {
  for (const moment of ["mean", "cov"]) {
    const error = Matrix.sub(found[moment], expected[moment]).norm();
    assert.ok(
      error <= tolerance * (1 + expected[moment].norm()),
      `the ${moment} is off by ${error}`,
    );
  }
}

/** The one Gaussian with the moments of a weighted mixture. */
export function collapse(parts) {
  const weight = sum(parts.map((part) => part.weight));
  const mean = Matrix.mul(parts[0].mean, 0);
  const cov = Matrix.mul(parts[0].cov, 0);
  for (const part of parts) mean.add(Matrix.mul(part.mean, part.weight / weight));
  for (const part of parts)
    cov.add(
      outer(Matrix.sub(part.mean, mean))
        .add(part.cov)
        .mul(part.weight / weight),
    );
  return { mean, cov, weight };
}

/** Kalman's update by z = H state + noise of covariance R, with its innovation. */
export function kalman({ mean, cov }, z, H, R) {
  const residual = Matrix.sub(z, H.mmul(mean));
  const S = H.mmul(cov).mmul(H.transpose()).add(R);
  const gain = cov.mmul(H.transpose()).mmul(inverse(S));
  return {
    mean: Matrix.add(mean, gain.mmul(residual)),
    cov: Matrix.sub(cov, gain.mmul(S).mmul(gain.transpose())),
    residual,
    S,
  };
}

/** Student's t in two dimensions, over its peak. */
const student = (freedom, squared) => (1 + squared / freedom) ** (-(freedom + 2) / 2);

export class ReferenceFilter {
  scale = 1;

  constructor({ maxSpeed: v, maxAcceleration: a }, parameters, { t = 0, x, y, cov }) {
    Object.assign(this, { v, a, tau: v / a, parameters, t });
    const { restingShare, newcomerSpeed, manoeuvreAcceleration } = parameters;
    this.push = (manoeuvreAcceleration * a) ** 2;
    this.modes = [REST, CRUISE, MANOEUVRE].map((mode) => {
      const speed = mode === REST ? 0 : (newcomerSpeed * v) ** 2;
      return {
        mean: Matrix.columnVector([x, y, 0, 0, 0, 0]),
        cov: Matrix.diag([0, 0, speed, speed, this.push, this.push]).setSubMatrix(cov, 0, 0),
        weight: mode === REST ? restingShare : (1 - restingShare) / 2,
      };
    });
  }

  /** Takes a position and perhaps a velocity, each with x, y and cov. They may be of an earlier time. */
  update(t, position, velocity) {
    if (t > this.t) this.#predict(t - this.t);
    this.t = Math.max(this.t, t);
    const lag = this.t - t;
    const scores = this.modes.map((mode, i) => {
      const noise = this.#whiteNoise(MANOEUVRE) * lag;
      const pushed = i === MANOEUVRE ? lag : 0;
      return (
        (velocity ? this.#correct(mode, velocity, [0, 1, -pushed], noise) : 0) +
        this.#correct(mode, position, [1, -lag, pushed ** 2 / 2], (noise * lag ** 2) / 3)
      );
    });
    const total = sum(this.modes.map(({ weight }) => weight));
    for (const mode of this.modes) mode.weight /= total;
    const step =
      this.parameters.manoeuvreLearning *
      Math.max(this.modes[MANOEUVRE].weight, 0.05) *
      scores[MANOEUVRE];
    const [, , vx, vy] = this.modes[CRUISE].mean.to1DArray();
    this.scale = Math.max(this.scale * Math.exp(step), 1, (Math.hypot(vx, vy) / this.v) ** 2);
  }

  #whiteNoise(mode) {
    const { cruiseNoise, manoeuvreNoise, swerveNoise } = this.parameters;
    return [0, cruiseNoise, swerveNoise * manoeuvreNoise * this.scale][mode] * this.v * this.a;
  }

  /** The mixture of a good report's update and an outlier's. Returns how far the motion surprised. */
  #correct(mode, { x, y, cov }, row, lateness) {
    const { tailShare, motionTail } = this.parameters;
    const R = Matrix.eye(2).mul(lateness).add(cov);
    const good = kalman(mode, Matrix.columnVector([x, y]), onBothAxes([row]), R);
    const { residual, S } = good;
    const squared = residual.transpose().mmul(inverse(S)).mmul(residual).get(0, 0);
    const tail = tailShare * student(4, squared);
    const density = tail + (1 - tailShare) * student(62, squared);
    const noise = inverse(S).mmul(cov).trace() / 2;
    const byMotion = (1 - noise) ** 2 * Math.exp(-squared / (2 * motionTail));
    const outlier = ((tail / density) * noise ** 2) / (noise ** 2 + byMotion);
    const worth = 6 / (4 + squared);
    const partly = (moment) =>
      Matrix.sub(good[moment], mode[moment]).mul(Math.min(worth, 1)).add(mode[moment]);
    const mixed = collapse([
      { ...good, weight: 1 - outlier },
      { mean: partly("mean"), cov: partly("cov"), weight: outlier },
    ]);
    Object.assign(mode, mixed, { weight: (mode.weight * density) / Math.sqrt(determinant(S)) });
    return (1 - noise) * ((worth * squared) / 2 - 1);
  }

  #predict(dt) {
    const changes = this.modes.map((mode, i) => this.#changes(mode, i, dt));
    const [rest, cruise, manoeuvre] = this.modes.map((_, to) =>
      collapse(
        this.modes.map((mode, from) => ({ ...mode, weight: mode.weight * changes[from][to] })),
      ),
    );
    this.modes = [this.#stop(rest, dt), this.#cruise(cruise, dt), this.#manoeuvre(manoeuvre, dt)];
  }

  /** One row of the modes' transition matrix. */
  #changes({ mean, cov }, from, dt) {
    const { restingDwell, movingDwell, restingShare } = this.parameters;
    const leaves = dt / (dt + this.tau * (from === REST ? restingDwell : movingDwell));
    const slack = cov.get(2, 2) + cov.get(3, 3) + ((this.a * dt) / 2) ** 2;
    const rests = restingShare * (slack / (slack + mean.get(2, 0) ** 2 + mean.get(3, 0) ** 2)) ** 3;
    return [rests, (1 - rests) / 2, (1 - rests) / 2].map(
      (share, to) => leaves * share + (to === from ? 1 - leaves : 0),
    );
  }

  #stop(mode, dt) {
    const drift = (this.parameters.restingDrift * this.v) ** 2 * this.tau * dt;
    const move = onBothAxes([
      [1, dt / 2, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    return carry(mode, move, onBothAxes(Matrix.diag([drift, 0, this.push])));
  }

  #cruise(mode, dt) {
    const move = onBothAxes([
      [1, dt, 0],
      [0, 1, 0],
      [0, 0, 0],
    ]);
    const noise = whiteAcceleration(dt).mul(this.#whiteNoise(CRUISE)).set(2, 2, this.push);
    return carry(mode, move, onBothAxes(noise));
  }

  #manoeuvre(mode, dt) {
    const lasts = this.parameters.manoeuvreTime * this.tau;
    const variance = this.scale * this.push;
    const [, , u, v, a, b] = mode.mean.to1DArray();
    const kept = lasts / (lasts + dt);
    const gain = dt * kept;
    const rate = (u * b - v * a) / (u * u + v * v + mode.cov.get(2, 2) + mode.cov.get(3, 3));
    const angle = 2 * Math.atan((gain * rate) / 2);
    const move = onBothAxes([
      [1, dt, gain * (dt - gain / 2)],
      [0, 1, gain],
      [0, 0, 0],
    ]).setSubMatrix(turning(Math.cos(angle), Math.sin(angle)).mul(kept), 4, 4);
    const noise = whiteAcceleration(dt)
      .mul(this.#whiteNoise(MANOEUVRE) + (variance * gain ** 2) / lasts)
      .set(2, 2, (1 - kept ** 2) * variance);
    return carry(mode, move, onBothAxes(noise));
  }
}
