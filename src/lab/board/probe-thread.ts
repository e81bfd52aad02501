// Asks for what a tracker's threads ask for, and times how late a sleep ends.
import { parentPort } from "node:worker_threads";
import { Latencies, type LatencySummary } from "../../realtime/latencies.js";
import { platform } from "../../realtime/platform.js";
import { type Grant, LOOP_PRIORITY, pin, takePriority } from "../../realtime/privileges.js";

export interface Probed {
  pinning: Grant;
  priority: Grant;
  latenessMs: LatencySummary;
}

const SLEEPS = 300;
const SLEEP_MS = 5;

const priority = takePriority("decitrack-check", LOOP_PRIORITY, {});
const lateness = new Latencies();
const mark = new Float64Array(1);
for (let sleep = 0; sleep < SLEEPS; sleep++) {
  mark[0] = platform.monotonicMs() + SLEEP_MS;
  platform.sleepToward(mark);
  lateness.add(platform.elapsedUs(mark));
}
parentPort?.postMessage({
  pinning: pin({}),
  priority,
  latenessMs: lateness.summary(),
} satisfies Probed);
