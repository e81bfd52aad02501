// From the displacements between pairs of sources to an offset for each: a network adjustment.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { mean } from "../../util/statistics.js";
import { components } from "../tuples/clusters.js";
import type { Source } from "./holdings.js";
import { SIGNIFICANT } from "./link.js";
import { distanceSquared, type Gaussian, type Vector } from "./moving.js";

/** Where a source puts a target, less where the target is. */
export interface Offset extends Vector {
  /**
   * Where nothing shows which sources are right, they are all moved to their mean, and this is its
   * variance on each axis. Otherwise it is 0.
   */
  doubt: number;
}

export interface Measured {
  from: Source;
  to: Source;
  displacement: Gaussian;
}

/** The votes for being right that a source has, beside one from each source that agrees with it. */
export type Standing = (source: Source) => number;

const isSignificant = ({ displacement }: Measured): boolean =>
  distanceSquared(displacement) > SIGNIFICANT;

/** Beyond this, the vaguest link would be lost in the rounding of the sharpest. */
const MAX_WEIGHT_RATIO = 1e9;

/** An offset for each source that is linked, however indirectly, to another. */
export function adjust(links: Measured[], standing: Standing): Map<Source, Offset> {
  const sources = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  const indexOf = new Map(sources.map((source, index) => [source, index]));
  const neighbours = sources.map((): number[] => []);
  for (const { from, to } of links) {
    const [a, b] = [indexOf.get(from) as number, indexOf.get(to) as number];
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const offsets = new Map<Source, Offset>();
  for (const indices of components({ neighbours })) {
    const network = new Set(indices.map((index) => sources[index]));
    const own = links.filter(({ from }) => network.has(from));
    const members = [...network];
    const found = own.some(isSignificant) ? anchored(leastSquares(members, own), standing) : [];
    for (const [at, source] of members.entries()) {
      offsets.set(source, found[at] ?? { x: 0, y: 0, doubt: 0 });
    }
  }
  return offsets;
}

/** A source's offset from the first, and the square of the least offset that it could show. */
interface Relative extends Vector {
  source: Source;
  tolerance: number;
}

/** Sources that agree are taken to agree exactly, so that no error gathers along a chain of them. */
function leastSquares(sources: Source[], links: Measured[]): Relative[] {
  const variances = links.map(({ displacement: { xx, yy } }) => (xx + yy) / 2);
  const vaguest = variances.reduce((most, each) => Math.max(most, each));
  const normal = new Matrix(sources.length, sources.length);
  const right = new Matrix(sources.length, 2);
  const sharpest = sources.map(() => Infinity);
  const add = (matrix: Matrix, row: number, column: number, value: number): Matrix =>
    matrix.set(row, column, matrix.get(row, column) + value);
  for (const [at, link] of links.entries()) {
    const weight = Math.min(MAX_WEIGHT_RATIO, vaguest / variances[at]);
    const { x, y } = isSignificant(link) ? link.displacement : { x: 0, y: 0 };
    const [from, to] = [sources.indexOf(link.from), sources.indexOf(link.to)];
    for (const [end, other, sign] of [
      [from, to, 1],
      [to, from, -1],
    ]) {
      add(normal, end, end, weight);
      add(normal, end, other, -weight);
      add(right, end, 0, sign * weight * x);
      add(right, end, 1, sign * weight * y);
      sharpest[end] = Math.min(sharpest[end], variances[at]);
    }
  }
  // Only differences are measured, so the first is held at 0.
  add(normal, 0, 0, 1);
  const solved = new CholeskyDecomposition(normal).solve(right).to2DArray();
  return solved.map(([x, y], at) => ({
    source: sources[at],
    x,
    y,
    // Each end of a link that is just significant may bear half of it.
    tolerance: (SIGNIFICANT * sharpest[at]) / 4,
  }));
}

/** The sources that most others agree with are taken to be right. */
function anchored(all: Relative[], standing: Standing): Offset[] {
  const isAt = (each: Relative, { x, y }: Vector): boolean =>
    (each.x - x) ** 2 + (each.y - y) ** 2 < each.tolerance;
  const votes = all.map(
    (own) =>
      all.filter((other) => isAt(other, own) && isAt(own, other)).length + standing(own.source),
  );
  const most = Math.max(...votes);
  const leaders = all.filter((_, at) => votes[at] === most);
  const anchor = { x: mean(leaders.map(({ x }) => x)), y: mean(leaders.map(({ y }) => y)) };
  const scatter = mean(leaders.map(({ x, y }) => (x - anchor.x) ** 2 + (y - anchor.y) ** 2)) / 2;
  const isSettled = leaders.every((each) => isAt(each, anchor));
  const doubt = isSettled ? 0 : scatter / (leaders.length - 1);
  return all.map((each) =>
    isAt(each, anchor)
      ? { x: 0, y: 0, doubt }
      : { x: each.x - anchor.x, y: each.y - anchor.y, doubt },
  );
}
