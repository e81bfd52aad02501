import { wrapDegrees } from "../model/geodesy.js";
import { angleBetween, History, type Sample, shareOf } from "../model/history.js";
import { placeAt } from "../model/poses.js";
import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { travelled } from "./geo.js";
import { DAY } from "./units.js";

/** Seconds for which a position is carried forward by dead reckoning, and a heading is trusted. */
export const POSITION_LIFE = 30;
const HEADING_LIFE = 5;

export interface Fix extends LatLon {
  speed?: number;
  course?: number;
}

/** Most sentences are timed only to the second, so the last of each second is kept. */
const historyOf = <Value>(seconds: number): History<Value> => new History(seconds, Math.floor);

/** The last sample up to the end of the second that `t` is in. */
const lastOf = <Value>(
  history: History<Value>,
  t: number,
  life: number,
): Sample<Value> | undefined => history.latest(Math.floor(t) + 0.9999, life + 1);

/**
 * Where the receiver's own ship is and points. The sources and sinks of a run share one, since the
 * GPS, the compass, the radar and the plotter may each have a port of their own.
 */
export class OwnShip {
  /** The MMSI of its own transponder. */
  identity: string | undefined;
  /** Whether any source has told of its position or heading. */
  isKnown = false;
  /** Stands in for a fix at a station ashore. */
  site: LatLon | undefined;
  private isLive = false;
  private fixes: History<Fix>;
  private headings: History<{ degrees: number; isTrue: boolean }>;

  /** In replay one file is read ahead of another and of the tracker, so a day of the past is kept. */
  constructor(keptSeconds = DAY) {
    this.fixes = historyOf(keptSeconds);
    this.headings = historyOf(keptSeconds);
  }

  /** A live source's times are the system clock's whatever the tracker's are, and need no past. */
  goLive(): void {
    if (this.isLive) return;
    this.isLive = true;
    this.fixes = historyOf(POSITION_LIFE);
    this.headings = historyOf(HEADING_LIFE);
  }

  /** A fix with no velocity, as GGA gives, keeps that of the one before. */
  setFix(t: number, fix: Fix): void {
    const { speed, course } =
      fix.speed === undefined ? (lastOf(this.fixes, t, POSITION_LIFE)?.value ?? fix) : fix;
    this.isKnown = true;
    this.fixes.add(t, { lat: fix.lat, lon: fix.lon, speed, course });
  }

  /** A compass's heading gives way to a gyro's while there is one. */
  setHeading(t: number, degrees: number, isTrue: boolean): void {
    this.isKnown = true;
    if (isTrue || !lastOf(this.headings, t, HEADING_LIFE)?.value.isTrue)
      this.headings.add(t, { degrees, isTrue });
  }

  /** Between the fixes on either side of `t`, as for any platform, or else by dead reckoning. */
  fix(t: number): Fix | undefined {
    const span = this.fixes.around(t);
    return span ? { ...span[0].value, ...(placeAt(span, t) as LatLon) } : this.reckoned(t);
  }

  /** The last fix, carried forward to `t`. */
  private reckoned(t: number): Fix | undefined {
    const last = lastOf(this.fixes, t, POSITION_LIFE);
    if (last === undefined) return this.site && { ...this.site, speed: 0 };
    const { speed = 0, course } = last.value;
    const metres = course === undefined ? 0 : speed * (t - last.t);
    return { ...last.value, ...travelled(last.value, course ?? 0, metres) };
  }

  /** An output's time is the tracker's, and it may not use a later fix. */
  fixForOutput(t: number): Fix | undefined {
    return this.reckoned(this.isLive ? Date.now() / 1000 : t);
  }

  /** A display shows own ship already, and would warn of a collision with its track. */
  others(tracks: Track[]): Track[] {
    return tracks.filter(({ identity }) => identity === undefined || identity !== this.identity);
  }

  heading(t: number): number | undefined {
    const span = this.headings.around(t);
    if (span === undefined) return lastOf(this.headings, t, HEADING_LIFE)?.value.degrees;
    const [from, to] = span.map(({ value }) => value.degrees);
    return wrapDegrees(angleBetween(from, to, shareOf(span, t)));
  }
}
