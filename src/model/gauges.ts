// What the cycle counts, as one array of doubles that can be copied out between two cycles.
import type { Dictionary } from "./dictionary.js";
import { RADIANS } from "./geodesy.js";

/** Clusters are counted by their tracks: 1, 2, up to 4, up to 8, and so on. */
export const CLUSTER_SIZE_BINS = 8;

export const enum Gauge {
  Cycles,
  DegradedCycles,
  /** The lowest rung that the last cycle stood on. */
  Rung,
  Used,
  Rejected,
  Late,
  Shed,
  Tracks,
  ConfirmedTracks,
  TracksStarted,
  TracksMerged,
  TracksEvicted,
  SingleScanClusters,
  CutOffSolves,
  GreedySolves,
  CutOffGates,
  Clusters,
  ClusteredTracks,
  LargestCluster,
  Assignments,
  DifficultySum,
  WorstClusterDifficulty,
  CycleAssignments,
  CycleDifficultySum,
  ClusterSizes,
  /** Of the reports shed, those that a full table had no track for. */
  TracksRefused = ClusterSizes + 8,
  /** Of the tracks evicted, those that were shown. */
  TracksDisplaced,
  /** Of the reports shed, those that there was no time for, and the shown tracks that were ended with them. */
  ShedForTime,
  TracksGivenUp,
  Sensors,
}

export const enum SensorGauge {
  Reports,
  LastHeard,
  BiasX,
  BiasY,
  BiasRange,
  BiasAzimuth,
  /** Its reports but for empty scans, those that fell to a confirmed track, and their innovations. */
  Contacts,
  Gated,
  Innovations,
  NisSum,
  /** Those that fed a confirmed track which no other sensor has seen of late. */
  Alone,
  Shed,
  Late,
  /** How long after its time the last late report came. */
  LateBy,
  BiasPitch,
  BiasRoll,
  /** Of its reports that were shed, those that started no track because too many had in their place. */
  Crowded,
  /** The range from own ship past which the last cycle had no time for its reports, or 0. */
  Horizon,
  Width,
}

/** The overload ladder, from the top. */
export const RUNGS = ["exact", "single-scan", "cut-off", "greedy", "shedding"] as const;

export const enum Rung {
  Exact,
  SingleScan,
  CutOff,
  Greedy,
  Shedding,
}

export function gaugesLength(sensors: number): number {
  return Gauge.Sensors + sensors * SensorGauge.Width;
}

/** Where one of a sensor's biases is kept: x, y, range, azimuth, pitch or roll. */
export function biasGauge(sensor: number, bias: number): number {
  const count = SensorGauge.Contacts - SensorGauge.BiasX;
  return (
    gaugesLength(sensor) +
    (bias < count ? SensorGauge.BiasX + bias : SensorGauge.BiasPitch + bias - count)
  );
}

export interface SensorStats {
  reports: number;
  /** The time of its newest report. */
  lastHeard?: number;
  /** Its reports that were shed for being too many, if any were. */
  shed?: number;
  /** Those of them that started no track, because too many had at once in the same place. */
  crowded?: number;
  /** Its reports that came too late, if any did, and how long after its time the last one came. */
  late?: { reports: number; seconds: number };
  /** What it reads too high, and what is taken off its reports. */
  bias: { x: number; y: number; range: number; azimuth: number; pitch: number; roll: number };
  /**
   * How its reports fit the confirmed tracks. `meanNis` is the normalised innovation squared of
   * `count` positions, for each degree of freedom: about 1 if its stated errors are right.
   * `gatedShare` is the share of its reports that such a track accounts for, and `aloneShare`
   * the share of the `count` whose track no other sensor sees.
   */
  innovations: { count: number; meanNis: number; gatedShare: number; aloneShare: number };
}

export interface TrackerStats {
  cycles: number;
  degradedCycles: number;
  /** The lowest rung of the overload ladder in the last cycle. */
  rung: (typeof RUNGS)[number];
  fallbacks: {
    singleScanClusters: number;
    cutOffSolves: number;
    greedySolves: number;
    cutOffGates: number;
  };
  /** `read` is the sum of the others. A report that waits for its cycle is not counted yet. */
  reports: { read: number; used: number; rejected: number; late: number; shed: number };
  /** Those of the used reports that their source marked as no target, such as a test target. */
  noTargetReports: number;
  /**
   * A full table ends tracks to make room, which are `evicted`, and `displaced` too if they were
   * shown. `refused` counts the reports that it had no room for, which are among those shed.
   */
  tracks: Record<
    "held" | "confirmed" | "started" | "merged" | "evicted" | "displaced" | "refused",
    number
  >;
  /**
   * What was given up for lack of time: `shed` is a part of `reports.shed`, and `tracks` were being shown.
   * While it lasts, nothing is tracked farther from own ship than `horizon`, by the sensor that is worst off.
   */
  overload: { shed: number; tracks: number; horizon?: number };
  /** `sizes` counts clusters of 1 track, 2, up to 4, up to 8, and so on; the last holds the rest. */
  clusters: { count: number; meanSize: number; largest: number; sizes: number[] };
  /** Mean levels of difficulty: of the run, of the last cycle with reports, of the hardest cluster. */
  difficulty: { run: number; cycle: number; worstCluster: number };
  sensors: Record<string, SensorStats>;
}

/** The reports that never reached the cycle. Poses are used at the edge, and are given by sensor. */
export interface EdgeCounts {
  rejected?: number;
  shed?: number;
  /** Of `shed`, those that there was no time for. */
  shedForTime?: number;
  noTarget?: number;
  poses?: Map<string, Pick<SensorStats, "reports" | "lastHeard">>;
}

export function decodeGauges(
  gauges: Float64Array,
  dictionary: Dictionary,
  edge: EdgeCounts = {},
): TrackerStats {
  const poses = [...(edge.poses?.values() ?? [])];
  const noTargetReports = edge.noTarget ?? 0;
  const used =
    noTargetReports + poses.reduce((total, { reports }) => total + reports, gauges[Gauge.Used]);
  const late = gauges[Gauge.Late];
  const rejected = gauges[Gauge.Rejected] + (edge.rejected ?? 0);
  const shed = gauges[Gauge.Shed] + (edge.shed ?? 0);
  return {
    cycles: gauges[Gauge.Cycles],
    degradedCycles: gauges[Gauge.DegradedCycles],
    rung: RUNGS[gauges[Gauge.Rung]],
    fallbacks: {
      singleScanClusters: gauges[Gauge.SingleScanClusters],
      cutOffSolves: gauges[Gauge.CutOffSolves],
      greedySolves: gauges[Gauge.GreedySolves],
      cutOffGates: gauges[Gauge.CutOffGates],
    },
    reports: { read: used + rejected + late + shed, used, rejected, late, shed },
    noTargetReports,
    tracks: {
      held: gauges[Gauge.Tracks],
      confirmed: gauges[Gauge.ConfirmedTracks],
      started: gauges[Gauge.TracksStarted],
      merged: gauges[Gauge.TracksMerged],
      evicted: gauges[Gauge.TracksEvicted],
      displaced: gauges[Gauge.TracksDisplaced],
      refused: gauges[Gauge.TracksRefused],
    },
    overload: {
      shed: gauges[Gauge.ShedForTime] + (edge.shedForTime ?? 0),
      tracks: gauges[Gauge.TracksGivenUp],
    },
    clusters: {
      count: gauges[Gauge.Clusters],
      meanSize: gauges[Gauge.ClusteredTracks] / gauges[Gauge.Clusters] || 0,
      largest: gauges[Gauge.LargestCluster],
      sizes: [...gauges.subarray(Gauge.ClusterSizes, Gauge.ClusterSizes + CLUSTER_SIZE_BINS)],
    },
    difficulty: {
      run: gauges[Gauge.DifficultySum] / gauges[Gauge.Assignments] || 1,
      cycle: gauges[Gauge.CycleDifficultySum] / gauges[Gauge.CycleAssignments] || 1,
      worstCluster: gauges[Gauge.WorstClusterDifficulty] || 1,
    },
    sensors: Object.fromEntries(
      dictionary.sensors.map((name, index) => [
        name,
        { ...decodeSensor(gauges, gaugesLength(index)), ...edge.poses?.get(name) },
      ]),
    ),
  };
}

function decodeSensor(gauges: Float64Array, at: number): SensorStats {
  const reports = gauges[at + SensorGauge.Reports];
  const shed = gauges[at + SensorGauge.Shed];
  const crowded = gauges[at + SensorGauge.Crowded];
  const late = { reports: gauges[at + SensorGauge.Late], seconds: gauges[at + SensorGauge.LateBy] };
  return {
    reports,
    ...(shed > 0 && { shed }),
    ...(crowded > 0 && { crowded }),
    ...(late.reports > 0 && { late }),
    lastHeard: reports > 0 ? gauges[at + SensorGauge.LastHeard] : undefined,
    bias: {
      x: gauges[at + SensorGauge.BiasX],
      y: gauges[at + SensorGauge.BiasY],
      range: gauges[at + SensorGauge.BiasRange],
      azimuth: gauges[at + SensorGauge.BiasAzimuth] / RADIANS,
      pitch: gauges[at + SensorGauge.BiasPitch] / RADIANS,
      roll: gauges[at + SensorGauge.BiasRoll] / RADIANS,
    },
    innovations: {
      count: gauges[at + SensorGauge.Innovations],
      meanNis: gauges[at + SensorGauge.NisSum] / gauges[at + SensorGauge.Innovations] || 0,
      gatedShare: gauges[at + SensorGauge.Gated] / gauges[at + SensorGauge.Contacts] || 0,
      aloneShare: gauges[at + SensorGauge.Alone] / gauges[at + SensorGauge.Innovations] || 0,
    },
  };
}
