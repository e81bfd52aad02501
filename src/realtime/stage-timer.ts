import { STAGES, Stage, type StageProbe } from "../tracker/probe.js";
import { type Mark, platform } from "./platform.js";

/** The cycle's stages, then what the driver does once the cycle is idle. */
export const TIMED_STAGES = [...STAGES, "publish"] as const;

/** Times the stages of one cycle after another, in whole microseconds. Allocates nothing. */
export class StageTimer implements StageProbe {
  readonly stageUs = new Int32Array(TIMED_STAGES.length);
  private stage = Stage.Intake;
  private enteredUs = 0;

  /** `start` is when the cycle was due to begin. */
  constructor(readonly start: Mark = new Float64Array(1)) {}

  /** Begins a cycle, and returns how late it is. */
  begin(): number {
    for (let stage = 0; stage < this.stageUs.length; stage++) this.stageUs[stage] = 0;
    this.stage = Stage.Intake;
    this.enteredUs = platform.elapsedUs(this.start);
    return this.enteredUs;
  }

  enter(stage: Stage): void {
    const nowUs = platform.elapsedUs(this.start);
    this.stageUs[this.stage] += nowUs - this.enteredUs;
    this.stage = stage;
    this.enteredUs = nowUs;
  }

  /** Ends a cycle, and returns the time since it was due to begin. */
  end(): number {
    this.enter(Stage.Idle);
    return this.enteredUs;
  }
}
