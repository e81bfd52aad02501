import { distance } from "../model/geodesy.js";
import { MAX_IDENTITIES, Recent } from "../util/recent.js";
import { type GivenFields, Group, Key } from "./given-fields.js";

/** A craft that should have gone this far, in metres, and has not moved at all, was not measured. */
const MIN_TRAVEL = 30;
/** A craft that reports no more than this, in metres a second, may be at rest. */
const MAX_RESTING_SPEED = 2;
/** Without a reported speed, only what is too fast to stop dead is judged. Metres a second. */
const MIN_INFERRED_SPEED = 40;
/** Copies of a message that is timed by its receipt are this close. No transponder is as quick. */
const COPY_SECONDS = 0.3;

export const STALE = "it repeats a stale position, which is not a new measurement";

interface Fix {
  t: number;
  lat: number;
  lon: number;
  /** From the fix before it. */
  speed: number;
  /** How far it should have gone since it was first at that place. */
  travel: number;
}

/**
 * Finds the reports in which a source repeats a craft's last known position. A moored vessel that
 * reports the same place again has measured it again, and is let through.
 */
export class StalePositions {
  private readonly fixes = new Recent<string, Fix>(MAX_IDENTITIES);

  /** Takes a checked report that has an identity and the group `LatLon`. */
  isStale(sensor: string, given: GivenFields, isTimedByReceipt: boolean): boolean {
    const t = given.time(Key.Time);
    const fix = { t, lat: given.value(Key.Lat), lon: given.value(Key.Lon), speed: 0, travel: 0 };
    const key = `${sensor}\n${given.identity}`;
    const last = this.fixes.get(key);
    if (last?.lat === fix.lat && last.lon === fix.lon) {
      if (Math.abs(t - last.t) <= (isTimedByReceipt ? COPY_SECONDS : 0)) return true;
      const speed = reportedSpeed(given) ?? (last.speed >= MIN_INFERRED_SPEED ? last.speed : 0);
      if (speed > MAX_RESTING_SPEED) fix.travel = last.travel + speed * (t - last.t);
      if (fix.travel > MIN_TRAVEL) return true;
      fix.speed = speed;
    } else if (last && t > last.t) fix.speed = distance(last, fix) / (t - last.t);
    this.fixes.set(key, fix);
    return false;
  }
}

function reportedSpeed(given: GivenFields): number | undefined {
  if (!given.has(Group.Velocity)) return undefined;
  const speeds = [given.value(Key.Speed), Math.hypot(given.value(Key.Vx), given.value(Key.Vy))];
  return speeds.find(Number.isFinite);
}
