import type { FullProfile } from "../model/profile.js";
import type { Cycle } from "../tracker/cycle.js";
import {
  type Channel,
  ClockField,
  ENTRY_CUT_OFFS,
  ENTRY_GAUGES,
  Entry,
  Signal,
} from "./channel.js";
import { Ladder } from "./ladder.js";
import type { Metronome } from "./metronome.js";
import { platform } from "./platform.js";
import { stallIfAsked } from "./privileges.js";
import { Quota } from "./quota.js";
import { budgetMsOf } from "./schedule.js";
import type { SolverLink } from "./solver-link.js";
import type { StageTimer } from "./stage-timer.js";

export interface LoopParts {
  cycle: Cycle;
  link: SolverLink;
  timer: StageTimer;
  metronome: Metronome;
}

/**
 * Drives the cycle by the clock. It never waits for the I/O thread: what finds no room is counted
 * and dropped. It handles only small integers and whole arrays, so it allocates nothing whether or
 * not V8 has optimised it.
 */
export class Loop {
  private readonly ladder: Ladder;
  private readonly quota: Quota;
  /** Views of the two checkpoint slots, made beforehand. */
  private readonly checkpoints: Float64Array[];
  private readonly cyclesPerCheckpoint: number;
  private sinceCheckpoint = 0;
  private inboxPosition: number;
  private clockVersion = -1;
  private lostEntries = 0;

  constructor(
    profile: FullProfile,
    private readonly channel: Channel,
    private readonly parts: LoopParts,
  ) {
    this.ladder = new Ladder(budgetMsOf(profile));
    this.quota = new Quota(this.ladder.budgetUs, profile.capacity.reportsPerCycle);
    this.checkpoints = [channel.checkpoints.slot(0), channel.checkpoints.slot(1)];
    this.cyclesPerCheckpoint = Math.ceil(1000 / budgetMsOf(profile)) | 0;
    this.inboxPosition = channel.inbox.tail;
  }

  /** Until the run is over, or only for the cycles of its start. */
  run(isStartOnly = false): void {
    while ((!isStartOnly || this.parts.metronome.isAtStart) && this.waitForCycle()) {
      this.runCycle(this.parts.metronome.isOutput, false);
      this.parts.metronome.advance(true);
    }
  }

  /** Uses the reports that came after the last cycle, and leaves the final counts and state. */
  finish(): void {
    const { cycle, metronome } = this.parts;
    const { clock, inbox } = this.channel;
    platform.setMark(metronome.start);
    const sinceStart = (metronome.start[0] - clock[ClockField.StartMs]) / 1000;
    metronome.time[0] = clock[ClockField.StartTime] + sinceStart;
    metronome.shownTime[0] = metronome.time[0] + clock[ClockField.Shift];
    const oldest = inbox.offsetOf(this.inboxPosition);
    if (this.inboxPosition !== inbox.head && metronome.isDue(inbox.data, oldest)) {
      this.runCycle(false, true);
    }
    cycle.finish();
    this.report(false, false, this.checkpoint());
  }

  /** Sleeps until a cycle is due, and returns false if the run is over instead. */
  private waitForCycle(): boolean {
    const { metronome } = this.parts;
    const { signals } = this.channel;
    let isDue = false;
    while (Atomics.load(signals, Signal.Stop) === 0 && !metronome.isOver()) {
      const clockVersion = Atomics.load(signals, Signal.ClockVersion);
      if (clockVersion !== this.clockVersion) {
        this.clockVersion = clockVersion;
        metronome.align();
        isDue = false;
      } else if (!isDue) {
        isDue = platform.sleepToward(metronome.start);
      } else if (platform.elapsedUs(metronome.start) < this.ladder.budgetUs) {
        return true;
      } else {
        // Its deadline has passed. To run it now would only make the next one late too.
        Atomics.add(signals, Signal.Skipped, 1);
        this.countMiss();
        metronome.advance(false);
        isDue = false;
      }
    }
    return false;
  }

  private runCycle(isOutput: boolean, isLast: boolean): void {
    const { ladder, quota } = this;
    const { cycle, link, timer, metronome } = this.parts;
    const lateUs = timer.begin();
    stallIfAsked(this.channel.signals, Signal.LoopStallMs);
    link.begin(ladder.solvesEndUs, ladder.patienceUs);
    this.admit();
    cycle.time.set(metronome.time);
    cycle.rung = ladder.rung;
    cycle.quota = quota.reports;
    // The slow cycles of the start will pass by themselves.
    cycle.isQuotaFirm = quota.isFirm && !metronome.isAtStart;
    cycle.step();
    const hasFrame = isOutput && this.publish();
    const wantsCheckpoint = ++this.sinceCheckpoint >= this.cyclesPerCheckpoint && !isLast;
    const stateLength = wantsCheckpoint ? this.checkpoint() : 0;
    const cycleUs = timer.end();
    if (cycleUs > ladder.budgetUs) this.countMiss();
    const workUs = cycleUs - lateUs;
    const { cycleCount, isOverQuota } = cycle.tables.scan;
    // A board on which cycles start late has that much less time for reports.
    quota.observe(cycleUs, cycleCount, ladder.isTooSlow(workUs), isOverQuota);
    ladder.observe(workUs);
    this.report(true, hasFrame, stateLength);
  }

  private countMiss(): void {
    const { signals } = this.channel;
    Atomics.add(signals, Signal.Misses, 1);
    if (this.parts.metronome.isAtStart) Atomics.add(signals, Signal.StartMisses, 1);
  }

  private admit(): void {
    const { cycle, metronome } = this.parts;
    const { inbox } = this.channel;
    const head = inbox.head;
    while (this.inboxPosition !== head) {
      const at = inbox.offsetOf(this.inboxPosition);
      if (!metronome.isDue(inbox.data, at)) return;
      cycle.admit(inbox.data, at);
      this.inboxPosition = inbox.after(this.inboxPosition);
    }
  }

  // A frame or a checkpoint is written at its ring's head, and committed with the journal's entry.

  private publish(): boolean {
    const { frames, journal, signals } = this.channel;
    if (frames.isFull || journal.isFull) {
      Atomics.add(signals, Signal.DroppedFrames, 1);
      return false;
    }
    this.parts.cycle.publish(frames.data, frames.offsetOf(frames.head));
    return true;
  }

  private checkpoint(): number {
    const { checkpoints } = this.channel;
    if (checkpoints.isFull) return 0;
    this.sinceCheckpoint = 0;
    return this.parts.cycle.checkpoints.save(this.checkpoints[checkpoints.head & 1]);
  }

  private report(stepped: boolean, hasFrame: boolean, stateLength: number): void {
    const { cycle, link, timer, metronome } = this.parts;
    const { journal, frames, checkpoints, signals } = this.channel;
    if (journal.isFull) {
      this.lostEntries++;
    } else {
      const { data } = journal;
      const at = journal.offsetOf(journal.head);
      data.set(metronome.time, at + Entry.Time);
      data.set(metronome.shownTime, at + Entry.ShownTime);
      data.set(cycle.numbers, at + Entry.NextNumber);
      data[at + Entry.Stepped] = stepped ? 1 : 0;
      data[at + Entry.Rung] = cycle.rung;
      data[at + Entry.Quota] = cycle.quota;
      data[at + Entry.IsQuotaFirm] = cycle.isQuotaFirm ? 1 : 0;
      data.set(this.quota.headroom, at + Entry.Headroom);
      data[at + Entry.IsAtStart] = metronome.isAtStart ? 1 : 0;
      data[at + Entry.InboxEnd] = this.inboxPosition;
      data[at + Entry.HasFrame] = hasFrame ? 1 : 0;
      data[at + Entry.StateLength] = stateLength;
      data[at + Entry.Lost] = this.lostEntries;
      data.set(metronome.start, at + Entry.StartMs);
      data.set(timer.spent, at + Entry.Spent);
      data.set(link.log.fields, at + ENTRY_CUT_OFFS);
      data.set(cycle.gauges, at + ENTRY_GAUGES);
      if (hasFrame) frames.commit();
      if (stateLength > 0) checkpoints.commit();
      journal.commit();
      this.lostEntries = 0;
    }
    Atomics.add(signals, Signal.Beat, 1);
    Atomics.notify(signals, Signal.Beat);
  }
}
