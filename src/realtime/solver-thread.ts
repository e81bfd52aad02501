// The solver's thread: answers one mailbox until it is ended.
import { parentPort, workerData } from "node:worker_threads";
import { AssignmentBatch, InlineSolver } from "../assign/batch.js";
import { Slip } from "./mailbox.js";
import { pin, SOLVER_PRIORITY, stallIfAsked, takePriority } from "./privileges.js";
import type { SolverData, ThreadMessage } from "./thread-messages.js";

const { mailbox, start, stallMs, options }: SolverData = workerData;
const { slip } = mailbox;
const batch = new AssignmentBatch(mailbox.limits, mailbox.buffer);
const solver = new InlineSolver(batch);

parentPort?.postMessage({
  type: "ready",
  pinning: pin(options),
  priority: takePriority("decitrack-solve", SOLVER_PRIORITY, options),
} satisfies ThreadMessage);

for (;;) {
  const answered = Atomics.load(slip, Slip.Answered);
  Atomics.wait(slip, Slip.Request, answered);
  const request = Atomics.load(slip, Slip.Request);
  if (request === answered) continue;
  stallIfAsked(stallMs, 0);
  batch.deadlineMs[0] = start[0] + slip[Slip.UntilUs] / 1000;
  slip[Slip.Result] = solver.solve();
  Atomics.store(slip, Slip.Answered, request);
  Atomics.notify(slip, Slip.Answered);
}
