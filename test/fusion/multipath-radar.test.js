import assert from "node:assert/strict";
import { test } from "node:test";
import { MirrorModel } from "../../dist/fusion/multipath/mirror.js";
import { resolveMultipath } from "../../dist/fusion/multipath/resolve.js";
import { loadHighs } from "../../dist/fusion/tuples/linear.js";
import { Random } from "../../dist/lab/random.js";
import { comparisonTable, sample } from "../../dist/lab/studies/multipath/collection.js";
import { judge } from "../../dist/lab/studies/multipath/geometry.js";
import { isEasy } from "../../dist/lab/studies/multipath/instances.js";
import { TABLE_2 } from "../../dist/lab/studies/multipath/paper.js";
import { scenario } from "../../dist/lab/studies/multipath/scenario.js";
import { mean } from "../../dist/util/statistics.js";
import { assertNear, range } from "./multipath-reference.js";

const R = 6371008.8;
const DEGREE = Math.PI / 180;
const HEIGHTS = [110_000, 260_000];
const SITE = { transmitter: [90_000, -30_000], boresight: 25 };
const diagonal = (...sigmas) => sigmas.map((s, i) => sigmas.map((_, j) => (i === j ? s * s : 0)));

/** What the radar sees, from straight rays between points in space. The receiver is on the z axis. */
function traceRays(path, place, { transmitter = [0, 0], boresight }) {
  const inSpace = ([x, y]) => {
    const [angle, bearing] = [Math.hypot(x, y) / R, Math.atan2(x, y)];
    const level = R * Math.sin(angle);
    return [level * Math.sin(bearing), level * Math.cos(bearing), R * Math.cos(angle)];
  };
  const rayToMirror = (from, layer) => {
    const middle = inSpace(from).map((value, i) => value + inSpace(place)[i]);
    const scale = (R + HEIGHTS["EF".indexOf(layer)]) / Math.hypot(...middle);
    return middle.map((value, i) => value * scale - inSpace(from)[i]);
  };
  const [out, back] = [rayToMirror(transmitter, path[0]), rayToMirror([0, 0], path[1])];
  const length = Math.hypot(...out) + Math.hypot(...back);
  if (boresight === undefined) return [length, Math.atan2(back[0], back[1]) / DEGREE];
  const along = back[0] * Math.cos(boresight * DEGREE) - back[1] * Math.sin(boresight * DEGREE);
  return [length, boresight + Math.asin(along / Math.hypot(...back)) / DEGREE];
}

test("the mirror model agrees with traced rays, both ways and in its rates", () => {
  const random = new Random(1);
  for (const site of [{}, SITE, { transmitter: SITE.transmitter }]) {
    const model = new MirrorModel(site);
    for (const path of range(10).flatMap(() => ["EE", "EF", "FE", "FF"])) {
      const [distance, bearing] = [random.uniform(6e5, 2.1e6), random.uniform(-30, 80) * DEGREE];
      const place = [distance * Math.sin(bearing), distance * Math.cos(bearing)];
      const velocity = [random.normal(0, 200), random.normal(0, 200)];
      const at = (t) =>
        traceRays(
          path,
          place.map((value, i) => value + t * velocity[i]),
          site,
        );
      const seen = [...at(0), ...at(0.5).map((value, i) => value - at(-0.5)[i])];
      assertNear(model.toRadar(path, [...place, ...velocity], HEIGHTS), seen, 1e-4);
      assertNear(model.toGround(path, seen, HEIGHTS), [...place, ...velocity], 1e-3);
      assertNear(model.toGround(path, at(0), HEIGHTS), place, 1e-3);
    }
  }
});

test("a path gives no track from under its layer, past its horizon or behind the array", () => {
  const pathsAt = (...state) => {
    const model = new MirrorModel({ boresight: 0 });
    return model.paths.filter((path) => model.toGround(path, state, HEIGHTS) !== null);
  };
  assert.deepEqual(pathsAt(300_000, 0), ["EE"]);
  assert.deepEqual(pathsAt(3_000_000, 0), ["FF"]);
  assert.deepEqual(pathsAt(1_500_000, 170), []);
});

test("the covariance on the ground is that of sampled tracks and ionospheres", () => {
  const [state, sigmas, heightSigmas] = [
    [1_500_000, 50],
    [2000, 0.1],
    [4000, 12_000],
  ];
  const [target] = resolveMultipath({
    gamma: 1,
    site: SITE,
    ionosphere: { mean: HEIGHTS, cov: diagonal(...heightSigmas) },
    tracks: [{ id: 1, mean: state, cov: diagonal(...sigmas), priors: { EF: 1 } }],
  }).targets;
  const [random, model] = [new Random(1), new MirrorModel(SITE)];
  const draw = (means, spread) => means.map((value, i) => random.normal(value, spread[i]));
  const places = range(8000).map(() =>
    model.toGround("EF", draw(state, sigmas), draw(HEIGHTS, heightSigmas)),
  );
  const moment = (i, j) =>
    mean(places.map((p) => (p[i] - target.mean[i]) * (p[j] - target.mean[j])));
  for (const [i, j] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ]) {
    assertNear(target.cov[i][j], moment(i, j), 0.05 * Math.sqrt(moment(i, i) * moment(j, j)));
  }
});

test("a user's transform is carried through equations 5 and 6", () => {
  const transform = {
    paths: ["low", "high"],
    toGround: (path, [a, b], [w]) => (path === "low" ? null : [2 * a + b - 3 * w, b + w]),
  };
  const tracks = [
    {
      id: "a",
      mean: [10, 20],
      cov: [
        [4, 1],
        [1, 9],
      ],
    },
  ];
  const problem = { gamma: 1, ionosphere: { mean: [5], cov: [[2]] }, tracks };
  const { targets, logLikelihood } = resolveMultipath(problem, { transform });
  assert.deepEqual(targets[0].tracks, { a: "high" });
  assertNear(
    [targets[0].mean, targets[0].cov],
    [
      [25, 25],
      [
        [29 + 18, 11 - 6],
        [11 - 6, 9 + 2],
      ],
    ],
  );
  assertNear(logLikelihood, Math.log(0.5));
  assert.throws(
    () => resolveMultipath(problem, { transform: { ...transform, toGround: () => [Number.NaN] } }),
    /track "a", path "low": the transform's result\[0\] must be a number/,
  );
});

test("200 tracks from real geometry are resolved into their aircraft", () => {
  const scene = scenario({ tracks: 200, sideMetres: 800_000, velocitySpread: 500 }, new Random(1));
  const { targets, optimal } = resolveMultipath(scene.problem, { budgetMs: Infinity });
  const verdicts = judge(scene, targets);
  assert.ok(optimal);
  assert.ok(verdicts.filter(({ isGrouped }) => isGrouped).length > 190);
  assert.ok(verdicts.filter(({ errorMetres }) => errorMetres < 15_000).length > 160);
});

test("the fitted ionosphere is the least-squares one, and what is exact stays so", () => {
  // Each path adds its own layer to the track, so a target's two tracks measure their difference.
  const transform = {
    paths: ["low", "high"],
    toGround: (path, [x], [low, high]) => [x - (path === "low" ? low : high)],
  };
  const tracks = [100, 124, 900, 926].map((x, id) => ({
    ...{ id, mean: [x], cov: [[1]] },
    priors: { [transform.paths[id % 2]]: 1 },
  }));
  const ionosphere = { mean: [10, 30], cov: diagonal(0, 3) };
  const answer = resolveMultipath(
    { gamma: 1e4, ionosphere, tracks },
    { transform, fitIonosphere: true },
  );
  // The prior says 30 with a variance of 9, and the targets 34 and 36 with 2 each.
  assertNear(answer.ionosphere.mean, [10, (30 / 9 + 35) / (1 / 9 + 1)]);
  assertNear(answer.ionosphere.cov, [
    [0, 0],
    [0, 0.9],
  ]);
  assert.deepEqual(
    answer.targets.map((target) => Object.keys(target.tracks).join("")),
    ["01", "23"],
  );
  assert.throws(
    () => resolveMultipath({ gamma: 1, tracks: [] }, { fitIonosphere: true }),
    /needs tracks in radar coordinates/,
  );
});

test("heights that are stated far off are found from the tracks", () => {
  const model = new MirrorModel(SITE);
  const [random, truth] = [new Random(1), [116_000, 240_000]];
  const tracks = range(12).flatMap((k) => {
    const state = [random.uniform(2e5, 8e5), random.uniform(9e5, 1.5e6), 0, 0];
    return model.paths.map((path) => ({
      id: `${k}${path}`,
      mean: model.toRadar(path, state, truth).slice(0, 2),
      cov: diagonal(500, 0.05),
    }));
  });
  const ionosphere = { mean: HEIGHTS, cov: diagonal(5000, 15_000) };
  const problem = { gamma: 3e10, site: SITE, ionosphere, tracks };
  const answer = resolveMultipath(problem, { fitIonosphere: true, budgetMs: Infinity });
  for (const [layer, height] of answer.ionosphere.mean.entries()) {
    const sigma = Math.sqrt(answer.ionosphere.cov[layer][layer]);
    assert.ok(Math.abs(height - truth[layer]) < 2 * sigma, `${height} ± ${sigma}`);
  }
  // The paths' ranges differ by about this over twice the range, so it is what the tracks measure.
  const contrast = ([e, f]) => f ** 2 - e ** 2;
  assert.ok(Math.abs(contrast(answer.ionosphere.mean) / contrast(truth) - 1) < 0.005);
  assert.equal(answer.targets.length, 12);
});

test("the study tells easy from hard, and only easy instances close their gap", async () => {
  const highs = await loadHighs();
  const triangle = (pair) => [
    ...[[0], [1], [2]].map((tracks) => ({ tracks, profit: -1 })),
    ...[
      [0, 1],
      [0, 2],
      [1, 2],
    ].map((tracks) => ({ tracks, profit: pair })),
  ];
  assert.deepEqual(
    [-3, -1].map((pair) => isEasy(highs, 3, triangle(pair))),
    [true, false],
  );
  const drawn = sample(highs, 4, 3, new Random(1));
  assert.ok(drawn.hard.every(({ relaxed, optimum }) => relaxed.bound > optimum));
  const [row] = comparisonTable("easy", [drawn], TABLE_2).rows;
  assertNear([row[0], row[2], row[5], row[9]], [4, 15, 100, 100]);
});
