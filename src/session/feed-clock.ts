import { type Clock, wallSeconds } from "../realtime/clock.js";

/** A first report this far from the tracker's time comes from another clock, and not just late. */
const FOREIGN_SECONDS = 60;
/** Reports that disagree with the tracker's time in one way, this many and for this long, are right. */
const MIN_DISSENT_REPORTS = 3;
const MIN_DISSENT_SECONDS = 1;
/** The clock is set this far behind a feed's, so that its report is in time for its own cycle. */
const HEAD_START_SECONDS = 0.05;

type TrackerClock = Pick<Clock, "now" | "loopTime" | "set" | "watchWall" | "followsWall">;

/**
 * Keeps the tracker on the clock that its live feeds use: the wall clock if they do, and otherwise
 * their own. Feeds are never shifted against one another. While one agrees with the tracker, the
 * reports of another that does not are counted as late or rejected.
 */
export class FeedClock {
  private lastAgreement: { source: string; at: number } | undefined;
  private dissent: { offset: number; since: number; reports: number } | undefined;
  private readonly tolerance: number;

  constructor(
    private readonly clock: TrackerClock,
    maxDelay: number,
    private readonly note: (message: string) => void,
  ) {
    this.tolerance = Math.max(maxDelay, 1);
  }

  /** Takes the time that a report claims, and sets the clock if that is what is wrong. */
  observe(t: number, source: string): void {
    const { clock, lastAgreement } = this;
    if (!this.agrees(t, clock.now())) clock.watchWall();
    const at = clock.loopTime();
    if (!this.agrees(t, clock.now())) {
      const isVouchedFor =
        lastAgreement && lastAgreement.source !== source && at - lastAgreement.at < FOREIGN_SECONDS;
      if (!clock.followsWall && this.agrees(t, wallSeconds())) {
        this.note(`${source}: its times are the wall clock's, which the tracker now follows`);
        clock.set(wallSeconds(), true);
      } else if (!isVouchedFor && this.isConvincing(t - clock.now(), at)) {
        this.note(`${source}: its times are not the tracker's; following its clock from t = ${t}`);
        clock.set(t - HEAD_START_SECONDS, false);
      } else return;
    }
    this.lastAgreement = { source, at };
    this.dissent = undefined;
  }

  /** A live time on the clock of a file that is played beside the feed. */
  besideFile(t: number): number {
    const [now, wall] = [this.clock.now(), wallSeconds()];
    return !this.agrees(t, now) && this.agrees(t, wall) ? t + now - wall : t;
  }

  private agrees(t: number, now: number): boolean {
    return Math.abs(t - now) <= this.tolerance;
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
