import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import {
  hasReports,
  placeOf,
  type Reports,
  rowsIn,
  setTimes,
  type Times,
  timesOf,
} from "../formats/event-rows.js";
import {
  describePlace,
  type Input,
  type InputEvent,
  type Place,
  secondsSince,
} from "../formats/input.js";
import type { OwnShip } from "../formats/own-ship.js";
import { MAX_SECONDS } from "../intake/report-fields.js";
import type { FullProfile } from "../model/profile.js";
import type { Runtime } from "../realtime/runtime.js";
import { Backlog } from "./backlog.js";
import { FeedClock } from "./feed-clock.js";
import { Intake } from "./intake.js";
import { needsLookAhead } from "./learning/look-ahead.js";
import type { ProblemLog } from "./problem-log.js";

export interface Feed {
  name: string;
  /** A recording or a simulation, whose reports are in order and are paced by their times. */
  paced: boolean;
  input: Input;
}

/** How far ahead a sole paced feed is read, so that a slow read makes no report miss its cycle. */
const LEAD_SECONDS = 0.3;
const MIN_SLEEP_SECONDS = 0.01;
const MAX_SLEEP_SECONDS = 0.1;
/** A pipe whose times run ahead is a recording, and is paced too, through gaps of up to this. */
const MAX_PIPE_GAP_SECONDS = 60;
/** Nothing is waited for this long without a word. */
const LONG_GAP_SECONDS = 60;

/** A time past the encoder's limit is no clock's. */
function timeOf(times: Times): number | undefined {
  const t = times.arrival ?? times.t;
  return t !== undefined && Math.abs(t) <= MAX_SECONDS ? t : undefined;
}

/** When a paced feed begins. */
export const firstTime = (events: InputEvent[]): number | undefined =>
  events.flatMap((event) => (event.type === "report" ? (timeOf(event.report) ?? []) : []))[0];

/** The times of the report that comes straight after a row, if one does. */
function timesAfter(event: Reports, row: number, next: InputEvent | undefined): Times | undefined {
  if (row + 1 < rowsIn(event)) return timesOf(event, row + 1);
  return next !== undefined && hasReports(next) ? timesOf(next, 0) : undefined;
}

/** Carries the reports of a live run's feeds to its loop, each at its time. */
export class Feeder {
  readonly intake: Intake;
  /** The run must go on until an output at or after this, in the loop's time. */
  lastArrival = Number.NEGATIVE_INFINITY;
  private readonly feedClock: FeedClock;
  private readonly backlog: Backlog;
  private readonly lead: number;
  private readonly hasFile: boolean;
  private hasSkipped = false;
  /** The clock, and how long the event in hand had waited, when they were last read. */
  private readonly reading: { event?: Reports; now: number; waited: number } = {
    now: 0,
    waited: 0,
  };

  constructor(
    private readonly runtime: Runtime,
    private readonly profile: FullProfile,
    private readonly feeds: Feed[],
    private readonly signal: AbortSignal,
    private readonly note: (message: string) => void,
    problems: ProblemLog,
    private readonly ownShip?: OwnShip,
  ) {
    this.intake = new Intake(runtime, note, problems);
    runtime.encoder.platforms.onReject = (message) => {
      problems.add(message);
      this.countRejected();
    };
    this.feedClock = new FeedClock(runtime.clock, profile.maxDelay, note);
    this.backlog = new Backlog(profile.capacity.reportsPerCycle / feeds.length);
    // The loop takes reports in the order given, so one feed's future would block another's present.
    this.lead = feeds.length === 1 ? LEAD_SECONDS : 0;
    this.hasFile = feeds.some(({ paced }) => paced);
  }

  /** Resolves when every feed has ended, or the signal is given. */
  async run(): Promise<void> {
    await Promise.all(this.feeds.map((feed) => this.pump(feed)));
  }

  private async pump(feed: Feed): Promise<void> {
    const { backlog, intake, runtime, signal } = this;
    for await (const events of feed.input) {
      runtime.encoder.placeOwnShip(this.ownShip?.fixForOutput(runtime.clock.now()));
      // With its period unknown, a sensor's waiting scans would run together and double its tracks.
      const isHeld = backlog.isIn(events) && needsLookAhead(this.profile);
      if (isHeld) runtime.hold();
      let excess = backlog.excessIn(events);
      runtime.shedAtStart += excess;
      if (!feed.paced) runtime.inbox.gather();
      for (const [index, event] of events.entries()) {
        if (!hasReports(event)) {
          intake.aside(event);
          continue;
        }
        let newest = Number.NEGATIVE_INFINITY;
        for (let row = 0; row < rowsIn(event); row++) {
          if (excess-- > 0) continue;
          const times = timesOf(event, row);
          const t = timeOf(times);
          if (feed.paced && t !== undefined && this.isTracked(feed, t)) continue;
          const isPaced =
            t !== undefined &&
            (feed.paced ||
              (feed.name === "-" && this.isPiped(t, timesAfter(event, row, events[index + 1]))));
          if (isPaced && this.isEarly(t)) await this.waitFor(t, placeOf(event, row));
          if (signal.aborted) return;
          const stated = times.t;
          if (feed.paced) times.arrival ??= t;
          else this.stamp(times, event, isPaced);
          setTimes(event, row, times);
          if (!intake.report(event, row, times.t !== stated)) continue;
          intake.teach(event, row);
          newest = Math.max(newest, times.arrival as number);
        }
        if (Number.isFinite(newest)) this.noteArrival(newest);
      }
      this.countRejected();
      runtime.noTarget = intake.noTarget;
      if (isHeld) {
        await runtime.release();
        backlog.extend();
      }
      // A feed that always has more must not keep the thread from the outputs.
      await setImmediate();
      if (signal.aborted) return;
    }
  }

  private countRejected(): void {
    const { problems } = this.intake;
    this.runtime.rejected = problems.count;
    this.runtime.rejection = problems.last;
  }

  /** Whether the state file that was resumed has seen this part of a recording. */
  private isTracked(feed: Feed, t: number): boolean {
    const { resumedAt } = this.runtime;
    if (resumedAt === undefined || t > resumedAt) return false;
    if (!this.hasSkipped) {
      this.note(`${feed.name}: skipping to t = ${resumedAt.toFixed(1)}, where the state file ends`);
    }
    this.hasSkipped = true;
    return true;
  }

  /** One report far ahead may be a wild time, and would block the pipe. Two in a row are a gap. */
  private isPiped(t: number, next: Times | undefined): boolean {
    const { clock } = this.runtime;
    if (t - clock.now() > 1) clock.watchWall();
    const ahead = t - clock.now();
    const nextAgrees = next !== undefined && (timeOf(next) ?? t) >= t;
    const limit = nextAgrees ? MAX_PIPE_GAP_SECONDS : Math.max(this.profile.maxDelay, 1);
    return ahead > 0 && ahead <= limit;
  }

  private isEarly(t: number): boolean {
    const ahead = t - this.runtime.clock.now();
    return ahead > this.lead || (ahead > 0 && !this.runtime.inbox.hasRoom);
  }

  private async waitFor(t: number, place: Place): Promise<void> {
    const ahead = (): number => t - this.runtime.clock.now() - this.lead;
    if (ahead() > LONG_GAP_SECONDS) {
      this.note(`${describePlace(place)}: waiting ${Math.round(ahead())} s for its time`);
    }
    while (this.isEarly(t) && !this.signal.aborted) {
      await sleep(1000 * Math.min(Math.max(ahead(), MIN_SLEEP_SECONDS), MAX_SLEEP_SECONDS));
    }
  }

  /** Gives a live report its arrival, and its time if it has none. */
  private stamp(times: Times, event: Reports, isPaced: boolean): void {
    const t = timeOf(times);
    const { feedClock, reading } = this;
    // To read the clock costs more than to parse a row, so a block's rows share a reading that suits them.
    const isSuited =
      reading.event === event &&
      !isPaced &&
      (t === undefined || feedClock.agrees(t + reading.waited, reading.now));
    if (!isSuited) {
      reading.event = event;
      reading.waited = secondsSince(event.receivedMs);
      if (this.hasFile) times.t &&= feedClock.besideFile(times.t);
      else if (t !== undefined) feedClock.observe(t + reading.waited, event.place.source);
      reading.now = this.runtime.clock.now();
    }
    const { now, waited } = reading;
    times.t ??= now - waited;
    if (isPaced) times.arrival = Math.max(now, t ?? now);
    else times.arrival = now - this.backlog.delayOf(event.receivedMs, now - times.t);
  }

  private noteArrival(arrival: number): void {
    const { clock } = this.runtime;
    this.lastArrival = Math.max(this.lastArrival, arrival - clock.shift, clock.loopTime());
  }
}
