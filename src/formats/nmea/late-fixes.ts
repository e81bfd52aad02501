import { distance } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import { travelled } from "../geo.js";

export const LATE_COPY = "AIS: a late copy of an earlier message is not a new measurement";

/** Seconds for which a fix is known again, and for which a vessel's last fix predicts its next. */
const COPY_LIFE = 300;
const PREDICTION_LIFE = 60;
/** A vessel slower than this, in metres a second, may well measure the same place again. */
const MIN_SPEED = 1;
/** Metres off its prediction within which a fix is on time, whatever its second says. */
const MAX_MISS = 20;

interface AisFix extends LatLon {
  speed?: number;
  course?: number;
  /** Of the minute in which it was fixed. */
  second?: number;
}

interface TimedFix {
  fix: AisFix;
  t: number;
}

/** Finds the AIS positions that a repeater or a slower feed gives long after they were fixed. */
export class LateFixes {
  private readonly heard = new Recent<string, number>(MAX_IDENTITIES);
  private readonly last = new Recent<string, TimedFix>(MAX_IDENTITIES);

  /** Whether a vessel under way has given this very fix before. */
  isCopy(identity: string, { lat, lon, speed = 0, course, second }: AisFix, t: number): boolean {
    if (speed < MIN_SPEED) return false;
    const key = [identity, lat, lon, speed, course, second].join();
    const since = t - (this.heard.get(key) ?? -Infinity);
    if (since >= 0 && since <= COPY_LIFE) return second !== undefined || speed * since > MAX_MISS;
    this.heard.set(key, t);
    return false;
  }

  /**
   * Seconds by which a fix is later in coming than the vessel's last was. Its second says so, and
   * its position must bear that out, since some transponders' seconds are wrong.
   */
  delay(identity: string, fix: AisFix, t: number): number {
    const last = this.last.get(identity);
    const delay = last && Math.abs(t - last.t) <= PREDICTION_LIFE ? delayAfter(last, fix, t) : 0;
    // A late fix that is still the newest sets the pace, or a feed that has slowed would be lost.
    if (last === undefined || delay === 0 || t - delay > last.t) {
      this.last.set(identity, { fix, t });
    }
    return delay;
  }
}

function delayAfter(last: TimedFix, fix: AisFix, t: number): number {
  const { speed, course, second } = last.fix;
  if (speed === undefined || course === undefined) return 0;
  if (second === undefined || fix.second === undefined) return 0;
  const missAt = (delay: number): number =>
    distance(travelled(last.fix, course, speed * (t - delay - last.t)), fix);
  const miss = missAt(0);
  if (miss <= MAX_MISS) return 0;
  const least = (((t - last.t - (fix.second - second)) % 60) + 60) % 60;
  for (let delay = least; delay <= COPY_LIFE; delay += 60) {
    if (missAt(delay) < miss / 4) return delay;
  }
  return 0;
}
