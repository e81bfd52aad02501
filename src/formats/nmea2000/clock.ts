import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { Times } from "../reports/times.js";
import { isEpoch } from "../units.js";

/** Seconds by which the bus's time may wander about a logger's, as its messages are delayed. */
const JITTER = 2;
/** Times from other senders in a row, after which the one that was followed has fallen silent. */
const MAX_IGNORED = 20;
/** Seconds by which an AIS fix may be older or newer than the clock, and be of this minute. */
const [MAX_FIX_AGE, MAX_FIX_LEAD] = [4, 2];

/** The time in a log: the logger's if that has a date, and else the logger's set by the bus's. */
export class BusClock {
  isDated = false;
  private readonly times = new Times();
  /** From an undated stamp, or from 0 where there is none, to epoch seconds. */
  private offset = 0;
  private timekeeper: number | undefined;
  private ignored = 0;

  /** Seconds from 1970, from a midnight or from the logger's start. */
  parse(stamp: string | undefined): number | undefined {
    if (!stamp) return undefined;
    // Older loggers join the date to the time with a hyphen.
    const seconds = /^[\d.]+$/.test(stamp)
      ? Number(stamp)
      : this.times.parse(stamp.replace(/^(\d{4}-\d\d-\d\d)[-Z]/, "$1T"));
    if (!Number.isFinite(seconds)) throw new InputError(`expected a time, found ${quote(stamp)}`);
    this.isDated ||= isEpoch(seconds);
    return seconds;
  }

  /** One sender is followed, since two that disagree would make the time jump to and fro. */
  set(time: number, source: number, stamp: number | undefined): void {
    if (source !== (this.timekeeper ?? source) && ++this.ignored <= MAX_IGNORED) return;
    this.timekeeper = source;
    this.ignored = 0;
    this.isDated = true;
    const offset = time - (stamp ?? 0);
    if (stamp === undefined || Math.abs(offset - this.offset) > JITTER) this.offset = offset;
  }

  timeOf(stamp: number | undefined): number | undefined {
    if (stamp === undefined) return this.isDated ? this.offset : undefined;
    return isEpoch(stamp) ? stamp : stamp + this.offset;
  }
}

/** The time of an AIS position, which names only the second of the minute of its fix. */
export function timeOfFix(received: number, second: number | undefined): number {
  if (second === undefined) return received;
  const t = second + 60 * Math.round((received - second) / 60);
  return t >= received - MAX_FIX_AGE && t <= received + MAX_FIX_LEAD ? t : received;
}
