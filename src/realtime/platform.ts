import { loadAddon } from "../assign/addon.js";

/** A time on the monotonic clock, in milliseconds, kept where using it allocates nothing. */
export type Mark = Float64Array;

interface Platform {
  monotonicMs(): number;
  /** Sets a mark to now. */
  setMark(mark: Mark): void;
  /** Whole microseconds since a mark; negative before it. */
  elapsedUs(mark: Mark): number;
  /** Sleeps until a mark, but for at most 100 ms. Returns whether it got there. */
  sleepToward(mark: Mark): boolean;
  /** Gives the system what the process has freed. It takes locks, so the loop never calls it. */
  releaseFreeMemory(): void;
  /** Keeps large blocks out of the heap, for the whole process. */
  mapLargeBlocks(): void;
  /** Locks an open file against other writers without waiting. Returns 0 or an errno value. */
  tryLockFile(descriptor: number): number;
  lastAllowedCore(): number;
  /** These act on the calling thread, and return 0 or an errno value. */
  pinToCore(core: number): number;
  takeRealTimePriority(priority: number): number;
  nameThread(name: string): void;
}

export const platform = loadAddon<Platform>();
