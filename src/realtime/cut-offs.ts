import {
  type AssignmentBatch,
  type BatchSolver,
  InlineSolver,
  STEP_LIMIT,
  UNLIMITED,
} from "../assign/batch.js";

const MAX_CUT_OFFS = 8;
const NEVER = 2 ** 30 - 1;

const enum Field {
  GreedyFrom,
  Count,
  /** Pairs of a solve's number in its cycle and the steps that it was allowed. */
  CutOffs,
}

export const CUT_OFF_LOG_LENGTH = Field.CutOffs + 2 * MAX_CUT_OFFS;

/**
 * What the clock did to one cycle's solves: which were cut off and where, and from which on all
 * were greedy. It is all that replay needs to repeat them. Allocates nothing.
 */
export class CutOffLog {
  readonly fields = new Int32Array(CUT_OFF_LOG_LENGTH);
  private solves = 0;

  /** Begins a cycle with an empty log. */
  clear(): void {
    this.fields[Field.GreedyFrom] = NEVER;
    this.fields[Field.Count] = 0;
    this.solves = 0;
  }

  /** Begins a cycle with a log that `used` gave. */
  load(fields: ArrayLike<number>): void {
    this.fields.set(fields);
    this.solves = 0;
  }

  /** Moves on to the cycle's next solve, and returns the step limit that the log holds for it. */
  next(): number {
    const { fields } = this;
    const solve = ++this.solves;
    if (solve >= fields[Field.GreedyFrom]) return 0;
    for (let at = Field.CutOffs; at < Field.CutOffs + 2 * fields[Field.Count]; at += 2) {
      if (fields[at] === solve) return fields[at + 1];
    }
    return UNLIMITED;
  }

  /** The current solve was cut off. Once the log is full, the rest of the cycle is greedy. */
  cutOff(steps: number): void {
    const at = Field.CutOffs + 2 * this.fields[Field.Count]++;
    this.fields[at] = this.solves;
    this.fields[at + 1] = steps;
    if (at + 2 === CUT_OFF_LOG_LENGTH) this.fields[Field.GreedyFrom] = this.solves + 1;
  }

  /** The current solve, and every later one of the cycle, is greedy. */
  giveUp(): void {
    this.fields[Field.GreedyFrom] = this.solves;
  }

  /** The part of a log's fields that says something. */
  static used(fields: Float64Array): Float64Array {
    return fields.subarray(0, Field.CutOffs + 2 * fields[Field.Count]);
  }
}

/** Solves with a step limit in place of the batch's own, unless that is UNLIMITED. */
export function solveWithin(solver: BatchSolver, steps: number): number {
  const { header } = solver.batch;
  const own = header[STEP_LIMIT];
  if (steps !== UNLIMITED && (own === UNLIMITED || steps < own)) header[STEP_LIMIT] = steps;
  const result = solver.solve();
  header[STEP_LIMIT] = own;
  return result;
}

/** Cuts each solve off where a log says that it was. */
export class LoggedSolver implements BatchSolver {
  private readonly inline: InlineSolver;

  constructor(
    readonly batch: AssignmentBatch,
    private readonly log: CutOffLog,
  ) {
    this.inline = new InlineSolver(batch);
  }

  solve(): number {
    return solveWithin(this.inline, this.log.next());
  }
}
