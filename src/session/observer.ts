import type { Dictionary } from "../model/dictionary.js";
import type { Particulars } from "../model/particulars.js";
import type { FullProfile } from "../model/profile.js";
import type { Track } from "../model/track.js";
import type { Pause } from "../realtime/pauses.js";
import type { CycleTiming } from "../realtime/stage-timer.js";
import type { RunStats } from "../realtime/stats.js";
import type { Watch } from "../watch/watch.js";

/** A replay or a live run, as those who watch it see it. */
export interface Session {
  readonly live: boolean;
  /** Whether a live run has only files or a simulation for its sources. */
  readonly isPlayback?: boolean;
  /** Whether it replays a flight recording, whose times are those of the run that made it. */
  readonly isRecorded?: boolean;
  readonly profile: FullProfile;
  /** The origin, and the names of sensors and classes by their index. It grows with the run. */
  readonly dictionary: Dictionary;
  /** Own ship and the alarms, as of the last output. */
  readonly watch?: Pick<Watch, "own" | "alarms" | "acknowledge" | "clear">;
  /** What a vessel has said of itself. A flight recording does not keep that. */
  particularsOf?(identity: string): Particulars | undefined;
  /** The figures so far. */
  stats(): RunStats;
}

/** Where a simulated target really is. */
export interface Truth {
  id: number | string;
  x: number;
  y: number;
  vx: number;
  vy: number;
}

/**
 * Watches a session from the I/O thread. Nothing that it does can delay the loop, but it shares
 * its thread with the sources and the sinks, so each call should be brief.
 */
export interface Observer {
  start?(session: Session): void;
  /**
   * Each report, empty scan and sensor as it comes, on the plane and laid out as model/records.ts
   * says. A paced file is read a little ahead of its times. The array is used again.
   */
  record?(record: Float64Array): void;
  cycle?(timing: CycleTiming): void;
  /** Each garbage collection on a live loop's thread, once the run is over. */
  loopPause?(pause: Pause): void;
  /** Each output, whose alarms the session's `watch` then has. `truth` is given in a simulation. */
  output?(t: number, tracks: Track[], truth?: Truth[]): void;
  /** The session has ended well, with these figures. */
  finish?(stats: RunStats): void | Promise<void>;
  /** Called last, however the session ended. */
  close?(): void | Promise<void>;
}

/** Several observers as one. To watch the loop's pauses costs something, so that is only for those who ask. */
export type Observers = Required<Omit<Observer, "loopPause">> & Observer;

export function allOf(observers: Observer[]): Observers {
  const pauseWatchers = observers.filter((observer) => observer.loopPause !== undefined);
  const loopPause = (pause: Pause): void => {
    for (const observer of pauseWatchers) observer.loopPause?.(pause);
  };
  const recorders = observers.filter((observer) => observer.record !== undefined);
  return {
    start(session) {
      for (const observer of observers) observer.start?.(session);
    },
    record(record) {
      for (const observer of recorders) observer.record?.(record);
    },
    cycle(timing) {
      for (const observer of observers) observer.cycle?.(timing);
    },
    loopPause: pauseWatchers.length > 0 ? loopPause : undefined,
    output(t, tracks, truth) {
      for (const observer of observers) observer.output?.(t, tracks, truth);
    },
    async finish(stats) {
      for (const observer of observers) await observer.finish?.(stats);
    },
    async close() {
      await Promise.all(observers.map((observer) => observer.close?.()));
    },
  };
}
