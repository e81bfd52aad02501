import type { ServerResponse } from "node:http";
import { RUNGS, type SensorStats } from "../model/gauges.js";
import type { LatencySummary } from "../realtime/latencies.js";
import type { LiveStats, StageTimes } from "../realtime/stats.js";
import { type Alarm, isRinging } from "../watch/alarms.js";
import { HostNames, UNKNOWN_HOST } from "./host-names.js";
import { type Address, listen } from "./http.js";
import { NoTracks } from "./no-tracks.js";
import type { Observer, Session } from "./observer.js";

const STALLED_AFTER_MS = 1000;
const STALLED_AFTER_CYCLES = 3;

const KINDS: Alarm["kind"][] = [
  "distress",
  "collision",
  "lost-target",
  "no-position",
  "silent-sensor",
];

type Sample = [suffix: string, value: number];

const escaped = (text: string): string => text.replace(/[\\"]/g, "\\$&").replace(/\n/g, "\\n");

function family(name: string, type: string, help: string, samples: number | Sample[]): string {
  const lines = (typeof samples === "number" ? [["", samples]] : samples).map(
    ([suffix, value]) => `decitrack_${name}${suffix} ${value}\n`,
  );
  return `# HELP decitrack_${name} ${help}\n# TYPE decitrack_${name} ${type}\n${lines.join("")}`;
}

const by = (label: string, values: [string, number][]): Sample[] =>
  values.map(([key, value]) => [`{${label}="${escaped(key)}"}`, value]);

const byStage = (stageMs: StageTimes, cycles = 1): Sample[] =>
  by(
    "stage",
    Object.entries(stageMs).map(([stage, ms]) => [stage, (cycles * ms) / 1000]),
  );

function histogram({ histogram, count, mean }: LatencySummary): Sample[] {
  let sum = 0;
  const buckets = histogram.map((bucket): Sample => {
    sum += bucket.count;
    return [`_bucket{le="${bucket.upToMs / 1000}"}`, sum];
  });
  return [
    ...buckets,
    ['_bucket{le="+Inf"}', count],
    ["_sum", (mean * count) / 1000],
    ["_count", count],
  ];
}

/** The figures in Prometheus's text format, version 0.0.4. */
export function prometheusText(stats: LiveStats, alarms: Alarm[] = []): string {
  const { read: _, ...outcomes } = stats.reports;
  const { faults, dropped, fallbacks, tracks } = stats;
  const counter = (name: string, help: string, samples: number | Sample[]): string =>
    family(`${name}_total`, "counter", help, samples);
  const gauge = (name: string, help: string, samples: number | Sample[]): string =>
    family(name, "gauge", help, samples);
  const bySensor = (figure: (sensor: SensorStats) => number): Sample[] =>
    by(
      "sensor",
      Object.entries(stats.sensors).map(([name, sensor]) => [name, figure(sensor)]),
    );
  const byKind = (listed: Alarm[]): Sample[] =>
    by(
      "kind",
      KINDS.map((kind) => [kind, listed.filter((alarm) => alarm.kind === kind).length]),
    );
  return [
    counter("cycles", "Cycles run.", stats.cycles),
    counter("deadline_misses", "Cycles that ended late, or were skipped.", stats.deadlineMisses),
    counter(
      "start_deadline_misses",
      "Those of the misses that fell in the start.",
      stats.start?.deadlineMisses ?? 0,
    ),
    counter(
      "degraded_cycles",
      "Cycles that were cut off, greedy or shedding.",
      stats.degradedCycles,
    ),
    counter("rung_cycles", "Cycles, by rung.", by("rung", Object.entries(stats.ladder.cycles))),
    counter("steps_down", "Steps down the overload ladder.", stats.ladder.stepsDown),
    counter("reports", "Reports, by what became of them.", by("outcome", Object.entries(outcomes))),
    counter(
      "sensor_reports",
      "Reports used, by sensor.",
      bySensor(({ reports }) => reports),
    ),
    counter(
      "sensor_innovations",
      "Reports that the mean NIS is taken over.",
      bySensor(({ innovations }) => innovations.count),
    ),
    gauge(
      "sensor_mean_nis",
      "Mean normalised innovation squared: about 1 if a sensor's stated errors are right.",
      bySensor(({ innovations }) => innovations.meanNis),
    ),
    gauge(
      "sensor_gated_ratio",
      "The share of a sensor's reports that confirmed tracks account for.",
      bySensor(({ innovations }) => innovations.gatedShare),
    ),
    counter(
      "inexact_solves",
      "Assignments that fell back.",
      by("kind", [
        ["cut-off", fallbacks.cutOffSolves],
        ["greedy", fallbacks.greedySolves],
      ]),
    ),
    counter(
      "restarts",
      "Threads restarted.",
      by("thread", [
        ["loop", faults.loopRestarts],
        ["solver", faults.solverRestarts],
      ]),
    ),
    counter("clock_steps", "Steps of the clock that were followed.", faults.clockSteps),
    counter("dropped_outputs", "Outputs that a consumer did not take.", dropped.outputs),
    counter(
      "unrecorded_cycles",
      "Cycles missing from the flight recording.",
      dropped.recordedCycles,
    ),
    gauge(
      "tracks",
      "Tracks held.",
      by("status", [
        ["confirmed", tracks.confirmed],
        ["tentative", tracks.held - tracks.confirmed],
      ]),
    ),
    counter("overload_shed", "Reports shed for lack of time.", stats.overload.shed),
    counter("overload_tracks", "Shown tracks ended for lack of time.", stats.overload.tracks),
    gauge("alarms", "Alarms in the list.", byKind(alarms)),
    gauge(
      "ringing_alarms",
      "Alarms that are neither acknowledged nor cautions.",
      byKind(alarms.filter(isRinging)),
    ),
    gauge("rung", `The last cycle's rung, from 0: ${RUNGS.join(", ")}.`, RUNGS.indexOf(stats.rung)),
    gauge("budget_seconds", "The time that a cycle has.", stats.budgetMs / 1000),
    counter(
      "stage_seconds",
      "The time spent in each stage.",
      byStage(stats.stageMs, stats.cycleMs.count),
    ),
    gauge("worst_cycle_seconds", "The longest cycle so far.", stats.worstCycle.ms / 1000),
    gauge(
      "worst_cycle_stage_seconds",
      "The stages of that cycle.",
      byStage(stats.worstCycle.stageMs),
    ),
    gauge("resident_bytes", "Resident memory.", Math.round(stats.memory.residentMb * 2 ** 20)),
    family(
      "cycle_seconds",
      "histogram",
      "From a cycle's scheduled start to its end.",
      histogram(stats.cycleMs),
    ),
    family(
      "data_age_seconds",
      "histogram",
      "From a report's arrival to its output.",
      histogram(stats.dataAgeMs),
    ),
  ].join("");
}

export type Health =
  "starting" | "ok" | "degraded" | "impaired" | "losing" | "no-tracks" | "stalled";

/** A station that never had a position, and wants none, has only a caution for that. */
const impairs = ({ kind, priority }: Alarm): boolean =>
  kind === "silent-sensor" || (kind === "no-position" && priority !== "caution");

/** The message of an alarm about a track names the vessel, and there is no login here. */
const withoutTrack = ({ track, message, ...alarm }: Alarm): Partial<Alarm> =>
  track === undefined ? { ...alarm, message } : alarm;

export function healthOf(
  stats: LiveStats | undefined,
  warning?: string,
  alarms: Alarm[] = [],
): Health {
  if (stats === undefined || stats.cycles === 0) return "starting";
  const limitMs = Math.max(STALLED_AFTER_MS, STALLED_AFTER_CYCLES * stats.budgetMs);
  if (stats.silentMs > limitMs) return "stalled";
  if (warning !== undefined) return "no-tracks";
  if (stats.losses.length > 0) return "losing";
  if (RUNGS.indexOf(stats.rung) > RUNGS.indexOf("single-scan")) return "degraded";
  return alarms.some(impairs) ? "impaired" : "ok";
}

function answer(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Cache-Control": "no-store",
  });
  response.end(body);
}

/** Serves /metrics and /health for a live session. They hold counts and times, and no track. */
export async function serveMetrics(
  address: Address,
  hosts?: string[],
): Promise<Observer & { url: string }> {
  let session: Session | undefined;
  let noTracks: NoTracks | undefined;
  const names = new HostNames(address.host, hosts);
  const { url, close } = await listen(address, "--metrics", (request, response) => {
    const path = request.url?.split("?")[0];
    const stats = session?.stats() as LiveStats | undefined;
    const alarms = session?.watch?.alarms;
    if (!names.has(request.headers.host)) {
      answer(response, 403, "text/plain", `${UNKNOWN_HOST}\n`);
    } else if (request.method !== "GET" && request.method !== "HEAD") {
      answer(response.setHeader("Allow", "GET, HEAD"), 405, "text/plain", "read-only\n");
    } else if (path === "/metrics") {
      answer(
        response,
        200,
        "text/plain; version=0.0.4",
        stats ? prometheusText(stats, alarms) : "",
      );
    } else if (path === "/health") {
      const warning = noTracks?.overdue();
      const status = healthOf(stats, warning, alarms);
      const body = {
        status,
        cycles: stats?.cycles,
        deadlineMisses: stats?.deadlineMisses,
        warning,
        losses: stats?.losses,
        alarms: alarms?.map(withoutTrack),
      };
      const code = status === "starting" || status === "stalled" ? 503 : 200;
      answer(response, code, "application/json", `${JSON.stringify(body)}\n`);
    } else answer(response, 404, "text/plain", "try /metrics or /health\n");
  });
  return {
    url,
    start(started) {
      session = started;
      noTracks = new NoTracks(started);
    },
    output: (t, tracks) => noTracks?.output(t, tracks),
    close,
  };
}
