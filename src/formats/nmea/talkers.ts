import { DAY, nearestDay } from "../units.js";
import type { Sentence } from "./sentence.js";

/** Instruments on one network disagree by a second or two. Within this they keep one time. */
export const JITTER = 10;
const MAX_CLOCKS = 8;
/** An old receiver's date is behind by a multiple of this, as the GPS week number has ten bits. */
const WEEK_ROLLOVER = 1024 * 7 * DAY;

/** A run of readings that follow on from one another, from whichever talkers. */
interface Clock {
  first: number;
  time: number;
  isDated: boolean;
  rank: number;
  /** Counts of readings, at its first and at its last. */
  born: number;
  heard: number;
  /** What the followed clock is ahead by. */
  offset: number;
  address: string;
  hasLost: boolean;
}

/** A satellite receiver is trusted above what repeats it, and a fix above ZDA, which may be local. */
const rankOf = ({ type, fields }: Sentence): number =>
  (/^(G[ABILNPQ]|BD)/.test(fields[0]) ? 2 : 0) + (type === "ZDA" ? 0 : 1);

function isBetter(one: Clock, other: Clock): boolean {
  const rollovers = Math.round((one.time - other.time) / WEEK_ROLLOVER);
  const rest = one.time - other.time - rollovers * WEEK_ROLLOVER;
  if (one.isDated && other.isDated && rollovers !== 0 && Math.abs(rest) < DAY) return rollovers > 0;
  if (one.hasLost !== other.hasLost) return other.hasLost;
  return one.rank === other.rank ? one.born < other.born : one.rank > other.rank;
}

/**
 * Follows one of the clocks that a log's talkers keep. A clock that starts when another has stopped
 * is a gap in the log. Two that run side by side disagree, and the better one is followed.
 */
export class Talkers {
  /** The addresses of two sentences that disagreed. */
  dispute: { followed: string; overruled: string } | undefined;
  private clocks: Clock[] = [];
  private followed: Clock | undefined;
  private readings = 0;
  private readonly clockOf = new WeakMap<Sentence, Clock>();

  /** @param scout Has read ahead through the same sentences, and knows which clocks will lose. */
  constructor(private readonly scout?: Talkers) {}

  /** The followed clock's time at this sentence, unless the sentence does not show it. */
  read(sentence: Sentence, time: number, isDated: boolean): number | undefined {
    const clock = this.find(time, isDated);
    const { heard } = clock;
    clock.time = isDated ? time : nearestDay(time, clock.time);
    clock.isDated ||= isDated;
    clock.rank = Math.max(clock.rank, rankOf(sentence));
    clock.heard = ++this.readings;
    clock.address = sentence.fields[0];
    clock.hasLost ||= this.scout?.clockOf.get(sentence)?.hasLost ?? false;
    this.clockOf.set(sentence, clock);
    if (clock !== this.followed && this.takesOver(clock)) this.followed = clock;
    if (clock === this.followed) return time;
    if (this.followed === undefined) return undefined;
    // While the followed clock is silent, another still shows how much time passes.
    if (heard > this.followed.heard) return clock.time + clock.offset;
    clock.offset = this.followed.time - clock.time;
    return undefined;
  }

  /** Whether the followed clock has told a date. */
  get isDated(): boolean {
    return this.followed?.isDated ?? false;
  }

  private takesOver(clock: Clock): boolean {
    const { followed, dispute } = this;
    if (followed === undefined) return !clock.hasLost;
    if (followed.heard < clock.born) {
      const wasOverruled =
        dispute?.overruled === clock.address && dispute.followed !== clock.address;
      const isPeer = clock.rank >= followed.rank && !wasOverruled;
      return !clock.hasLost && (isPeer || clock.time - clock.first > JITTER);
    }
    const [winner, loser] = isBetter(clock, followed) ? [clock, followed] : [followed, clock];
    winner.hasLost = false;
    loser.hasLost = true;
    this.dispute = { followed: winner.address, overruled: loser.address };
    return winner === clock;
  }

  private find(time: number, isDated: boolean): Clock {
    const continues = (clock: Clock): boolean => {
      const near = isDated && clock.isDated ? time : nearestDay(time, clock.time);
      return Math.abs(near - clock.time) <= JITTER;
    };
    if (this.followed && continues(this.followed)) return this.followed;
    const known = this.clocks.find(continues);
    if (known) return known;
    const clock: Clock = {
      first: time,
      time,
      isDated,
      rank: 0,
      born: this.readings + 1,
      heard: 0,
      offset: 0,
      address: "",
      hasLost: false,
    };
    this.clocks = [clock, ...this.clocks.sort((a, b) => b.heard - a.heard)].slice(0, MAX_CLOCKS);
    return clock;
  }
}
