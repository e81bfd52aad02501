// The generated kernels against matrices that are written out again here.
import { test } from "node:test";
import { inverse, Matrix } from "ml-matrix";
import { Random } from "../../dist/lab/random.js";
import * as plane from "../../dist/tracker/generated/plane.js";
import * as vertical from "../../dist/tracker/generated/vertical.js";
import {
  assertSameGaussian,
  carry,
  collapse,
  kalman,
  onBothAxes,
  PLANE,
  readGaussian,
  turning,
  VERTICAL,
} from "./reference-filter.js";
import { range } from "./support.js";

const MOTION = { ...PLANE, names: PLANE.names.slice(0, 4) };
/** No row begins at zero, so that a kernel which forgets its offset fails. */
const AT = 3;
const TRIALS = range(20);
const random = new Random(1);

function anyGaussian(size) {
  const any = (columns) => Matrix.rand(size, columns, { random: () => random.normal() });
  const root = any(size);
  return { mean: any(1), cov: root.mmul(root.transpose()).add(Matrix.eye(size)) };
}

function rowsOf({ layout, names }, ...gaussians) {
  const rows = new Float64Array(AT + gaussians.length * layout.Width);
  for (const [k, { mean, cov }] of gaussians.entries()) {
    const at = AT + k * layout.Width;
    for (const [i, name] of names.entries()) {
      rows[at + layout[name]] = mean.get(i, 0);
      for (let j = i; j < names.length; j++) rows[at + layout[name + names[j]]] = cov.get(i, j);
    }
  }
  return rows;
}

function coasting({ Dt, Diffusion, Drift }) {
  const move = [
    [1, Dt],
    [0, 1],
  ];
  const noise = [
    [(Diffusion * Dt ** 2) / 3 + Drift, (Diffusion * Dt) / 2],
    [(Diffusion * Dt) / 2, Diffusion],
  ];
  return [new Matrix(move), new Matrix(noise)];
}

const stepping = (c) => [
  onBothAxes([
    [1, c.Travel, c.Push],
    [0, c.Momentum, c.Gain],
    [0, 0, 0],
  ]).setSubMatrix(turning(c.Cos, c.Sin), 4, 4),
  onBothAxes([
    [c.PositionNoise, c.CrossNoise, 0],
    [c.CrossNoise, c.VelocityNoise, 0],
    [0, 0, c.AccelerationNoise],
  ]),
];
const rotating = (orders) => (c) => [Matrix.eye(orders).kroneckerProduct(turning(c.Cos, c.Sin))];

for (const [name, kernel, state, table, matrices] of [
  ["predict", plane.predict, PLANE, plane.Step, stepping],
  ["coast", plane.coast, MOTION, plane.Coast, (c) => coasting(c).map(onBothAxes)],
  ["rotate", plane.rotate, PLANE, plane.Rotation, rotating(3)],
  ["rotateMotion", plane.rotateMotion, MOTION, plane.Rotation, rotating(2)],
  ["the vertical coast", vertical.coast, VERTICAL, vertical.Coast, coasting],
]) {
  test(`${name} gives F x and F P Fᵀ + Q, in another row or in place`, () => {
    for (const _ of TRIALS) {
      const before = anyGaussian(state.names.length);
      const values = Float64Array.from(range(table.Width), () => random.normal());
      const named = Object.fromEntries(range(table.Width).map((i) => [table[i], values[i]]));
      const expected = carry(before, ...matrices(named));
      const rows = rowsOf(state, before);
      const other = new Float64Array(rows.length);
      kernel(rows, AT, other, 1, values);
      assertSameGaussian(readGaussian(state, other, 1), expected);
      kernel(rows, AT, rows, AT, values);
      assertSameGaussian(readGaussian(state, rows, AT), expected);
    }
  });
}

const ON_PLANE = { layout: plane.Projection, names: ["X", "Y"] };
const ON_LINE = { layout: vertical.Projection, names: ["X"] };
const position = (lead) => onBothAxes([[1, lead, lead ** 2 / 2]]);
const velocity = (lead) => onBothAxes([[0, 1, lead]]);

/** Updates a Gaussian by some measurement, and returns the result with the projection that asks for it. */
function measure(before, H, { layout, names }) {
  const { mean: z, cov: R } = anyGaussian(names.length);
  const after = kalman(before, z, H, R);
  const shrink = inverse(after.S);
  const pull = shrink.mmul(after.residual);
  const projection = new Float64Array(layout.Width);
  for (const [i, name] of names.entries()) {
    projection[layout[`Pull${name}`]] = pull.get(i, 0);
    for (let j = i; j < names.length; j++)
      projection[layout[`Shrink${name}${names[j]}`]] = shrink.get(i, j);
  }
  return { after, projection };
}

for (const [name, observe, correct, state, measured, matrix] of [
  ["position", plane.observePosition, plane.correctPosition, PLANE, ON_PLANE, position],
  ["velocity", plane.observeVelocity, plane.correctVelocity, PLANE, ON_PLANE, velocity],
  [
    "height",
    vertical.observePosition,
    vertical.correctPosition,
    VERTICAL,
    ON_LINE,
    (lead) => new Matrix([[1, lead]]),
  ],
]) {
  test(`a ${name} of any time is predicted and taken as by Kalman's filter`, () => {
    for (const _ of TRIALS) {
      const before = anyGaussian(state.names.length);
      const lead = random.normal();
      const { after, projection } = measure(before, matrix(lead), measured);
      const rows = rowsOf(state, before);
      projection[measured.layout.Lead] = lead;
      observe(rows, AT, projection);
      assertSameGaussian(readGaussian(measured, projection), carry(before, matrix(lead)));
      correct(rows, AT, projection);
      assertSameGaussian(readGaussian(state, rows, AT), after);
    }
  });
}

test("the velocity given a position is that of the updated state", () => {
  for (const _ of TRIALS) {
    const before = anyGaussian(6);
    const { after, projection } = measure(before, position(0), ON_PLANE);
    plane.observeVelocityGivenPosition(rowsOf(PLANE, before), AT, projection);
    assertSameGaussian(readGaussian(ON_PLANE, projection), carry(after, velocity(0)));
  }
});

test("merge matches the moments of a mixture", () => {
  for (const _ of TRIALS) {
    const [low, high] = [random.uniform(0, 0.5), random.uniform(0.5, 1)];
    const weights = [low, high - low, 1 - high];
    const parts = weights.map((weight) => ({ ...anyGaussian(6), weight }));
    const merged = new Float64Array(1 + plane.Plane.Width);
    plane.merge(rowsOf(PLANE, ...parts), AT, merged, 1, Float64Array.from(weights));
    assertSameGaussian(readGaussian(PLANE, merged, 1), collapse(parts));
  }
});
