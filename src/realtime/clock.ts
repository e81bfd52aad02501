import { isSettings, ReportField } from "../model/records.js";
import type { Track } from "../model/track.js";
import { type Channel, ClockField, Signal } from "./channel.js";
import { platform } from "./platform.js";

/** Slewing moves the monotonic clock too, so a larger difference than this is a step. */
const WALL_STEP_SECONDS = 0.25;

/** One moment on the loop's clock and on the wall clock. */
export interface SavedClock {
  time: number;
  wall: number;
  shift: number;
  followsWall: boolean;
}

export const wallSeconds = (): number => Date.now() / 1000;

/** Moves a frame's tracks from the loop's time to the time that users see. */
export function showAt(tracks: Track[], shownTime: number): Track[] {
  for (const track of tracks) {
    track.lastSeen += shownTime - track.t;
    track.t = shownTime;
  }
  return tracks;
}

/** Adds to a record's times, in place. */
export function shiftRecord(records: Float64Array, at: number, seconds: number): Float64Array {
  if (isSettings(records, at)) return records;
  records[at + ReportField.Time] += seconds;
  records[at + ReportField.Arrival] += seconds;
  return records;
}

/**
 * The I/O thread's side of the tracker's clock. The loop's own time never jumps. When the time that
 * users see must, only the shift between the two changes, and no track notices.
 */
export class Clock {
  followsWall = true;
  steps = 0;
  private readonly fields: Float64Array;

  constructor(
    private readonly channel: Channel,
    private readonly note: (message: string) => void,
  ) {
    this.fields = channel.clock;
    this.fields[ClockField.Until] = this.fields[ClockField.UntilOutput] = Number.POSITIVE_INFINITY;
  }

  /** Starts after a delay, at a given time or else on the wall clock, and never before `saved`. */
  start(delayMs: number, time?: number, saved?: SavedClock): void {
    const wall = wallSeconds() + delayMs / 1000;
    this.followsWall = time === undefined && saved?.followsWall !== false;
    let loopTime = time ?? wall;
    if (saved !== undefined) {
      const passed = time === undefined ? wall - saved.wall : time - saved.shift - saved.time;
      loopTime = saved.time + Math.max(passed, 1e-3);
    }
    this.fields[ClockField.StartMs] = platform.monotonicMs() + delayMs;
    this.fields[ClockField.StartTime] = loopTime;
    this.fields[ClockField.Shift] = this.followsWall ? wall - loopTime : (saved?.shift ?? 0);
  }

  get shift(): number {
    return this.fields[ClockField.Shift];
  }

  loopTime(): number {
    const sinceStartMs = platform.monotonicMs() - this.fields[ClockField.StartMs];
    return this.fields[ClockField.StartTime] + sinceStartMs / 1000;
  }

  /** The time that users see. */
  now(): number {
    return this.loopTime() + this.shift;
  }

  /** Makes it `t` now. */
  set(t: number, followsWall: boolean): void {
    this.fields[ClockField.Shift] = t - this.loopTime();
    this.followsWall = followsWall;
    this.steps++;
    Atomics.add(this.channel.signals, Signal.ClockVersion, 1);
  }

  /** Follows the wall clock if it has been stepped. */
  watchWall(): void {
    if (!this.followsWall) return;
    // The process may be held up between two readings, so the wall's is taken between two others.
    const [before, wall, after] = [this.now(), wallSeconds(), this.now()];
    if (wall > before - WALL_STEP_SECONDS && wall < after + WALL_STEP_SECONDS) return;
    this.note(`the wall clock stepped by ${(wall - after).toFixed(1)} s; tracks carry on`);
    this.set(wall, true);
  }

  /** Ends the run with the first cycle that is this long after its start. */
  endAfter(seconds: number): void {
    this.fields[ClockField.Until] = this.fields[ClockField.StartTime] + seconds;
  }

  /** Ends the run with the first output at or after a time of the loop's. */
  endWithOutput(t: number): void {
    this.fields[ClockField.UntilOutput] = t;
  }

  save(time: number): SavedClock {
    const wall = wallSeconds() - (this.loopTime() - time);
    return { time, wall, shift: this.shift, followsWall: this.followsWall };
  }
}
