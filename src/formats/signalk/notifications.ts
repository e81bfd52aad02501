// The alarms as Signal K notifications, which a server keeps under own ship.
import type { Track } from "../../model/track.js";
import { type Alarm, isRinging } from "../../watch/alarms.js";
import { beaconOf } from "../../watch/beacons.js";
import { geodetic } from "../rounding.js";
import { NAUTICAL_MILE } from "../units.js";

/** Chart plotters look for a danger of collision, and for a man overboard, at paths of their own. */
const BRANCHES: Record<Alarm["kind"], string> = {
  distress: "distress",
  collision: "navigation.closestApproach",
  "lost-target": "navigation.lostTarget",
  "no-position": "navigation.noPosition",
  "silent-sensor": "sensors.silent",
};
const STATES = { emergency: "emergency", alarm: "alarm", warning: "warn", caution: "alert" };

export interface Target {
  context: string;
  label: string;
  track: Track;
}

interface Notification {
  state: string;
  method: string[];
  message: string;
  other?: string;
  position?: { latitude: number; longitude: number };
  data: Pick<Alarm, "id" | "kind" | "state">;
}

interface Value {
  path: string;
  value: Notification;
}

interface Sent extends Value {
  alarm: Alarm;
  /** It is sent again when this changes. */
  gist: string;
}

export class Notifications {
  private sent = new Map<string, Sent>();

  /**
   * @param run Each alarm has a path of its own. A server remembers by the path that an alarm was
   * silenced, and would keep the next one silent too.
   */
  constructor(
    private readonly method: string[],
    private readonly run: string,
  ) {}

  /** The values that have changed. An alarm that is sent again may sound again. */
  update(alarms: Alarm[], targets: Target[]): Value[] {
    const before = this.sent;
    const values: Value[] = [];
    this.sent = new Map();
    for (const alarm of alarms) {
      const target = targets.find(({ track }) => track.track === alarm.track);
      const known = before.get(alarm.id);
      const gist = gistOf(alarm, target);
      before.delete(alarm.id);
      if (gist === known?.gist) {
        this.sent.set(alarm.id, known);
        continue;
      }
      const path =
        known?.path ?? `notifications.${branchOf(alarm, target)}.${this.run}-${alarm.id}`;
      const value = this.notificationOf(alarm, target);
      // A server forgets an acknowledgement only when the state rises.
      if (known?.value.state === value.state && known.alarm.since !== alarm.since) {
        values.push({ path, value: { ...value, state: STATES.caution, method: ["visual"] } });
      }
      values.push({ path, value });
      this.sent.set(alarm.id, { path, value, alarm, gist });
    }
    for (const { path, value, alarm } of before.values()) {
      const message = `This alarm has ended: ${alarm.message}`;
      values.push({ path, value: { ...value, state: "normal", method: [], message } });
    }
    return values;
  }

  /** The tracker's end is not that of a danger, so each alarm keeps its state. */
  abandon(): Value[] {
    return Array.from(this.sent.values(), ({ path, value }) => ({
      path,
      value: { ...value, message: `Not watched since the tracker stopped: ${value.message}` },
    }));
  }

  private notificationOf(alarm: Alarm, target: Target | undefined): Notification {
    const { id, kind, priority, message } = alarm;
    const rings = isRinging(alarm);
    return {
      state: STATES[priority],
      method: rings ? this.method : ["visual"],
      message: message + (target ? figuresOf(target.track) : ""),
      other: target?.context,
      position: target && kind !== "collision" ? positionOf(target.track) : undefined,
      data: { id, kind, state: alarm.state },
    };
  }
}

/** A search needs a beacon's newest position. Other figures are those of the last change. */
function gistOf({ kind, state, since, message }: Alarm, target: Target | undefined): string {
  const renewed = kind === "distress" ? target?.track.lastSeen : undefined;
  return [state, since, message, target?.context, renewed].join("\n");
}

const branchOf = ({ kind }: Alarm, target: Target | undefined): string =>
  kind === "distress" && target && beaconOf(target.track) === "Man overboard"
    ? "mob"
    : BRANCHES[kind];

function positionOf({ lat, lon }: Track): Notification["position"] {
  if (lat === undefined || lon === undefined) return undefined;
  return { latitude: geodetic(lat), longitude: geodetic(lon) };
}

function figuresOf({ range, bearing, cpa, tcpa, warning }: Track): string {
  if (range === undefined || bearing === undefined) return "";
  const miles = (metres: number): string => `${(metres / NAUTICAL_MILE).toFixed(2)} NM`;
  const degrees = String(Math.round(bearing) % 360).padStart(3, "0");
  const isClosing = warning && cpa !== undefined && tcpa !== undefined && tcpa > 0;
  const approach = isClosing ? `, CPA ${miles(cpa)} in ${(tcpa / 60).toFixed(1)} min` : "";
  return `: ${miles(range)} at ${degrees}°T${approach}`;
}
