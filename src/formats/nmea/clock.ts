import { nearestDay } from "../units.js";
import { isVoid } from "./navigation.js";
import { dateOf, type Sentence, timeOfDayAt } from "./sentence.js";
import { JITTER, Talkers } from "./talkers.js";

/** A receiver that has not yet had a fix counts from the start of GPS time, in January 1980. */
const isColdStart = (day: number): boolean =>
  [1980, 2080].includes(new Date(1000 * day).getUTCFullYear());

interface Reading {
  timeOfDay?: number;
  /** The start of the day in epoch seconds, or NaN. */
  day?: number;
}

/** The sentences that tell the time. */
const CLOCKS = new Map<string, (sentence: Sentence) => Reading>([
  ["GGA", (sentence) => ({ timeOfDay: timeOfDayAt(sentence, 1) })],
  ["GLL", (sentence) => ({ timeOfDay: timeOfDayAt(sentence, 5) })],
  [
    "RMC",
    (sentence) => {
      const [day, month, year] = sentence.fields[9]?.match(/../g) ?? [];
      return { timeOfDay: timeOfDayAt(sentence, 1), day: dateOf(year, month, day) };
    },
  ],
  [
    "ZDA",
    (sentence) => {
      const [, , day, month, year] = sentence.fields;
      return { timeOfDay: timeOfDayAt(sentence, 1), day: dateOf(year, month, day) };
    },
  ],
]);

export const readingOf = (sentence: Sentence): Reading | undefined =>
  CLOCKS.get(sentence.type)?.(sentence);

/** The time in a log, most of whose sentences carry none. */
export class LogClock {
  /** Epoch seconds, or seconds from a midnight in a log with no date. */
  now: number | undefined;
  /** What it is set by. A better kind of source shuts out the lesser ones. */
  source: "nothing" | "ais" | "radar" | "gps" | "stamps" = "nothing";
  isDated = false;
  private lastAis = { t: 0, identity: "" };
  private readonly talkers: Talkers;
  /** Seconds by which the GPS has been behind since the last stamp. */
  private gpsBehind: number | undefined;
  /** The talker whose last fix was void. */
  private voidTalker: string | undefined;
  /** The last time of day that a receiver gave with no fix, since the last good one. */
  private voidTime: number | undefined;
  /** Seconds that such times showed to pass before the clock was first set. */
  private lead = 0;

  constructor(scout?: Talkers) {
    this.talkers = new Talkers(scout);
  }

  /** A clock set to the start of a log, by looking ahead through its first sentences. */
  static startingAt(sentences: Sentence[]): LogClock {
    const scout = new LogClock();
    for (const sentence of sentences) scout.read(sentence);
    const ahead = new LogClock(scout.talkers);
    let first: number | undefined;
    for (const sentence of sentences) {
      ahead.read(sentence);
      first ??= ahead.now;
      if (ahead.isDated) break;
    }
    const clock = new LogClock(scout.talkers);
    if (first === undefined) return clock;
    clock.now = nearestDay(first, ahead.now ?? first) - ahead.lead;
    clock.source = ahead.source;
    return clock;
  }

  get dispute(): Talkers["dispute"] {
    return this.talkers.dispute;
  }

  read(sentence: Sentence): void {
    if (sentence.stamp !== undefined) {
      this.now = sentence.stamp;
      this.gpsBehind = undefined;
      this.source = "stamps";
      this.isDated = true;
      return;
    }
    const { timeOfDay, day = Number.NaN } = readingOf(sentence) ?? {};
    if (timeOfDay === undefined || sentence.isTimeStray) return;
    const talker = sentence.fields[0].slice(0, 2);
    // ZDA has no status, and is as good as its talker's fix.
    const isZda = sentence.type === "ZDA";
    const hasNoFix = isZda ? talker === this.voidTalker : isVoid(sentence);
    if (hasNoFix) this.voidTalker = talker;
    else if (talker === this.voidTalker) this.voidTalker = undefined;
    if (hasNoFix || isColdStart(day)) this.coast(timeOfDay);
    else this.set(sentence, timeOfDay, day);
  }

  private set(sentence: Sentence, timeOfDay: number, day: number): void {
    const hasDate = !Number.isNaN(day);
    const told = hasDate ? day + timeOfDay : nearestDay(timeOfDay, this.now ?? timeOfDay);
    const time = this.talkers.read(sentence, told, hasDate);
    if (time === undefined) return;
    if (this.source === "stamps" && this.now !== undefined) {
      // A logger's stamps rule, but the GPS shows how much time passes between them.
      this.gpsBehind ??= Math.abs(this.now - time) <= JITTER ? 0 : this.now - time;
      this.advance(time + this.gpsBehind);
      return;
    }
    this.source = "gps";
    this.voidTime = undefined;
    this.isDated ||= this.talkers.isDated;
    this.advance(time);
  }

  /** With no fix a receiver's clock may be anywhere, but it still shows how much time passes. */
  private coast(timeOfDay: number): void {
    const step = nearestDay(timeOfDay - (this.voidTime ?? timeOfDay), 0);
    const passed = step > 0 && step <= JITTER ? step : 0;
    if (step >= 0 || step < -JITTER) this.voidTime = timeOfDay;
    if (this.now === undefined) this.lead += passed;
    else if (this.source === "gps" || this.source === "stamps") {
      const time = nearestDay(timeOfDay, this.now);
      if (Math.abs(time - this.now) <= JITTER) this.advance(time);
      else if (this.source === "gps") this.now += passed;
    }
  }

  /** The time of a radar target, which is believed if it is near the clock or is the only clock. */
  ofTarget(timeOfDay: number | undefined): number | undefined {
    if (timeOfDay === undefined) return this.now;
    const time = nearestDay(timeOfDay, this.now ?? timeOfDay);
    if (this.source === "gps" || this.source === "stamps") {
      return Math.abs(time - (this.now ?? time)) <= 3 ? time : this.now;
    }
    this.source = "radar";
    this.advance(time);
    return time;
  }

  /** The time of an AIS position, which names only the second of the minute of its fix. */
  ofPosition(second: number | undefined, identity: string): number {
    if (this.source === "nothing" || this.source === "ais") return this.reckon(second, identity);
    const now = this.now ?? 0;
    const age = (((now - (second ?? now)) % 60) + 60) % 60;
    if (age <= 4) return second === undefined ? now : Math.round(now - age);
    // A GPS that speaks once a second or two is behind by as much.
    return age >= 58 ? Math.round(now + 60 - age) : now;
  }

  /** With no clock at all, those seconds are the clock: it moves when two in a row are ahead. */
  private reckon(second: number | undefined, identity: string): number {
    this.source = "ais";
    if (second === undefined) return this.now ?? 0;
    if (this.now === undefined) this.lastAis.t = second;
    let now = this.now ?? second;
    if (identity === this.lastAis.identity) now = Math.max(now, this.lastAis.t);
    const t = now + ((((second - now + 20) % 60) + 60) % 60) - 20;
    this.now = Math.max(now, Math.min(t, this.lastAis.t));
    this.lastAis = { t, identity };
    return t;
  }

  private advance(time: number): void {
    if (this.now === undefined || time > this.now || time < this.now - JITTER) this.now = time;
  }
}
