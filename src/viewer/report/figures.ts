// A run's figures, as the tables and histograms of its report.
import type { Scores } from "../../lab/score/scorer.js";
import type { Finding } from "../../lab/soak/verdict.js";
import type { Table } from "../../lab/study-result.js";
import type { LatencySummary } from "../../realtime/latencies.js";
import type { RunStats, StageTimes } from "../../realtime/stats.js";
import type { Histogram } from "../protocol.js";

function figureTable(title: string, figures: Record<string, number | null | undefined>): Table {
  const rows = Object.entries(figures).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value]],
  );
  return { title, columns: [{ title: "Figure" }, { title: "Value" }], rows };
}

/** The bins run from the first that holds anything to the last, or on to the limit. */
export function histogramOf(title: string, times: LatencySummary, limitMs?: number): Histogram {
  const { histogram, count, p50, p99, p999, max } = times;
  const edges = [0, ...histogram.map(({ upToMs }) => upToMs)];
  const beyond = histogram.reduce((rest, bucket) => rest - bucket.count, count);
  const bins = [...histogram.map((bucket) => bucket.count), beyond].map((count, index) => ({
    label: index < histogram.length ? `≤ ${edges[index + 1]}` : `> ${edges[index]}`,
    count,
    isOverLimit: limitMs !== undefined && edges[index] >= limitMs,
  }));
  const first = bins.findIndex((bin) => bin.count > 0);
  const last = bins.findLastIndex(
    (bin) => bin.count > 0 || (limitMs !== undefined && !bin.isOverLimit),
  );
  const ms = (value: number): string => `${Number(value.toPrecision(3))} ms`;
  const limit = limitMs === undefined ? "" : ` The deadline is ${ms(limitMs)}.`;
  const note = `Median ${ms(p50)}, p99 ${ms(p99)}, p99.9 ${ms(p999)}, worst ${ms(max)}.${limit}`;
  return { title, note, bins: bins.slice(Math.max(first, 0), last + 1) };
}

export function stageTable({ stageMs, worstCycle }: RunStats): Table {
  const stages = Object.keys(stageMs) as (keyof StageTimes)[];
  const { t, ms, rung } = worstCycle;
  return {
    title: "Stages (ms)",
    note: `The worst cycle took ${ms} ms, at t = ${t}, on the rung "${rung}".`,
    columns: [
      { title: "Stage" },
      { title: "Mean", digits: 3 },
      { title: "In the worst cycle", digits: 3 },
    ],
    rows: stages.map((name) => [name, stageMs[name], worstCycle.stageMs[name]]),
  };
}

export function runTable(stats: RunStats, isLive: boolean): Table {
  const { reports, tracks } = stats;
  return figureTable("Run", {
    Cycles: stats.cycles,
    "Deadline misses": isLive ? stats.deadlineMisses : undefined,
    "Degraded cycles": stats.degradedCycles,
    "Reports read": reports.read,
    "Reports used": reports.used,
    "Reports rejected": reports.rejected,
    "Reports late": reports.late,
    "Reports shed": reports.shed,
    "Tracks started, confirmed or not": tracks.started,
    "Mean level of difficulty": stats.difficulty.run,
  });
}

/** Every setting by its path in a profile, such as `sensors.radar.sigma.range`. */
function settingsIn(part: object, path: string[] = []): [path: string, value: string][] {
  return Object.entries(part).flatMap(([key, value]: [string, unknown]) => {
    if (value === undefined) return [];
    const isSection = typeof value === "object" && value !== null && !Array.isArray(value);
    if (isSection) return settingsIn(value, [...path, key]);
    return [[[...path, key].join("."), [value].flat().join(", ")]];
  });
}

/** None if nothing was learnt. */
export function learntTables({ learnt = { motion: {}, sensors: {} } }: RunStats): Table[] {
  const rows = settingsIn(learnt);
  const note = "What the profile left out, as of the end of the run. --save-profile keeps it.";
  const columns = [{ title: "Setting" }, { title: "Value" }];
  return rows.length > 0 ? [{ title: "What was learnt", note, columns, rows }] : [];
}

export function scoreTable(scores: Scores, cutoff: number, unit: string): Table {
  const note = `Against the truth at ${scores.instants} instants, with a cut-off of ${cutoff} ${unit}.`;
  const table = figureTable("Scores", {
    [`GOSPA per target (${unit})`]: scores.gospaPerTarget,
    [`OSPA (${unit})`]: scores.ospa,
    [`Mean error (${unit})`]: scores.meanError,
    IDF1: scores.idf1,
    MOTA: scores.mota,
    Matched: scores.matched,
    Missed: scores.missed,
    False: scores.false,
    "Identity switches": scores.switches,
  });
  return { ...table, note };
}

export function verdictTable(findings: Finding[]): Table {
  const passes = findings.every(({ holds }) => holds !== false);
  const markOf = (holds?: boolean): string => (holds === undefined ? "" : holds ? "ok" : "FAIL");
  return {
    title: `Verdict: ${passes ? "PASS" : "FAIL"}`,
    columns: [{ title: "Check" }, { title: "Found" }, { title: "Result" }],
    rows: findings.map(({ name, value, holds }) => [name, value, markOf(holds)]),
  };
}
