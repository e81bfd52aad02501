// The generated kernels against matrices that are written out again here.
import { test } from "node:test";
import { inverse, Matrix } from "ml-matrix";
import { Random } from "../../dist/lab/random.js";
import { Gaussian, Mode, Part, Projection, Step } from "../../dist/tracker/generated/layouts.js";
import { STATES } from "../../dist/tracker/generated/states.js";
import {
  assertSameGaussian,
  carry,
  collapse,
  kalman,
  onBothAxes,
  PLANE,
  readGaussian,
  SPACE,
  turning,
} from "./reference-filter.js";
import { range } from "./support.js";

/** No row begins at zero, so that a kernel which forgets its offset fails. */
const AT = 3;
const TRIALS = range(20);
const random = new Random(1);

function anyGaussian(size) {
  const any = (columns) => Matrix.rand(size, columns, { random: () => random.normal() });
  const root = any(size);
  return { mean: any(1), cov: root.mmul(root.transpose()).add(Matrix.eye(size)) };
}

/** A row of any numbers, and the same by their names. */
function anyRow(layout) {
  const row = Float64Array.from(range(layout.Width), () => random.normal());
  return [row, Object.fromEntries(range(layout.Width).map((i) => [layout[i], row[i]]))];
}

function rowsOf({ layout, names }, ...gaussians) {
  const rows = new Float64Array(AT + gaussians.length * Gaussian.Width);
  for (const [k, { mean, cov }] of gaussians.entries()) {
    const at = AT + k * Gaussian.Width;
    for (const [i, name] of names.entries()) {
      rows[at + layout[name]] = mean.get(i, 0);
      for (let j = i; j < names.length; j++) rows[at + layout[name + names[j]]] = cov.get(i, j);
    }
  }
  return rows;
}

const beside = (a, b) =>
  Matrix.zeros(a.rows + b.rows, a.columns + b.columns)
    .setSubMatrix(a, 0, 0)
    .setSubMatrix(b, a.rows, a.columns);
const steady = (dt) =>
  new Matrix([
    [1, dt],
    [0, 1],
  ]);
const white = (q, dt) =>
  new Matrix([
    [(dt * dt) / 3, dt / 2],
    [dt / 2, 1],
  ]).mul(q);
const pushed = (c) => onBothAxes(beside(white(c.Diffusion, c.Dt), Matrix.diag([c.Acceleration])));

/** F and Q on the plane. */
const TRANSITIONS = {
  Rest: (c) => [
    onBothAxes(Matrix.diag([1, 0, 0]).set(0, 1, c.Dt / 2)),
    onBothAxes(Matrix.diag([c.Drift, 0, c.Acceleration])),
  ],
  Cruise: (c) => [onBothAxes(beside(steady(c.Dt), Matrix.diag([0]))), pushed(c)],
  Manoeuvre: (c) => [
    onBothAxes([
      [1, c.Dt, c.Push],
      [0, 1, c.Gain],
      [0, 0, 0],
    ]).setSubMatrix(turning(c.Cos, c.Sin), 4, 4),
    pushed(c),
  ],
  coast: (c) =>
    [steady(c.Dt), Matrix.diag([c.Drift, 0]).add(white(c.Diffusion, c.Dt))].map(onBothAxes),
  rotate: (c) => [Matrix.eye(3).kroneckerProduct(turning(c.Cos, c.Sin)), Matrix.zeros(6, 6)],
};

const along = (c, level, vertical) =>
  new Matrix([[c.Ux, c.Uy, c.Uz]]).mmul(beside(level, new Matrix([vertical])));
const padded = (H, size) => Matrix.zeros(2, size).setSubMatrix(H, 0, 0);
const PARTS = {
  Position: (c, size = 6) => padded(onBothAxes([[1, c.Lead, (c.Gain * c.Lead) / 2]]), size),
  Velocity: (c, size = 6) => padded(onBothAxes([[0, 1, c.Gain]]), size),
  Height: (c) => along(c, PARTS.Position(c), [1, c.Lead]),
  Climb: (c) => along(c, PARTS.Velocity(c), [0, 1]),
};

const measuredBy = (H) => ({ layout: Projection, names: ["X", "Y"].slice(0, H.rows) });

/** Updates a Gaussian by some measurement, and writes the correction that asks for the same. */
function measure(before, H, projection) {
  const { names } = measuredBy(H);
  const { mean: z, cov: R } = anyGaussian(names.length);
  const after = kalman(before, z, H, R);
  const shrink = inverse(after.S);
  const pull = shrink.mmul(after.residual);
  for (const [i, name] of names.entries()) {
    projection[Projection[`Pull${name}`]] = pull.get(i, 0);
    for (let j = i; j < names.length; j++)
      projection[Projection[`Shrink${name}${names[j]}`]] = shrink.get(i, j);
  }
  return after;
}

for (const [index, [where, whole]] of Object.entries({
  "on the plane": PLANE,
  "in space": SPACE,
}).entries()) {
  const kernels = STATES[index];
  const size = whole.names.length;

  for (const [name, matrices] of Object.entries(TRANSITIONS)) {
    test(`${where}, ${name} gives F x and F P Fᵀ + Q, in another row or in place`, () => {
      const kernel = kernels[name] ?? kernels.predict[Mode[name]];
      const names = whole.names.filter((each) => name !== "coast" || !each.startsWith("A"));
      const state = { ...whole, names };
      for (const _ of TRIALS) {
        const before = anyGaussian(names.length);
        const [step, c] = anyRow(Step);
        const dt = name === "rotate" ? 0 : c.Dt;
        const vertical = [steady(dt), white(dt && c.Ascent, dt)];
        const expected = carry(
          before,
          ...matrices(c).map((level, i) =>
            kernels.hasHeight ? beside(level, vertical[i]) : level,
          ),
        );
        const rows = rowsOf(state, before);
        const other = new Float64Array(rows.length);
        kernel(rows, AT, other, 1, step);
        assertSameGaussian(readGaussian(state, other, 1), expected);
        kernel(rows, AT, rows, AT, step);
        assertSameGaussian(readGaussian(state, rows, AT), expected);
      }
    });
  }

  for (const part of kernels.observe.keys()) {
    const matrix = PARTS[Part[part]];
    test(`${where}, ${Part[part]} of any time is predicted and taken as by Kalman's filter`, () => {
      for (const _ of TRIALS) {
        const before = anyGaussian(size);
        const [projection, c] = anyRow(Projection);
        const H = matrix(c, size);
        const after = measure(before, H, projection);
        const rows = rowsOf(whole, before);
        kernels.observe[part](rows, AT, projection);
        assertSameGaussian(readGaussian(measuredBy(H), projection), carry(before, H));
        kernels.correct[part](rows, AT, projection);
        assertSameGaussian(readGaussian(whole, rows, AT), after);
      }
    });

    if (part === Part.Position) continue;
    test(`${where}, ${Part[part]} given a position is that of the updated state`, () => {
      for (const _ of TRIALS) {
        const before = anyGaussian(size);
        const [[position], [projection, c]] = [anyRow(Projection), anyRow(Projection)];
        const onTime = { ...c, Lead: 0, Gain: 0 };
        const after = measure(before, PARTS.Position(onTime, size), position);
        const H = matrix(onTime, size);
        kernels.observeGivenPosition[part](rowsOf(whole, before), AT, projection, position);
        assertSameGaussian(readGaussian(measuredBy(H), projection), carry(after, H));
      }
    });
  }

  test(`${where}, merge matches the moments of a mixture`, () => {
    for (const _ of TRIALS) {
      const [low, high] = [random.uniform(0, 0.5), random.uniform(0.5, 1)];
      const weights = [low, high - low, 1 - high];
      const parts = weights.map((weight) => ({ ...anyGaussian(size), weight }));
      const merged = new Float64Array(1 + Gaussian.Width);
      kernels.merge(rowsOf(whole, ...parts), AT, merged, 1, Float64Array.from(weights));
      assertSameGaussian(readGaussian(whole, merged, 1), collapse(parts));
    }
  });
}
