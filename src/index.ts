/// <reference types="node" preserve="true" />
export {
  type Assignment,
  AssignmentSolver,
  type AssignOptions,
  assign,
  type Costs,
  type FlatCosts,
  kBest,
  type MatrixLike,
  type Partition,
  type PartitionOptions,
  type PartitionProblem,
  partition,
  type RankOptions,
  type SolverLimits,
} from "./assign/index.js";
export { assignTuples, resolveMultipath, startTracker } from "./deferred.js";
export type {
  MultipathHypothesis,
  MultipathOptions,
  MultipathProblem,
  MultipathResult,
  MultipathTarget,
  PathTransform,
} from "./fusion/multipath/types.js";
export type { TupleAssignment, TupleCosts } from "./fusion/tuples/assign-tuples.js";
export type { TupleOptions } from "./fusion/tuples/solve.js";
export type { Scan } from "./intake/scan.js";
export type { TrackTable } from "./learn/track-table.js";
export { Tracker } from "./learn/tracker.js";
export type { TrackerStats } from "./model/gauges.js";
export type { Profile, SensorProfile } from "./model/profile.js";
export type { Report } from "./model/report.js";
export type { Track } from "./model/track.js";
export type { LiveEvents, LiveOptions, LiveStats, LiveTracker } from "./realtime/index.js";
export { InputError } from "./util/errors.js";
export type { Alarm } from "./watch/alarms.js";
