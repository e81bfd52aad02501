import { decodeFrame } from "../model/decode-frame.js";
import type { Dictionary } from "../model/dictionary.js";
import { Gauge, gaugesLength } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { RecordType, ReportField, SensorField } from "../model/records.js";
import type { Track } from "../model/track.js";
import type { OwnState } from "../watch/own-ship.js";
import type { Watch } from "../watch/watch.js";
import { type Channel, ENTRY_CUT_OFFS, ENTRY_GAUGES, Entry, Signal } from "./channel.js";
import { type Clock, showAt } from "./clock.js";
import { CutOffLog } from "./cut-offs.js";
import type { Horizons } from "./horizons.js";
import type { Inbox } from "./inbox.js";
import { Latencies } from "./latencies.js";
import type { Resumption } from "./resumption.js";
import { budgetMsOf } from "./schedule.js";
import { type CycleTiming, Spent } from "./stage-timer.js";
import { CycleTimes } from "./stats.js";
import type { CycleFacts } from "./stored/payloads.js";
import type { Recorder } from "./stored/recorder.js";

export interface JournalParts {
  channel: Channel;
  inbox: Inbox;
  horizons: Horizons;
  clock: Clock;
  dictionary: Dictionary;
  watch: Watch;
  recorder?: Recorder;
  rejected(): number;
  onOutput(t: number, tracks: Track[]): void;
  onFrame?(t: number, frame: Float64Array): void;
  onCycle?(timing: CycleTiming): void;
  onCheckpoint(): void;
}

/** Reads the loop's account of each cycle on the I/O thread, and keeps what a restart needs. */
export class Journal {
  readonly times: CycleTimes;
  readonly ages = new Latencies();
  readonly gauges: Float64Array;
  /** Of the last cycle, and of the last checkpoint, in the loop's time. */
  time: number | undefined;
  checkpointTime = 0;
  /** The reports that the cycles of the start had no time for. */
  shedAtStart = 0;
  readAtMs = performance.now();
  private nextNumber: number;
  /** It stays in its slot of the ring until a newer one comes. */
  private state: Float64Array | undefined;
  private holdsSlot = false;
  /** By the millisecond of their arrival, how many reports no output has shown yet. */
  private readonly unshown = new Map<number, number>();
  /** The sensors' names by slot, as of the last cycle. The encoder's may be ahead of the loop. */
  private readonly names: string[];

  constructor(
    profile: FullProfile,
    private readonly parts: JournalParts,
    first: Resumption,
  ) {
    this.times = new CycleTimes(budgetMsOf(profile));
    this.gauges = new Float64Array(gaugesLength(profile.capacity.sensors));
    this.nextNumber = first.nextNumber;
    this.state = first.state;
    this.names = [...parts.dictionary.sensors];
  }

  /** Reads the entries that are waiting, and no later one: sources and signals need their turn. */
  read(): void {
    const { journal } = this.parts.channel;
    for (let waiting = journal.size; waiting > 0; waiting--) {
      const entry = journal.slot(journal.tail).slice();
      journal.release();
      this.take(entry);
    }
  }

  /** What a new loop, or a state file, needs to go on from here. */
  resumption(): Resumption {
    const { nextNumber, state, gauges } = this;
    const sensors = [...this.parts.inbox.sensors.values()];
    return { nextNumber, state: state?.slice(), sensors, gauges: gauges.slice() };
  }

  /** Once a loop has died, frees what it left half done, and with `forget` its tracks too. */
  clearUp(forget: boolean): void {
    this.read();
    this.state = forget ? undefined : this.state?.slice();
    for (const ring of [this.parts.channel.frames, this.parts.channel.checkpoints]) {
      while (ring.size > 0) ring.release();
    }
    this.holdsSlot = false;
  }

  private take(entry: Float64Array): void {
    const { inbox, watch, recorder } = this.parts;
    if (entry[Entry.Lost] > 0) recorder?.stop("the I/O thread fell too far behind the loop");
    this.readAtMs = performance.now();
    this.time = entry[Entry.Time];
    this.nextNumber = entry[Entry.NextNumber];
    this.gauges.set(entry.subarray(ENTRY_GAUGES));
    this.parts.horizons.follow(this.gauges, entry[Entry.Headroom]);
    if (entry[Entry.IsAtStart])
      this.shedAtStart = this.gauges[Gauge.ShedForTime] + inbox.shedForTime;
    inbox.retire(entry[Entry.InboxEnd], this.visit);
    const dictionary = this.dictionaryOfLoop();
    const own = entry[Entry.HasFrame] ? watch.locate(entry[Entry.ShownTime]) : undefined;
    if (entry[Entry.Stepped]) {
      const timing = {
        t: entry[Entry.ShownTime],
        startMs: entry[Entry.StartMs],
        rung: this.gauges[Gauge.Rung],
        spent: entry.subarray(Entry.Spent, ENTRY_CUT_OFFS),
      };
      this.times.add(timing);
      this.parts.onCycle?.(timing);
      recorder?.cycle(this.factsOf(entry), dictionary, own);
    }
    if (entry[Entry.StateLength] > 0) this.takeCheckpoint(entry);
    if (entry[Entry.HasFrame]) this.takeFrame(entry[Entry.ShownTime], dictionary, own);
  }

  private factsOf(entry: Float64Array): CycleFacts {
    const { inbox, channel } = this.parts;
    return {
      time: entry[Entry.Time],
      shownTime: entry[Entry.ShownTime],
      isOutput: entry[Entry.HasFrame] === 1,
      rung: entry[Entry.Rung],
      cycleMs: entry[Entry.Spent + Spent.CycleUs] / 1000,
      refused: { rejected: this.parts.rejected(), shed: inbox.shed },
      cutOffs: CutOffLog.used(entry.subarray(ENTRY_CUT_OFFS)),
      pace: {
        misses: Atomics.load(channel.signals, Signal.Misses),
        startMisses: Atomics.load(channel.signals, Signal.StartMisses),
        spent: entry.subarray(Entry.Spent, ENTRY_CUT_OFFS),
        quota: entry[Entry.Quota],
        isQuotaFirm: entry[Entry.IsQuotaFirm] === 1,
        shedForTime: inbox.shedForTime,
      },
    };
  }

  private dictionaryOfLoop(): Dictionary {
    const { origin, sensors, classes, tenants } = this.parts.dictionary;
    for (const [slot, name] of sensors.entries()) {
      const turn = this.parts.inbox.sensors.get(slot)?.[SensorField.Turn] || 0;
      if (slot === this.names.length || turn === tenants?.[slot].turn) this.names[slot] = name;
    }
    return { origin, sensors: this.names, classes };
  }

  private readonly visit = (records: Float64Array, at: number): void => {
    this.parts.recorder?.record(records, at);
    if (records[at + ReportField.Type] !== RecordType.Report) return;
    const arrivalMs = Math.floor(1000 * records[at + ReportField.Arrival]);
    this.unshown.set(arrivalMs, (this.unshown.get(arrivalMs) ?? 0) + 1);
  };

  private takeCheckpoint(entry: Float64Array): void {
    const { checkpoints } = this.parts.channel;
    if (this.holdsSlot) checkpoints.release();
    this.holdsSlot = true;
    this.state = checkpoints.slot(checkpoints.tail).subarray(0, entry[Entry.StateLength]);
    this.checkpointTime = entry[Entry.Time];
    this.parts.onCheckpoint();
  }

  private takeFrame(shownTime: number, dictionary: Dictionary, own?: OwnState): void {
    const { channel, clock, watch } = this.parts;
    const frame = channel.frames.slot(channel.frames.tail);
    const tracks = decodeFrame(frame, dictionary);
    this.parts.onFrame?.(shownTime, frame);
    channel.frames.release();
    clock.noteShown(tracks);
    this.parts.onOutput(shownTime, watch.assess(shownTime, showAt(tracks, shownTime), own));
    const nowMs = 1000 * clock.loopTime();
    for (const [arrivalMs, count] of this.unshown) this.ages.add(1000 * (nowMs - arrivalMs), count);
    this.unshown.clear();
  }
}
