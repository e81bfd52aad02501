import { setImmediate } from "node:timers/promises";
import type { RunStats } from "../../realtime/stats.js";
import { allOf, type Observer } from "../../session/observer.js";
import { type Output, ScheduledReplay } from "../../session/scheduled-replay.js";
import type { Load } from "./load.js";

const BATCHES_BETWEEN_PAUSES = 100;

export interface ReplayedOptions {
  seconds: number;
  observers: Observer[];
  signal: AbortSignal;
  note(message: string): void;
  onProgress?(passed: number, seconds: number): void;
}

/** Runs a load's cycles with no clock, so that a day of them takes minutes. */
export async function soakInReplay(
  load: Load,
  { seconds, observers, signal, note, onProgress }: ReplayedOptions,
): Promise<RunStats> {
  const { profile, lessons } = load;
  const observer = allOf(observers);
  const hooks = { note, onRecord: observer.record, onCycle: observer.cycle };
  const replay = new ScheduledReplay(profile, hooks, lessons);
  let first: number | undefined;
  let passed = 0;
  /** Returns whether the time is up. */
  const show = (outputs: Iterable<Output>): boolean => {
    for (const { t, tracks } of outputs) {
      observer.output(t, tracks, load.truthAt?.(t));
      first ??= t;
      passed = t - first;
      if (passed >= seconds) return true;
    }
    return false;
  };
  try {
    const { dictionary } = replay;
    observer.start({ live: false, profile, dictionary, stats: () => replay.stats() });
    let batches = 0;
    for await (const events of load.endless()) {
      if (signal.aborted || show(replay.feed(events))) break;
      if (++batches % BATCHES_BETWEEN_PAUSES !== 0) continue;
      // Laps with no report that can be used would never make the time pass.
      if (replay.intake.problems.count > 0) replay.intake.requireReports([load.name]);
      onProgress?.(passed, seconds);
      await setImmediate();
    }
    if (!signal.aborted) replay.intake.requireReports([load.name]);
    const stats = replay.stats();
    await observer.finish(stats);
    return stats;
  } finally {
    await observer.close();
  }
}
