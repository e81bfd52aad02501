import { loadAddon } from "./addon.js";
import { asInputError, checkOptionNames, refuse } from "./checks.js";
import type { CostArrays } from "./costs.js";
import { vectorPath } from "./vector-path.js";

export interface RankOptions {
  /** Find the largest total, not the least. */
  maximize?: boolean;
  /** What leaving a row out adds to the total. Without it, as many rows as possible are paired. */
  unassignedCost?: number;
}

export interface AssignOptions extends RankOptions {
  /** After this long, the rest is assigned greedily. */
  budgetMs?: number;
  /** Accept a total this far from the optimum, for a faster auction. Default 0. */
  tolerance?: number;
  /** The cap on the auction's bids in each of its two passes. Default 2; 0 skips the auction. */
  bidsPerRow?: number;
}

export const RANK_OPTIONS: readonly string[] = ["maximize", "unassignedCost"];
export const ASSIGN_OPTIONS: readonly string[] = [
  ...RANK_OPTIONS,
  "budgetMs",
  "tolerance",
  "bidsPerRow",
];
export const NO_OPTIONS: AssignOptions = Object.freeze({});

/** Numbers cross in a shared array, since boxing them would allocate. As in assign_binding.cc. */
const ROWS = 0;
const COLUMNS = 1;
const MAXIMIZE = 2;
const UNASSIGNED_COST = 3;
const BUDGET_MS = 4;
const TOLERANCE = 5;
const BIDS_PER_ROW = 6;
const COST = 7;
const GAP = 8;
const SLOT_COUNT = 9;

export interface Ranking {
  costs: Float64Array;
  /** One assignment after another. */
  rowToColumn: Int32Array;
}

type Indices = Int32Array | undefined;

interface BoundAssigner {
  solve(data: Float64Array, offsets?: Int32Array, indices?: Int32Array): void;
  rank(data: Float64Array, offsets: Indices, indices: Indices, k: number): Ranking;
}

const addon = loadAddon<{
  bindAssigner(
    views: Workspace,
    rows: number,
    columns: number,
    pairs: number,
    vectorPath: string,
  ): BoundAssigner;
}>();

/** The addon's memory for problems up to a size, and the arrays through which it answers. */
export class Workspace {
  readonly rows: number;
  readonly columns: number;
  readonly slots = new Float64Array(new SharedArrayBuffer(8 * SLOT_COUNT));
  readonly rowToColumn: Int32Array;
  readonly prices: Float64Array;
  private readonly native: BoundAssigner;

  /** Memory for `pairs` is set aside now. A problem with more allocates when it needs to. */
  constructor(rows: number, columns: number, pairs: number) {
    this.rows = rows;
    this.columns = columns;
    this.rowToColumn = new Int32Array(new SharedArrayBuffer(4 * rows));
    this.prices = new Float64Array(new SharedArrayBuffer(8 * (rows + columns)));
    this.native = addon.bindAssigner(this, rows, columns, pairs, vectorPath());
  }

  get cost(): number {
    return this.slots[COST];
  }

  get gap(): number {
    return this.slots[GAP];
  }

  solve(costs: CostArrays, options: AssignOptions): void {
    this.describe(costs, options, ASSIGN_OPTIONS);
    try {
      if (costs.offsets === undefined) this.native.solve(costs.data);
      else this.native.solve(costs.data, costs.offsets, costs.indices);
    } catch (error) {
      throw asInputError(error);
    } finally {
      costs.release();
    }
  }

  rank(costs: CostArrays, k: number, options: RankOptions): Ranking {
    this.describe(costs, options, RANK_OPTIONS);
    try {
      return this.native.rank(costs.data, costs.offsets, costs.indices, k);
    } catch (error) {
      throw asInputError(error);
    } finally {
      costs.release();
    }
  }

  private describe(costs: CostArrays, options: AssignOptions, known: readonly string[]): void {
    const { slots } = this;
    slots[ROWS] = costs.rows;
    slots[COLUMNS] = costs.columns;
    slots[MAXIMIZE] = slots[TOLERANCE] = 0;
    slots[UNASSIGNED_COST] = slots[BUDGET_MS] = Infinity;
    slots[BIDS_PER_ROW] = 2;
    if (options === NO_OPTIONS) return;

    checkOptionNames(options, known);
    const { maximize = false, unassignedCost, budgetMs, tolerance, bidsPerRow } = options;
    if (typeof maximize !== "boolean") refuse("maximize", "true or false", maximize);
    slots[MAXIMIZE] = maximize ? 1 : 0;
    if (unassignedCost !== undefined) {
      if (typeof unassignedCost !== "number" || !(unassignedCost > -Infinity)) {
        refuse("unassignedCost", "a finite number", unassignedCost);
      }
      slots[UNASSIGNED_COST] = unassignedCost;
    }
    if (budgetMs !== undefined) {
      if (typeof budgetMs !== "number" || !(budgetMs >= 0))
        refuse("budgetMs", "0 or more", budgetMs);
      slots[BUDGET_MS] = budgetMs;
    }
    if (tolerance !== undefined) {
      if (!(Number.isFinite(tolerance) && tolerance >= 0)) {
        refuse("tolerance", "a finite number, 0 or more", tolerance);
      }
      slots[TOLERANCE] = tolerance;
    }
    if (bidsPerRow !== undefined) {
      if (!(Number.isFinite(bidsPerRow) && bidsPerRow >= 0 && bidsPerRow <= 1000)) {
        refuse("bidsPerRow", "from 0 to 1000", bidsPerRow);
      }
      slots[BIDS_PER_ROW] = bidsPerRow;
    }
  }
}
