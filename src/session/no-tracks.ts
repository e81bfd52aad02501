import type { Track } from "../model/track.js";
import type { RunStats } from "../realtime/stats.js";
import { printable } from "../util/quote.js";
import type { Session } from "./observer.js";

/** A live run is given this long, and this many looks of its slowest sensor, to show a track. */
const PATIENCE_SECONDS = 10;
const PATIENCE_LOOKS = 5;

/** Each sensor's period, as stated or learnt. */
export function periodsOf({ profile }: Session, { learnt, sensors }: RunStats): [string, number][] {
  return Object.keys({ ...sensors, ...learnt?.sensors }).map((name) => [
    name,
    learnt?.sensors[name]?.period ?? profile.sensors[name]?.period ?? 0,
  ]);
}

/** Watches for a session that reads reports and shows no track, and says why. */
export class NoTracks {
  private hasShown = false;
  private firstRead: number | undefined;
  private waited = 0;

  constructor(private readonly session: Session) {}

  output(t: number, tracks: Track[]): void {
    this.hasShown ||= tracks.length > 0;
    if (this.hasShown || !this.session.live) return;
    if (this.firstRead === undefined && this.session.stats().reports.read > 0) this.firstRead = t;
    // The clock may have been set back.
    if (this.firstRead !== undefined && t < this.firstRead) this.firstRead = t;
    this.waited = t - (this.firstRead ?? t);
  }

  /** The reason, once a live run has had time enough. */
  overdue(): string | undefined {
    if (this.hasShown || this.waited < PATIENCE_SECONDS) return undefined;
    const stats = this.session.stats();
    const periods = periodsOf(this.session, stats).map(([, period]) => period);
    return this.waited < PATIENCE_LOOKS * Math.max(...periods) ? undefined : this.reason(stats);
  }

  reason(stats: RunStats): string | undefined {
    const { read } = stats.reports;
    if (this.hasShown || read === 0) return undefined;
    const count = read === 1 ? "1 report was" : `${read} reports were`;
    return `${count} read and no track was shown: ${this.cause(stats)}`;
  }

  private cause({ reports, noTargetReports, tracks, learnt }: RunStats): string {
    const { profile } = this.session;
    const isMost = (count: number): boolean => 2 * count >= reports.read;
    if (isMost(reports.rejected))
      return `${reports.rejected} were rejected; see the messages that name them`;
    if (isMost(noTargetReports))
      return `${noTargetReports} were marked as no target by their source`;
    const clutter = Object.entries(learnt?.sensors ?? {}).find(
      ([, { kind, pd, clutterPerScan }]) =>
        kind !== "bearing" && pd === undefined && clutterPerScan,
    );
    if (clutter !== undefined && tracks.started > 0 && !isMost(reports.late))
      return `nothing from sensor "${printable(clutter[0])}" moves or stays as an object would, so it is taken for clutter; check the units of time and place`;
    if (isMost(reports.late))
      return `${reports.late} came more than ${profile.maxDelay} s after their times; check the sensors' clocks, or raise maxDelay`;
    if (isMost(tracks.refused))
      return `${tracks.refused} found the table full; raise capacity.tracks`;
    if (isMost(reports.shed)) return `${reports.shed} were shed; see the message that says why`;
    if (tracks.started === 0)
      return "none could start one, being empty scans or bearings that no others cross; check that positions are read, and where each sensor stands";
    const speed = learnt?.motion.maxSpeed ?? profile.motion.maxSpeed;
    // Reports that never line up fill the table too, since each starts a track.
    if (2 * tracks.evicted >= tracks.started)
      return `${tracks.evicted} tracks were ended to make room; raise capacity.tracks, or motion.maxSpeed if the targets are faster than ${speed} m/s`;
    return (
      `too few of them line up as one object moving at up to ${speed} m/s; ` +
      "check the units of time and place, and motion.maxSpeed and each sensor's period and sigma " +
      "(what a profile leaves out is learnt, and --save-profile shows it); " +
      "a confidence below minConfidence also holds a track back"
    );
  }
}
