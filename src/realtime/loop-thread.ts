// The loop's thread: builds everything, warms it up, and then runs until it is told to stop.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import type { AssignmentBatch } from "../assign/batch.js";
import { Cycle } from "../tracker/cycle.js";
import { warmUp } from "../tracker/warm-up.js";
import { Channel, Signal } from "./channel.js";
import { Loop } from "./loop.js";
import { Metronome, rehearse } from "./metronome.js";
import { LOOP_PRIORITY, takePriority } from "./privileges.js";
import { resume } from "./resumption.js";
import { SolverLink } from "./solver-link.js";
import { StageTimer } from "./stage-timer.js";
import type { LoopData, LoopHeap, ThreadMessage } from "./thread-messages.js";

const { profile, memory, start, options, resumption, after }: LoopData = workerData;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const heapBytes = (): number => getHeapStatistics().used_heap_size;

const links: SolverLink[] = [];
function linkTo(batch: AssignmentBatch): SolverLink {
  const link = new SolverLink(batch, memory.signals, start);
  // Every link after the first serves a scratch cycle of the warm-up, which has no solver thread.
  if (links.push(link) > 1) link.inlinePairs = batch.limits.pairs;
  return link;
}

/** Runs the loop, and tells what it cost this thread's heap. */
function measure(loop: Loop): LoopHeap {
  // Garbage from the warm-up is collected now, by making more, rather than in some cycle.
  for (let before = 0, now = heapBytes(); now >= before; now = heapBytes()) before = now;
  const profiler = new GCProfiler();
  profiler.start();
  const startBytes = heapBytes();
  post({ type: "ready", priority: takePriority("decitrack-loop", LOOP_PRIORITY, options) });
  Atomics.wait(memory.signals, Signal.Go, 0);
  loop.run();
  let allocatedBytes = heapBytes() - startBytes;
  const { statistics } = profiler.stop();
  let longestPauseMs = 0;
  for (const { beforeGC, afterGC, cost } of statistics) {
    longestPauseMs = Math.max(longestPauseMs, cost / 1000);
    allocatedBytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return { collections: statistics.length, longestPauseMs, allocatedBytes };
}

const timer = new StageTimer(start);
const cycle = new Cycle(profile, { solver: linkTo, probe: timer });
const [link] = links;
post({ type: "mailboxes", mailboxes: link.mailboxes.map((mailbox) => mailbox.memory) });
resume(cycle, resumption);
const metronome = new Metronome(profile, memory.clock, start, after);
const loop = new Loop(profile, new Channel(memory), { cycle, link, timer, metronome });

// After a restart, deadlines are passing already, and a slow cycle is better than none.
if (after === undefined) {
  rehearse();
  warmUp(profile, { solver: linkTo, probe: new StageTimer() });
}
links.length = 1;
const heap = measure(loop);
loop.finish();
post({ type: "finished", heap });
