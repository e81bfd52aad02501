import { FLAT } from "../model/geodesy.js";
import type { FullProfile } from "../model/profile.js";
import { RecordType, ReportField } from "../model/records.js";
import { globeOf } from "../model/settings-records.js";
import type { Track } from "../model/track.js";
import type { RunStats, StageTimes } from "../realtime/stats.js";
import type { Session, Truth } from "../session/observer.js";
import type { Alarm } from "../watch/alarms.js";
import { shownShip } from "./own-ship.js";
import { packTracks } from "./packed-tracks.js";
import type { Budget, Domain, Frame, Scene, ShownShip } from "./protocol.js";
import { round } from "./rounding.js";
import { SensorLog } from "./sensor-log.js";

export type Caption = Pick<Scene, "title" | "tiles" | "showsTiming">;

export interface Output {
  t: number;
  tracks: Track[];
  own?: ShownShip;
  alarms?: Alarm[];
  truth?: Pick<Truth, "x" | "y">[];
}

/** Faster than anything on a road, in m/s. */
const AIRCRAFT_SPEED = 90;
/** Gentler than anything on a road, in m/s². */
const VESSEL_ACCELERATION = 1.5;
/** In a room, at most this share of the reports are wild ones from far outside it. */
const WILD_SHARE = 0.05;

/** Turns what a session shows its observers into what the page draws. */
export class Framer {
  private readonly logs: SensorLog[] = [];
  private globe = FLAT;
  private hasOwnShip = false;

  constructor(private readonly caption: Caption) {}

  record(record: Float64Array): void {
    if (record[ReportField.Type] === RecordType.World) this.globe = globeOf(record);
    else this.logOf(record[ReportField.Sensor]).add(record, this.globe);
  }

  /** To be asked at each output, since a frame may be made later. */
  ownShip({ watch, dictionary }: Session): ShownShip | undefined {
    const own = shownShip(watch?.own, dictionary.origin);
    this.hasOwnShip ||= own !== undefined;
    return own;
  }

  scene(session: Session): Scene {
    const { profile, dictionary } = session;
    const motion = { ...profile.motion, ...session.stats().learnt?.motion };
    const sensors = dictionary.sensors.map((name, index) => {
      const { kind, period } = this.logOf(index);
      return { name, kind, period };
    });
    const { origin } = dictionary;
    const period = 1 / profile.outputHz;
    const isImage = sensors.some(({ kind }) => kind === "box");
    const domain = isImage ? "image" : !origin && this.isRoom() ? "room" : domainOf(motion);
    return { ...this.caption, period, domain, origin, sensors, hasOwnShip: this.hasOwnShip };
  }

  frame(session: Session, { t, tracks, own, alarms, truth }: Output): Frame {
    const { sensors } = session.dictionary;
    const stats = session.stats();
    const described = tracks.map((track) => {
      const particulars = track.identity && session.particularsOf?.(track.identity);
      return particulars ? { ...track, particulars } : track;
    });
    return {
      t,
      tracks: packTracks(t, described),
      own,
      alarms,
      looks: sensors.map((_, index) => this.logOf(index).look(t, 1 / session.profile.outputHz)),
      truth: truth?.flatMap(({ x, y }) => [round(x, 2), round(y, 2)]),
      budget: budgetOf(stats, session),
      losses: stats.losses,
    };
  }

  private isRoom(): boolean {
    const total = (where: "near" | "far"): number =>
      this.logs.reduce((sum, { counts }) => sum + counts[where], 0);
    return total("far") < WILD_SHARE * total("near");
  }

  private logOf(sensor: number): SensorLog {
    this.logs[sensor] ??= new SensorLog();
    return this.logs[sensor];
  }
}

function domainOf(motion: FullProfile["motion"]): Domain {
  if (motion.maxSpeed >= AIRCRAFT_SPEED) return "air";
  return motion.maxAcceleration <= VESSEL_ACCELERATION ? "sea" : "land";
}

function budgetOf(stats: RunStats, { live, dictionary }: Session): Budget {
  const { cycles, degradedCycles, rung, cycleMs, lastCycle, worstCycle, clusters } = stats;
  const stages = Object.keys(stats.stageMs) as (keyof StageTimes)[];
  return {
    cycles,
    degradedCycles,
    rung,
    deadlineMs: stats.budgetMs,
    misses: live ? stats.deadlineMisses : undefined,
    cycleMs: { last: lastCycle.ms, p50: cycleMs.p50, p99: cycleMs.p99, max: cycleMs.max },
    worstAt: worstCycle.t,
    stages: stages.map((name) => ({
      name,
      lastMs: lastCycle.stageMs[name],
      meanMs: stats.stageMs[name],
      worstMs: worstCycle.stageMs[name],
    })),
    clusters: { largest: clusters.largest, sizes: clusters.sizes },
    learnt: dictionary.sensors.map((name) => {
      const { period, pd, clutterPerScan, sigma, clockOffset } = stats.learnt?.sensors[name] ?? {};
      return { period, pd, clutterPerScan, sigma, clockOffset };
    }),
    sensors: dictionary.sensors.map((name) => {
      const { reports, bias, innovations } = stats.sensors[name];
      const { count, meanNis, gatedShare, aloneShare } = innovations;
      const [x, y, range] = [bias.x, bias.y, bias.range].map((metres) => round(metres, 2));
      const [azimuth, pitch, roll] = [bias.azimuth, bias.pitch, bias.roll].map((angle) =>
        round(angle, 3),
      );
      return {
        reports,
        bias: { x, y, range, azimuth, pitch, roll },
        innovations: {
          count,
          meanNis: round(meanNis, 2),
          gatedShare: round(gatedShare, 2),
          aloneShare: round(aloneShare, 2),
        },
      };
    }),
  };
}
