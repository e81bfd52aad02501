import { midnight } from "../reports/times.js";
import { nearestDay } from "../units.js";
import { type Sentence, timeOfDayAt } from "./sentence.js";

/** Instruments on one network disagree by a second or two. Less than this is no step back. */
const JITTER = 10;

interface Reading {
  timeOfDay?: number;
  /** The start of the day in epoch seconds, or NaN. */
  day?: number;
}

const date = (...parts: (string | undefined)[]): number => {
  const [year, month, day] = parts.map((part) =>
    /^\d+$/.test(part ?? "") ? Number(part) : Number.NaN,
  );
  return midnight(year, month, day);
};

/** The sentences that tell the time. */
const CLOCKS = new Map<string, (sentence: Sentence) => Reading>([
  ["GGA", (sentence) => ({ timeOfDay: timeOfDayAt(sentence, 1) })],
  ["GLL", (sentence) => ({ timeOfDay: timeOfDayAt(sentence, 5) })],
  [
    "RMC",
    (sentence) => {
      const [day, month, year] = sentence.fields[9]?.match(/../g) ?? [];
      return { timeOfDay: timeOfDayAt(sentence, 1), day: date(year, month, day) };
    },
  ],
  [
    "ZDA",
    (sentence) => {
      const [, , day, month, year] = sentence.fields;
      return { timeOfDay: timeOfDayAt(sentence, 1), day: date(year, month, day) };
    },
  ],
]);

/** The time of the message that follows, as a shore network's `$PGHP` gives it. */
function networkStamp({ type, fields }: Sentence): number | undefined {
  if (type !== "PGHP" || fields[1] !== "1") return undefined;
  const [hour, minute, second, ms] = fields.slice(5, 9).map(Number);
  const time = date(...fields.slice(2, 5)) + hour * 3600 + minute * 60 + second + ms / 1000;
  return Number.isFinite(time) ? time : undefined;
}

/** The time in a log, most of whose sentences carry none. */
export class LogClock {
  /** Epoch seconds, or seconds from a midnight in a log with no date. */
  now: number | undefined;
  /** What it is set by. A better kind of source shuts out the lesser ones. */
  source: "nothing" | "ais" | "radar" | "gps" | "stamps" = "nothing";
  isDated = false;
  private lastAis = { t: 0, identity: "" };

  read(sentence: Sentence): void {
    const stamp = sentence.stamp ?? networkStamp(sentence);
    if (stamp !== undefined) {
      this.now = stamp;
      this.source = "stamps";
      this.isDated = true;
      return;
    }
    const { timeOfDay, day = Number.NaN } = CLOCKS.get(sentence.type)?.(sentence) ?? {};
    if (timeOfDay === undefined) return;
    const hasDate = !Number.isNaN(day);
    const time = hasDate ? day + timeOfDay : nearestDay(timeOfDay, this.now ?? timeOfDay);
    // A logger's stamps rule, but where only the AIS lines have them the GPS fills the gaps.
    if (this.source === "stamps" && Math.abs(time - (this.now ?? time)) > JITTER) return;
    if (this.source !== "stamps") this.source = "gps";
    this.isDated ||= hasDate;
    this.advance(time);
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
