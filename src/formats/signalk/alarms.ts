// The tracks' warnings as Signal K notifications, which a server keeps under own ship.
import type { Track } from "../../model/track.js";
import { KNOT, NAUTICAL_MILE } from "../units.js";
import { mmsiIn } from "./contexts.js";

/** Where chart plotters look for a danger of collision. */
const BRANCH = "notifications.navigation.closestApproach";
/** Two craft at rest are no danger, however close. The two speeds differ so that no alarm flaps. */
const UNDER_WAY = KNOT;
const AT_REST = KNOT / 2;
/** Seconds for which an alarm outlasts the track of a vessel with an MMSI: two class B reports. */
const LOST_HOLD = 60;

export interface Target {
  context: string;
  label: string;
  track: Track;
}

interface Alarm extends Target {
  path: string;
}

/** One alarm for each danger, from its start to its end, even if the target gains an MMSI. */
export class Alarms {
  private raised: Alarm[] = [];
  private count = 0;

  /**
   * @param run Each alarm has a path of its own. A server remembers by the path that an alarm was
   * silenced, and would keep the next one silent too.
   */
  constructor(
    private readonly method: string[],
    private readonly run: string,
  ) {}

  /** The values that have changed. An alarm that is sent again may sound again. */
  update(t: number, targets: Target[], ownSpeed = 0): object[] {
    const before = new Set(this.raised);
    const values: object[] = [];
    this.raised = [];
    for (const target of targets) {
      const { context, label, track } = target;
      if (!track.warning || context.startsWith("aircraft.")) continue;
      if (this.raised.some((alarm) => alarm.context === context)) continue;
      const earlier = [...before].find((alarm) => isOf(alarm, target));
      if (Math.max(ownSpeed, track.speed) < (earlier ? AT_REST : UNDER_WAY)) continue;
      const path = earlier?.path ?? `${BRANCH}.${this.run}-${++this.count}`;
      this.raised.push({ ...target, path });
      if (earlier) before.delete(earlier);
      if (earlier?.context === context && earlier.label === label) continue;
      const message = describe(target);
      values.push({
        path,
        value: { state: "alarm", method: this.method, message, other: context },
      });
    }
    for (const alarm of before) {
      const isLost = mmsiIn(alarm.context) && !targets.some((target) => isOf(alarm, target));
      if (isLost && t - alarm.track.t <= LOST_HOLD) this.raised.push(alarm);
      else values.push(ending(alarm));
    }
    return values;
  }

  endAll(): object[] {
    return this.raised.splice(0).map(ending);
  }
}

const isOf = (alarm: Alarm, { context, track }: Target): boolean =>
  alarm.context === context || alarm.track.track === track.track;

function ending({ path, context, label }: Alarm): object {
  const message = `The collision alarm for ${label} has ended`;
  return { path, value: { state: "normal", method: [], message, other: context } };
}

function describe({ label, track: { range = 0, bearing = 0, cpa = 0, tcpa = 0 } }: Target): string {
  const miles = (metres: number): string => `${(metres / NAUTICAL_MILE).toFixed(2)} NM`;
  const degrees = String(Math.round(bearing) % 360).padStart(3, "0");
  const approach = tcpa > 0 ? `, CPA ${miles(cpa)} in ${(tcpa / 60).toFixed(1)} min` : "";
  return `Risk of collision with ${label}: ${miles(range)} at ${degrees}°T${approach}`;
}
