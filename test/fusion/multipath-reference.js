// The paper's equations as it writes them, and every hypothesis by brute force.
import assert from "node:assert/strict";
import { determinant, inverse, Matrix } from "ml-matrix";

export function assertNear(actual, expected, tolerance = 1e-7) {
  const [got, wanted] = [[actual].flat(3), [expected].flat(3)];
  const isNear =
    got.length === wanted.length && got.every((v, i) => Math.abs(v - wanted[i]) <= tolerance);
  assert.ok(isNear, `${got} is not within ${tolerance} of ${wanted}`);
}

export const range = (count) => [...Array(count).keys()];

/** Equations 13, 14 and 25, for a list of `{ prior, mean, cov }`. */
export function fused(members, gamma) {
  const weights = members.map(({ cov }) => inverse(new Matrix(cov)));
  const means = members.map(({ mean }) => Matrix.columnVector(mean));
  const total = (terms) => terms.reduce((sum, term) => Matrix.add(sum, term));
  const cov = inverse(total(weights));
  const mean = cov.mmul(total(weights.map((weight, i) => weight.mmul(means[i]))));
  const logVolume = (matrix) => Math.log(determinant(Matrix.mul(matrix, 2 * Math.PI)));
  let logLikelihood = logVolume(cov) / 2 - Math.log(gamma);
  for (const [i, member] of members.entries()) {
    const miss = Matrix.sub(mean, means[i]);
    const distance = miss.transpose().mmul(weights[i]).mmul(miss).get(0, 0);
    logLikelihood += Math.log(member.prior) - (logVolume(member.cov) + distance) / 2;
  }
  return { mean: mean.to1DArray(), cov: cov.to2DArray(), logLikelihood };
}

/** Every complete hypothesis, best first, by the tree that adds one track at a time. */
export function allHypotheses({ gamma, tracks }) {
  const known = new Map();
  const weigh = (target) => {
    const key = target.join();
    const members = () => target.map(([track, path]) => tracks[track].paths[path]);
    if (!known.has(key)) known.set(key, fused(members(), gamma).logLikelihood);
    return known.get(key);
  };
  let all = [[]];
  for (const [track, { paths }] of tracks.entries()) {
    all = all.flatMap((targets) =>
      Object.keys(paths).flatMap((path) => [
        [...targets, [[track, path]]],
        ...targets.flatMap((target, at) =>
          target.some(([, taken]) => taken === path)
            ? []
            : [targets.with(at, [...target, [track, path]])],
        ),
      ]),
    );
  }
  return all
    .map((targets) => ({
      count: targets.length,
      grouping: targets.map((target) => target.map(([track]) => track)).join("|"),
      logLikelihood: targets.reduce((sum, target) => sum + weigh(target), 0),
    }))
    .sort((a, b) => b.logLikelihood - a.logLikelihood);
}

/** The k largest profits of covers, from those of each remainder. */
export function bestProfits(left, sets, k, known = new Map([["", [0]]])) {
  if (known.has(left.join())) return known.get(left.join());
  const profits = sets
    .filter(({ tracks }) => tracks[0] === left[0] && tracks.every((track) => left.includes(track)))
    .flatMap(({ tracks, profit }) => {
      const rest = left.filter((track) => !tracks.includes(track));
      return bestProfits(rest, sets, k, known).map((more) => profit + more);
    });
  known.set(left.join(), profits.sort((a, b) => b - a).slice(0, k));
  return known.get(left.join());
}

/** Tracks with unlike covariances. Each has each path but its first only by `pathChance`. */
export function randomProblem(random, { tracks, paths, dimension = 2, side = 10, pathChance = 1 }) {
  const mapping = () => {
    const root = Matrix.random(dimension, dimension, { random: () => random.normal() });
    return {
      prior: random.uniform(0.05, 1),
      mean: range(dimension).map(() => random.uniform(0, side)),
      cov: root.mmul(root.transpose()).add(Matrix.eye(dimension).mul(0.2)).to2DArray(),
    };
  };
  return {
    gamma: random.logUniform(1, 100) ** dimension * 3,
    tracks: range(tracks).map((id) => {
      const names = random
        .shuffle(range(paths))
        .filter((_, at) => at === 0 || random.chance(pathChance));
      return { id, paths: Object.fromEntries(names.map((name) => [`p${name}`, mapping()])) };
    }),
  };
}
