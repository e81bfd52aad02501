import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { DateOrder } from "../input.js";
import { DAY, nearestDay } from "../units.js";
import { EPOCH_DAY } from "./fields.js";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const CLOCK =
  /(?:^|[T\s,_]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?: UTC)?$/i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[T_ ]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)(Z|[+-]\d{4})?$/i;
/** Some loggers add the fraction to a finished time: 07:41:03Z.515. */
const ZONE_FIRST = /(?<=:\d\d)(Z|[+-]\d\d:?\d\d)([.,]\d+)$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)\b/;
const NAMED_MONTH =
  /^(?:[a-z]+,? )??(?:(\d\d?)(?:st|nd|rd|th|\.)?[ -]?([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?),?[ -]?(\d{4}|\d\d)$/i;
const MAX_LENGTH = 64;

/** Stops the reading, since every date in the file is as doubtful as this one. */
export class AmbiguousDate extends InputError {}

export const MAX_EPOCH_SECONDS = 1e11;

/** Seconds from epoch seconds, or from the milli-, micro- or nanoseconds that its size betrays. */
export function epochSeconds(value: number): number {
  if (value < MAX_EPOCH_SECONDS) return value;
  return value / (value < 1e14 ? 1e3 : value < 1e17 ? 1e6 : 1e9);
}

/** The start of a day in epoch seconds, or NaN if the calendar has no such day. */
export function midnight(year: number, month: number, day: number): number {
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / 1000 : Number.NaN;
}

/** Reads the dates and times of one source, which are UTC unless they name an offset. */
export class Times {
  private lastDate = "";
  private lastMidnight = Number.NaN;
  private lastTime: number | undefined;

  constructor(private order?: DateOrder) {}

  /** A day past the twelfth shows which way round the source writes its dates. */
  learn(text: string): void {
    const parts = this.order === undefined ? YEAR_LAST.exec(text) : null;
    if (parts === null) return;
    const [first, second] = [Number(parts[1]), Number(parts[3])];
    if (first > 12 !== second > 12) this.order = first > 12 ? "dmy" : "mdy";
  }

  /** Epoch seconds, or seconds from the first midnight if there is no date. NaN if neither. */
  parse(written: string): number {
    if (written.length > MAX_LENGTH) return Number.NaN;
    const text = written.replace(ZONE_FIRST, "$2$1").replace(COMPACT, "$1-$2-$3 $4:$5:$6$7");
    const clock = CLOCK.exec(text);
    if (clock === null) return this.midnightOf(text);
    const seconds = secondsOfDay(clock);
    const date = text.slice(0, clock.index);
    if (/^[3-5]\d{4}$/.test(date)) return (Number(date) - EPOCH_DAY) * DAY + seconds;
    if (date !== "") return this.midnightOf(date) + seconds;
    if (Number.isNaN(seconds)) return seconds;
    this.lastTime = nearestDay(seconds, this.lastTime ?? seconds);
    return this.lastTime;
  }

  private midnightOf(date: string): number {
    if (date !== this.lastDate) this.lastMidnight = this.parseDate(date);
    this.lastDate = date;
    return this.lastMidnight;
  }

  private parseDate(date: string): number {
    const iso = YEAR_FIRST.exec(date);
    if (iso !== null) return midnight(Number(iso[1]), Number(iso[2]), Number(iso[3]));
    const named = NAMED_MONTH.exec(date);
    if (named !== null) {
      const month = MONTHS.indexOf((named[2] ?? named[3]).slice(0, 3).toLowerCase()) + 1;
      return midnight(Number(named[5]), month, Number(named[1] ?? named[4]));
    }
    const parts = YEAR_LAST.exec(date);
    if (parts?.[0] !== date) return Number.NaN;
    this.learn(date);
    const [first, second, year] = [parts[1], parts[3], parts[4]].map(Number);
    // Nobody who writes the month first parts it from the day with a full stop.
    const order = this.order ?? (parts[2] === "." || first === second ? "dmy" : undefined);
    if (order === undefined && first <= 12) {
      throw new AmbiguousDate(
        `${quote(date)} may have the day or the month first; say which with --dates dmy or --dates mdy`,
      );
    }
    return order === "mdy" ? midnight(year, first, second) : midnight(year, second, first);
  }
}

function secondsOfDay(clock: RegExpExecArray): number {
  const [, hh, mm, ss = "0", half, sign, offsetHours = "0", offsetMinutes = "0"] = clock;
  const [hour, minute, second] = [Number(hh), Number(mm), Number(ss.replace(",", "."))];
  if (hour > (half ? 12 : 24) || minute > 59 || second >= 61) return Number.NaN;
  const hours = half ? (hour % 12) + (/^p/i.test(half) ? 12 : 0) : hour;
  const offset = (Number(offsetHours) * 60 + Number(offsetMinutes)) * (sign === "-" ? -60 : 60);
  return hours * 3600 + minute * 60 - offset + second;
}
