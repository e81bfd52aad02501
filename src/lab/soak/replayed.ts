import { setImmediate } from "node:timers/promises";
import type { FullProfile } from "../../model/profile.js";
import type { RunStats } from "../../realtime/stats.js";
import { allOf, type Observer } from "../../session/observer.js";
import { type Output, ScheduledReplay } from "../../session/scheduled-replay.js";
import type { SimulatedFeed } from "./simulated-feed.js";

const CYCLES_BETWEEN_PAUSES = 100;

export interface ReplayedOptions {
  seconds: number;
  observers: Observer[];
  signal: AbortSignal;
  note(message: string): void;
  onProgress?(t: number, seconds: number): void;
}

/** Runs a scenario's cycles with no clock, so that a day of them takes minutes. */
export async function soakInReplay(
  profile: FullProfile,
  scenario: SimulatedFeed,
  { seconds, observers, signal, note, onProgress }: ReplayedOptions,
): Promise<RunStats> {
  const observer = allOf(observers);
  const replay = new ScheduledReplay(profile, { note, onRecord: observer.record });
  const show = (outputs: Iterable<Output>): void => {
    for (const { t, tracks } of outputs) observer.output(t, tracks, scenario.truthAt(t));
  };
  try {
    const { dictionary } = replay;
    observer.start({ live: false, profile, dictionary, stats: () => replay.stats() });
    let cycles = 0;
    for (const { t, events } of scenario.batches()) {
      if (t > seconds || signal.aborted) break;
      show(replay.feed(events));
      if (++cycles % CYCLES_BETWEEN_PAUSES !== 0) continue;
      onProgress?.(t, seconds);
      await setImmediate();
    }
    show(replay.finish());
    const stats = replay.stats();
    await observer.finish(stats);
    return stats;
  } finally {
    await observer.close();
  }
}
