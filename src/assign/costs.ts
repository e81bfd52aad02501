import { InputError } from "../util/errors.js";
import { checkCount, isList, refuse } from "./checks.js";

/** Row-major costs, or with `offsets` and `indices`, compressed sparse rows. */
export interface FlatCosts {
  rows: number;
  columns: number;
  data: ArrayLike<number | null>;
  /** Row r holds the pairs from offsets[r] up to offsets[r + 1]. All others are forbidden. */
  offsets?: ArrayLike<number>;
  /** The column of each pair. */
  indices?: ArrayLike<number>;
}

/** Such as ml-matrix's `Matrix`. */
export interface MatrixLike {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** `null` or `Infinity` forbids a pair. */
export type Costs = ArrayLike<ArrayLike<number | null>> | MatrixLike | FlatCosts;

export const MAX_SIDE = 10_000_000;
export const MAX_PAIRS = 2 ** 30;

const NO_COSTS = new Float64Array(0);
const COSTS_KEPT_BETWEEN_SOLVES = 2 ** 21;

/** Any form of costs as the typed arrays that the addon reads. Those given so are not copied. */
export class CostArrays {
  rows = 0;
  columns = 0;
  pairs = 0;
  data: Float64Array = NO_COSTS;
  offsets: Int32Array | undefined;
  indices: Int32Array | undefined;
  private copy: Float64Array = NO_COSTS;

  load(costs: Costs): void {
    this.offsets = this.indices = undefined;
    if (Array.isArray(costs)) this.loadRows(costs);
    else if (typeof costs !== "object" || costs === null || !("rows" in costs)) {
      refuse("costs", "an array of rows, a Matrix or { rows, columns, data }", costs);
    } else if ("get" in costs) this.loadMatrix(costs);
    else this.loadFlat(costs);
  }

  /** Lets go of the caller's arrays, and of a large copy. */
  release(): void {
    this.data = NO_COSTS;
    this.offsets = this.indices = undefined;
    if (this.copy.length > COSTS_KEPT_BETWEEN_SOLVES) this.copy = NO_COSTS;
  }

  private setShape(rows: number, columns: number, pairs: number): void {
    checkCount("rows", rows, MAX_SIDE);
    checkCount("columns", columns, MAX_SIDE);
    checkCount("the number of pairs", pairs, MAX_PAIRS);
    this.rows = rows;
    this.columns = columns;
    this.pairs = pairs;
  }

  private useCopy(): Float64Array {
    if (this.copy.length < this.pairs) this.copy = new Float64Array(this.pairs);
    this.data = this.copy;
    return this.copy;
  }

  private loadRows(lines: ArrayLike<number | null>[]): void {
    const columns = isList(lines[0]) ? lines[0].length : 0;
    this.setShape(lines.length, columns, lines.length * columns);
    const data = this.useCopy();
    for (let row = 0; row < lines.length; row++) {
      const line = lines[row];
      if (!isList(line)) refuse(`row ${row}`, "an array of costs", line);
      if (line.length !== columns) {
        throw new InputError(`row ${row} has ${line.length} costs, but row 0 has ${columns}`);
      }
      const bad = copyCosts(line, data, row * columns);
      if (bad >= 0) refuse(`the cost at row ${row}, column ${bad}`, "a number or null", line[bad]);
    }
  }

  private loadMatrix(matrix: MatrixLike): void {
    const { rows, columns } = matrix;
    this.setShape(rows, columns, rows * columns);
    const data = this.useCopy();
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++)
        data[at++] = matrix.get(row, column) ?? Infinity;
    }
  }

  private loadFlat({ rows, columns, data, offsets, indices }: FlatCosts): void {
    if (!(data instanceof Float64Array || isList(data))) refuse("data", "a Float64Array", data);
    this.setShape(rows, columns, data.length);
    if (offsets === undefined && indices === undefined) {
      if (data.length !== rows * columns)
        refuse("data.length", `${rows * columns} (rows × columns)`, data.length);
    } else {
      this.offsets = asIntegers("offsets", offsets, rows + 1);
      this.indices = asIntegers("indices", indices, data.length);
      if (this.offsets[rows] !== data.length) {
        refuse(`offsets[${rows}]`, `${data.length} (data.length)`, this.offsets[rows]);
      }
    }
    if (data instanceof Float64Array) this.data = data;
    else {
      const bad = copyCosts(data, this.useCopy(), 0);
      if (bad >= 0) refuse(`data[${bad}]`, "a number or null", data[bad]);
    }
  }
}

/** Returns the index of the first element that is no cost, or -1. */
function copyCosts(from: ArrayLike<unknown>, to: Float64Array, start: number): number {
  for (let at = 0; at < from.length; at++) {
    const cost = from[at];
    if (typeof cost === "number") to[start + at] = cost;
    else if (cost === null) to[start + at] = Infinity;
    else return at;
  }
  return -1;
}

function asIntegers(name: string, list: ArrayLike<number> | undefined, length: number): Int32Array {
  if (!isList(list)) refuse(name, "an Int32Array", list);
  if (list.length !== length) refuse(`${name}.length`, `${length}`, list.length);
  if (list instanceof Int32Array) return list;
  const integers = new Int32Array(length);
  for (let at = 0; at < length; at++) {
    const value = list[at];
    if (typeof value !== "number" || (value | 0) !== value)
      refuse(`${name}[${at}]`, "an index", value);
    integers[at] = value;
  }
  return integers;
}
