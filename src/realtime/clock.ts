import { isSettings, ReportField } from "../model/records.js";
import type { Track } from "../model/track.js";
import { type Channel, ClockField, Signal } from "./channel.js";
import { platform } from "./platform.js";

/** Slewing moves the monotonic clock too, so a larger difference than this is a step. */
const WALL_STEP_SECONDS = 0.25;

/** A wall clock that is out by more than this was never set, and did not just drift. */
const UNSET_SECONDS = 60;

/** One moment on the loop's clock and on the wall clock. */
export interface SavedClock {
  time: number;
  wall: number;
  shift: number;
  followsWall: boolean;
}

export const wallSeconds = (): number => Date.now() / 1000;

/** Whether the wall clock is so far behind a saved one that the time between them is unknown. */
export const isBehind = (saved: SavedClock): boolean => saved.wall - wallSeconds() > UNSET_SECONDS;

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
 * The I/O thread's side of the tracker's clock. When the time that users see must jump, only its
 * shift from the loop's changes, and no track notices. The loop's own time jumps only when more time
 * has passed than it knew: when the clock is set after a resumption, or a feed that it followed catches up.
 */
export class Clock {
  followsWall = true;
  steps = 0;
  /** The time of a state file, in the loop's, while tracks are shown that have not been seen since. */
  private resumedFrom: number | undefined;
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
      this.resumedFrom = saved.time;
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

  /** Takes each output, in the loop's time. */
  noteShown(tracks: Track[]): void {
    const { resumedFrom } = this;
    if (resumedFrom === undefined || tracks.some(({ lastSeen }) => lastSeen <= resumedFrom)) return;
    this.resumedFrom = undefined;
  }

  /** Makes it `t` now. With `hasPassed`, the targets have moved on by the step too. */
  set(t: number, followsWall: boolean, hasPassed = false): void {
    const step = t - this.now();
    if (hasPassed || this.revealsDowntime(step)) this.skip(step);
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
    const fate = this.revealsDowntime(wall - after) ? "age by as much" : "carry on";
    this.note(`the wall clock stepped by ${(wall - after).toFixed(1)} s; tracks ${fate}`);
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

  private revealsDowntime(step: number): boolean {
    return this.resumedFrom !== undefined && this.followsWall && step > UNSET_SECONDS;
  }

  /** The schedule starts again from the new time, so no cycle counts as missed. */
  private skip(seconds: number): void {
    const { fields } = this;
    fields[ClockField.Until] += seconds;
    fields[ClockField.StartTime] = this.loopTime() + seconds;
    fields[ClockField.StartMs] = platform.monotonicMs();
  }
}
