import assert from "node:assert/strict";
import { test } from "node:test";
import { partition } from "../../dist/assign/index.js";
import { collectExactly } from "../../dist/fusion/multipath/exact.js";
import { polish } from "../../dist/fusion/multipath/polish.js";
import { collectByRelaxation } from "../../dist/fusion/multipath/relaxation.js";
import { resolveMultipath } from "../../dist/fusion/multipath/resolve.js";
import { profitOf, tracksOf } from "../../dist/fusion/multipath/scene.js";
import { collectBySubsets } from "../../dist/fusion/multipath/subsets.js";
import { Random } from "../../dist/lab/random.js";
import { randomSets } from "../../dist/lab/studies/multipath/instances.js";
import {
  allHypotheses,
  assertNear,
  bestProfits,
  fused,
  randomProblem,
  range,
} from "./multipath-reference.js";

const resolve = (problem, options) => resolveMultipath(problem, { budgetMs: Infinity, ...options });
const likelihoods = (hypotheses) => hypotheses.map(({ logLikelihood }) => logLikelihood);
const assertCovers = (sets, count) =>
  assert.deepEqual(
    tracksOf(sets).sort((a, b) => a - b),
    range(count),
  );

const CASES = range(40).map((seed) => {
  const random = new Random(seed);
  const tracks = 1 + (seed % 6);
  const paths = 1 + random.integer(tracks < 5 ? 4 : 3);
  const problem = randomProblem(random, {
    tracks,
    paths,
    dimension: 1 + random.integer(3),
    pathChance: 0.7,
  });
  return { problem, all: allHypotheses(problem) };
});

/** Each track is used once and each path once a target, with the figures of the paper's equations. */
function assertSound({ gamma, tracks }, { targets, logLikelihood }) {
  assertCovers(
    targets.map((target) => ({ tracks: Object.keys(target.tracks).map(Number) })),
    tracks.length,
  );
  let total = 0;
  for (const target of targets) {
    const members = Object.entries(target.tracks).map(([id, path]) => tracks[id].paths[path]);
    assert.equal(new Set(Object.values(target.tracks)).size, members.length);
    const expected = fused(members, gamma);
    assertNear([target.mean, target.cov], [expected.mean, expected.cov]);
    total += expected.logLikelihood;
  }
  assertNear(logLikelihood, total);
}

/** Tracks that no path tells apart. */
function identical(tracks, paths) {
  const mapping = { prior: 1 / paths, mean: [0], cov: [[1]] };
  const all = Object.fromEntries(range(paths).map((path) => [path, mapping]));
  return { gamma: 1e4, tracks: range(tracks).map((id) => ({ id, paths: all })) };
}

test("the answer is the best of all hypotheses, with the gate and without", () => {
  for (const { problem, all } of CASES) {
    for (const gate of [true, false]) {
      const result = resolve(problem, { gate });
      assertSound(problem, result);
      assertNear(
        [result.logLikelihood, result.bound],
        [all[0].logLikelihood, all[0].logLikelihood],
      );
      assert.ok(result.optimal);
    }
  }
});

test("the k best and their probabilities are those of brute force", () => {
  for (const { problem, all } of CASES) {
    const { ranked, optimal } = resolve(problem, { k: 12 });
    const expected = likelihoods(all.slice(0, 12));
    const total = expected.reduce((sum, each) => sum + Math.exp(each), 0);
    assertNear(likelihoods(ranked), expected);
    assertNear(
      ranked.map(({ probability }) => probability),
      expected.map((each) => Math.exp(each) / total),
    );
    assertSound(problem, ranked.at(-1));
    assert.ok(optimal);
  }
});

test("bestPaths ranks each grouping once", () => {
  for (const { problem, all } of CASES) {
    const seen = new Set();
    const firsts = all.filter(({ grouping }) => !seen.has(grouping) && seen.add(grouping));
    const { ranked } = resolve(problem, { k: 6, bestPaths: true });
    assertNear(likelihoods(ranked), likelihoods(firsts.slice(0, 6)));
  }
});

test("each number of targets gives its best hypotheses, or is refused if there is none", () => {
  for (const [at, { problem, all }] of CASES.entries()) {
    for (const targets of range(problem.tracks.length + 2)) {
      const k = at % 4 < 2 ? 1 : 4;
      const expected = all.filter(({ count }) => count === targets).slice(0, k);
      if (expected.length === 0) {
        assert.throws(() => resolve(problem, { targets, k }), /InputError: targets /);
        continue;
      }
      const result = resolve(problem, { targets, k });
      assertNear(likelihoods(result.ranked), likelihoods(expected));
      assert.ok(result.optimal && result.ranked.every((each) => each.targets.length === targets));
    }
  }
});

test("a cluster of many targets is ranked as by dynamic programming", () => {
  for (const seed of range(3)) {
    const problem = randomProblem(new Random(seed), { tracks: 15, paths: 2, side: 15 });
    const weigh = (...members) => fused(members, problem.gamma).logLikelihood;
    const sets = problem.tracks.flatMap(({ id, paths: a }) => [
      { tracks: [id], profit: Math.max(weigh(a.p0), weigh(a.p1)) },
      ...problem.tracks.slice(id + 1).map(({ id: other, paths: b }) => {
        return { tracks: [id, other], profit: Math.max(weigh(a.p0, b.p1), weigh(a.p1, b.p0)) };
      }),
    ]);
    const { ranked } = resolve(problem, { k: 10, bestPaths: true });
    assertNear(likelihoods(ranked), bestProfits(range(15), sets, 10));
  }
});

test("ungated, the counts are those of Table 1", () => {
  const table = [
    [1, 2, 3, 4, 5, 6],
    [2, 6, 12, 20, 30, 42],
    [3, 12, 33, 72, 135, 228],
    [4, 20, 72, 208, 500, 1044],
    [5, 30, 135, 500, 1545, 4050],
    [6, 42, 228, 1044, 4050, 13326],
    [7, 56, 357, 1960, 9275, 37632],
    [8, 72, 528, 3392, 19080, 93288],
  ];
  const count = (tracks, paths) => {
    const problem = randomProblem(new Random(1), { tracks, paths, dimension: 1, side: 1000 });
    return resolve(problem, { gate: false }).hypotheses;
  };
  assert.deepEqual(
    table.map((row, n) => row.map((_, m) => count(n + 1, m + 1))),
    table,
  );
});

test("a gate in standard deviations keeps tracks apart", () => {
  const track = (id, x) => ({ id, paths: { [id]: { prior: 1, mean: [x], cov: [[0.5]] } } });
  const problem = { gamma: 1e9, tracks: [track("a", 0), track("b", 3)] };
  assert.equal(resolve(problem, { gate: 3.1 }).targets.length, 1);
  assert.equal(resolve(problem, { gate: 2.9 }).targets.length, 2);
});

test("tracks that defeat the linear bound are still proved", () => {
  const { targets, optimal } = resolveMultipath(identical(14, 4), { budgetMs: 60_000 });
  assert.deepEqual([targets.length, optimal], [4, true]);
});

test("too many hypotheses are refused with the limit, and no tracks are no targets", () => {
  assert.throws(() => resolve(identical(1000, 2)), /more than 1000000 target hypotheses/);
  for (const options of [{}, { method: "relaxation" }, { k: 3 }, { targets: 0 }]) {
    const { targets, logLikelihood, optimal } = resolve({ gamma: 1, tracks: [] }, options);
    assert.deepEqual([targets, logLikelihood, optimal], [[], 0, true]);
  }
});

test("the relaxation, and a search with no time, bracket the optimum", () => {
  const crowd = randomProblem(new Random(2), { tracks: 30, paths: 3, side: 12 });
  for (const problem of [crowd, ...CASES.map((each) => each.problem)]) {
    const best = resolve(problem).logLikelihood;
    for (const options of [{ method: "relaxation" }, { budgetMs: 0 }, { budgetMs: 0, k: 3 }]) {
      const result = resolve(problem, options);
      assertSound(problem, result);
      assert.ok(result.logLikelihood <= best + 1e-7 && best <= result.bound + 1e-7);
      if (result.optimal) assertNear(result.logLikelihood, best);
    }
  }
});

test("on the paper's instances, every dual is a bound and the relaxation nears the optimum", () => {
  const random = new Random(1);
  let quality = 0;
  for (const _ of range(20)) {
    const sets = randomSets(7, random);
    const [best] = bestProfits(range(7), sets, 1);
    assertNear(collectExactly(range(7), sets, Infinity).profit, best);
    assertNear(collectBySubsets(range(7), sets).profit, best);
    const relaxed = collectByRelaxation(7, sets, { iterations: 25, deadline: Infinity });
    assertCovers(relaxed.sets, 7);
    assert.ok(
      relaxed.history.every(({ dual, primal }) => primal <= best + 1e-9 && best <= dual + 1e-9),
    );
    quality += Math.exp(relaxed.profit - best) / 20;
  }
  assert.ok(quality > 0.97, `the mean quality is ${quality}`);
});

test("the relaxation stops at the gap that is asked for", () => {
  const sets = randomSets(10, new Random(1));
  const [loose, tight] = [1, 0].map((gap) =>
    collectByRelaxation(10, sets, { iterations: 25, gap, deadline: Infinity }),
  );
  assert.ok(loose.bound - loose.profit <= 1 && loose.history.length < tight.history.length);
});

test("dense clusters beside sparse ones give the cover that partition gives", () => {
  const random = new Random(3);
  const sets = [10, 3, 9].flatMap((count, cluster) =>
    randomSets(count, random).map(({ tracks, profit }) => {
      return { tracks: tracks.map((track) => track + [0, 10, 13][cluster]), profit };
    }),
  );
  const cover = collectExactly(range(22), sets, Infinity);
  const costs = sets.map(({ tracks, profit }) => ({ items: tracks, cost: -profit }));
  assertCovers(cover.sets, 22);
  assertNear(cover.profit, -partition({ items: 22, sets: costs }).cost);
  assert.equal(cover.bound, cover.profit);
});

test("the local search keeps a cover, and reaches the optimum when it sees every target", () => {
  const sets = randomSets(8, new Random(4));
  const alone = sets.filter(({ tracks }) => tracks.length === 1);
  const near = polish(alone, sets, 3, Infinity);
  assertCovers(near, 8);
  assert.ok(profitOf(near) > profitOf(alone));
  assertNear(profitOf(polish(alone, sets, 8, Infinity)), bestProfits(range(8), sets, 1));
});
