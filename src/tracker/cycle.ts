import { AssignmentBatch, type BatchSolver, InlineSolver } from "../assign/batch.js";
import { Gauge, Rung } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { isSettings, ReportField } from "../model/records.js";
import { worldRecord } from "../model/settings-records.js";
import { Limit } from "./limits.js";
import { PARAMETERS, type Parameters } from "./parameters.js";
import { type LinkListener, Stage, type StageProbe } from "./probe.js";
import { Publisher } from "./publish.js";
import { SensorModels } from "./sensors/index.js";
import { Associate } from "./stages/associate/index.js";
import { Cluster } from "./stages/cluster.js";
import { Existence } from "./stages/existence/index.js";
import { Extent } from "./stages/extent/index.js";
import { Gate } from "./stages/gate/index.js";
import { Intake } from "./stages/intake/index.js";
import { Manage } from "./stages/manage/index.js";
import { Measure } from "./stages/measure.js";
import { NScan } from "./stages/n-scan/index.js";
import { Partition } from "./stages/partition/index.js";
import { Predict } from "./stages/predict.js";
import { Register } from "./stages/register/index.js";
import { Resolve } from "./stages/resolve.js";
import { Update } from "./stages/update/index.js";
import { Checkpoints } from "./state.js";
import { Tables } from "./tables/index.js";

export interface CycleOptions {
  probe?: StageProbe;
  link?: LinkListener;
  /** By default, the solver runs on the cycle's own thread. */
  solver?: BatchSolver;
  /** In place of the model's own, for tests and studies. */
  parameters?: Partial<Parameters>;
}

/** Room for the cost matrices of the largest scan. */
export const batchFor = ({ capacity: { tracks, reportsPerCycle } }: FullProfile): AssignmentBatch =>
  new AssignmentBatch({
    rows: tracks,
    columns: reportsPerCycle,
    pairs: tracks * Limit.PairsPerTrack,
  });

/**
 * The tracker, with no clock and no I/O: records go in, and frames come out. It allocates nothing
 * once built, and the same records, times, rungs, quotas and solver cut-offs give the same bits.
 */
export class Cycle {
  readonly tables: Tables;
  /** Write the cycle's time to [0] before each step. */
  readonly time = new Float64Array(1);
  /** The highest rung of the overload ladder that a step may use. */
  rung: Rung = Rung.Exact;
  /** The reports that a step has time for. Unless that is firm, those of established tracks may exceed it. */
  quota: number;
  isQuotaFirm = false;
  readonly gauges: Float64Array;
  /** [0] is the next track number, which a restart may raise. */
  readonly numbers: Float64Array;
  readonly checkpoints: Checkpoints;
  private readonly intake: Intake;
  private readonly measure: Measure;
  private readonly partition: Partition;
  private readonly extent: Extent;
  private readonly predict: Predict;
  private readonly resolve: Resolve;
  private readonly gate: Gate;
  private readonly cluster: Cluster;
  private readonly nScan: NScan;
  private readonly associate: Associate;
  private readonly update: Update;
  private readonly existence: Existence;
  private readonly register: Register;
  private readonly manage: Manage;
  private readonly publisher: Publisher;
  private readonly probe: StageProbe | undefined;
  /** [0] is the count of reports shed when the last step ended. */
  private readonly shedBefore = new Float64Array(1);

  constructor(profile: FullProfile, options: CycleOptions = {}) {
    const tables = new Tables(profile, { ...PARAMETERS, ...options.parameters });
    const models = new SensorModels(tables);
    this.tables = tables;
    this.quota = profile.capacity.reportsPerCycle;
    this.gauges = tables.counters.gauges;
    this.numbers = tables.tracks.numbers;
    this.checkpoints = new Checkpoints(tables);
    this.intake = new Intake(tables, models);
    this.measure = new Measure(tables, models);
    this.partition = new Partition(tables, models);
    this.extent = new Extent(tables, models);
    this.predict = new Predict(tables, models);
    this.resolve = new Resolve(tables, models);
    this.gate = new Gate(tables, models);
    this.cluster = new Cluster(tables);
    this.nScan = new NScan(tables, models, options.link);
    this.associate = new Associate(tables, options.solver ?? new InlineSolver(batchFor(profile)));
    this.update = new Update(tables, models);
    this.existence = new Existence(tables, models);
    this.register = new Register(tables, models);
    this.manage = new Manage(tables, models);
    this.publisher = new Publisher(tables);
    this.probe = options.probe;
    this.admit(worldRecord(profile, profile.origin), 0);
  }

  /** Whether any report waits for its cycle. */
  get hasReports(): boolean {
    return !this.intake.isEmpty;
  }

  /** Whether steps would change nothing until more reports come. */
  get idle(): boolean {
    return this.tables.tracks.slots.count === 0 && !this.hasReports;
  }

  /** Copies one record. A report waits until the cycle's time reaches its own and its arrival. */
  admit(records: Float64Array, at: number): void {
    if (isSettings(records, at)) this.define(records, at);
    else this.intake.add(records, at);
  }

  step(): void {
    this.enter(Stage.Intake);
    this.tables.counters.lowestRung = Rung.Exact;
    this.intake.begin(this.time, this.rung, this.quota, this.isQuotaFirm);
    if (this.tables.scan.hasHorizon) {
      this.manage.giveUp();
      this.follow();
    }
    while (this.intake.nextScan()) this.fuseScan();
    this.enter(Stage.Lifecycle);
    this.manage.age();
    this.follow();
    this.intake.end();
    this.count();
    this.enter(Stage.Idle);
  }

  /** Writes a frame for the last step's time, and returns its length. */
  publish(frame: Float64Array, at = 0): number {
    return this.publisher.write(frame, at);
  }

  /** Ends the input. Reports that still wait for their time are counted as rejected. */
  finish(): void {
    this.nScan.finish();
    this.intake.finish();
  }

  private fuseScan(): void {
    this.enter(Stage.Gate);
    this.measure.convert(); // reports -> measurements
    if (this.partition.begin()) {
      this.predict.move();
      this.partition.run(); // -> one measurement for the points of each extended target
    }
    this.nScan.begin();
    this.measure.run(); // -> each against the intensity of false and new ones
    this.predict.run(); // tracks -> gates
    this.resolve.run(); // -> the tracks that the sensor does not tell apart
    this.gate.run(); // -> candidate pairs, with their likelihood ratios
    this.enter(Stage.Cluster);
    this.cluster.run();
    this.enter(Stage.Solve);
    this.nScan.weigh();
    this.associate.run(); // -> the assignment and the marginals
    this.enter(Stage.Update);
    this.nScan.prune(); // -> the hypotheses that go on
    this.update.run();
    this.extent.run();
    this.enter(Stage.Lifecycle);
    this.existence.run();
    this.register.run(); // sensors' offsets, and the maps of clutter and of targets
    this.manage.run(); // opens, confirms, merges and closes tracks
    this.follow();
    this.update.recentre();
  }

  /** Each stage brings its own tables into line with the tracks just closed and opened. */
  private follow(): void {
    this.nScan.follow();
    this.associate.follow();
    this.update.follow();
    this.existence.follow();
    this.extent.follow();
  }

  private define(records: Float64Array, at: number): void {
    const { sensors } = this.tables;
    let sensor = sensors.count;
    if (this.intake.isHandover(records, at)) this.clearSensor(records[at + ReportField.Sensor] | 0);
    this.intake.define(records, at);
    for (; sensor < sensors.count; sensor++) {
      this.update.clearSensor(sensor);
      this.existence.addSensor(sensor);
    }
  }

  /** Each stage lets go of what it holds by a sensor's slot. */
  private clearSensor(sensor: number): void {
    this.update.clearSensor(sensor);
    this.existence.clearSensor(sensor);
    this.register.clearSensor(sensor);
    this.extent.clearSensor(sensor);
    this.intake.clearSensor(sensor);
  }

  private enter(stage: Stage): void {
    if (this.probe !== undefined) this.probe.enter(stage);
  }

  private count(): void {
    const { gauges } = this;
    const { counters } = this.tables;
    if (gauges[Gauge.Shed] > this.shedBefore[0]) counters.stepDown(Rung.Shedding);
    this.shedBefore[0] = gauges[Gauge.Shed];
    gauges[Gauge.Cycles]++;
    gauges[Gauge.Rung] = counters.lowestRung;
    if (counters.lowestRung > Rung.SingleScan) gauges[Gauge.DegradedCycles]++;
  }
}
