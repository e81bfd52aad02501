import type { RunStats } from "../realtime/stats.js";
import { printable } from "../util/quote.js";
import type { Session } from "./observer.js";

/** A sensor stands apart once it has fed confirmed tracks this often, and nearly always alone. */
const LEAST_REPORTS = 100;
const ALONE_SHARE = 0.9;

/**
 * Names cluttered sensors that never see the same target. Each then takes the other's targets for
 * wakes at first.
 */
export function discord({ profile }: Session, { sensors, learnt }: RunStats): string | undefined {
  const apart = Object.keys(sensors).filter((name) => {
    const { count, aloneShare } = sensors[name].innovations;
    const { clutterPerScan = 0, coverage = {} } = {
      ...profile.sensors[name],
      ...learnt?.sensors[name],
    };
    const isBounded = Object.values(coverage).some((bound) => bound !== undefined);
    return count >= LEAST_REPORTS && aloneShare > ALONE_SHARE && clutterPerScan > 0 && !isBounded;
  });
  if (apart.length < 2) return undefined;
  return (
    `sensors ${apart.map((name) => `"${printable(name)}"`).join(" and ")} hardly ever see the same target, ` +
    "so their tracks come late, and may be doubled; if they watch the same area, check each one's " +
    "position, alignment and clock, and if they do not, give each its coverage"
  );
}
