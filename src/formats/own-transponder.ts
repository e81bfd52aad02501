import { distance } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import { MAX_IDENTITIES, Recent } from "../util/recent.js";

/** Metres between two antennas of one boat. At rest, a neighbour in the next berth is as near. */
const ABOARD = 20;
const ABOARD_AT_REST = 3;
/** Metres beyond which a transponder is on another vessel. */
const APART = 60;
/** Metres a second. */
const UNDER_WAY = 1;
/** Seconds by which the times of the two fixes may differ. */
const TIME_ERROR = 2;
const REPORTS_NEEDED = 2;

type Moving = LatLon & { speed?: number };

/**
 * Finds own ship's transponder among those that a separate receiver hears. To hide a real vessel
 * is the worse mistake, so one that was ever apart, as a tug or a pilot boat was, is never taken.
 */
export class OwnTransponder {
  identity: string | undefined;
  private readonly reportsAboard = new Recent<string, number>(MAX_IDENTITIES);

  hear(identity: string, heard: Moving, own: Moving): void {
    const speed = heard.speed ?? 0;
    const gap = distance(own, heard);
    let count = this.reportsAboard.get(identity) ?? 0;
    if (gap > APART + speed * TIME_ERROR) count = -Infinity;
    else if (Math.abs(speed - (own.speed ?? speed)) < UNDER_WAY) {
      if (gap <= (speed < UNDER_WAY ? ABOARD_AT_REST : ABOARD + speed * TIME_ERROR)) count++;
    }
    this.reportsAboard.set(identity, count);
    if (count >= REPORTS_NEEDED) this.identity ??= identity;
    else if (count < 0 && this.identity === identity) this.identity = undefined;
  }
}
