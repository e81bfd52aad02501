import { Gauge, gaugesLength, Rung, SensorGauge } from "../../../model/gauges.js";
import { RecordType, ReportField, SensorField } from "../../../model/records.js";
import { Limit } from "../../limits.js";
import type { SensorModels } from "../../sensors/index.js";
import type { Writing } from "../../tables/index.js";
import { Deadline } from "./deadline.js";
import { Inbox } from "./inbox.js";
import { ScanQueue } from "./scan-queue.js";
import { Shedder } from "./shedder.js";

/** Takes records in, and gives the cycle its reports as scans, oldest first. */
export class Intake {
  private readonly inbox: Inbox;
  private readonly deadline: Deadline;
  private readonly shedder: Shedder;
  private readonly queue: ScanQueue;

  constructor(
    private readonly tables: Writing<"world" | "sensors" | "scan">,
    private readonly models: SensorModels,
  ) {
    const { scan, counters } = tables;
    this.inbox = new Inbox(scan.records, counters.gauges, scan.now);
    this.deadline = new Deadline(tables);
    this.shedder = new Shedder(tables, this.inbox, models);
    this.queue = new ScanQueue(tables, this.inbox);
  }

  get isEmpty(): boolean {
    return this.inbox.waitingCount === 0;
  }

  /** Whether a record of settings gives a slot that is in use to another sensor. */
  isHandover(records: Float64Array, at: number): boolean {
    const { list, count } = this.tables.sensors;
    const index = records[at + ReportField.Sensor] | 0;
    return index < count && list[index].turn !== (records[at + SensorField.Turn] | 0);
  }

  /** Its reports that still wait are counted as rejected, or they would pass for its successor's. */
  clearSensor(sensor: number): void {
    const { sensors, counters } = this.tables;
    this.inbox.rejectFrom(sensor);
    sensors.list[sensor].forgetHearing();
    counters.gauges.fill(0, gaugesLength(sensor), gaugesLength(sensor + 1));
  }

  /** Takes a record of the world's settings, or of a sensor's. */
  define(records: Float64Array, at: number): void {
    const { world, sensors, parameters } = this.tables;
    if (records[at + ReportField.Type] === RecordType.World) {
      world.define(records, at, parameters);
      return;
    }
    const index = records[at + ReportField.Sensor] | 0;
    const sensor = sensors.list[index];
    sensor.define(records, at, parameters);
    sensor.grain = sensor[this.models.of(sensor).grain];
    // Along an axis with no stated resolution, the cell is as small as the sensor's error.
    sensor.cellLength ||= sensor.grain;
    sensors.count = Math.max(sensors.count, index + 1);
  }

  /** Copies a report, which waits until the cycle's time reaches its own and its arrival. */
  add(records: Float64Array, at: number): void {
    const { inbox } = this;
    if (this.deadline.refuses(records, at)) return;
    if (inbox.slots.free === 0) {
      const room = inbox.slots.capacity >> 1;
      inbox.waitingCount = this.shedder.thin(inbox.waiting, inbox.waitingCount, room, room);
    }
    inbox.add(records, at);
  }

  /** Begins a cycle at `time[0]`. The lowest rung takes a quarter of the scans. */
  begin(time: Float64Array, rung: Rung, quota: number, isFirm: boolean): void {
    const { inbox } = this;
    const { scan, counters } = this.tables;
    scan.now[0] = time[0];
    scan.rung = rung;
    inbox.takeDue();
    if (inbox.dueCount > 0)
      counters.gauges[Gauge.CycleAssignments] = counters.gauges[Gauge.CycleDifficultySum] = 0;
    this.thin(quota, isFirm);
    scan.cycleCount = inbox.dueCount;
    this.queue.split(Limit.ScansPerCycle >> (rung === Rung.Shedding ? 2 : 0));
  }

  private thin(quota: number, isFirm: boolean): void {
    const { inbox } = this;
    const { scan, sensors } = this.tables;
    const { gauges } = this.tables.counters;
    const due = inbox.dueCount;
    scan.isOverQuota = quota < scan.capacity && due > quota;
    scan.isQuotaFirm = isFirm;
    for (let i = 0; i < sensors.count; i++) {
      sensors.list[i].tracksEnd = sensors.list[i].newcomersEnd = Number.POSITIVE_INFINITY;
      gauges[gaugesLength(i) + SensorGauge.Horizon] = 0;
    }
    inbox.dueCount = this.shedder.thin(inbox.due, due, quota, isFirm ? quota : scan.capacity);
    if (scan.isOverQuota) gauges[Gauge.ShedForTime] += due - inbox.dueCount;
    scan.hasHorizon = false;
    for (let i = 0; i < sensors.count; i++)
      scan.hasHorizon ||=
        Number.isFinite(sensors.list[i].endFor(false)) ||
        Number.isFinite(sensors.list[i].tracksEnd);
  }

  /** Puts the next scan in place, and says whether there was one. */
  nextScan(): boolean {
    return this.queue.serve();
  }

  end(): void {
    const { sensors } = this.tables;
    this.inbox.releaseDue();
    this.deadline.forget();
    for (let i = 0; i < sensors.count; i++) sensors.list[i].isThinned = false;
  }

  /** Reports that still wait for their time are counted as rejected. */
  finish(): void {
    this.inbox.dropWaiting(0, Gauge.Rejected);
  }
}
