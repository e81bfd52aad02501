import { loadAddon } from "./addon.js";

export interface BatchLimits {
  rows: number;
  columns: number;
  pairs: number;
}

/** Indices into a batch's header. */
export const CLUSTER_COUNT = 0;
export const COLUMN_COUNT = 1;
export const STEP_LIMIT = 2;
/** A solve writes these: the rows that Munkres settled after the auction, and their clusters. */
export const MUNKRES_ROWS = 3;
export const MUNKRES_CLUSTERS = 4;
const HEADER_LENGTH = 5;

/** As a step limit, none. As the result of a solve, that it finished exactly. */
export const UNLIMITED = -1;

const addon = loadAddon<{
  bindBatch(views: AssignmentBatch, rows: number, columns: number, pairs: number): () => number;
}>();

/**
 * One scan's contested clusters as one block-diagonal CSR matrix: typed views on one
 * SharedArrayBuffer. Leaving a row out costs 0, so useful costs are negative. A pair whose cost is
 * NaN, or whose column is out of range, is forbidden.
 */
export class AssignmentBatch {
  readonly limits: BatchLimits;
  readonly buffer: SharedArrayBuffer;
  readonly header: Int32Array;
  /** At [0], on the addon's monotonic clock; Infinity for none. */
  readonly deadlineMs: Float64Array;
  /** Cluster c is rows clusterStart[c] up to clusterStart[c + 1]. They are solved in this order. */
  readonly clusterStart: Int32Array;
  readonly offsets: Int32Array;
  /** Columns, numbered across the batch and below COLUMN_COUNT. None is in two clusters. */
  readonly indices: Int32Array;
  readonly costs: Float64Array;
  /** The answer, with -1 for a row left out. */
  readonly rowToColumn: Int32Array;

  /** With a buffer, this is the same batch seen from another thread. */
  constructor(limits: BatchLimits, buffer?: SharedArrayBuffer) {
    const { rows, columns, pairs } = limits;
    const doubleCount = 1 + pairs;
    const integerCount = HEADER_LENGTH + 2 * (rows + 1) + pairs + rows;
    this.limits = { rows, columns, pairs };
    this.buffer = buffer ?? new SharedArrayBuffer(8 * doubleCount + 4 * integerCount);

    const doubles = new Float64Array(this.buffer, 0, doubleCount);
    this.deadlineMs = doubles.subarray(0, 1);
    this.costs = doubles.subarray(1);

    let byteOffset = doubles.byteLength;
    const nextIntegers = (length: number): Int32Array => {
      const view = new Int32Array(this.buffer, byteOffset, length);
      byteOffset += view.byteLength;
      return view;
    };
    this.header = nextIntegers(HEADER_LENGTH);
    this.clusterStart = nextIntegers(rows + 1);
    this.offsets = nextIntegers(rows + 1);
    this.indices = nextIntegers(pairs);
    this.rowToColumn = nextIntegers(rows);

    if (buffer === undefined) {
      this.header[STEP_LIMIT] = UNLIMITED;
      this.deadlineMs[0] = Infinity;
    }
  }
}

export interface BatchSolver {
  readonly batch: AssignmentBatch;
  /**
   * Returns UNLIMITED when finished exactly, or else the number of steps after which it was cut
   * off (0: all greedy). That number as STEP_LIMIT gives the same answer again, on any processor.
   */
  solve(): number;
}

/** Solves on the calling thread, and allocates nothing once made. */
export class InlineSolver implements BatchSolver {
  readonly batch: AssignmentBatch;
  private readonly solveNatively: () => number;

  constructor(batch: AssignmentBatch) {
    const { rows, columns, pairs } = batch.limits;
    this.batch = batch;
    this.solveNatively = addon.bindBatch(batch, rows, columns, pairs);
  }

  solve(): number {
    return this.solveNatively();
  }
}
