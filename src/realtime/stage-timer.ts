import { STAGES, Stage, type StageProbe } from "../tracker/probe.js";
import { type Mark, platform } from "./platform.js";

/** The cycle's stages, then what the driver does once the cycle is idle. */
export const TIMED_STAGES = [...STAGES, "publish"] as const;

/** What one cycle spent, in whole microseconds. Recordings store this, so a new field goes last. */
export const enum Spent {
  /** From when the cycle was due to begin. */
  CycleUs,
  /** The batches that were for the solver's thread, and their part of the stage "solve". */
  HandOffs,
  HandOffUs,
  StageUs,
}

export const SPENT_LENGTH = Spent.StageUs + TIMED_STAGES.length;

/** One cycle, for those who profile a run. */
export interface CycleTiming {
  /** Its time, as users see it. */
  t: number;
  /** When it was due to begin, on the monotonic clock. A flight recording has a clock of its own. */
  startMs: number;
  /** The lowest that it stood on. */
  rung: number;
  /** Laid out as `Spent`, in an array that may be used again. */
  spent: ArrayLike<number>;
}

/** Times the stages of one cycle after another. Allocates nothing. */
export class StageTimer implements StageProbe {
  readonly spent = new Int32Array(SPENT_LENGTH);
  private stage = Stage.Intake;
  private enteredUs = 0;

  /** `start` is when the cycle was due to begin. */
  constructor(readonly start: Mark = new Float64Array(1)) {}

  /** Begins a cycle, and returns how late it is. */
  begin(): number {
    this.spent.fill(0);
    this.stage = Stage.Intake;
    this.enteredUs = platform.elapsedUs(this.start);
    return this.enteredUs;
  }

  enter(stage: Stage): void {
    const nowUs = platform.elapsedUs(this.start);
    this.spent[Spent.StageUs + this.stage] += nowUs - this.enteredUs;
    this.stage = stage;
    this.enteredUs = nowUs;
  }

  /** Counts a hand-off that began at that time of the cycle, and has just ended. */
  handedOff(sinceUs: number): void {
    this.spent[Spent.HandOffs]++;
    this.spent[Spent.HandOffUs] += platform.elapsedUs(this.start) - sinceUs;
  }

  /** Ends a cycle, and returns the time since it was due to begin. */
  end(): number {
    this.enter(Stage.Idle);
    this.spent[Spent.CycleUs] = this.enteredUs;
    return this.enteredUs;
  }
}
