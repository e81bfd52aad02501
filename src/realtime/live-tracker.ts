import { EventEmitter } from "node:events";
import { inspect, isDeepStrictEqual } from "node:util";
import { checkCount, checkOptionNames, refuse } from "../assign/checks.js";
import { parseProfile } from "../intake/parse-profile.js";
import type { Scan } from "../intake/scan.js";
import { STALE } from "../intake/stale.js";
import { ScanPusher } from "../learn/push-scan.js";
import { type TrackTable, TrackTabulator } from "../learn/track-table.js";
import type { Profile } from "../model/profile.js";
import { FrameField } from "../model/records.js";
import type { Report } from "../model/report.js";
import type { Track } from "../model/track.js";
import { InputError } from "../util/errors.js";
import type { Alarm } from "../watch/alarms.js";
import type { Watch } from "../watch/watch.js";
import { MAX_CORE } from "./privileges.js";
import { withinMemory } from "./room.js";
import { type LiveOptions, Runtime } from "./runtime.js";
import type { LiveStats } from "./stats.js";

export interface LiveEvents {
  /** Each output: the confirmed tracks, and the time that they are for. */
  tracks: [tracks: Track[], t: number];
  /** The whole list, the most urgent first, whenever it changes. */
  alarms: [alarms: Alarm[]];
  /** Something that an operator should know. With no listener it goes to standard error. */
  warning: [message: string];
  /** The tracker has stopped, and could not be restarted. */
  error: [error: unknown];
}

/** A tracker that runs on its own threads, by the wall clock. */
export interface LiveTracker extends EventEmitter<LiveEvents> {
  /**
   * Hands a report to the next cycle, and never waits. `t` is in epoch seconds, and defaults to
   * now. A bad report throws an InputError, is counted, and harms no track. A stale position is
   * only counted.
   */
  push(report: Partial<Report>): void;
  /**
   * Pushes many reports from arrays, which are copied. Bad ones are counted as rejected and the rest
   * are handed on, and then an InputError names the first that was bad.
   */
  pushScan(scan: Partial<Scan>): void;
  /** The tracks of the last output in typed arrays. Each output fills the same table again. */
  trackTable(): TrackTable;
  /** The alarms as of the last output, the most urgent first. */
  alarms(): Alarm[];
  /** Marks an alarm as acknowledged. Returns whether there is such an alarm. */
  acknowledge(id: string): boolean;
  /** Ends a distress alarm, until its beacon is heard again. Returns whether there is such an alarm. */
  clear(id: string): boolean;
  stats(): LiveStats;
  /** Uses the reports that have been pushed, closes any files, and ends the threads. */
  stop(): Promise<void>;
}

/** A misspelt `record` would otherwise be found out only when the recording is wanted. */
function checkOptions(options: LiveOptions): void {
  checkOptionNames(options, ["record", "state", "core", "priority"]);
  const { core, priority = true } = options;
  for (const name of ["record", "state"] as const) {
    const path = options[name];
    if (path !== undefined && typeof path !== "string") refuse(name, "a path", path);
  }
  if (core !== undefined) checkCount("core", core, MAX_CORE);
  if (typeof priority !== "boolean") refuse("priority", "true or false", priority);
}

/** Starts the loop and the solver, and resolves once both are running. */
export async function startTracker(
  profile?: Profile,
  options: LiveOptions = {},
): Promise<LiveTracker> {
  checkOptions(options);
  const events = new EventEmitter<LiveEvents>();
  const warn = (message: string): void => {
    if (!events.emit("warning", message)) console.error(`decitrack: ${message}`);
  };
  let lastFault: string | undefined;
  /** One listener's exception keeps the output from no other, and is named once while it repeats. */
  const deliver = <Name extends "tracks" | "alarms">(
    name: Name,
    ...values: LiveEvents[Name]
  ): void => {
    for (const listener of events.rawListeners<"tracks" | "alarms">(name)) {
      try {
        Reflect.apply(listener, events, values);
      } catch (error) {
        const fault = (error instanceof Error && error.stack) || inspect(error);
        if (fault !== lastFault) warn(`a "${name}" listener threw, and tracking goes on: ${fault}`);
        lastFault = fault;
      }
    }
  };
  let watch: Watch | undefined;
  let told: Alarm[] = [];
  const tellAlarms = (): void => {
    if (watch === undefined || isDeepStrictEqual(watch.alarms, told)) return;
    told = watch.alarms;
    deliver("alarms", watch.alarms);
  };
  // What is said during the start is kept until the caller has had the chance to listen.
  let early: string[] | undefined = [];
  const full = parseProfile(profile);
  const tabulator = withinMemory(full, () => new TrackTabulator(full.capacity.tracks));
  const table = tabulator.fill(new Float64Array(FrameField.Tracks));
  const runtime = await Runtime.start(full, {
    ...options,
    note: (message) => (early ? early.push(message) : warn(message)),
    onFrame(t, frame) {
      const { length, lastSeen } = tabulator.fill(frame);
      for (let row = 0; row < length; row++) lastSeen[row] += t - frame[FrameField.Time];
    },
    onOutput(t, tracks) {
      deliver("tracks", tracks, t);
      tellAlarms();
    },
  });
  watch = runtime.watch;
  const act = (action: "acknowledge" | "clear", id: string): boolean => {
    // Later, so that a listener which acts does not put a newer list before an older one.
    queueMicrotask(tellAlarms);
    return runtime.watch[action](id);
  };
  setImmediate(() => {
    early?.forEach(warn);
    early = undefined;
  });
  const reject = (message: string): void => {
    runtime.rejected++;
    runtime.rejection = message;
  };
  let hasWarned = false;
  runtime.encoder.platforms.onReject = (message) => {
    reject(message);
    // While a pose is lacking, later pushes throw the same.
    if (!hasWarned) warn(message);
    hasWarned = true;
  };
  let isRunning = true;
  let serial = 0;
  const ended = runtime.ended.catch((error) => {
    isRunning = false;
    process.nextTick(() => events.emit("error", error));
  });
  const { encoder, learner, clock } = runtime;
  const scans = new ScanPusher({ encoder, learner, nextSerial: () => ++serial, reject });
  /** What is no object is left as it is, for the encoder to refuse. */
  const stamp = <Timed extends Report | Scan>(given: Partial<Timed>): Timed => {
    if (!isRunning) throw new Error("the tracker has stopped");
    clock.watchWall();
    const arrival = clock.now();
    const isObject = typeof given === "object" && given !== null;
    return (isObject ? { ...given, t: given.t ?? arrival, arrival } : given) as Timed;
  };

  return Object.assign(events, {
    push(report: Partial<Report>): void {
      const stamped = stamp<Report>(report);
      try {
        if (encoder.encode(stamped, ++serial, report?.t !== stamped?.t)) learner.observe(stamped);
        else reject(STALE);
      } catch (error) {
        if (error instanceof InputError) reject(error.message);
        throw error;
      }
    },
    pushScan(scan: Partial<Scan>): void {
      const stamped = stamp<Scan>(scan);
      scans.push(stamped, scan?.t !== stamped?.t);
    },
    trackTable: () => table,
    alarms: () => runtime.watch.alarms,
    acknowledge: (id: string) => act("acknowledge", id),
    clear: (id: string) => act("clear", id),
    stats: () => runtime.stats(),
    stop(): Promise<void> {
      isRunning = false;
      runtime.stop();
      return ended;
    },
  });
}
