import assert from "node:assert/strict";
import { test } from "node:test";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { Simulation } from "../../dist/lab/simulator.js";
import { Estimate } from "../../dist/tracker/tables/estimates.js";
import { Measurement } from "../../dist/tracker/tables/scan.js";
import { collapse, ReferenceFilter } from "./reference-filter.js";
import { assertNear, distance, line, mean, nearestTo, only, Rig, range } from "./support.js";

const camera = { pd: 1, clutterPerScan: 0, sigma: { position: 10, velocity: 2 } };
const jvc = { association: { method: "jvc" } };
const circle = (t) => ({ x: 150 * Math.sin(t / 7), y: 150 * Math.cos(t / 7) });

test("the unrolled filter is the plain one, with slanted errors, velocities and uneven steps", () => {
  const rig = new Rig({ ...jvc, sensors: { camera: { ...camera, period: 0.6 } } });
  const { random } = rig;
  let reference;
  for (let k = 0, t = 0; k < 60; k++) {
    const dt = random.uniform(0.6, 3);
    t += dt;
    const { x, y } = rig.near(circle(Math.min(t, 60)), 5);
    const [covXX, covYY] = [random.uniform(30, 200), random.uniform(30, 200)];
    const covXY = random.uniform(-0.8, 0.8) * Math.sqrt(covXX * covYY);
    const cov = [
      [covXX, covXY],
      [covXY, covYY],
    ];
    const velocity = k % 3 === 2 && t < 60 ? { vx: circle(t).y / 7, vy: -circle(t).x / 7 } : {};
    rig.push({ t, x, y, covXX, covXY, covYY, identity: "A", ...velocity });
    rig.step(t);
    if (reference === undefined) {
      reference = new ReferenceFilter(rig.scene.filter.model, { x, y, cov });
      continue;
    }
    const z = [x, y, ...Object.values(velocity)];
    reference.predict(dt);
    const noise = Matrix.eye(z.length).mul(4).setSubMatrix(cov, 0, 0);
    reference.update(Matrix.columnVector(z), Matrix.eye(z.length, 6), noise);
    const expected = collapse(reference.modes);
    const track = only(rig.tracks());
    ["x", "y", "vx", "vy"].forEach((name, i) => {
      assertNear(track[name], expected.mean.get(i, 0), 1e-5);
    });
    const terms = { covXX: [0, 0], covXY: [0, 1], covYY: [1, 1], covVxVx: [2, 2], covVxVy: [2, 3] };
    for (const [name, at] of Object.entries(terms))
      assertNear(track[name], expected.cov.get(...at), 1e-4);
  }
});

test("covariances are honest: the mean NEES of manoeuvring traffic is near its 2 dimensions", () => {
  const rig = new Rig({ sensors: { camera } });
  const simulation = new Simulation(rig.profile, { targets: 30, convoyShare: 0, quirks: {} });
  const errors = [];
  for (let t = 0; t <= 120; t++) {
    for (const { report } of simulation.advance(t)) rig.push(report);
    rig.step(t);
    const tracks = rig.tracks();
    for (const truth of t > 10 ? simulation.truth() : []) {
      const { x, y, covXX, covXY, covYY } = nearestTo(truth, tracks);
      const [dx, dy] = [x - truth.x, y - truth.y];
      if (Math.hypot(dx, dy) > 100) continue;
      errors.push(
        (covYY * dx * dx - 2 * covXY * dx * dy + covXX * dy * dy) / (covXX * covYY - covXY ** 2),
      );
    }
  }
  assert.ok(errors.length > 3000);
  assertNear(mean(errors), 2, 0.4);
  assertNear(errors.filter((nees) => nees < 5.99).length / errors.length, 0.95, 0.03);
});

test("covariances stay positive definite over two million updates, however ill-conditioned", () => {
  const { scene, random } = new Rig();
  const { predictor, corrector } = scene.filter;
  const { measurements } = scene.scan;
  const row = scene.estimates.slots.take();
  const measure = (t) => {
    const along = random.logUniform(0.01, 1e4) ** 2;
    const across = along * random.logUniform(1e-8, 1);
    const angle = random.uniform(0, Math.PI);
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    measurements[Measurement.Time] = t;
    measurements[Measurement.X] = 1e6 + circle(t).x;
    measurements[Measurement.Y] = 1e6 + circle(t).y;
    measurements[Measurement.XX] = along * cos * cos + across * sin * sin;
    measurements[Measurement.XY] = (along - across) * sin * cos;
    measurements[Measurement.YY] = along * sin * sin + across * cos * cos;
    measurements[Measurement.ScalarCount] = 2;
    scene.scan.describe(0);
  };
  measure(0);
  corrector.start(row, 0);
  for (let k = 1, t = 0; k <= 2e6; k++) {
    t += random.logUniform(1e-3, 30);
    measure(t);
    predictor.time = t;
    predictor.predict(row);
    corrector.update(row, 0);
    if (k % 1000 !== 0) continue;
    for (const mode of [Estimate.Still, Estimate.Cruise, Estimate.Turn]) {
      const [xx, xy, xu, xv, yy, yu, yv, uu, uv, vv] = scene.estimates.data.subarray(
        row * Estimate.Width + mode + 4,
      );
      const cov = [
        [xx, xy, xu, xv],
        [xy, yy, yu, yv],
        [xu, yu, uu, uv],
        [xv, yv, uv, vv],
      ];
      assert.ok(new CholeskyDecomposition(cov).isPositiveDefinite(), `after ${k} updates`);
    }
  }
});

test("a moored vessel reads about zero speed, and is followed when it leaves", () => {
  const rig = new Rig({
    motion: { maxSpeed: 15, maxAcceleration: 0.5 },
    sensors: { camera: { ...camera, period: 3 } },
  });
  assert.ok(only(rig.run(0, 600, () => [rig.near({ x: 0, y: 0 })], 3)).speed < 0.1);
  const away = (t) => ({ x: 0.05 * (t - 600) ** 2, y: 0 });
  assertNear(only(rig.run(603, 690, (t) => [rig.near(away(t))], 3)).vx, 9, 2);
  assert.equal(rig.shown.size, 1);
});

test("two sensors with one timestamp do as one sensor of their joint accuracy", () => {
  const two = new Rig({ ...jvc, estimateBias: false, sensors: { a: camera, b: camera } });
  const one = new Rig({
    ...jvc,
    sensors: { a: { ...camera, sigma: { position: Math.sqrt(50) } } },
  });
  const [pair] = two.run(0, 30, (t) => ["a", "b"].map((sensor) => ({ sensor, ...circle(t) })));
  const [single] = one.run(0, 30, (t) => [circle(t)]);
  for (const name of ["x", "vy", "covXX", "covVyVy"]) assertNear(pair[name], single[name], 1e-4);
});

test("pooled reports give the track that one update each would, and looking changes nothing", () => {
  const names = ["a", "b", "c", "d"];
  const run = (period, looks) => {
    const sensors = Object.fromEntries(names.map((name) => [name, { ...camera, period }]));
    const rig = new Rig({ ...jvc, estimateBias: false, sensors });
    for (let k = 0; k <= 300; k++) {
      for (const sensor of names) rig.push({ t: k / 10, sensor, ...rig.near(circle(k / 10)) });
      rig.step(k / 10);
      if (looks) rig.tracks();
    }
    return { track: only(rig.tracks()), isPooled: rig.scene.tracks.pooled.includes(1) };
  };
  // A sensor that is said to be slow is not pooled.
  const [pooled, plain] = [run(0.1), run(1)];
  assert.deepEqual([pooled.isPooled, plain.isPooled], [true, false]);
  assertNear(distance(pooled.track, plain.track), 0, 0.5 * Math.sqrt(plain.track.covXX));
  assertNear(pooled.track.covXX / plain.track.covXX, 1, 0.15);
  assert.deepEqual(run(0.1, true).track, pooled.track);
});

test("altitude keeps two aircraft apart where one passes over the other", () => {
  const rig = new Rig({ sensors: { camera: { ...camera, sigma: { position: 50 } } } });
  const flights = [line(-300, 0, 10, 1), line(-300, 60, 10, -1)];
  const scan = (t) => flights.map((at, i) => ({ ...rig.near(at(t), 50), alt: 1000 + 600 * i }));
  const before = rig.run(0, 5, scan);
  const after = rig.run(6, 60, scan);
  assert.deepEqual(
    after.map(({ track }) => track),
    before.map(({ track }) => track),
  );
  for (const i of range(2)) assertNear(after[i].alt, 1000 + 600 * i, 1);
});

test("altitude turns slant range into range over the ground", () => {
  const rig = new Rig({ sensors: { radar: { kind: "polar" } } });
  const track = only(rig.run(0, 9, () => [{ range: 5000, azimuth: 90, alt: 3000 }]));
  assertNear(track.x, 4000, 2);
});
