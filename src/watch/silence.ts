import type { Dictionary } from "../model/dictionary.js";
import { gaugesLength, SensorGauge } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { quote } from "../util/quote.js";
import type { Cause } from "./alarms.js";

/** A sensor is silent after the longest of these: seconds, its periods, and its own recent gaps. */
const PATIENCE = { seconds: 10, periods: 6, gaps: 3 };
const GAPS_KEPT = 16;
/** Seconds from the start within which a first report is expected. */
const FIRST_REPORT = 60;

interface Hearing {
  /** The loop's stamp of its newest report, and the output at which that was new. */
  stamp: number;
  heard?: number;
  gaps: number[];
  /** How many tracks it then fed. */
  tracks: number;
}

/** Notices the sensors that have stopped, whose silence would otherwise look like an empty sea. */
export class Silences {
  private hearings = new Map<string, Hearing>();
  private start: number | undefined;

  constructor(
    private readonly profile: FullProfile,
    private readonly dictionary: Dictionary,
  ) {}

  causes(t: number, tracks: Track[], gauges: Float64Array): Cause[] {
    const { sensors, tenants } = this.dictionary;
    const before = this.hearings;
    const causes: Cause[] = [];
    this.start = Math.min(this.start ?? t, t);
    const isPastStart = t - this.start > FIRST_REPORT;
    this.hearings = new Map();
    for (const [slot, name] of sensors.entries()) {
      if (this.profile.sensors[name]?.kind === "pose" || tenants?.[slot]?.isPose) continue;
      const hearing = before.get(name) ?? { stamp: 0, gaps: [], tracks: 0 };
      const fed = (): Track[] => tracks.filter((track) => track.sensors.includes(name));
      const stamp = gauges[gaugesLength(slot) + SensorGauge.LastHeard];
      this.hearings.set(name, hearing);
      if (stamp !== hearing.stamp) {
        if (hearing.heard !== undefined)
          hearing.gaps = [t - hearing.heard, ...hearing.gaps].slice(0, GAPS_KEPT);
        Object.assign(hearing, { stamp, heard: t, tracks: fed().length });
      }
      const silence = t - (hearing.heard ?? this.start);
      const period = tenants?.[slot]?.period ?? 0;
      const patience = Math.max(
        PATIENCE.seconds,
        PATIENCE.periods * period,
        PATIENCE.gaps * Math.max(...hearing.gaps),
      );
      if (silence <= patience || (hearing.heard === undefined && !isPastStart)) continue;
      // Its transponders may not be due yet.
      const waited = fed().filter(
        ({ status, lastSeen }) => status === "confirmed" && t - lastSeen >= silence,
      );
      if (waited.length > 0 && waited.length >= hearing.tracks) continue;
      causes.push(causeOf(name, hearing));
    }
    if (this.hearings.size > 0 || !isPastStart) return causes;
    return [
      {
        kind: "silent-sensor",
        subject: undefined,
        priority: "caution",
        message: "No sensor has been heard",
      },
    ];
  }
}

/** Some sensors say nothing when their last target has gone. Several do not go at once. */
function causeOf(sensor: string, { heard, tracks }: Hearing): Cause {
  return {
    kind: "silent-sensor",
    subject: sensor,
    sensor,
    priority: tracks > 1 ? "warning" : "caution",
    message: `Sensor ${quote(sensor)} ${heard === undefined ? "has not been heard" : "has fallen silent"}`,
  };
}
