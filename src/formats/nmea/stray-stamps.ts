// A merged log holds lines that another logger stamped, by a clock that may be years out.
import { isClock } from "./clock.js";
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

/** A sound sentence, or what is wrong with a line. */
export type Entry = Sentence | string;

/** What could time a sentence. */
type Timing = "stamp" | "gps" | "target" | "nothing";
type Counts = Record<Timing, number>;

/** Looks ahead in a log, and takes off the stamps that are not of the clock that the log keeps. */
export class StrayStamps {
  private readonly queue: { entry: Entry; line: number; timing: Timing }[] = [];
  private readonly before: number[] = [];
  /** The stamps in the queue. */
  private readonly ahead: number[] = [];
  private readonly inQueue: Counts = { stamp: 0, gps: 0, target: 0, nothing: 0 };
  private readonly inAll: Counts = { ...this.inQueue };
  private isStampedLog = false;
  private previous: Entry | undefined;

  /** @param pass Takes each entry in its order, with the stamp that was taken off it, if any. */
  constructor(private readonly pass: (entry: Entry, line: number, stamp?: number) => void) {}

  add(entry: Entry, line: number): void {
    const timing = timingOf(entry, this.previous);
    this.previous = entry;
    this.queue.push({ entry, line, timing });
    this.inQueue[timing]++;
    this.inAll[timing]++;
    if (typeof entry !== "string" && entry.stamp !== undefined) this.ahead.push(entry.stamp);
    while (this.queue.length > 0 && !this.mustWait()) this.passFirst();
  }

  end(): void {
    while (this.queue.length > 0) this.passFirst();
  }

  private mustWait(): boolean {
    const { queue, ahead } = this;
    return queue[0].timing === "stamp" && ahead.length <= NEIGHBOURS && queue.length < MAX_AHEAD;
  }

  private passFirst(): void {
    const [{ entry, line, timing }] = this.queue;
    const isStray = timing === "stamp" && this.judgeFirst();
    this.queue.shift();
    this.inQueue[timing]--;
    if (isStray && typeof entry !== "string") {
      this.pass({ ...entry, stamp: undefined }, line, entry.stamp);
    } else this.pass(entry, line);
  }

  /** Whether the first stamp in the queue is stray. */
  private judgeFirst(): boolean {
    const { before, ahead, inQueue, inAll } = this;
    // Stamps are a log's clock if they time most of it, or keep coming where no GPS does better.
    this.isStampedLog ||=
      inAll.stamp >= inAll.gps + inAll.target ||
      (ahead.length > NEIGHBOURS && (inQueue.gps === 0 || inQueue.stamp > inQueue.target));
    const isStray = !this.isStampedLog || isOutOfLine([...before, ...ahead], before.length);
    before.push(...ahead.splice(0, 1));
    if (before.length > NEIGHBOURS) before.shift();
    return isStray;
  }
}

function timingOf(entry: Entry, previous: Entry | undefined): Timing {
  if (typeof entry === "string") return "nothing";
  if (entry.stamp !== undefined) return "stamp";
  if (isClock(entry)) return "gps";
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
  return longest >= MOST * stamps.length && ending[index] + starting[index] - 1 < longest;
}

/** For each stamp, the length of the longest chain that ends in it. */
function chainLengths(stamps: number[], isLink: (a: number, b: number) => boolean): number[] {
  const lengths: number[] = [];
  for (const stamp of stamps) {
    lengths.push(1 + Math.max(0, ...lengths.filter((_, at) => isLink(stamps[at], stamp))));
  }
  return lengths;
}
