import {
  type AssignmentBatch,
  type BatchSolver,
  InlineSolver,
  STEP_LIMIT,
  UNLIMITED,
} from "../assign/batch.js";
import { NO_MAILBOX, Signal } from "./channel.js";
import { CutOffLog, solveWithin } from "./cut-offs.js";
import { Mailbox, rowCount } from "./mailbox.js";
import { type Mark, platform } from "./platform.js";

/** A batch this small is solved sooner than another thread would wake. */
const INLINE_PAIRS = 32;
const MIN_SOLVE_US = 100;

/** Whether a batch is worth a hand-off. A greedy one is not. */
export const isForSolverThread = (batch: AssignmentBatch, inlinePairs = INLINE_PAIRS): boolean =>
  batch.header[STEP_LIMIT] !== 0 && batch.offsets[rowCount(batch)] > inlinePairs;

/**
 * The loop's side of the solver thread. It always answers in time: exactly, cut off, or, when the
 * solver is late or gone, greedily. It works in whole microseconds, and allocates nothing.
 */
export class SolverLink implements BatchSolver {
  /** Two, so that a new solver thread can start while a stalled one still holds the other. */
  readonly mailboxes: Mailbox[];
  readonly log = new CutOffLog();
  /** The largest batch that is solved on the loop's own thread. */
  inlinePairs = INLINE_PAIRS;
  private readonly inline: InlineSolver;
  private endUs = 0;
  private patienceUs = 0;

  /**
   * V8 does not inline a call through a proxy. If it did, the first rare branch that is taken here
   * would throw away the caller's compiled code too, and the caller would begin to allocate.
   */
  readonly solve = new Proxy(() => this.answer(), {});

  /** `start` is when the current cycle was due to begin. */
  constructor(
    readonly batch: AssignmentBatch,
    private readonly signals: Int32Array,
    private readonly start: Mark,
  ) {
    this.inline = new InlineSolver(batch);
    this.mailboxes = [new Mailbox(batch), new Mailbox(batch)];
    this.log.clear();
  }

  /** Begins a cycle whose solves end by `endUs`, and which waits for none past `patienceUs`. */
  begin(endUs: number, patienceUs: number): void {
    this.endUs = endUs;
    this.patienceUs = patienceUs;
    this.log.clear();
  }

  private answer(): number {
    const { batch, inline, log } = this;
    if (log.next() === 0) return solveWithin(inline, 0);
    if (!isForSolverThread(batch, this.inlinePairs)) return inline.solve();
    const mailbox = this.handOff();
    if (mailbox === undefined) {
      log.giveUp();
      return solveWithin(inline, 0);
    }
    const result = mailbox.collect();
    if (result !== UNLIMITED) log.cutOff(result);
    return result;
  }

  /** Returns the mailbox that holds the answer, if one came in time. */
  private handOff(): Mailbox | undefined {
    const served = Atomics.load(this.signals, Signal.Mailbox);
    if (served === NO_MAILBOX) return undefined;
    const mailbox = this.mailboxes[served];
    const nowUs = platform.elapsedUs(this.start);
    // Half of what is left, so that one hard scan leaves time for the other sensors' scans.
    const allowedUs = (this.endUs - nowUs) >> 1;
    if (mailbox.isBusy || allowedUs < MIN_SOLVE_US) return undefined;
    mailbox.post(nowUs + allowedUs);
    while (mailbox.isBusy) {
      const leftUs = this.patienceUs - platform.elapsedUs(this.start);
      if (leftUs <= 0) return undefined;
      // About leftUs / 1000, without the fraction that a division would allocate.
      mailbox.wait((leftUs >> 10) + 1);
    }
    return mailbox;
  }
}
