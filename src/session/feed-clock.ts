import { type Clock, wallSeconds } from "../realtime/clock.js";

/** A report this far from the tracker's time comes from another clock, and not just late. */
const FOREIGN_SECONDS = 60;
/** Reports that disagree with the tracker's time in one way, this many and for this long, are right. */
const MIN_DISSENT_REPORTS = 3;
const MIN_DISSENT_SECONDS = 1;
/** The clock is set this far behind a feed's, so that its report is in time for its own cycle. */
const HEAD_START_SECONDS = 0.05;
const SAY_EVERY_SECONDS = 60;

type TrackerClock = Pick<Clock, "now" | "loopTime" | "set" | "watchWall" | "followsWall">;

/** A feed that has agreed with the tracker. Times are the loop's, which no step of a clock moves. */
interface Link {
  /** The time that its last report claimed, and that of the newest that was believed. */
  last: number;
  newest: number;
  /** When it fell behind, while it is. */
  lagsSince?: number;
}

/**
 * Keeps the tracker on the clock that its live feeds use: the wall clock if they do, and otherwise
 * their own. Feeds are never shifted against one another. While one agrees with the tracker, the
 * reports of another that does not are counted as late or rejected. A new clock makes a feed's times
 * jump. Times that run on, and only come later or sooner than they did, show a link that lags.
 */
export class FeedClock {
  private lastAgreement: { source: string; at: number } | undefined;
  private dissent: { offset: number; since: number; reports: number } | undefined;
  private readonly links = new Map<string, Link>();
  private readonly tolerance: number;
  private saidLagAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly clock: TrackerClock,
    maxDelay: number,
    private readonly note: (message: string) => void,
  ) {
    this.tolerance = Math.max(maxDelay, 1);
  }

  /** Takes the time that a report claims, and sets the clock if that is what is wrong. */
  observe(t: number, source: string): void {
    const { clock, links } = this;
    if (!this.agrees(t, clock.now())) clock.watchWall();
    const link = links.get(source);
    const isBelieved = this.agrees(t, clock.now()) || this.follows(t, source, link);
    const at = clock.loopTime();
    const last = at + t - clock.now();
    if (link !== undefined) link.last = last;
    if (!isBelieved) return;
    const lagsSince = this.agrees(last, at) ? undefined : (link?.lagsSince ?? at);
    if (lagsSince !== undefined && link?.lagsSince === undefined) this.sayLag(source, at - last);
    links.set(source, { last, newest: Math.max(last, link?.newest ?? last), lagsSince });
    this.lastAgreement = { source, at };
    this.dissent = undefined;
  }

  /** A live time on the clock of a file that is played beside the feed. */
  besideFile(t: number): number {
    const [now, wall] = [this.clock.now(), wallSeconds()];
    return !this.agrees(t, now) && this.agrees(t, wall) ? t + now - wall : t;
  }

  agrees(t: number, now: number): boolean {
    return Math.abs(t - now) <= this.tolerance;
  }

  /** Decides on a time that disagrees, and returns whether it is to be believed. */
  private follows(t: number, source: string, link: Link | undefined): boolean {
    const { clock, lastAgreement } = this;
    const [at, offset] = [clock.loopTime(), t - clock.now()];
    if (!clock.followsWall && this.agrees(t, wallSeconds())) {
      this.note(`${source}: its times are the wall clock's, which the tracker now follows`);
      const hasCaughtUp = link !== undefined && offset > 0 && this.agrees(at + offset, link.last);
      clock.set(wallSeconds(), true, hasCaughtUp);
      return true;
    }
    if (link !== undefined && this.isLagging(link, at, offset)) return true;
    const isVouchedFor =
      lastAgreement && lastAgreement.source !== source && at - lastAgreement.at < FOREIGN_SECONDS;
    if (isVouchedFor || !this.isConvincing(offset, at)) return false;
    this.note(`${source}: its times are not the tracker's; following its clock from t = ${t}`);
    clock.set(t - HEAD_START_SECONDS, false);
    return true;
  }

  /** A feed on a clock of its own may have been paused instead, and then it never catches up. */
  private isLagging({ newest, lagsSince }: Link, at: number, offset: number): boolean {
    const mayCatchUp = this.clock.followsWall || at - (lagsSince ?? at) < FOREIGN_SECONDS;
    const runsOn = at + offset >= newest - this.tolerance;
    return offset < 0 && -offset <= FOREIGN_SECONDS && runsOn && mayCatchUp;
  }

  private sayLag(source: string, seconds: number): void {
    if (this.clock.loopTime() - this.saidLagAt < SAY_EVERY_SECONDS) return;
    this.saidLagAt = this.clock.loopTime();
    this.note(
      `${source}: running ${seconds.toFixed(1)} s behind; its tracks are predicted to the present`,
    );
  }

  private isConvincing(offset: number, at: number): boolean {
    if (this.lastAgreement === undefined && Math.abs(offset) > FOREIGN_SECONDS) return true;
    if (this.dissent === undefined || Math.abs(offset - this.dissent.offset) > this.tolerance) {
      this.dissent = { offset, since: at, reports: 0 };
    }
    const { dissent } = this;
    return ++dissent.reports >= MIN_DISSENT_REPORTS && at - dissent.since >= MIN_DISSENT_SECONDS;
  }
}
