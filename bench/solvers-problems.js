// The matrices of the solvers' benchmark.

/** @import { Random } from "../dist/lab/random.js" */

/**
 * @typedef {object} Matrix Row-major, or with `offsets` and `indices`, compressed sparse rows.
 * @property {number} rows
 * @property {number} columns
 * @property {Float64Array} data
 * @property {Int32Array} [offsets]
 * @property {Int32Array} [indices]
 */

/** @type {(rows: number, columns: number, cost: (i: number, j: number) => number) => Matrix} */
function dense(rows, columns, cost) {
  const data = new Float64Array(rows * columns);
  for (let at = 0; at < data.length; at++) data[at] = cost(Math.floor(at / columns), at % columns);
  return { rows, columns, data };
}

/** @type {(random: Random, rows: number, columns?: number) => Matrix} */
export const uniform = (random, rows, columns = rows) =>
  dense(rows, columns, () => random.uniform());

/**
 * Tracks one to a unit square, and a report of each with unit noise. Costs are squared distances.
 * @param {Random} random
 * @param {number} side
 */
function scan(random, side) {
  const place = () => random.uniform(0, Math.sqrt(side));
  const tracks = Array.from({ length: side }, () => [place(), place()]);
  const reports = random.shuffle(
    tracks.map(([x, y], track) => ({ track, x: random.normal(x), y: random.normal(y) })),
  );
  const cost = (/** @type {number} */ i, /** @type {number} */ j) =>
    (tracks[i][0] - reports[j].x) ** 2 + (tracks[i][1] - reports[j].y) ** 2;
  return { reports, matrix: dense(side, side, cost) };
}

/** @type {(random: Random, side: number) => Matrix} */
export const geometric = (random, side) => scan(random, side).matrix;

/**
 * The same, with only each track's own report and its six nearest.
 * @type {(random: Random, side: number) => Matrix}
 */
export function gated(random, side) {
  const { reports, matrix } = scan(random, side);
  const [offsets, indices, data] = [[0], [], []];
  for (let row = 0; row < side; row++) {
    const line = matrix.data.subarray(row * side, (row + 1) * side);
    const gate = line.toSorted()[5];
    line.forEach((cost, column) => {
      if (cost > gate && reports[column].track !== row) return;
      indices.push(column);
      data.push(cost);
    });
    offsets.push(data.length);
  }
  return {
    ...matrix,
    data: Float64Array.from(data),
    offsets: Int32Array.from(offsets),
    indices: Int32Array.from(indices),
  };
}

/** @type {(side: number) => Matrix} */
export const macholWien = (side) => dense(side, side, (i, j) => i * j);

/** @type {(random: Random, side: number) => Matrix} */
export const digits = (random, side) => dense(side, side, () => random.integer(10));

/**
 * Walking distances between corners of a grid of 10 by 10 streets.
 * @type {(random: Random, side: number) => Matrix}
 */
export function blocks(random, side) {
  const corners = () =>
    Array.from({ length: side }, () => [random.integer(10), random.integer(10)]);
  const [from, to] = [corners(), corners()];
  const walk = (/** @type {number[]} */ a, /** @type {number[]} */ b) =>
    Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
  return dense(side, side, (i, j) => walk(from[i], to[j]));
}

/**
 * One row of digits, repeated, so that every assignment is as good as any other.
 * @type {(random: Random, side: number) => Matrix}
 */
export function equalRows(random, side) {
  const row = Array.from({ length: side }, () => random.integer(10));
  return dense(side, side, (_, j) => row[j]);
}

/**
 * As an array of rows, in which Infinity forbids a pair.
 * @type {(matrix: Matrix) => number[][]}
 */
export function asRows({ rows, columns, data, offsets, indices }) {
  return Array.from({ length: rows }, (_, row) => {
    if (!offsets || !indices) return Array.from(data.subarray(row * columns, (row + 1) * columns));
    const line = new Array(columns).fill(Infinity);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) line[indices[at]] = data[at];
    return line;
  });
}
