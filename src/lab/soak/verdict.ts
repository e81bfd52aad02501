import type { LatencySummary } from "../../realtime/latencies.js";
import type { RunStats, TimedCycle } from "../../realtime/stats.js";
import type { Watched } from "./watch.js";

const MIN_TRACKS_PER_TARGET = 0.8;
const MAX_FALSE_PER_TARGET = 0.1;
/** What reading and writing may add to the wait for a cycle and an output. */
const MAX_HANDLING_MS = 500;
const MAX_DRIFT_MB = 5;
/** Over a shorter run, memory is still settling, and its drift says nothing. */
const MIN_DRIFT_SECONDS = 120;

export interface Finding {
  name: string;
  value: string;
  /** Undefined for a figure that is shown and not judged. */
  holds?: boolean;
}

export interface Allowances {
  maxMb: number;
  /** The time between two outputs, which a report may have to wait. */
  outputMs: number;
  /** Misses while a loop that was made to fail was being replaced. */
  excusedMisses: number;
  /** Whether more reports were sent than the profile holds, on purpose. */
  hasBursts: boolean;
}

const spread = ({ p50, p99, p999, max }: LatencySummary): string =>
  `p50 ${p50.toFixed(2)}, p99 ${p99.toFixed(2)}, p99.9 ${p999.toFixed(2)}, worst ${max.toFixed(2)} ms`;

function liveFindings(stats: RunStats, { excusedMisses, outputMs }: Allowances): Finding[] {
  const { dataAgeMs, loopHeap, faults, dropped, threads } = stats;
  if (!dataAgeMs || !loopHeap || !faults || !dropped || !threads) return [];
  const { collections, majorCollections, longestPauseMs } = loopHeap;
  const atStart = stats.start?.deadlineMisses ?? 0;
  const misses = stats.deadlineMisses - atStart - excusedMisses;
  const maxAgeMs = Math.round(outputMs + stats.budgetMs + MAX_HANDLING_MS);
  const excuse =
    (atStart > 0 ? `, and ${atStart} at the start` : "") +
    (excusedMisses > 0 ? `, and ${excusedMisses} while the loop was being replaced` : "");
  return [
    { name: "deadline misses", value: `${misses}${excuse}`, holds: misses === 0 },
    {
      name: "data age",
      value: `${spread(dataAgeMs)} (p99 at most ${maxAgeMs})`,
      holds: faults.loopRestarts > 0 && excusedMisses > 0 ? undefined : dataAgeMs.p99 <= maxAgeMs,
    },
    { name: "outputs dropped", value: `${dropped.outputs}`, holds: dropped.outputs === 0 },
    {
      name: "collections on the loop",
      value: `${collections}${collections > 0 ? `, the longest ${longestPauseMs.toFixed(2)} ms` : ""}`,
    },
    {
      name: "major collections on the loop",
      value: `${majorCollections}`,
      holds: majorCollections === 0,
    },
    { name: "restarts", value: `loop ${faults.loopRestarts}, solver ${faults.solverRestarts}` },
    {
      name: "threads",
      value: `${threads.pinned ? "" : "not "}pinned, ${threads.priority ? "real-time" : "ordinary"} priority`,
    },
  ];
}

function stagesOf({ t, ms, stageMs }: TimedCycle): string {
  const stages = Object.entries(stageMs);
  const late = stages.reduce((left, [, spent]) => left - spent, ms);
  const parts = [["late start", late] as const, ...stages].filter(([, spent]) => spent >= 0.05);
  return `at t = ${t.toFixed(1)}: ${parts.map(([name, spent]) => `${name} ${spent.toFixed(1)}`).join(", ")} ms`;
}

/** A recording has no truth, so all that can be asked of it is that something is tracked. */
function trackFindings(watched: Watched, { hasBursts }: Allowances): Finding[] {
  const { tracks, tracksPerTarget, falsePerTarget } = watched;
  if (Number.isNaN(tracksPerTarget))
    return [{ name: "tracks shown", value: `${tracks.toFixed(1)} on average`, holds: tracks > 0 }];
  return [
    {
      name: "tracks per target",
      value: `${tracksPerTarget.toFixed(2)} (at least ${MIN_TRACKS_PER_TARGET})`,
      holds: tracksPerTarget >= MIN_TRACKS_PER_TARGET,
    },
    {
      name: "false tracks per target",
      value: `${falsePerTarget.toFixed(2)} (at most ${MAX_FALSE_PER_TARGET}${hasBursts ? ", once a burst has passed" : ""})`,
      holds: falsePerTarget <= MAX_FALSE_PER_TARGET,
    },
  ];
}

/** What a soak found. It passes if nothing that is judged fails to hold. */
export function findings(stats: RunStats, watched: Watched, allowances: Allowances): Finding[] {
  const { seconds, driftMb, peakMb } = watched;
  const { read, used, shed, late, rejected } = stats.reports;
  return [
    { name: "cycles", value: `${stats.cycles} in ${seconds} s, ${stats.degradedCycles} degraded` },
    {
      name: "cycle time",
      value: `${spread(stats.cycleMs)}, of ${Number(stats.budgetMs.toFixed(2))}`,
    },
    { name: "worst cycle", value: stagesOf(stats.worstCycle) },
    ...liveFindings(stats, allowances),
    {
      name: "reports",
      value: `${read} read: ${used} used, ${shed} shed, ${late} late, ${rejected} rejected`,
      holds:
        allowances.hasBursts || allowances.excusedMisses > 0
          ? undefined
          : shed === (stats.start?.shed ?? 0),
    },
    ...trackFindings(watched, allowances),
    {
      name: "peak memory",
      value: `${peakMb.toFixed(1)} MB (at most ${allowances.maxMb})`,
      holds: peakMb <= allowances.maxMb,
    },
    {
      name: "memory drift",
      value: `${driftMb.toFixed(1)} MB (at most ${MAX_DRIFT_MB}, in a run of ${MIN_DRIFT_SECONDS} s or more)`,
      holds: seconds < MIN_DRIFT_SECONDS ? undefined : driftMb <= MAX_DRIFT_MB,
    },
  ];
}

/** Findings as aligned lines, each marked if it was judged. */
export function findingLines(all: Finding[], failure = "FAIL"): string[] {
  const width = Math.max(...all.map(({ name }) => name.length));
  return all.map(({ name, value, holds }) => {
    const mark = holds === undefined ? "" : holds ? "ok" : failure;
    return `${mark.padEnd(failure.length)}  ${name.padEnd(width)}  ${value}`;
  });
}
