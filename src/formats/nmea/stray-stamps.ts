// A merged log holds lines that another logger stamped, by a clock that may be years out.
import { Recent } from "../../util/recent.js";
import { nearestDay } from "../units.js";
import { readingOf } from "./clock.js";
import { isVoid } from "./navigation.js";
import { timeOfTarget } from "./radar.js";
import type { Sentence } from "./sentence.js";
import { JITTER } from "./talkers.js";

/** Stamps on either side of one by which it is judged, so a run of half as many can be stray. */
const NEIGHBOURS = 20;
/** Entries that are looked through for those. */
const MAX_AHEAD = 2000;
/** Seconds between two stamps beyond which the second does not follow on from the first. */
const LONG_GAP = 1800;
/** The share of stamps that must be in order, for the rest to be stray and not merely unsorted. */
const MOST = 2 / 3;
/** The shortest chain of stamps that can overrule another stamp. */
const MIN_CHAIN = 5;
const MAX_SERIES = 100;

/** A sound sentence, or what is wrong with a line. */
export type Entry = Sentence | string;

/** What could time a sentence. */
type Timing = "stamp" | "gps" | "target" | "nothing";
type Counts = Record<Timing, number>;

/** The times of one kind on either side of the entry that is being judged. */
interface Series {
  before: number[];
  ahead: number[];
}

interface Waiting {
  entry: Entry;
  line: number;
  timing: Timing;
  series: Series | undefined;
}

/** Looks ahead in a log, and sets aside the times that are not of the clock that the log keeps. */
export class StrayStamps {
  private readonly queue: Waiting[] = [];
  /** Loggers' stamps are one series. So is each talker's sentence, as talkers may all disagree. */
  private readonly series = new Recent<string, Series>(MAX_SERIES);
  private readonly inQueue: Counts = { stamp: 0, gps: 0, target: 0, nothing: 0 };
  private readonly inAll: Counts = { ...this.inQueue };
  private isStampedLog = false;
  private previous: Entry | undefined;

  /** @param pass Takes each entry in its order, with the time that was set aside, if any. */
  constructor(private readonly pass: (entry: Entry, line: number, stray?: number) => void) {}

  add(entry: Entry, line: number): void {
    const timing = timingOf(entry, this.previous);
    this.previous = entry;
    const series = typeof entry === "string" ? undefined : this.enter(entry);
    this.queue.push({ entry, line, timing, series });
    this.inQueue[timing]++;
    this.inAll[timing]++;
    while (this.queue.length > 0 && !this.mustWait()) this.passFirst();
  }

  end(): void {
    while (this.queue.length > 0) this.passFirst();
  }

  /** Adds a sentence's time to its series, if it tells one. */
  private enter(sentence: Sentence): Series | undefined {
    const { stamp } = sentence;
    if (stamp !== undefined) return this.extend("stamps", () => stamp);
    const { timeOfDay, day = Number.NaN } = readingOf(sentence) ?? {};
    if (timeOfDay === undefined || isVoid(sentence)) return undefined;
    const [address] = sentence.fields;
    if (!Number.isNaN(day)) return this.extend(address, () => day + timeOfDay);
    return this.extend(`${address} undated`, (last = timeOfDay) => nearestDay(timeOfDay, last));
  }

  private extend(name: string, timeAfter: (last: number | undefined) => number): Series {
    const series = this.series.get(name) ?? { before: [], ahead: [] };
    this.series.set(name, series);
    series.ahead.push(timeAfter(series.ahead.at(-1) ?? series.before.at(-1)));
    return series;
  }

  private mustWait(): boolean {
    const [{ series }] = this.queue;
    return (
      series !== undefined && series.ahead.length <= NEIGHBOURS && this.queue.length < MAX_AHEAD
    );
  }

  private passFirst(): void {
    const [{ entry, line, timing, series }] = this.queue;
    const stray = series && this.takeFirst(series, timing === "stamp");
    this.queue.shift();
    this.inQueue[timing]--;
    if (stray === undefined || typeof entry === "string") this.pass(entry, line);
    else this.pass({ ...entry, stamp: undefined, isTimeStray: timing === "gps" }, line, stray);
  }

  /** Moves on by one time, and returns it if it is stray. */
  private takeFirst({ before, ahead }: Series, isStamp: boolean): number | undefined {
    const near = [...before, ...ahead.slice(0, NEIGHBOURS + 1)];
    const isStray = (isStamp && !this.keepsStamps()) || isOutOfLine(near, before.length);
    const [time] = ahead.splice(0, 1);
    if (before.push(time) > NEIGHBOURS) before.shift();
    return isStray ? time : undefined;
  }

  /** Stamps are a log's clock if they time most of it, or keep coming where no GPS does better. */
  private keepsStamps(): boolean {
    const { inQueue, inAll } = this;
    this.isStampedLog ||=
      inAll.stamp >= inAll.gps + inAll.target ||
      (inQueue.stamp > NEIGHBOURS && (inQueue.gps === 0 || inQueue.stamp > inQueue.target));
    return this.isStampedLog;
  }
}

function timingOf(entry: Entry, previous: Entry | undefined): Timing {
  if (typeof entry === "string") return "nothing";
  if (entry.stamp !== undefined) return "stamp";
  if (readingOf(entry)) return "gps";
  // A shore network stamps the sentence that follows, and any logger only a message's first part.
  if (typeof previous === "object" && previous.type === "PGHP") return "nothing";
  const { type, fields } = entry;
  if (type === "TTM" || type === "TLL")
    return timeOfTarget(entry) === undefined ? "nothing" : "target";
  return /^VD[MO]$/.test(type) && fields[2] === "1" ? "target" : "nothing";
}

const follows = (earlier: number, later: number): boolean =>
  later >= earlier - JITTER && later <= earlier + LONG_GAP;

/** Whether most of the stamps follow on from one another, in a chain that has no place for one. */
function isOutOfLine(stamps: number[], index: number): boolean {
  if (stamps.every((stamp, at) => at === 0 || follows(stamps[at - 1], stamp))) return false;
  const ending = chainLengths(stamps, follows);
  const starting = chainLengths(stamps.toReversed(), (a, b) => follows(b, a)).reverse();
  const longest = Math.max(...ending);
  return (
    longest >= Math.max(MIN_CHAIN, MOST * stamps.length) &&
    ending[index] + starting[index] - 1 < longest
  );
}

/** For each stamp, the length of the longest chain that ends in it. */
function chainLengths(stamps: number[], isLink: (a: number, b: number) => boolean): number[] {
  const lengths: number[] = [];
  for (const stamp of stamps) {
    lengths.push(1 + Math.max(0, ...lengths.filter((_, at) => isLink(stamps[at], stamp))));
  }
  return lengths;
}
