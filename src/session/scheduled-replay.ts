import { arrivalOf, hasReports, rowsIn } from "../formats/event-rows.js";
import type { InputEvent } from "../formats/input.js";
import { Encoder } from "../intake/encoder.js";
import { Learner } from "../learn/learner.js";
import type { Lessons } from "../learn/lessons.js";
import { finish } from "../learn/study.js";
import type { Dictionary } from "../model/dictionary.js";
import type { FullProfile } from "../model/profile.js";
import { isSettings, ReportField } from "../model/records.js";
import { toSeconds } from "../model/report.js";
import type { Track } from "../model/track.js";
import { learntOf } from "../realtime/learnt.js";
import { Replayer } from "../realtime/replayer.js";
import { Schedule } from "../realtime/schedule.js";
import type { CycleTiming } from "../realtime/stage-timer.js";
import type { RunStats } from "../realtime/stats.js";
import { printable } from "../util/quote.js";
import { Intake } from "./intake.js";

export interface Output {
  t: number;
  tracks: Track[];
}

export interface ReplayHooks {
  note(message: string): void;
  link?(serial: number, track: number): void;
  onRecord?(record: Float64Array): void;
  onCycle?(timing: CycleTiming): void;
}

/** Returns a record's arrival, and makes that its time if it had none. */
function stamp(record: Float64Array): number {
  if (Number.isNaN(record[ReportField.Arrival]))
    record[ReportField.Arrival] = record[ReportField.Time];
  return record[ReportField.Arrival];
}

/** Tracks reports that come in order of arrival, with cycles at the times that a live run has. */
export class ScheduledReplay {
  readonly dictionary: Dictionary;
  readonly encoder: Encoder;
  readonly learner: Learner;
  readonly intake: Intake;
  /** While own ship has targets to watch, the outputs go on, although no track may be left. */
  isWatching = (): boolean => false;
  private readonly replayer: Replayer;
  private readonly schedule: Schedule;
  /** A report is checked before the clock moves up to it, so a bad one moves nothing. */
  private readonly pending = new Float64Array(ReportField.Width);
  private hasPending = false;
  /** One pose may let several reports go. These are the ones before the last. */
  private readonly earlier: Float64Array[] = [];
  private hasStarted = false;

  constructor(
    readonly profile: FullProfile,
    private readonly hooks: ReplayHooks,
    lessons?: Lessons,
  ) {
    this.dictionary = {
      origin: profile.origin ?? lessons?.profile.origin,
      sensors: [],
      classes: [],
    };
    this.replayer = new Replayer(profile, this.dictionary, {
      link: hooks.link,
      onCycle: hooks.onCycle,
    });
    this.schedule = new Schedule(profile);
    const take = (record: Float64Array): void => {
      if (isSettings(record, 0) || this.isForNextCycle(record)) this.admit(record);
      else {
        if (this.hasPending) this.earlier.push(this.pending.slice());
        this.pending.set(record);
        this.hasPending = true;
      }
    };
    this.encoder = new Encoder(profile, take, this.dictionary);
    const note = (message: string): void => hooks.note(printable(message));
    this.learner = new Learner(profile, this.encoder, { note, lessons });
    this.intake = new Intake(this, hooks.note);
  }

  /** Takes events, and gives the outputs that fall before the last of their reports. */
  *feed(events: InputEvent[]): Generator<Output> {
    const { intake, pending, schedule } = this;
    for (const event of events) {
      if (!hasReports(event)) {
        intake.aside(event);
        continue;
      }
      for (let row = 0, rows = rowsIn(event); row < rows; row++) {
        if (!intake.report(event, row)) continue;
        const arrival = this.hasPending ? stamp(pending) : toSeconds(arrivalOf(event, row));
        if (!this.hasStarted || schedule.time[0] < arrival) yield* this.runUpTo(arrival);
        if (this.hasPending) this.admitPending();
        intake.teach(event, row);
      }
    }
  }

  /** Runs on through the first output at or after the last arrival, or own ship's last fix. */
  *finish(lastFix = Number.NEGATIVE_INFINITY): Generator<Output> {
    this.encoder.platforms.expire();
    while (this.hasStarted && this.isWatching() && this.schedule.time[0] < lastFix) {
      const output = this.step();
      if (output !== undefined) yield output;
    }
    let output: Output | undefined;
    while (this.hasStarted && output === undefined) output = this.step();
    this.replayer.cycle.finish();
    if (output !== undefined) yield output;
  }

  get gauges(): Float64Array {
    return this.replayer.cycle.gauges;
  }

  stats(): RunStats {
    const learnt = learntOf(this.learner.lessons, this.profile);
    const { problems, noTarget } = this.intake;
    const edge = { rejected: problems.count, noTarget, poses: this.encoder.platforms.heard };
    return { ...this.replayer.stats(edge), learnt };
  }

  /** Most reports are, and need not wait for the clock. */
  private isForNextCycle(record: Float64Array): boolean {
    return this.hasStarted && !this.hasPending && stamp(record) <= this.schedule.time[0];
  }

  private admitPending(): void {
    if (this.earlier.length > 0) {
      for (const record of this.earlier.splice(0)) {
        stamp(record);
        this.admit(record);
      }
    }
    this.admit(this.pending);
    this.hasPending = false;
  }

  private admit(record: Float64Array): void {
    this.replayer.cycle.admit(record, 0);
    this.hooks.onRecord?.(record);
  }

  private *runUpTo(arrival: number): Generator<Output> {
    const { schedule } = this;
    while (this.hasStarted && schedule.time[0] < arrival) {
      const output = this.step();
      // With no report, a cycle only ends the tracks that are too old, and the last does that for all.
      if (!this.replayer.cycle.hasReports) schedule.skipToward(arrival);
      if (output === undefined) continue;
      yield output;
      // Consumers have now seen that no track is left, and the rest of the gap costs nothing.
      if (this.replayer.cycle.idle && !this.isWatching()) break;
    }
    if (this.learner.isDue(this.replayer.cycle.gauges)) finish(this.learner.study());
    this.hasStarted = true;
    schedule.time[0] = arrival;
    schedule.seek();
  }

  private step(): Output | undefined {
    const { schedule } = this;
    const t = schedule.time[0];
    const tracks = this.replayer.step(t, schedule.isOutput);
    schedule.advance();
    return tracks && { t, tracks };
  }
}
