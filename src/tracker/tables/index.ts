import { type FullProfile, hasWindow } from "../../model/profile.js";
import { Limit } from "../limits.js";
import type { Parameters } from "../parameters.js";
import { Assignment } from "./assignment.js";
import { Beliefs } from "./beliefs.js";
import { Calibration } from "./calibration.js";
import { Cells } from "./cells.js";
import { Clouds } from "./clouds.js";
import { Clusters } from "./clusters.js";
import { Counters } from "./counters.js";
import { Estimates } from "./estimates.js";
import { Gates } from "./gates.js";
import { Hypotheses } from "./hypotheses.js";
import { Measurements } from "./measurements.js";
import { Outlines } from "./outlines.js";
import { Pairs } from "./pairs.js";
import type { Reads } from "./rows.js";
import { Scan } from "./scan.js";
import { Sensors } from "./sensors.js";
import { Sources } from "./sources.js";
import { Tracks } from "./tracks.js";
import { World } from "./world.js";

/** Every table, sized from the profile, under the name of the one stage that writes it. */
export class Tables {
  // intake
  readonly world = new World();
  readonly sensors: Sensors;
  readonly scan: Scan;
  // measure
  readonly measurements: Measurements;
  // partition, which also narrows the scan and its measurements to one for each cloud
  readonly clouds: Clouds;
  // predict
  readonly gates: Gates;
  // resolve
  readonly cells: Cells;
  // gate
  readonly pairs: Pairs;
  // cluster
  readonly clusters: Clusters;
  // associate
  readonly assignment: Assignment;
  // n-scan
  readonly hypotheses: Hypotheses;
  // update
  readonly estimates: Estimates;
  readonly sources: Sources;
  // extent
  readonly outlines: Outlines;
  // existence
  readonly beliefs: Beliefs;
  // manage
  readonly tracks: Tracks;
  // register
  readonly calibration: Calibration;

  readonly counters: Counters;

  constructor(
    readonly profile: FullProfile,
    readonly parameters: Parameters,
  ) {
    const { tracks, reportsPerCycle: reports, sensors } = profile.capacity;
    const { method, scans } = profile.association;
    const perTrack = hasWindow(method) && scans > 1 ? Limit.HypothesesPerTrack : 1;
    this.sensors = new Sensors(sensors);
    this.scan = new Scan(reports, this.sensors.list[0]);
    this.measurements = new Measurements(reports);
    this.clouds = new Clouds(reports);
    this.outlines = new Outlines(tracks, sensors);
    this.gates = new Gates(tracks);
    this.cells = new Cells(tracks, reports);
    this.pairs = new Pairs(tracks, reports, perTrack);
    this.clusters = new Clusters(tracks);
    this.assignment = new Assignment(tracks, reports);
    this.hypotheses = new Hypotheses(tracks, perTrack);
    this.estimates = new Estimates(tracks, perTrack);
    this.sources = new Sources(tracks, sensors);
    this.beliefs = new Beliefs(tracks, sensors, 1 - parameters.hiddenShare);
    this.tracks = new Tracks(tracks);
    this.calibration = new Calibration(tracks, reports, sensors);
    this.counters = new Counters(sensors);
  }
}

/** The tables as a model has them, or anything else that only looks. */
export type ReadOnlyTables = {
  readonly [Name in Exclude<keyof Tables, "counters">]: Name extends "profile" | "parameters"
    ? Tables[Name]
    : Reads<Tables[Name]>;
};

/** The tables as a stage has them: its own and the counters to write, and the rest to read. */
export type Writing<Own extends keyof Tables> = Omit<ReadOnlyTables, Own> &
  Pick<Tables, Own | "counters">;
