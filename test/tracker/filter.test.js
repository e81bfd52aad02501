import assert from "node:assert/strict";
import { test } from "node:test";
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { Simulation } from "../../dist/lab/simulator.js";
import { Mode } from "../../dist/tracker/generated/layouts.js";
import { Evidence, Filter, takeAtItsWord } from "../../dist/tracker/models/filter.js";
import { Compressed, Estimate, modeAt } from "../../dist/tracker/tables/estimates.js";
import { Block, Measurement } from "../../dist/tracker/tables/measurements.js";
import {
  assertSameGaussian,
  collapse,
  PLANE,
  ReferenceFilter,
  readGaussian,
} from "./reference-filter.js";
import {
  assertNear,
  distance,
  line,
  mean,
  nearestTo,
  only,
  Rig,
  range,
  testDraws,
} from "./support.js";

const camera = { pd: 1, clutterPerScan: 0, sigma: { position: 10, velocity: 2 } };
const jvc = { association: { method: "jvc" } };
const circle = (t) => ({ x: 150 * Math.sin(t / 7), y: 150 * Math.cos(t / 7) });

/** A covariance whose ellipse lies at any angle. */
function slanted(random, along, across) {
  const angle = random.uniform(0, Math.PI);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const skew = (along - across) * sin * cos;
  return [
    [along * cos * cos + across * sin * sin, skew],
    [skew, along * sin * sin + across * cos * cos],
  ];
}

/** Writes a measurement as the filter takes it. Each block has an x, a y and their information. */
function writeEvidence(evidence, t, position, velocity) {
  evidence.fill(0);
  takeAtItsWord(evidence);
  evidence[Measurement.Time] = t;
  evidence[Measurement.RestOdds] = 1;
  const write = (at, { x, y, information: [[xx, xy], [, yy]] }) => {
    evidence.set([x, y, xx, xy, yy], at);
    evidence[at + Block.Rank] = 2;
  };
  write(Measurement.Position, position);
  if (velocity) write(Measurement.Velocity, velocity);
  return evidence;
}

test("the filter is the plain one, with slanted errors, outliers, velocities and late reports", () => {
  const { tables, random, profile } = new Rig();
  const filter = new Filter(tables);
  const [row, evidence] = [Estimate.Width, Evidence.Width].map((width) => new Float64Array(width));
  const measure = ({ x, y }, sigma) => {
    const cov = new Matrix(slanted(random, sigma ** 2, (sigma * random.uniform(0.2, 1)) ** 2));
    const error = random.chance(0.05) ? 10 * sigma : sigma / 2;
    return {
      x: random.normal(x, error),
      y: random.normal(y, error),
      cov,
      information: inverse(cov).to2DArray(),
    };
  };
  const first = measure(circle(0), 10);
  filter.start(row, 0, writeEvidence(evidence, 0, first));
  const reference = new ReferenceFilter(profile.motion, tables.parameters, first);
  for (let k = 0, now = 0; k < 80; k++) {
    const t = now + (k % 7 === 6 ? -random.uniform(0, 1) : random.uniform(0.3, 3));
    now = Math.max(now, t);
    // It circles for a minute, and then stands.
    const { x, y } = circle(Math.min(t, 60));
    const position = measure({ x, y }, 10);
    const velocity = k % 3 === 2 && measure(t < 60 ? { x: y / 7, y: -x / 7 } : { x: 0, y: 0 }, 2);
    filter.update(row, 0, writeEvidence(evidence, t, position, velocity));
    reference.update(t, position, velocity);
    for (const [mode, expected] of reference.modes.entries()) {
      assertSameGaussian(readGaussian(PLANE, row, modeAt(0, mode)), expected, 1e-6);
      assertNear(row[Estimate.Weights + mode], expected.weight, 1e-7);
    }
    assertNear(row[Estimate.ManoeuvreScale], reference.scale, 1e-6);
  }
});

test("with Gaussian errors, a published track is the plain filter's", () => {
  const rig = new Rig({ ...jvc, sensors: { camera } }, 1, {
    parameters: { tailShare: 0, noiseScaleRange: 1 },
  });
  let reference;
  for (let k = 0, t = 0; k < 30; k++) {
    t += rig.random.uniform(1, 3);
    const { x, y } = rig.near(circle(t / 2), 5);
    const cov = new Matrix(slanted(rig.random, 150, 50));
    const [covXX, covXY, , covYY] = cov.to1DArray();
    const track = only(rig.run(t, t, () => [{ x, y, covXX, covXY, covYY, identity: "A" }]));
    if (reference) reference.update(t, { x, y, cov });
    else
      reference = new ReferenceFilter(rig.profile.motion, rig.tables.parameters, { t, x, y, cov });
    const expected = collapse(reference.modes);
    for (const [i, name] of ["x", "y", "vx", "vy"].entries())
      assertNear(track[name], expected.mean.get(i, 0), 1e-3);
    const terms = { covXX: [0, 0], covXY: [0, 1], covYY: [1, 1], covVxVx: [2, 2], covVxVy: [2, 3] };
    for (const [name, at] of Object.entries(terms))
      assertNear(track[name], expected.cov.get(...at), 1e-2);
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

test("covariances stay positive definite, to within rounding, over 100,000 updates, however ill-conditioned", () => {
  const { tables, random } = new Rig();
  const filter = new Filter(tables);
  const [row, evidence] = [Estimate.Width, Evidence.Width].map((width) => new Float64Array(width));
  const measure = (t) => {
    const least = random.logUniform(0.01, 1e4) ** -2;
    const information = slanted(random, least, least / random.logUniform(1e-8, 1));
    return writeEvidence(evidence, t, { x: 1e6 + circle(t).x, y: 1e6 + circle(t).y, information });
  };
  filter.start(row, 0, measure(0));
  for (let k = 1, t = 0; k <= 1e5; k++) {
    t += random.logUniform(1e-3, 30);
    filter.update(row, 0, measure(t));
    if (k % 500 !== 0) continue;
    for (const mode of range(Mode.Count)) {
      // At rest the velocity is exactly zero.
      const last = mode === Mode.Rest ? 1 : 3;
      const cov = readGaussian(PLANE, row, modeAt(0, mode)).cov.subMatrix(0, last, 0, last);
      cov.add(Matrix.diag(cov.diag()).mul(1e-3));
      assert.ok(
        new CholeskyDecomposition(cov).isPositiveDefinite(),
        `mode ${mode}, after ${k} updates`,
      );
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
  // Tails and learnt scales weigh each report by itself, so with them the two agree only roughly.
  const linear = { tailShare: 0, manoeuvreLearning: 0, noiseScaleRange: 1 };
  for (const [parameters, tolerance] of [
    [linear, 0.05],
    [{}, 0.5],
  ]) {
    const [two, one] = [
      { a: camera, b: camera },
      { a: { ...camera, sigma: { position: Math.sqrt(50) } } },
    ].map((sensors) => new Rig({ ...jvc, estimateBias: false, sensors }, 1, { parameters }));
    const scans = range(31).map((t) =>
      ["a", "b"].map((sensor) => ({ sensor, ...two.near(circle(t)) })),
    );
    const midway = ([a, b]) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
    const pair = only(two.run(0, 30, (t) => scans[t]));
    const single = only(one.run(0, 30, (t) => [midway(scans[t])]));
    assertNear(distance(pair, single), 0, tolerance * Math.sqrt(single.covXX));
    assertNear(pair.vy, single.vy, tolerance * Math.sqrt(single.covVyVy));
    for (const name of ["covXX", "covVyVy"]) assertNear(pair[name] / single[name], 1, tolerance);
  }
});

test("compressed reports give the track that one update each would, and looking changes nothing", () => {
  const names = ["a", "b", "c", "d"];
  const run = (compresses, looks) => {
    const sensors = Object.fromEntries(names.map((name) => [name, { ...camera, period: 0.1 }]));
    const rig = new Rig({ ...jvc, estimateBias: false, sensors });
    if (!compresses) rig.tables.world.compressionSpan = 0;
    let waited = 0;
    for (let k = 0; k <= 300; k++) {
      for (const sensor of names) rig.push({ t: k / 10, sensor, ...rig.near(circle(k / 10)) });
      rig.step(k / 10);
      waited = Math.max(waited, rig.tables.estimates.compressed[Compressed.Count]);
      if (looks) rig.tracks();
    }
    return { track: only(rig.tracks()), isCompressed: waited > names.length };
  };
  const [compressed, plain] = [run(true), run(false)];
  assert.deepEqual([compressed.isCompressed, plain.isCompressed], [true, false]);
  assertNear(distance(compressed.track, plain.track), 0, 0.5 * Math.sqrt(plain.track.covXX));
  assertNear(compressed.track.covXX / plain.track.covXX, 1, 0.15);
  assert.deepEqual(run(true, true).track, compressed.track);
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

const eastward = line(0, 0, 10, 0);
const agile = { motion: { maxSpeed: 35, maxAcceleration: 5 }, estimateBias: false };

test("an exact sensor that is 4 s late leaves a track better than its coarse one can", () => {
  const stated = (position) => ({ period: 1, clutterPerScan: 0, sigma: { position } });
  const rig = new Rig({ ...agile, maxDelay: 5, sensors: { coarse: stated(30), fine: stated(2) } });
  const squares = range(300).map((k) => {
    const t = k + 4;
    rig.push({ t, sensor: "coarse", ...rig.near(eastward(t), 30) });
    rig.push({ t: k, sensor: "fine", ...rig.near(eastward(k), 2) });
    rig.step(t);
    return k < 40 ? 0 : distance(only(rig.tracks()), eastward(t)) ** 2;
  });
  assert.ok(Math.sqrt(mean(squares.slice(40))) < 5);
});

for (const period of [0.1, 0.5]) {
  test(`one wild velocity hardly moves a track that is reported every ${period} s`, () => {
    const sigma = { position: 10, velocity: 0.5 };
    const rig = new Rig({ ...agile, sensors: { a: { period, clutterPerScan: 0, sigma } } });
    for (const k of range(600)) {
      const t = k * period;
      const [vx, vy] = [10, k % 100 === 99 ? 25 : 0].map((v) => rig.random.normal(v, 0.5));
      const tracks = rig.run(t, t, () => [{ ...rig.near(eastward(t), 10), vx, vy }]);
      if (k > 50) assertNear(only(tracks).vy, 0, 2.5);
    }
  });
}

testDraws("exact reports that are 20 s late do not hold a boat out of its turn", 8, (_, seed) => {
  const ais = { period: 10, clutterPerScan: 0, sigma: { position: 5, velocity: 0.2 } };
  const sensors = { radar: { period: 2.5, clutterPerScan: 0.5, sigma: { position: 20 } }, ais };
  const rig = new Rig(
    { motion: { maxSpeed: 15, maxAcceleration: 0.5 }, maxDelay: 30, sensors },
    seed,
  );
  const boat = (t) => {
    const turning = Math.min(Math.max(t - 100, 0), 45);
    const angle = turning / 28;
    const [vx, vy] = [8 * Math.cos(angle), 8 * Math.sin(angle)];
    const [before, after] = [Math.min(t - 100, 0), Math.max(t - 145, 0)];
    return { x: 8 * before + 28 * vy + vx * after, y: 28 * (8 - vx) + vy * after, vx, vy };
  };
  for (let t = 20; t < 250; t += 2.5) {
    if (t % 10 === 0) rig.push({ t: t - 20, sensor: "ais", identity: "A", ...boat(t - 20) });
    const tracks = rig.run(t, t, () => [{ sensor: "radar", ...rig.near(boat(t), 20) }]);
    if (t > 60) assert.ok(distance(only(tracks), boat(t)) < 100);
  }
});
