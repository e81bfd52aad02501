import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import {
  describePlace,
  type Input,
  type InputEvent,
  type ReportEvent,
  secondsSince,
} from "../formats/input.js";
import type { OwnShip } from "../formats/own-ship.js";
import type { FullProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";
import type { Runtime } from "../realtime/runtime.js";
import { FeedClock } from "./feed-clock.js";
import { Intake } from "./intake.js";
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
/** Encoder's limit. A time past it is no clock's. */
const MAX_SECONDS = 1e10;
/** Nothing is waited for this long without a word. */
const LONG_GAP_SECONDS = 60;

function timeOf({ report }: ReportEvent): number | undefined {
  const t = report.arrival ?? report.t;
  return t !== undefined && Math.abs(t) <= MAX_SECONDS ? t : undefined;
}

/** When a paced feed begins. */
export const firstTime = (events: InputEvent[]): number | undefined =>
  events.flatMap((event) => (event.type === "report" ? (timeOf(event) ?? []) : []))[0];

/** Carries the reports of a live run's feeds to its loop, each at its time. */
export class Feeder {
  readonly intake: Intake;
  /** The run must go on until an output at or after this, in the loop's time. */
  lastArrival = Number.NEGATIVE_INFINITY;
  private readonly feedClock: FeedClock;
  private readonly lead: number;
  private readonly hasFile: boolean;
  private hasSkipped = false;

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
    // The loop takes reports in the order given, so one feed's future would block another's present.
    this.lead = feeds.length === 1 ? LEAD_SECONDS : 0;
    this.hasFile = feeds.some(({ paced }) => paced);
  }

  /** Resolves when every feed has ended, or the signal is given. */
  async run(): Promise<void> {
    await Promise.all(this.feeds.map((feed) => this.pump(feed)));
  }

  private async pump(feed: Feed): Promise<void> {
    const { intake, runtime, signal } = this;
    for await (const events of feed.input) {
      runtime.encoder.placeOwnShip(this.ownShip?.fixForOutput(runtime.clock.now()));
      for (const [index, event] of events.entries()) {
        if (event.type !== "report") {
          intake.aside(event);
          continue;
        }
        const t = timeOf(event);
        if (feed.paced && t !== undefined && this.isTracked(feed, t)) continue;
        const isPaced = t !== undefined && (feed.paced || this.isPiped(feed, t, events[index + 1]));
        if (isPaced && this.isEarly(t)) await this.waitFor(t, event);
        if (signal.aborted) return;
        if (feed.paced) event.report.arrival ??= t;
        else this.stamp(event, isPaced);
        if (!intake.report(event)) continue;
        runtime.learner.observe(event.report as Report);
        this.noteArrival(event.report.arrival as number);
      }
      this.countRejected();
      runtime.noTarget = intake.noTarget;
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
  private isPiped(feed: Feed, t: number, next: InputEvent | undefined): boolean {
    if (feed.name !== "-") return false;
    const { clock } = this.runtime;
    if (t - clock.now() > 1) clock.watchWall();
    const ahead = t - clock.now();
    const nextAgrees = next?.type === "report" && (timeOf(next) ?? t) >= t;
    const limit = nextAgrees ? MAX_PIPE_GAP_SECONDS : Math.max(this.profile.maxDelay, 1);
    return ahead > 0 && ahead <= limit;
  }

  private isEarly(t: number): boolean {
    const ahead = t - this.runtime.clock.now();
    return ahead > this.lead || (ahead > 0 && !this.runtime.inbox.hasRoom);
  }

  private async waitFor(t: number, { place }: ReportEvent): Promise<void> {
    const ahead = (): number => t - this.runtime.clock.now() - this.lead;
    if (ahead() > LONG_GAP_SECONDS) {
      this.note(`${describePlace(place)}: waiting ${Math.round(ahead())} s for its time`);
    }
    while (this.isEarly(t) && !this.signal.aborted) {
      await sleep(1000 * Math.min(Math.max(ahead(), MIN_SLEEP_SECONDS), MAX_SLEEP_SECONDS));
    }
  }

  /** Gives a live report its arrival, and its time if it has none. */
  private stamp(event: ReportEvent, isPaced: boolean): void {
    const { report } = event;
    const t = timeOf(event);
    const waited = secondsSince(event.receivedMs);
    if (this.hasFile) report.t &&= this.feedClock.besideFile(report.t);
    else if (t !== undefined) this.feedClock.observe(t + waited, event.place.source);
    const now = this.runtime.clock.now();
    report.arrival = isPaced ? Math.max(now, t ?? now) : now;
    report.t ??= now - waited;
  }

  private noteArrival(arrival: number): void {
    const { clock } = this.runtime;
    this.lastArrival = Math.max(this.lastArrival, arrival - clock.shift, clock.loopTime());
  }
}
