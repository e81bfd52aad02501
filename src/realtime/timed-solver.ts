import type { AssignmentBatch, BatchSolver } from "../assign/batch.js";
import { platform } from "./platform.js";
import { isForSolverThread } from "./solver-link.js";
import type { StageTimer } from "./stage-timer.js";

/** Times the batches that a live run hands to the solver's thread, in a replay too. */
export class TimedSolver implements BatchSolver {
  readonly batch: AssignmentBatch;

  constructor(
    private readonly solver: BatchSolver,
    private readonly timer: StageTimer,
  ) {
    this.batch = solver.batch;
  }

  solve(): number {
    if (!isForSolverThread(this.batch)) return this.solver.solve();
    const sinceUs = platform.elapsedUs(this.timer.start);
    const steps = this.solver.solve();
    this.timer.handedOff(sinceUs);
    return steps;
  }
}
