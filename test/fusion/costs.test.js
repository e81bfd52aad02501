// The costs against the paper's equations, written out with ml-matrix.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CholeskyDecomposition, determinant, inverse, Matrix } from "ml-matrix";
import { BlockChain } from "../../dist/fusion/costs/block-chain.js";
import { chiSquareQuantile } from "../../dist/fusion/costs/chi-square.js";
import { CorrelatedChain } from "../../dist/fusion/costs/correlated-chain.js";
import { distanceCosts, likelihoodCosts } from "../../dist/fusion/costs/criteria.js";
import { DiagonalChain } from "../../dist/fusion/costs/diagonal-chain.js";
import { FullChain } from "../../dist/fusion/costs/full-chain.js";
import { NestedChain } from "../../dist/fusion/costs/nested-chain.js";
import { statedPrior } from "../../dist/fusion/costs/prior.js";
import { neighboursOf } from "../../dist/fusion/gating.js";
import { Random } from "../../dist/lab/random.js";
import { assertClose, range } from "./support.js";

/** Differences of pairs of estimates, and their covariance from each pair's `cross(i, j)`. */
function stacked(estimates, pairs, cross) {
  const n = estimates[0].mean.length;
  const P = new Matrix(n * pairs.length, n * pairs.length);
  for (const [row, [a, b]] of pairs.entries()) {
    for (const [column, [c, d]] of pairs.entries()) {
      const block = Matrix.sub(cross(a, c), cross(a, d)).sub(cross(b, c)).add(cross(b, d));
      P.setSubMatrix(block, n * row, n * column);
    }
  }
  const x = Matrix.columnVector(
    pairs.flatMap(([a, b]) => estimates[a].mean.map((value, i) => value - estimates[b].mean[i])),
  );
  const distance = x.transpose().mmul(inverse(P)).mmul(x).get(0, 0);
  return { P, distance, logVolume: Math.log(determinant(Matrix.mul(P, 2 * Math.PI))) };
}

const fromFirst = (count) => range(count - 1).map((i) => [i + 1, 0]);
const independent = (covariances) => (i, j) => Matrix.mul(covariances[i], i === j ? 1 : 0);
const diagonals = (estimates) => estimates.map(({ variance }) => Matrix.diag(variance));

function* samples() {
  const random = new Random(1);
  for (let run = 0; run < 60; run++) {
    const n = 1 + (run % 5);
    const estimates = range(2 + random.integer(5)).map(() => ({
      mean: range(n).map(() => random.normal(1000, 3)),
      variance: range(n).map(() => 9 / (1 + random.integer(6))),
    }));
    yield { n, estimates, random, periods: new Array(n).fill(0), top: estimates.length - 1 };
  }
}

/** Builds the chain twice, so that anything left from another tuple would show. */
function assertChain(chain, estimates, { distance, logVolume }) {
  for (const order of [estimates.toReversed(), estimates]) {
    for (const [depth, estimate] of order.entries()) chain.extend(depth, estimate);
    assertClose(chain.distances[estimates.length - 1], distance);
    assertClose(chain.logVolumes[estimates.length - 1], logVolume);
  }
}

test("the block-tridiagonal factor is the Cholesky factor, and gives equation 13", () => {
  for (const { n, estimates, random, periods, top } of samples()) {
    const covariances = estimates.map(() => {
      const root = Matrix.rand(n, n, { random: () => random.normal() });
      return root.mmul(root.transpose()).add(Matrix.eye(n));
    });
    const full = estimates.map((each, i) => ({ ...each, covariance: covariances[i].to1DArray() }));
    const chain = new BlockChain(n, full.length);
    assertChain(chain, full, stacked(full, fromFirst(full.length), independent(covariances)));
    assertChain(
      new FullChain(periods, full.length),
      full,
      stacked(full, fromFirst(full.length), independent(covariances)),
    );
    const consecutive = range(top).map((i) => [i + 1, i]);
    const { P } = stacked(full, consecutive, independent(covariances));
    const L = new CholeskyDecomposition(P.add(P.transpose()).div(2)).lowerTriangularMatrix;
    for (const block of range(top)) {
      const [first, last] = [n * block, n * block + n - 1];
      assertClose([...chain.factors[block + 1]], L.subMatrix(first, last, first, last).to1DArray());
    }
  }
});

test("diagonal covariances give equation 13, and the maximum-likelihood fusion", () => {
  for (const { estimates, periods } of samples()) {
    const chain = new DiagonalChain(periods, estimates.length);
    const covariances = diagonals(estimates);
    assertChain(
      chain,
      estimates,
      stacked(estimates, fromFirst(estimates.length), independent(covariances)),
    );
    const add = (a, b) => Matrix.add(a, b);
    const P = inverse(covariances.map((each) => inverse(each)).reduce(add));
    const weighted = estimates.map(({ mean }, i) =>
      inverse(covariances[i]).mmul(Matrix.columnVector(mean)),
    );
    const { mean, variance } = chain.fuse(estimates);
    assertClose(mean, P.mmul(weighted.reduce(add)).to1DArray());
    assertClose(variance, P.diag());
  }
});

test("one source's estimates have the correlation of equation 3, capped at 0.95", () => {
  for (const { estimates, periods } of samples()) {
    const cross = (i, j) =>
      Matrix.diag(
        estimates[i].variance.map((variance, k) => {
          const [a, b] = [Math.sqrt(variance), Math.sqrt(estimates[j].variance[k])];
          const rho = Math.min(a ** -2, b ** -2) * a * b;
          return (i === j ? 1 : Math.min(0.95, rho)) * a * b;
        }),
      );
    const chain = new CorrelatedChain(periods, estimates.length);
    assertChain(chain, estimates, stacked(estimates, fromFirst(estimates.length), cross));
    const { distance } = stacked(estimates, [[1, 0]], cross);
    assert.ok(chain.gates(estimates[0], estimates[1], distance * 1.001));
    assert.ok(!chain.gates(estimates[0], estimates[1], distance * 0.999));
  }
});

test("one source's full covariances have the better one as their cross-covariance", () => {
  for (const { n, estimates, random, periods } of samples()) {
    let P = Matrix.eye(n);
    const covariances = estimates.map(() => {
      const root = Matrix.rand(n, n, { random: () => random.normal() });
      P = root.mmul(root.transpose()).add(Matrix.mul(P, 1.2));
      return P;
    });
    const full = estimates.map((each, i) => ({ ...each, covariance: covariances[i].to1DArray() }));
    const expected = stacked(full, fromFirst(full.length), (i, j) => covariances[Math.min(i, j)]);
    assertChain(new NestedChain(periods, full.length), random.shuffle([...full]), expected);
  }
});

test("capped correlations that are not positive definite still give a cost", () => {
  const estimates = range(30).map((i) => ({ mean: [i / 100], variance: [0.9 ** (i % 3)] }));
  const chain = new CorrelatedChain([0], estimates.length);
  for (const [depth, estimate] of estimates.entries()) chain.extend(depth, estimate);
  assert.ok(Number.isFinite(chain.distances[29] + chain.logVolumes[29]));
});

test("a vague estimate between two sharp ones loses no digits", () => {
  const estimates = [1e-6, 1e18, 1e-6].map((variance, i) => ({
    mean: [i / 1000],
    variance: [variance],
  }));
  const chain = new DiagonalChain([0], 3);
  assertClose(chain.fuse(estimates).mean, [0.001]);
  assertClose(chain.distances[2], 2);
});

test("the costs are equations 13 and 17", () => {
  for (const { estimates, periods, top } of samples()) {
    const q = estimates.length;
    const { distance, logVolume } = stacked(
      estimates,
      fromFirst(q),
      independent(diagonals(estimates)),
    );
    const prior = statedPrior({ listOf: range(q), lists: 7 }, 0.7, Math.log(1e-4));
    const costBy = (criterion) => {
      const chain = new DiagonalChain(periods, q);
      const { extend } =
        criterion === "likelihood"
          ? likelihoodCosts(chain, estimates, prior)
          : distanceCosts(chain, estimates, 13);
      return range(q).map((item) => extend(item, item));
    };
    const ratio = (Math.exp(-(distance + logVolume) / 2) * 0.7 ** q * 0.3 ** (7 - q)) / 1e-4 ** top;
    assert.equal(costBy("likelihood")[0], 0);
    assertClose(costBy("likelihood")[top], -Math.log(ratio));
    assertClose(costBy("distance")[top], distance - 13 * top);
  }
});

test("the gate's threshold is that of the tables", () => {
  assertClose(chiSquareQuantile(0.95, 1), 3.841459, 1e-6);
  assertClose(chiSquareQuantile(0.9999, 2), -2 * Math.log(1e-4));
  assertClose(chiSquareQuantile(0.99, 5), 15.08627, 1e-6);
  assertClose(chiSquareQuantile(0.99, 60), 88.37942, 1e-6);
});

test("the sweep finds the pairs that trying every pair does, across the seam of an angle", () => {
  const random = new Random(2);
  for (const periods of [[0], [360], [0, 360], [0, 0, 0]]) {
    const estimates = range(150).map(() => ({
      mean: periods.map(() => random.uniform(0, 360)),
      variance: periods.map(() => random.logUniform(1, 2000)),
    }));
    const listOf = range(150).map((item) => Math.floor(item / 50));
    const distance = (a, b) =>
      periods.reduce((sum, period, i) => {
        const apart = Math.abs(a.mean[i] - b.mean[i]);
        return (
          sum +
          Math.min(apart, period ? period - apart : apart) ** 2 / (a.variance[i] + b.variance[i])
        );
      }, 0);
    const chain = new DiagonalChain(periods, 2);
    const passes = (a, b) => chain.gates(estimates[a], estimates[b], 9);
    assert.deepEqual(
      neighboursOf(estimates, listOf, { reach: 9, periods, passes }),
      range(150).map((a) =>
        range(150).filter(
          (b) => listOf[a] !== listOf[b] && distance(estimates[a], estimates[b]) < 9,
        ),
      ),
    );
  }
});
