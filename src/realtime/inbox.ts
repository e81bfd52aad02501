import { MAX_SENSORS } from "../model/profile.js";
import { isSettings, RecordType, ReportField } from "../model/records.js";
import { shiftRecord } from "./clock.js";
import type { Horizons } from "./horizons.js";
import type { Ring } from "./ring.js";

/**
 * The I/O thread's side of the ring of records. Half of the ring is open to all. In the other half
 * each sensor has an equal share, so that a flood from one leaves room for the rest.
 */
export class Inbox {
  shed = 0;
  /** Those of the shed that were past a horizon. */
  shedForTime = 0;
  /** By index, the newest record of each sensor, and of the world, that the loop has taken. */
  readonly sensors = new Map<number, Float64Array>();
  /** Sensors' records are never shed. Here they wait for room. */
  private readonly unsent = new Map<number, Float64Array>();
  private readonly held = new Int32Array(MAX_SENSORS + 1);
  private sensorCount = 1;
  /** The records that are written and not yet handed over. */
  private gathered = 0;
  private isGathering = false;

  /** `sensors` are the records that the loop starts with. */
  constructor(
    private readonly ring: Ring,
    sensors: Float64Array[] = [],
    private readonly horizons?: Horizons,
  ) {
    for (const record of sensors) this.sensors.set(record[ReportField.Sensor], record.slice());
  }

  /** Whether the open half has room. A source that can wait should wait for that. */
  get hasRoom(): boolean {
    return 2 * this.size < this.ring.capacity;
  }

  /**
   * Hands over together all that is put in before this thread next waits. A cycle that had only a part
   * of a scan would count the other targets as missed, at a great cost in time.
   */
  gather(): void {
    this.isGathering = true;
    queueMicrotask(() => {
      this.isGathering = false;
      this.handOver();
    });
  }

  /** Copies a record in, with `shift` taken off its times. */
  put(record: Float64Array, shift: number): void {
    const sensor = record[ReportField.Sensor];
    if (this.horizons?.excludes(record)) {
      this.shed++;
      this.shedForTime++;
      return;
    }
    if (isSettings(record, 0)) {
      if (record[ReportField.Type] === RecordType.Sensor)
        this.sensorCount = Math.max(this.sensorCount, sensor + 1);
      this.unsent.set(sensor, record.slice());
      this.sendSensors();
      return;
    }
    const hasShare = 2 * this.held[sensor] * this.sensorCount < this.ring.capacity;
    if (this.size === this.ring.capacity || !(this.hasRoom || hasShare)) this.shed++;
    else this.write(record, shift);
  }

  /** Frees the records up to a position, and shows each to `visit` first. */
  retire(end: number, visit: (records: Float64Array, at: number) => void): void {
    const { ring } = this;
    for (let position = ring.tail; position !== end; position = ring.after(position)) {
      const at = ring.offsetOf(position);
      const sensor = ring.data[at + ReportField.Sensor];
      if (isSettings(ring.data, at)) {
        this.sensors.set(sensor, ring.slot(position).slice());
      }
      this.held[sensor]--;
      visit(ring.data, at);
      ring.release();
    }
    this.sendSensors();
  }

  /** Sheds every report that waits. No loop may be running. */
  discard(): void {
    this.retire(this.ring.head, (records, at) => {
      if (!isSettings(records, at)) this.shed++;
    });
  }

  private get size(): number {
    return this.ring.size + this.gathered;
  }

  private handOver(): void {
    this.ring.commit(this.gathered);
    this.gathered = 0;
  }

  private sendSensors(): void {
    for (const [sensor, record] of this.unsent) {
      if (this.size === this.ring.capacity) return;
      this.write(record, 0);
      this.unsent.delete(sensor);
    }
  }

  private write(record: Float64Array, shift: number): void {
    const { ring } = this;
    const at = ring.offsetOf(ring.after(ring.head, this.gathered++));
    ring.data.set(record, at);
    shiftRecord(ring.data, at, -shift);
    // The loop must not take the silence beyond it for misses, and nor must a replay.
    if (this.horizons && !isSettings(record, 0))
      ring.data[at + ReportField.Horizon] = this.horizons.of(record[ReportField.Sensor]);
    this.held[record[ReportField.Sensor]]++;
    if (!this.isGathering) this.handOver();
  }
}
