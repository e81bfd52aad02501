import { ReportField } from "../model/records.js";
import { ClockField } from "./channel.js";
import type { Mark } from "./platform.js";
import { budgetMsOf, type Rates, Schedule } from "./schedule.js";

const enum Past {
  Shift,
  LastCycle,
  LastOutput,
  Length,
}

/** Later than the last cycle by this much, a cycle is a new one. */
const APART = 1e-4;
/** The loop starts cold. By this time V8 has compiled most of it, on a slow board too. */
const START_SECONDS = 3;

/** Puts the schedule on the monotonic clock. */
export class Metronome {
  /** The current cycle's time for the tracker, and as users see it. */
  readonly time = new Float64Array(1);
  readonly shownTime: Float64Array;
  private readonly schedule: Schedule;
  private readonly past = new Float64Array(Past.Length);
  private startCycles: number;

  /** `start` is kept at the moment when the current cycle is due. It is the first after `after`. */
  constructor(
    rates: Rates,
    private readonly clock: Float64Array,
    readonly start: Mark,
    after?: number,
  ) {
    this.startCycles =
      after === undefined ? Math.ceil((1000 * START_SECONDS) / budgetMsOf(rates)) : 0;
    this.schedule = new Schedule(rates);
    this.shownTime = this.schedule.time;
    this.past[Past.LastCycle] = after ?? Number.NEGATIVE_INFINITY;
    this.past[Past.LastOutput] = Number.NEGATIVE_INFINITY;
  }

  get isOutput(): boolean {
    return this.schedule.isOutput;
  }

  /** Whether the current cycle is among the run's first. A loop that replaces another has none. */
  get isAtStart(): boolean {
    return this.startCycles > 0;
  }

  /** Takes up the clock's shift, and finds the next cycle under it. */
  align(): void {
    const { clock, past } = this;
    past[Past.Shift] = clock[ClockField.Shift];
    const from = Math.max(past[Past.LastCycle] + APART, clock[ClockField.StartTime]);
    this.schedule.time[0] = from + past[Past.Shift];
    this.schedule.seek();
    this.place();
  }

  /** Moves on from a cycle that ran, or from one that was skipped. */
  advance(ran: boolean): void {
    const { past } = this;
    const time = this.time[0];
    const lastOutput = past[Past.LastOutput];
    const isOutput = this.isOutput;
    past[Past.LastCycle] = time;
    past[Past.LastOutput] = ran && isOutput ? time : lastOutput;
    if (this.startCycles > 0) this.startCycles--;
    this.schedule.advance();
    this.place();
  }

  /** Whether the run has reached the end that the clock names. */
  isOver(): boolean {
    const timeIsUp = this.past[Past.LastCycle] >= this.clock[ClockField.Until];
    const inputIsOut = this.past[Past.LastOutput] >= this.clock[ClockField.UntilOutput];
    return timeIsUp || inputIsOut;
  }

  /** Whether a record has arrived by the current cycle. */
  isDue(records: Float64Array, at: number): boolean {
    return !(records[at + ReportField.Arrival] > this.time[0]);
  }

  private place(): void {
    const { clock } = this;
    this.time[0] = this.schedule.time[0] - this.past[Past.Shift];
    const sinceStart = this.time[0] - clock[ClockField.StartTime];
    this.start[0] = clock[ClockField.StartMs] + 1000 * sinceStart;
  }
}
