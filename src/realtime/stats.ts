import { Gauge, RUNGS, type TrackerStats } from "../model/gauges.js";
import { Latencies, type LatencySummary } from "./latencies.js";
import type { Learnt } from "./learnt.js";
import { TIMED_STAGES } from "./stage-timer.js";
import type { LoopHeap } from "./thread-messages.js";

export type StageTimes = Record<(typeof TIMED_STAGES)[number], number>;

export interface Timing {
  /** The time that a cycle has, from its scheduled start to its deadline. */
  budgetMs: number;
  /** From the cycle's scheduled start; in replay, from its actual start. */
  cycleMs: LatencySummary;
  /** Means over the run. */
  stageMs: StageTimes;
  lastCycle: { ms: number; stageMs: StageTimes };
  /** The cycles on each rung, and how many stood on a lower one than the cycle before. */
  ladder: { cycles: Record<TrackerStats["rung"], number>; stepsDown: number };
}

/** What only a run against the clock has. */
export interface LiveFigures {
  /** Of `deadlineMisses` and `reports.shed`, those that the start caused. */
  start: { deadlineMisses: number; shed: number };
  /** Of `deadlineMisses`, the cycles that never ran, because their deadline had passed. */
  skippedCycles: number;
  /** Since the loop was last heard from. */
  silentMs: number;
  /** From a report's arrival to the first output after it. */
  dataAgeMs: LatencySummary;
  /** Outputs that a consumer was too slow to take, and cycles that could not be recorded. */
  dropped: { outputs: number; recordedCycles: number };
  /** What has been lost in the last minute, each with its cause and its cure. */
  losses: string[];
  faults: { loopRestarts: number; solverRestarts: number; clockSteps: number };
  /** Whether the solver's thread is pinned, and whether both threads have real-time priority. */
  threads: { pinned: boolean; priority: boolean };
  memory: { residentMb: number; peakMb: number };
  /** Known once the run has stopped. */
  loopHeap?: LoopHeap;
}

/** The figures of a replay or a live run. A replay has no deadlines, and misses none. */
export interface RunStats extends TrackerStats, Timing, Partial<LiveFigures> {
  deadlineMisses: number;
  /** A flight recording has none: what its run learnt is in its records. */
  learnt?: Learnt;
}

export type LiveStats = RunStats & LiveFigures;

/** Adds up the times and the rungs of a run's cycles. */
export class CycleTimes {
  private readonly cycles = new Latencies();
  private readonly totalUs = new Float64Array(TIMED_STAGES.length);
  private readonly lastStageUs = new Float64Array(TIMED_STAGES.length);
  private readonly cyclesByRung = new Float64Array(RUNGS.length);
  private lastUs = 0;
  private lastRung = 0;
  private stepsDown = 0;

  constructor(private readonly budgetMs: number) {}

  add(gauges: Float64Array, cycleUs: number, stageUs: ArrayLike<number>, at = 0): void {
    const rung = gauges[Gauge.Rung];
    this.cyclesByRung[rung]++;
    if (rung > this.lastRung) this.stepsDown++;
    this.lastRung = rung;
    this.cycles.add(cycleUs);
    this.lastUs = cycleUs;
    for (let stage = 0; stage < TIMED_STAGES.length; stage++) {
      this.lastStageUs[stage] = stageUs[at + stage];
      this.totalUs[stage] += stageUs[at + stage];
    }
  }

  timing(): Timing {
    const cycleMs = this.cycles.summary();
    const byRung = RUNGS.map((name, rung) => [name, this.cyclesByRung[rung]]);
    return {
      budgetMs: this.budgetMs,
      cycleMs,
      stageMs: byStage(this.totalUs, Math.max(cycleMs.count, 1)),
      lastCycle: { ms: this.lastUs / 1000, stageMs: byStage(this.lastStageUs, 1) },
      ladder: { cycles: Object.fromEntries(byRung), stepsDown: this.stepsDown },
    };
  }
}

function byStage(stageUs: Float64Array, cycles: number): StageTimes {
  const times = TIMED_STAGES.map((name, stage) => [
    name,
    Math.round(stageUs[stage] / cycles) / 1000,
  ]);
  return Object.fromEntries(times);
}

export function memoryInUse(): LiveFigures["memory"] {
  const megabytes = (bytes: number): number => Math.round((10 * bytes) / 2 ** 20) / 10;
  const resident = process.memoryUsage.rss();
  const peak = Math.max(1024 * process.resourceUsage().maxRSS, resident);
  return { residentMb: megabytes(resident), peakMb: megabytes(peak) };
}
