import assert from "node:assert/strict";
import { test } from "node:test";
import { determinant, inverse, Matrix } from "ml-matrix";
import { Random } from "../../dist/lab/random.js";
import { Prediction, readingOf } from "../../dist/lab/studies/multiscan/filter.js";
import { compare } from "../../dist/lab/studies/multiscan/index.js";
import { Measures } from "../../dist/lab/studies/multiscan/measures.js";
import { multiCommodity } from "../../dist/lab/studies/multiscan/multi-commodity.js";
import { observe } from "../../dist/lab/studies/multiscan/radar.js";
import { SCENARIOS } from "../../dist/lab/studies/multiscan/scenarios.js";
import { layersOf, singleCommodity } from "../../dist/lab/studies/multiscan/single-commodity.js";
import { MISSED, SlidingWindow, singleScan } from "../../dist/lab/studies/multiscan/window.js";

const sigma = [15, 0.004, 1];
const model = { period: 5, accelerationVariance: 0.2, sigma, pd: 0.8, clutterDensity: 1e-7 };
const covariance = Matrix.diag([900, 4, 900, 4]).to1DArray();
const flow = singleCommodity({ tracks: 3, plots: 3, scans: 3 });

const near = (found, expected, tolerance = 1e-9) =>
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected}`);

/** Tracks and plots so close together that most plots are in most gates. */
function randomWindow(random, length) {
  const state = () => [0, 0, 9000, 0].map((mean, k) => random.normal(mean, k % 2 ? 2 : 40));
  const some = (count, make) => Array.from({ length: count }, make);
  return {
    model,
    tracks: some(1 + random.integer(3), () => ({ state: state(), covariance })),
    scans: some(length, () => some(random.integer(4), () => readingOf(state()))),
  };
}

/** The least total of one option from each list, of which no two use the same thing. */
function leastDisjoint([options, ...others], used = []) {
  if (options === undefined) return 0;
  const free = options.filter(({ uses }) => !uses.some((thing) => used.includes(thing)));
  return Math.min(
    ...free.map(({ cost, uses }) => cost + leastDisjoint(others, [...used, ...uses])),
  );
}

const plotsOf = (path) => path.flatMap((plot, scan) => (plot === MISSED ? [] : `${scan} ${plot}`));

function costAlong({ scans }, track, path) {
  let [estimate, total] = [track, 0];
  for (const [scan, plot] of path.entries()) {
    const prediction = new Prediction(estimate, model);
    total += plot === MISSED ? prediction.missCost : prediction.cost(scans[scan][plot]);
    estimate = prediction.update(scans[scan][plot]);
  }
  return total;
}

function totalOf(window, paths) {
  const plots = paths.flatMap(plotsOf);
  assert.equal(new Set(plots).size, plots.length, "a plot is used twice");
  return paths.reduce((sum, path, track) => sum + costAlong(window, window.tracks[track], path), 0);
}

test("the filter agrees with a textbook EKF whose Jacobian is found by differences", () => {
  const T = model.period;
  const perAxis = (block) => Matrix.eye(2).kroneckerProduct(new Matrix(block));
  const A = perAxis([
    [1, T],
    [0, 1],
  ]);
  const B = perAxis([[T ** 2 / 2], [T]]);
  let estimate = { state: [3000, 12, 4000, -7], covariance };
  for (let scan = 0; scan < 4; scan++) {
    const x = A.mmul(Matrix.columnVector(estimate.state)).to1DArray();
    const P = A.mmul(Matrix.from1DArray(4, 4, estimate.covariance))
      .mmul(A.transpose())
      .add(B.mmul(B.transpose()).mul(model.accelerationVariance));
    const slopes = x.map((value, k) => {
      const [low, high] = [-0.01, 0.01].map((step) => readingOf(x.with(k, value + step)));
      return high.map((reading, row) => (reading - low[row]) / 0.02);
    });
    const H = new Matrix(slopes).transpose();
    const S = H.mmul(P).mmul(H.transpose()).add(Matrix.diag(sigma).pow(2));
    const K = P.mmul(H.transpose()).mmul(inverse(S));
    const residual = Matrix.columnVector([20, -0.005, 1.5]);
    const plot = readingOf(x).map((value, row) => value + residual.get(row, 0));
    const distance = residual.transpose().mmul(inverse(S)).mmul(residual).get(0, 0);
    const likelihood = Math.exp(-distance / 2) / Math.sqrt((2 * Math.PI) ** 3 * determinant(S));
    const clutter = model.clutterDensity * readingOf(x)[0];

    const prediction = new Prediction(estimate, model);
    estimate = prediction.update(plot);
    near(prediction.cost(plot), -Math.log((model.pd * likelihood) / clutter), 1e-5);
    near(
      Matrix.columnVector(x).add(K.mmul(residual)).sub(Matrix.columnVector(estimate.state)).norm(),
      0,
      1e-5,
    );
    near(
      Matrix.sub(P, K.mmul(H).mmul(P))
        .sub(Matrix.from1DArray(4, 4, estimate.covariance))
        .norm(),
      0,
      1e-4,
    );
  }
});

test("multi-commodity finds the optimum that brute force does, and the flow never beats it", () => {
  const random = new Random(1);
  let worse = 0;
  for (let round = 0; round < 100; round++) {
    const window = randomWindow(random, 1 + random.integer(3));
    const everyPath = window.scans.reduce(
      (paths, plots) => paths.flatMap((path) => [MISSED, ...plots.keys()].map((k) => [...path, k])),
      [[]],
    );
    const least = leastDisjoint(
      window.tracks.map((track) =>
        everyPath.map((path) => ({ cost: costAlong(window, track, path), uses: plotsOf(path) })),
      ),
    );
    near(totalOf(window, multiCommodity(window)), least);
    const excess = totalOf(window, flow(window)) - least;
    assert.ok(excess > -1e-9);
    if (excess > 1e-9) worse++;
  }
  assert.ok(worse > 0 && worse < 50, `the approximation told in ${worse} windows`);
});

test("single-commodity finds the cheapest disjoint paths of its graph", () => {
  const random = new Random(2);
  const waysFrom = ({ arcs }) =>
    arcs.length === 0
      ? [{ cost: 0, uses: [] }]
      : arcs.flatMap(({ head, cost }) =>
          waysFrom(head).map((way) => ({ cost: cost + way.cost, uses: [head, ...way.uses] })),
        );
  for (let round = 0; round < 100; round++) {
    const window = randomWindow(random, 1 + random.integer(3));
    const ways = layersOf(window)[0].map(waysFrom);
    const taken = flow(window).map((path, track) =>
      ways[track].filter(({ uses }) => uses.every(({ plot }, scan) => plot === path[scan])),
    );
    near(leastDisjoint(taken), leastDisjoint(ways));
  }
});

test("over one scan, the three methods are the same", () => {
  const random = new Random(3);
  for (let round = 0; round < 100; round++) {
    const window = randomWindow(random, 1);
    assert.deepEqual(flow(window), singleScan(window));
    assert.deepEqual(multiCommodity(window), singleScan(window));
  }
});

test("later scans undo a false plot that a single scan is stuck with", () => {
  const at = (y, vy) => readingOf([0, 0, y, vy]);
  const scans = [[at(8990, -3), at(9030, 4)], [at(9050, 4)], [at(9070, 4)], [at(9090, 4)]];
  const follow = (length, associate) => {
    const steady = { ...model, accelerationVariance: 0.01 };
    const tracks = [{ state: [0, 0, 9000, 0], covariance }];
    const window = new SlidingWindow(steady, tracks, length, associate);
    return scans.map((plots) => window.step(plots)[0]);
  };
  const taken = (steps) => steps.map(({ plot }) => plot);
  assert.deepEqual(taken(follow(1, singleScan)), [0, MISSED, MISSED, MISSED]);
  for (const associate of [flow, multiCommodity]) {
    const steps = follow(3, associate);
    assert.deepEqual(taken(steps), [0, 0, 0, 0]);
    near(steps[3].estimate.state[2], 9090, 5);
  }
});

test("the three targets meet when the paper says, and are then one plot", () => {
  const [, crossing] = SCENARIOS;
  const random = new Random(1);
  const routes = crossing.routes(random);
  for (const t of [160, 270]) {
    const truth = routes.map((route) => route(t));
    for (const [x, , y] of truth) near(Math.hypot(x - truth[0][0], y - truth[0][2]), 0, 1e-6);
    const { origins } = observe(crossing, t, truth, random);
    assert.equal(origins.filter(({ length }) => length > 0).length, 1);
  }
});

test("the measures are those of a case worked by hand", () => {
  const at = (x) => [x, 0, 0, 0];
  const scans = [1, 2].map((t) => ({ t, truth: [at(0), at(1000)], origins: [[], [0]] }));
  const exact = scans.map(() => [{ state: at(10) }, { state: at(1000) }]);
  const said = (x, plot) => ({ state: at(x), plot });
  const opinions = [
    [said(10, 1), said(1000, MISSED)],
    [said(30, 1), said(1600, 0)],
  ];
  const measures = new Measures();
  measures.add(scans, opinions, exact);
  const keys = ["error", "right", "deviation", "lost", "keptError"];
  assert.deepEqual(
    keys.map((key) => measures[key].value),
    [160, 75, 155, 50, 20],
  );
  // A second run that loses nothing makes the shares 50 and 0, whose mean has an error of 25.
  assert.equal(measures.lost.standardError, null);
  measures.add(scans, exact, exact);
  near(measures.lost.standardError, 25);
});

test("in a short study, every method keeps most tracks, and none beats the ideal", () => {
  const { ideal, ...others } = compare(SCENARIOS[0], 5, 1, 1);
  for (const [name, { lost, keptError }] of Object.entries(others)) {
    assert.ok(lost.value <= 35, `${name} lost ${lost.value}%`);
    const ratio = keptError.value / ideal.error.value;
    assert.ok(ratio > 1 && ratio < 2, `${name} has ${ratio} times the ideal error`);
  }
});
