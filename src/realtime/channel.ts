// All the memory that the I/O thread and the loop thread share.
import { gaugesLength } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { frameLength, ReportField } from "../model/records.js";
import { stateLength } from "../tracker/state.js";
import { CUT_OFF_LOG_LENGTH } from "./cut-offs.js";
import { Ring, type RingMemory, ringMemory } from "./ring.js";
import { budgetMsOf } from "./schedule.js";
import { SPENT_LENGTH } from "./stage-timer.js";

export const enum Signal {
  // Written by the I/O thread.
  Go,
  Stop,
  /** Counts the changes of ClockField.Shift. */
  ClockVersion,
  /** The mailbox that a solver thread is serving, or NO_MAILBOX. */
  Mailbox,
  /** Faults to inject: how long each thread is to stall, once. */
  SolverStallMs,
  LoopStallMs,
  // Written by the loop thread.
  /** Changes with every cycle, and wakes the I/O thread. */
  Beat,
  Misses,
  /** Those of the misses that fell in the start. */
  StartMisses,
  Skipped,
  DroppedFrames,
  Length,
}

export const NO_MAILBOX = -1;

/**
 * The loop's time is StartTime at StartMs on the monotonic clock, and never goes back. The time that
 * users see is Shift ahead of it. The last two are in the loop's time.
 */
export const enum ClockField {
  StartMs,
  StartTime,
  Shift,
  /** The run ends with the first cycle at or after this. */
  Until,
  /** The run ends with the first output at or after this. */
  UntilOutput,
  Length,
}

/** The loop's account of one cycle, in the journal. */
export const enum Entry {
  Time,
  ShownTime,
  NextNumber,
  /** 0 on the entry that only closes the run. */
  Stepped,
  Rung,
  Quota,
  IsQuotaFirm,
  Headroom,
  IsAtStart,
  /** The inbox position up to which records have been admitted. */
  InboxEnd,
  HasFrame,
  /** 0 unless this cycle left a checkpoint. */
  StateLength,
  /** The entries before this one that the journal had no room for. */
  Lost,
  /** When it was due to begin, on the monotonic clock. */
  StartMs,
  Spent,
}

export const ENTRY_CUT_OFFS = Entry.Spent + SPENT_LENGTH;
export const ENTRY_GAUGES = ENTRY_CUT_OFFS + CUT_OFF_LOG_LENGTH;

const INBOX_CYCLES = 6;
const MIN_INBOX_RECORDS = 1024;
/** How long the I/O thread may look away before anything is dropped. */
const JOURNAL_SECONDS = 30;
const FRAME_SECONDS = 1;

export interface ChannelMemory {
  signals: Int32Array;
  clock: Float64Array;
  inbox: RingMemory;
  journal: RingMemory;
  frames: RingMemory;
  checkpoints: RingMemory;
}

export function channelMemory(profile: FullProfile): ChannelMemory {
  const { capacity, outputHz } = profile;
  const within = (low: number, value: number, high: number): number =>
    Math.min(Math.max(Math.ceil(value), low), high);
  const records = Math.max(INBOX_CYCLES * capacity.reportsPerCycle, MIN_INBOX_RECORDS);
  const entries = within(16, (JOURNAL_SECONDS * 1000) / budgetMsOf(profile), 4096);
  const frames = within(4, FRAME_SECONDS * outputHz, 64);
  const signals = new Int32Array(new SharedArrayBuffer(4 * Signal.Length));
  signals[Signal.Mailbox] = NO_MAILBOX;
  return {
    signals,
    clock: new Float64Array(new SharedArrayBuffer(8 * ClockField.Length)),
    inbox: ringMemory(ReportField.Width, records),
    journal: ringMemory(ENTRY_GAUGES + gaugesLength(capacity.sensors), entries),
    frames: ringMemory(frameLength(capacity.tracks), frames),
    // The I/O thread holds on to the newest checkpoint while the loop writes the next.
    checkpoints: ringMemory(stateLength(profile), 2),
  };
}

/** One thread's view of the shared memory. */
export class Channel {
  readonly signals: Int32Array;
  readonly clock: Float64Array;
  /** Records. The I/O thread releases them itself, once the journal says that they were admitted. */
  readonly inbox: Ring;
  readonly journal: Ring;
  readonly frames: Ring;
  readonly checkpoints: Ring;

  constructor(readonly memory: ChannelMemory) {
    this.signals = memory.signals;
    this.clock = memory.clock;
    this.inbox = new Ring(memory.inbox);
    this.journal = new Ring(memory.journal);
    this.frames = new Ring(memory.frames);
    this.checkpoints = new Ring(memory.checkpoints);
  }
}
