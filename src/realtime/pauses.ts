import { constants, type PerformanceEntry, PerformanceObserver } from "node:perf_hooks";
import { setImmediate } from "node:timers/promises";
import { platform } from "./platform.js";

/** A garbage collection, on the monotonic clock. */
export interface Pause {
  startMs: number;
  ms: number;
  /** Whether it went through the whole heap. */
  isMajor: boolean;
}

/**
 * Tells of the calling thread's collections, whenever that thread is next idle. The function that it
 * returns tells of the last ones, and stops.
 */
export function watchPauses(tell: (pause: Pause) => void): () => Promise<void> {
  const originMs = platform.monotonicMs() - performance.now();
  const take = (entries: PerformanceEntry[]): void => {
    for (const entry of entries) {
      const { kind } = (entry as PerformanceEntry & { detail: { kind: number } }).detail;
      const isMajor = kind === constants.NODE_PERFORMANCE_GC_MAJOR;
      tell({ startMs: originMs + entry.startTime, ms: entry.duration, isMajor });
    }
  };
  const observer = new PerformanceObserver((list) => take(list.getEntries()));
  observer.observe({ entryTypes: ["gc"] });
  return async () => {
    await setImmediate();
    take(observer.takeRecords());
    observer.disconnect();
  };
}
