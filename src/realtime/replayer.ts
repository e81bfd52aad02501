import { decodeFrame } from "../model/decode-frame.js";
import type { Dictionary } from "../model/dictionary.js";
import { decodeGauges, type EdgeCounts } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { frameLength } from "../model/records.js";
import type { Track } from "../model/track.js";
import { Cycle, type CycleOptions } from "../tracker/cycle.js";
import { platform } from "./platform.js";
import { withinMemory } from "./room.js";
import { budgetMsOf } from "./schedule.js";
import { StageTimer } from "./stage-timer.js";
import { CycleTimes, type RunStats } from "./stats.js";

/** Runs cycles on the calling thread, as fast as it is asked to, and times them. */
export class Replayer {
  cycle: Cycle;
  private readonly timer = new StageTimer();
  private readonly times: CycleTimes;
  private readonly frame: Float64Array;

  constructor(
    private readonly profile: FullProfile,
    readonly dictionary: Dictionary,
    private readonly options: Omit<CycleOptions, "probe"> = {},
  ) {
    this.cycle = withinMemory(profile, () => new Cycle(profile, { ...options, probe: this.timer }));
    this.times = new CycleTimes(budgetMsOf(profile));
    this.frame = new Float64Array(frameLength(profile.capacity.tracks));
  }

  /** Goes on with a new cycle, as the live loop does after a restart. */
  renew(): void {
    this.cycle.finish();
    this.cycle = new Cycle(this.profile, { ...this.options, probe: this.timer });
  }

  /** Runs one cycle, and returns its tracks if it is an output. */
  step(t: number, isOutput: boolean): Track[] | undefined {
    const { cycle, timer } = this;
    platform.setMark(timer.start);
    timer.begin();
    cycle.time[0] = t;
    cycle.step();
    if (isOutput) cycle.publish(this.frame);
    this.times.add(cycle.gauges, timer.end(), timer.stageUs);
    return isOutput ? decodeFrame(this.frame, this.dictionary) : undefined;
  }

  stats(edge: EdgeCounts): RunStats {
    const counts = decodeGauges(this.cycle.gauges, this.dictionary, edge);
    return { ...counts, deadlineMisses: 0, ...this.times.timing() };
  }
}
