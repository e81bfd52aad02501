import { InputError } from "../util/errors.js";
import { checkCount, refuse } from "./checks.js";
import { CostArrays, type Costs, MAX_PAIRS, MAX_SIDE } from "./costs.js";
import { type AssignOptions, NO_OPTIONS, Workspace } from "./workspace.js";

export interface SolverLimits {
  rows: number;
  columns: number;
  /** The most costs in one matrix. Default: rows × columns. */
  pairs?: number;
}

/**
 * `assign` in memory that is sized once. Solving a Float64Array, with Int32Arrays if it is sparse,
 * allocates nothing. Each solve overwrites the answer to the last.
 */
export class AssignmentSolver {
  /** As long as the limit on rows. The first entries are those of the last matrix. */
  readonly rowToColumn: Int32Array;
  /** The dual prices of the last matrix: those of its rows, and then those of its columns. */
  readonly prices: Float64Array;
  private readonly pairs: number;
  private readonly workspace: Workspace;
  private readonly arrays = new CostArrays();

  constructor(limits: SolverLimits) {
    if (typeof limits !== "object" || limits === null)
      refuse("limits", "{ rows, columns }", limits);
    const { rows, columns, pairs = rows * columns } = limits;
    checkCount("rows", rows, MAX_SIDE);
    checkCount("columns", columns, MAX_SIDE);
    checkCount("pairs", pairs, MAX_PAIRS);
    this.pairs = pairs;
    this.workspace = new Workspace(rows, columns, pairs);
    this.rowToColumn = this.workspace.rowToColumn;
    this.prices = this.workspace.prices;
  }

  get cost(): number {
    return this.workspace.cost;
  }

  get gap(): number {
    return this.workspace.gap;
  }

  get optimal(): boolean {
    return this.workspace.gap === 0;
  }

  solve(costs: Costs, options: AssignOptions = NO_OPTIONS): void {
    const { arrays, workspace } = this;
    arrays.load(costs);
    if (
      arrays.rows > workspace.rows ||
      arrays.columns > workspace.columns ||
      arrays.pairs > this.pairs
    ) {
      throw new InputError(
        `the matrix is ${arrays.rows} by ${arrays.columns} with ${arrays.pairs} pairs, but the ` +
          `solver's limits are ${workspace.rows} by ${workspace.columns} with ${this.pairs}`,
      );
    }
    workspace.solve(arrays, options);
  }
}
