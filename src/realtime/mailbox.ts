import { AssignmentBatch, type BatchLimits, CLUSTER_COUNT } from "../assign/batch.js";

export const enum Slip {
  /** The loop numbers each request, and the solver repeats the number once it has answered. */
  Request,
  Answered,
  /** The solver's deadline, from the cycle's scheduled start. */
  UntilUs,
  Result,
  Length,
}

/** What another thread needs to see the same mailbox. */
export interface MailboxMemory {
  limits: BatchLimits;
  buffer: SharedArrayBuffer;
  slip: Int32Array;
}

/** Costs are copied as pairs of integers, which no tier of V8 allocates for. */
export function costWords({ costs }: AssignmentBatch): Int32Array {
  return new Int32Array(costs.buffer, costs.byteOffset, 2 * costs.length);
}

export function rowCount(batch: AssignmentBatch): number {
  return batch.clusterStart[batch.header[CLUSTER_COUNT]];
}

function copy(from: Int32Array, to: Int32Array, length: number): void {
  for (let index = 0; index < length; index++) to[index] = from[index];
}

/**
 * The solver thread's own copy of a batch. A solver that stalls and wakes after the loop has moved
 * on writes only here, and the loop leaves the mailbox alone until it has answered.
 */
export class Mailbox {
  readonly memory: MailboxMemory;
  readonly slip = new Int32Array(new SharedArrayBuffer(4 * Slip.Length));
  private readonly own: AssignmentBatch;
  private readonly ownCosts: Int32Array;
  private readonly costs: Int32Array;

  constructor(private readonly batch: AssignmentBatch) {
    this.own = new AssignmentBatch(batch.limits);
    this.ownCosts = costWords(this.own);
    this.costs = costWords(batch);
    this.memory = { limits: batch.limits, buffer: this.own.buffer, slip: this.slip };
  }

  get isBusy(): boolean {
    return Atomics.load(this.slip, Slip.Request) !== Atomics.load(this.slip, Slip.Answered);
  }

  post(untilUs: number): void {
    const { batch, own, slip } = this;
    const rows = rowCount(batch);
    const pairs = batch.offsets[rows];
    copy(batch.header, own.header, batch.header.length);
    copy(batch.clusterStart, own.clusterStart, batch.header[CLUSTER_COUNT] + 1);
    copy(batch.offsets, own.offsets, rows + 1);
    copy(batch.indices, own.indices, pairs);
    copy(this.costs, this.ownCosts, 2 * pairs);
    slip[Slip.UntilUs] = untilUs;
    Atomics.add(slip, Slip.Request, 1);
    Atomics.notify(slip, Slip.Request);
  }

  /** Waits for the answer, for at most a whole number of milliseconds. */
  wait(timeoutMs: number): void {
    const previous = (Atomics.load(this.slip, Slip.Request) - 1) | 0;
    Atomics.wait(this.slip, Slip.Answered, previous, timeoutMs);
  }

  /** Copies the answer into the batch, and returns the solver's result. */
  collect(): number {
    copy(this.own.rowToColumn, this.batch.rowToColumn, rowCount(this.batch));
    return this.slip[Slip.Result];
  }
}
