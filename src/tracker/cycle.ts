import { AssignmentBatch, type BatchSolver, InlineSolver } from "../assign/batch.js";
import { Gauge, Rung } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { RecordType, ReportField } from "../model/records.js";
import { Contacts } from "./contacts.js";
import { ScanQueue } from "./intake/scan-queue.js";
import { Shedder } from "./intake/shedder.js";
import { createKinds } from "./kinds/index.js";
import type { ReportKind } from "./kinds/kind.js";
import { Duplicates } from "./lifecycle/duplicates.js";
import { publish } from "./publish.js";
import { type Listeners, Scene } from "./scene.js";
import { Stage } from "./stages.js";
import { Gating } from "./tables/pairs.js";

const MAX_SCANS_PER_CYCLE = 128;
/** On the lowest rung, a cycle takes this share of the reports and scans that it otherwise would. */
const SHEDDING_SHIFT = 1;

export interface CycleOptions extends Listeners {
  /** By default, the solver runs on the cycle's own thread. */
  solver?: (batch: AssignmentBatch) => BatchSolver;
}

/**
 * The tracker, with no clock and no I/O: records go in, and frames come out. It allocates nothing
 * once built, and the same records, times, rungs and solver cut-offs give the same bits.
 */
export class Cycle {
  readonly scene: Scene;
  /** Write the cycle's time to [0] before each step. */
  readonly time = new Float64Array(1);
  /** The highest rung of the overload ladder that a step may use. */
  rung: Rung = Rung.Exact;
  readonly gauges: Float64Array;
  /** [0] is the next track number, which a restart may raise. */
  readonly numbers: Float64Array;
  private readonly shedder: Shedder;
  private readonly scans: ScanQueue;
  private readonly contacts: Contacts;
  private readonly duplicates: Duplicates;
  private tidied = Number.NEGATIVE_INFINITY;
  private readonly kinds: ReportKind[];
  /** [0] is the count of reports shed when the last step ended. */
  private readonly shedBefore = new Float64Array(1);

  constructor(profile: FullProfile, options: CycleOptions = {}) {
    const scene = new Scene(profile, options);
    const { tracks, reportsPerCycle } = profile.capacity;
    const batch = new AssignmentBatch({
      rows: tracks,
      columns: reportsPerCycle,
      pairs: tracks * Gating.MaxPairs,
    });
    this.scene = scene;
    this.gauges = scene.gauges;
    this.numbers = scene.tracks.numbers;
    this.shedder = new Shedder(
      scene.inbox,
      scene.sensors,
      scene.tracks,
      scene.filter.envelope,
      scene.gauges,
    );
    this.scans = new ScanQueue(scene.inbox, scene.sensors, scene.scan, scene.gauges);
    this.contacts = new Contacts(scene, options.solver?.(batch) ?? new InlineSolver(batch));
    this.duplicates = new Duplicates(scene, this.contacts.endings);
    this.kinds = createKinds(scene, this.contacts);
  }

  /** Whether steps would change nothing until more reports come. */
  get idle(): boolean {
    return this.scene.tracks.slots.count === 0 && this.scene.inbox.waitingCount === 0;
  }

  /** Copies one record. A report waits until the cycle's time reaches its own and its arrival. */
  admit(records: Float64Array, at: number): void {
    const { inbox } = this.scene;
    if (records[at + ReportField.Type] === RecordType.Sensor) {
      this.defineSensor(records, at);
      return;
    }
    if (inbox.slots.free === 0)
      inbox.waitingCount = this.shedder.thin(
        inbox.waiting,
        inbox.waitingCount,
        inbox.slots.capacity >> 1,
      );
    inbox.add(records, at);
  }

  step(): void {
    const { scene } = this;
    scene.enter(Stage.Intake);
    this.takeReports();
    while (this.scans.serve()) this.kinds[scene.scan.sensor.kind].fuse();

    scene.enter(Stage.Lifecycle);
    this.contacts.endings.age();
    if (this.isTimeToTidy()) {
      this.duplicates.merge();
      this.contacts.bias.apply();
    }
    this.close();
    scene.enter(Stage.Idle);
  }

  /** Writes a frame for the last step's time, and returns its length. */
  publish(frame: Float64Array, at = 0): number {
    return publish(this.scene, frame, at);
  }

  /** Ends the input. Reports that still wait for their time are counted as rejected. */
  finish(): void {
    this.contacts.window.decideAll();
    this.scene.inbox.dropWaiting(0, Gauge.Rejected);
  }

  private defineSensor(records: Float64Array, at: number): void {
    const { sensors, tracks } = this.scene;
    const index = records[at + ReportField.Sensor] | 0;
    sensors.list[index].define(records, at);
    for (; sensors.count <= index; sensors.count++) {
      for (let i = 0; i < tracks.slots.count; i++)
        tracks.clearView(tracks.slots.list[i], sensors.count);
    }
  }

  private takeReports(): void {
    const { scene, gauges } = this;
    const { inbox } = scene;
    const shift = this.rung === Rung.Shedding ? SHEDDING_SHIFT : 0;
    scene.now[0] = this.time[0];
    scene.rung = this.rung;
    scene.lowestRung = Rung.Exact;
    inbox.takeDue();
    if (inbox.dueCount > 0) gauges[Gauge.CycleAssignments] = gauges[Gauge.CycleDifficultySum] = 0;
    inbox.dueCount = this.shedder.thin(inbox.due, inbox.dueCount, scene.scan.capacity >> shift);
    this.scans.split(MAX_SCANS_PER_CYCLE >> (2 * shift));
  }

  /** Duplicates and offsets change slowly, and are looked at once a second. */
  private isTimeToTidy(): boolean {
    const second = Math.floor(this.time[0]);
    const isNew = second > this.tidied;
    this.tidied = second;
    return isNew;
  }

  private close(): void {
    const { scene, gauges } = this;
    scene.inbox.releaseDue();
    for (let i = 0; i < scene.sensors.count; i++) scene.sensors.list[i].isThinned = false;
    if (gauges[Gauge.Shed] > this.shedBefore[0]) scene.stepDown(Rung.Shedding);
    this.shedBefore[0] = gauges[Gauge.Shed];
    gauges[Gauge.Cycles]++;
    gauges[Gauge.Rung] = scene.lowestRung;
    if (scene.lowestRung > Rung.SingleScan) gauges[Gauge.DegradedCycles]++;
  }
}
