import { RUNGS, type TrackerStats } from "../model/gauges.js";
import { Latencies, type LatencySummary } from "./latencies.js";
import type { Learnt } from "./learnt.js";
import { type CycleTiming, SPENT_LENGTH, Spent, TIMED_STAGES } from "./stage-timer.js";
import type { LoopHeap } from "./thread-messages.js";

export type StageTimes = Record<(typeof TIMED_STAGES)[number], number>;

/** One cycle. What its stages leave of `ms` is how late it began. */
export interface TimedCycle {
  t: number;
  ms: number;
  rung: TrackerStats["rung"];
  stageMs: StageTimes;
}

export interface Timing {
  /** The time that a cycle has, from its scheduled start to its deadline. */
  budgetMs: number;
  /** From the cycle's scheduled start; in replay, from its actual start. */
  cycleMs: LatencySummary;
  /** Means over the run. */
  stageMs: StageTimes;
  lastCycle: TimedCycle;
  worstCycle: TimedCycle;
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
  /** Outputs that a consumer was too slow to take, and what could not be written to the disk. */
  dropped: { outputs: number; recordedCycles: number; stateSaves: number };
  /** What has been lost in the last minute, each with its cause and its cure. */
  losses: string[];
  faults: { loopRestarts: number; solverRestarts: number; clockSteps: number };
  /** Whether the solver's thread is pinned, and whether both threads have real-time priority. */
  threads: { pinned: boolean; priority: boolean };
  memory: { residentMb: number; peakMb: number };
  /** Known once the run has stopped. */
  loopHeap?: LoopHeap;
}

/** The figures of a replay or a live run. A replay misses no deadlines but a flight recording's. */
export interface RunStats extends TrackerStats, Timing, Partial<LiveFigures> {
  deadlineMisses: number;
  /** A flight recording has none: what its run learnt is in its records. */
  learnt?: Learnt;
}

export type LiveStats = RunStats & LiveFigures;

/** Adds up the times and the rungs of a run's cycles. */
export class CycleTimes {
  private readonly cycles = new Latencies();
  private readonly total = new Float64Array(SPENT_LENGTH);
  private readonly cyclesByRung = new Float64Array(RUNGS.length);
  private readonly last = new KeptCycle();
  private readonly worst = new KeptCycle();
  private stepsDown = 0;

  constructor(private readonly budgetMs: number) {}

  add(timing: CycleTiming): void {
    const { rung, spent } = timing;
    this.cyclesByRung[rung]++;
    if (rung > this.last.rung) this.stepsDown++;
    this.cycles.add(spent[Spent.CycleUs]);
    for (let field = 0; field < SPENT_LENGTH; field++) this.total[field] += spent[field];
    this.last.keep(timing);
    if (spent[Spent.CycleUs] > this.worst.spent[Spent.CycleUs]) this.worst.keep(timing);
  }

  timing(): Timing {
    const cycleMs = this.cycles.summary();
    const byRung = RUNGS.map((name, rung) => [name, this.cyclesByRung[rung]]);
    return {
      budgetMs: this.budgetMs,
      cycleMs,
      stageMs: byStage(this.total, Math.max(cycleMs.count, 1)),
      lastCycle: this.last.summary(),
      worstCycle: this.worst.summary(),
      ladder: { cycles: Object.fromEntries(byRung), stepsDown: this.stepsDown },
    };
  }
}

class KeptCycle {
  readonly spent = new Float64Array(SPENT_LENGTH);
  rung = 0;
  private t = 0;

  keep({ t, rung, spent }: CycleTiming): void {
    this.t = t;
    this.rung = rung;
    this.spent.set(spent);
  }

  summary(): TimedCycle {
    const { t, rung, spent } = this;
    return { t, ms: spent[Spent.CycleUs] / 1000, rung: RUNGS[rung], stageMs: byStage(spent, 1) };
  }
}

function byStage(spent: Float64Array, cycles: number): StageTimes {
  const times = TIMED_STAGES.map((name, stage) => [
    name,
    Math.round(spent[Spent.StageUs + stage] / cycles) / 1000,
  ]);
  return Object.fromEntries(times);
}

export function memoryInUse(): LiveFigures["memory"] {
  const megabytes = (bytes: number): number => Math.round((10 * bytes) / 2 ** 20) / 10;
  const resident = process.memoryUsage.rss();
  const peak = Math.max(1024 * process.resourceUsage().maxRSS, resident);
  return { residentMb: megabytes(resident), peakMb: megabytes(peak) };
}
