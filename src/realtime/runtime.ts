/// <reference lib="es2024.sharedmemory" />

import { Encoder } from "../intake/encoder.js";
import { Learner } from "../learn/learner.js";
import type { Lessons } from "../learn/lessons.js";
import type { Dictionary } from "../model/dictionary.js";
import { decodeGauges } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { isSettings } from "../model/records.js";
import type { Track } from "../model/track.js";
import { printable } from "../util/quote.js";
import type { OwnSources } from "../watch/own-ship.js";
import { Watch } from "../watch/watch.js";
import { BackgroundStudy } from "./background-study.js";
import { Channel, channelMemory, Signal } from "./channel.js";
import { Clock, isBehind } from "./clock.js";
import { Horizons } from "./horizons.js";
import { Inbox } from "./inbox.js";
import { Journal } from "./journal.js";
import { learntOf } from "./learnt.js";
import { LossWatch, lossesOf } from "./losses.js";
import type { Pause } from "./pauses.js";
import { platform } from "./platform.js";
import type { ThreadOptions } from "./privileges.js";
import type { Resumption } from "./resumption.js";
import { withinMemory } from "./room.js";
import type { CycleTiming } from "./stage-timer.js";
import { type LiveStats, memoryInUse } from "./stats.js";
import { Recorder } from "./stored/recorder.js";
import type { Rotation } from "./stored/rotation.js";
import { type SavedState, StateFile } from "./stored/state-file.js";
import type { LoopHeap } from "./thread-messages.js";
import { type LoopStart, Threads } from "./threads.js";

export interface LiveOptions extends ThreadOptions, Rotation {
  /** A file for a flight recording, which `decitrack track` replays bit for bit. */
  record?: string;
  /** A file in which the tracks are kept, and from which they are resumed. */
  state?: string;
}

export interface RuntimeOptions extends LiveOptions {
  /** The time of the first cycle, for a recording that keeps its times. Default: the wall clock. */
  startTime?: number;
  /** What a look ahead has found. Those of a state file prevail. */
  lessons?: Lessons;
  /** What the feeds tell of own ship. */
  ownShip?: OwnSources["ownShip"];
  note(message: string): void;
  onOutput(t: number, tracks: Track[]): void;
  /** Each output just before `onOutput`, as the loop wrote it, in an array that is used again. */
  onFrame?(t: number, frame: Float64Array): void;
  /** Called once the files are claimed, and before the threads start or any file is changed. */
  openInputs?(): Promise<void>;
  /** Each record on its way to the loop, in an array that is used again. */
  onRecord?(record: Float64Array): void;
  onCycle?(timing: CycleTiming): void;
  /** Each collection on the loop's thread, once the run is over. */
  onLoopPause?(pause: Pause): void;
}

/** Time for a paced source to read ahead before the first cycle. */
const PACED_START_MS = 300;
const START_MS = 10;
const LOSSES_EVERY_MS = 1000;

/** A tracker on three threads, as its I/O thread sees it. */
export class Runtime {
  readonly dictionary: Dictionary;
  /** What it encodes goes to the loop. Every report must be given its arrival. */
  readonly encoder: Encoder;
  /** To be shown every report that the encoder accepts. */
  readonly learner: Learner;
  readonly watch: Watch;
  readonly clock: Clock;
  readonly inbox: Inbox;
  readonly threads: Threads;
  /** The time up to which a state file had tracked, if one was resumed. */
  readonly resumedAt: number | undefined;
  /** The reports that the caller could not use. */
  rejected = 0;
  /** Why the newest of those could not be. */
  rejection: string | undefined;
  /** The figures that are watched for losses. A caller that drops outputs adds its own. */
  watched = (): LiveStats => this.stats();
  /** The reports that the caller found to be marked as no target. */
  noTarget = 0;
  /** The reports that waited for the start, and were never given to the loop. */
  shedAtStart = 0;
  /** Settles when the run is over and its files are closed. */
  ended: Promise<void> = Promise.resolve();
  private readonly channel: Channel;
  private readonly horizons: Horizons;
  private readonly journal: Journal;
  private readonly study: BackgroundStudy;
  private readonly losses: LossWatch;
  private heap: LoopHeap | undefined;
  private isOver = false;
  private held: [record: Float64Array, shift: number][] | undefined;

  /** Resolves once the threads have started and the clock is running. */
  static async start(profile: FullProfile, options: RuntimeOptions): Promise<Runtime> {
    const { note, record, state, startTime } = options;
    const stateFile = state === undefined ? undefined : new StateFile(state, profile, note);
    const saved = stateFile?.load() ?? {};
    if (
      startTime === undefined &&
      saved.clock &&
      saved.resumption?.state &&
      isBehind(saved.clock)
    ) {
      note(
        `${state}: saved later than the clock says it is, so its tracks are of unknown age and start afresh`,
      );
      saved.resumption.state = undefined;
    }
    const recorder =
      record === undefined ? undefined : await Recorder.open(record, profile, note, options);
    try {
      await options.openInputs?.();
      const runtime = new Runtime(profile, options, saved, recorder, stateFile);
      await runtime.threads.ready;
      platform.releaseFreeMemory();
      // The numbers that this run may use are reserved before it uses any.
      runtime.clock.start(0, startTime, saved.clock);
      runtime.journal.checkpointTime = saved.clock?.time ?? runtime.clock.loopTime();
      await stateFile?.save(runtime.savedState(), false);
      runtime.clock.start(
        startTime === undefined ? START_MS : PACED_START_MS,
        startTime,
        saved.clock,
      );
      runtime.ended = runtime.run();
      return runtime;
    } catch (error) {
      await recorder?.close();
      throw error;
    }
  }

  private constructor(
    readonly profile: FullProfile,
    options: RuntimeOptions,
    saved: Partial<SavedState>,
    private readonly recorder: Recorder | undefined,
    private readonly stateFile: StateFile | undefined,
  ) {
    const { note, onOutput, onFrame, onRecord, onCycle, onLoopPause, core, priority } = options;
    const resumption: Resumption = saved.resumption ?? { nextNumber: 1, sensors: [] };
    const channel = new Channel(withinMemory(profile, () => channelMemory(profile)));
    const horizons = new Horizons(profile.capacity.sensors);
    const inbox = new Inbox(channel.inbox, resumption.sensors, horizons);
    const clock = new Clock(channel, note);
    const send = (record: Float64Array): void => {
      onRecord?.(record);
      if (this.held && !isSettings(record, 0)) this.held.push([record.slice(), clock.shift]);
      else inbox.put(record, clock.shift);
    };
    const origin = profile.origin ?? options.lessons?.profile.origin;
    this.encoder = new Encoder(
      profile,
      send,
      saved.dictionary ?? { origin, sensors: [], classes: [] },
    );
    this.learner = new Learner(profile, this.encoder, {
      note: (message) => note(printable(message)),
      lessons: saved.lessons ?? options.lessons,
    });
    this.study = new BackgroundStudy(this.learner, note);
    this.losses = new LossWatch(note);
    this.dictionary = this.encoder.dictionary;
    this.channel = channel;
    this.inbox = inbox;
    this.horizons = horizons;
    this.clock = clock;
    this.resumedAt = saved.clock && saved.clock.time + saved.clock.shift;
    const sources = {
      platforms: this.encoder.platforms,
      ownShip: options.ownShip,
      gauges: () => this.journal.gauges,
    };
    this.watch = new Watch(profile, this.dictionary, sources);
    this.watch.resume(saved.beacons ?? []);
    const parts = {
      channel,
      inbox,
      horizons,
      clock,
      dictionary: this.dictionary,
      watch: this.watch,
      recorder,
      rejected: () => this.rejected,
      onOutput,
      onFrame,
      onCycle,
      onCheckpoint: () => {
        stateFile?.offer(() => this.savedState());
        recorder?.checkpoint(() => this.journal.resumption());
      },
    };
    this.journal = new Journal(profile, parts, resumption);
    if (saved.resumption?.state !== undefined) note(`${options.state}: resuming its tracks`);
    if (saved.resumption !== undefined) recorder?.restart(resumption);
    const hooks = { note, onLoopPause, restart: (isRelapse: boolean) => this.restart(isRelapse) };
    this.threads = new Threads(profile, channel, { core, priority }, hooks, { resumption });
  }

  /** Ends the run soon. The reports that have arrived are still used. */
  stop(): void {
    Atomics.store(this.channel.signals, Signal.Stop, 1);
  }

  /** Keeps reports from the loop until `release`. */
  hold(): void {
    this.held ??= [];
  }

  /** Lets the learner study what was held, and then hands that to the loop. */
  async release(): Promise<void> {
    await this.study.consider(this.journal.gauges);
    for (const [record, shift] of this.held ?? []) this.inbox.put(record, shift);
    this.held = undefined;
  }

  stats(): LiveStats {
    const { journal, threads, channel } = this;
    const count = (signal: Signal): number => Atomics.load(channel.signals, signal);
    const poses = this.encoder.platforms.heard;
    const shed = this.inbox.shed + this.shedAtStart;
    // What the cold loop had no time for is the start's loss, and not an overload's.
    const shedForTime = this.inbox.shedForTime - journal.shedAtStart;
    const edge = { shedForTime, rejected: this.rejected, noTarget: this.noTarget, shed, poses };
    const { loopRestarts, solverRestarts } = threads;
    const counts = decodeGauges(journal.gauges, this.dictionary, edge);
    return {
      ...counts,
      overload: { ...counts.overload, horizon: this.horizons.nearest },
      deadlineMisses: count(Signal.Misses),
      start: {
        deadlineMisses: count(Signal.StartMisses),
        shed: this.shedAtStart + journal.shedAtStart,
      },
      skippedCycles: count(Signal.Skipped),
      ...journal.times.timing(),
      silentMs: Math.round(performance.now() - journal.readAtMs),
      dataAgeMs: journal.ages.summary(),
      dropped: {
        outputs: count(Signal.DroppedFrames),
        recordedCycles: this.recorder?.droppedCycles ?? 0,
        stateSaves: this.stateFile?.failedSaves ?? 0,
      },
      losses: this.losses.current,
      faults: { loopRestarts, solverRestarts, clockSteps: this.clock.steps },
      threads: { ...threads.granted },
      memory: memoryInUse(),
      loopHeap: this.heap,
      learnt: learntOf(this.learner.lessons, this.profile),
    };
  }

  private async run(): Promise<void> {
    const { signals } = this.channel;
    Atomics.store(signals, Signal.Go, 1);
    Atomics.notify(signals, Signal.Go);
    const watch = setInterval(() => {
      const losses = lossesOf(this.watched(), this.profile, this.rejection);
      this.losses.look(losses, performance.now() / 1000);
    }, LOSSES_EVERY_MS);
    const finished = this.threads.ended.finally(() => {
      clearInterval(watch);
      this.isOver = true;
      Atomics.notify(signals, Signal.Beat);
    });
    const [loop, reading] = await Promise.allSettled([finished, this.follow()]);
    if (loop.status === "fulfilled") this.heap = loop.value;
    const isClean = loop.status === "fulfilled" && reading.status === "fulfilled";
    await Promise.all([this.recorder?.close(), this.stateFile?.save(this.savedState(), isClean)]);
    for (const outcome of [reading, loop]) if (outcome.status === "rejected") throw outcome.reason;
  }

  /** Reads the journal after every cycle. If whoever takes the outputs throws, the run ends. */
  private async follow(): Promise<void> {
    const { signals } = this.channel;
    try {
      while (!this.isOver) {
        const beat = Atomics.load(signals, Signal.Beat);
        this.clock.watchWall();
        this.encoder.platforms.expire(this.clock.now());
        this.journal.read();
        void this.study.consider(this.journal.gauges);
        const wait = Atomics.waitAsync(signals, Signal.Beat, beat);
        // Where the loop is ahead already, sources and sinks still get their turn.
        await (wait.async ? wait.value : new Promise(setImmediate));
      }
      this.encoder.platforms.expire();
      this.journal.read();
    } finally {
      this.shedAtStart += this.held?.splice(0).length ?? 0;
      this.study.stop();
      this.stop();
    }
  }

  private restart(isRelapse: boolean): LoopStart {
    platform.releaseFreeMemory();
    this.journal.clearUp(isRelapse);
    if (isRelapse) this.inbox.discard();
    const resumption = this.journal.resumption();
    this.recorder?.restart(resumption);
    return { resumption, after: this.journal.time ?? Number.NEGATIVE_INFINITY };
  }

  private savedState(): Omit<SavedState, "profile"> {
    const { dictionary, journal } = this;
    const clock = this.clock.save(journal.checkpointTime);
    return {
      dictionary,
      clock,
      lessons: this.learner.lessons,
      beacons: this.watch.beacons,
      resumption: journal.resumption(),
    };
  }
}
