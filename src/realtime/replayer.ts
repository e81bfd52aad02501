import { type BatchSolver, InlineSolver } from "../assign/batch.js";
import { decodeFrame } from "../model/decode-frame.js";
import type { Dictionary } from "../model/dictionary.js";
import { decodeGauges, type EdgeCounts, Gauge } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { frameLength } from "../model/records.js";
import type { Track } from "../model/track.js";
import { batchFor, Cycle, type CycleOptions } from "../tracker/cycle.js";
import { platform } from "./platform.js";
import { withinMemory } from "./room.js";
import { budgetMsOf } from "./schedule.js";
import { type CycleTiming, StageTimer } from "./stage-timer.js";
import { CycleTimes, type RunStats } from "./stats.js";
import { TimedSolver } from "./timed-solver.js";

export interface ReplayerOptions extends Omit<CycleOptions, "probe"> {
  onCycle?(timing: CycleTiming): void;
}

/** Runs cycles on the calling thread, as fast as it is asked to, and times them. */
export class Replayer {
  cycle: Cycle;
  private readonly timer = new StageTimer();
  private readonly solver: BatchSolver;
  private readonly times: CycleTimes;
  private readonly frame: Float64Array;

  constructor(
    private readonly profile: FullProfile,
    readonly dictionary: Dictionary,
    private readonly options: ReplayerOptions = {},
  ) {
    const solver =
      options.solver ?? withinMemory(profile, () => new InlineSolver(batchFor(profile)));
    this.solver = new TimedSolver(solver, this.timer);
    this.cycle = this.newCycle();
    this.times = new CycleTimes(budgetMsOf(profile));
    this.frame = new Float64Array(frameLength(profile.capacity.tracks));
  }

  /** Goes on with a new cycle, as the live loop does after a restart. */
  renew(): void {
    this.cycle.finish();
    this.cycle = this.newCycle();
  }

  /** Runs one cycle, and returns its tracks if it is an output. A recorded timing takes the place of its own. */
  step(t: number, isOutput: boolean, recorded?: Omit<CycleTiming, "rung">): Track[] | undefined {
    const { cycle, timer } = this;
    platform.setMark(timer.start);
    timer.begin();
    cycle.time[0] = t;
    cycle.step();
    if (isOutput) cycle.publish(this.frame);
    timer.end();
    const rung = cycle.gauges[Gauge.Rung];
    const timing = recorded
      ? { ...recorded, rung }
      : { t, startMs: timer.start[0], spent: timer.spent, rung };
    this.times.add(timing);
    this.options.onCycle?.(timing);
    return isOutput ? decodeFrame(this.frame, this.dictionary) : undefined;
  }

  stats(edge: EdgeCounts): RunStats {
    const counts = decodeGauges(this.cycle.gauges, this.dictionary, edge);
    return { ...counts, deadlineMisses: 0, ...this.times.timing() };
  }

  private newCycle(): Cycle {
    const { profile, options, solver, timer } = this;
    return withinMemory(profile, () => new Cycle(profile, { ...options, solver, probe: timer }));
  }
}
