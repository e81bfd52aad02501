// The loop's thread: builds everything, and then runs until it is told to stop.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { batchFor, Cycle } from "../tracker/cycle.js";
import { Channel, Signal } from "./channel.js";
import { Loop } from "./loop.js";
import { Metronome } from "./metronome.js";
import { LOOP_PRIORITY, takePriority } from "./privileges.js";
import { resume } from "./resumption.js";
import { SolverLink } from "./solver-link.js";
import { StageTimer } from "./stage-timer.js";
import type { LoopData, LoopHeap, ThreadMessage } from "./thread-messages.js";
import { TimedSolver } from "./timed-solver.js";

const { profile, memory, start, options, resumption, after }: LoopData = workerData;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const heapBytes = (): number => getHeapStatistics().used_heap_size;

/** Runs the loop, and tells what it cost this thread's heap after the start, which V8 spends compiling. */
function measure(loop: Loop): LoopHeap {
  post({ type: "ready", priority: takePriority("decitrack-loop", LOOP_PRIORITY, options) });
  Atomics.wait(memory.signals, Signal.Go, 0);
  loop.run(true);
  const profiler = new GCProfiler();
  profiler.start();
  const startBytes = heapBytes();
  loop.run();
  let allocatedBytes = heapBytes() - startBytes;
  const { statistics } = profiler.stop();
  let longestPauseMs = 0;
  for (const { beforeGC, afterGC, cost } of statistics) {
    longestPauseMs = Math.max(longestPauseMs, cost / 1000);
    allocatedBytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  const majorCollections = statistics.filter(({ gcType }) => gcType === "MarkSweepCompact").length;
  return { collections: statistics.length, majorCollections, longestPauseMs, allocatedBytes };
}

const timer = new StageTimer(start);
const link = new SolverLink(batchFor(profile), memory.signals, start);
const cycle = new Cycle(profile, { solver: new TimedSolver(link, timer), probe: timer });
post({ type: "mailboxes", mailboxes: link.mailboxes.map((mailbox) => mailbox.memory) });
resume(cycle, resumption);
const metronome = new Metronome(profile, memory.clock, start, after);
const loop = new Loop(profile, new Channel(memory), { cycle, link, timer, metronome });

const pauses = options.tellsPauses ? await import("./pauses.js") : undefined;
const stopWatching = pauses?.watchPauses((pause) => post({ type: "pause", pause }));
const heap = measure(loop);
loop.finish();
await stopWatching?.();
post({ type: "finished", heap });
