import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { travelled } from "./geo.js";
import { Recent } from "./recent.js";
import { DAY } from "./units.js";

/** Seconds for which a position is carried forward by dead reckoning, and a heading is trusted. */
export const POSITION_LIFE = 30;
const HEADING_LIFE = 5;

export interface Fix extends LatLon {
  speed?: number;
  course?: number;
}

class History<Value> {
  private readonly bySecond: Recent<number, { t: number; value: Value }>;

  constructor(
    private readonly life: number,
    keptSeconds: number,
  ) {
    this.bySecond = new Recent(keptSeconds);
  }

  add(t: number, value: Value): void {
    this.bySecond.set(Math.floor(t), { t, value });
  }

  at(t: number): { t: number; value: Value } | undefined {
    for (let age = 0; age <= this.life; age++) {
      const entry = this.bySecond.get(Math.floor(t) - age);
      if (entry !== undefined) return entry;
    }
    return undefined;
  }
}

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
    this.fixes = new History(POSITION_LIFE, keptSeconds);
    this.headings = new History(HEADING_LIFE, keptSeconds);
  }

  /** A live source's times are the system clock's whatever the tracker's are, and need no past. */
  goLive(): void {
    if (this.isLive) return;
    this.isLive = true;
    this.fixes = new History(POSITION_LIFE, POSITION_LIFE);
    this.headings = new History(HEADING_LIFE, HEADING_LIFE);
  }

  /** A fix with no velocity, as GGA gives, keeps that of the one before. */
  setFix(t: number, fix: Fix): void {
    const { speed, course } = fix.speed === undefined ? (this.fixes.at(t)?.value ?? fix) : fix;
    this.isKnown = true;
    this.fixes.add(t, { lat: fix.lat, lon: fix.lon, speed, course });
  }

  /** A compass's heading gives way to a gyro's while there is one. */
  setHeading(t: number, degrees: number, isTrue: boolean): void {
    this.isKnown = true;
    if (isTrue || !this.headings.at(t)?.value.isTrue) this.headings.add(t, { degrees, isTrue });
  }

  /** The last fix, carried forward to `t`. */
  fix(t: number): Fix | undefined {
    const last = this.fixes.at(t);
    if (last === undefined) return this.site && { ...this.site, speed: 0 };
    const { speed = 0, course } = last.value;
    const metres = course === undefined ? 0 : speed * (t - last.t);
    return { ...last.value, ...travelled(last.value, course ?? 0, metres) };
  }

  /** The same for an output, whose time is the tracker's. */
  fixForOutput(t: number): Fix | undefined {
    return this.fix(this.isLive ? Date.now() / 1000 : t);
  }

  /** A display shows own ship already, and would warn of a collision with its track. */
  others(tracks: Track[]): Track[] {
    return tracks.filter(({ identity }) => identity === undefined || identity !== this.identity);
  }

  heading(t: number): number | undefined {
    return this.headings.at(t)?.value.degrees;
  }
}
