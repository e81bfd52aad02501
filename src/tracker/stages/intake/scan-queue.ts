import { Gauge, gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { ReportField as Field, RecordType } from "../../../model/records.js";
import { Cutoff, Limit } from "../../limits.js";
import { Buckets, hashKey } from "../../tables/buckets.js";
import type { Writing } from "../../tables/index.js";
import { type Report, rowAt, Slot } from "../../tables/rows.js";
import type { Inbox } from "./inbox.js";

/** Splits a cycle's reports into scans, and serves them oldest first. */
export class ScanQueue {
  /** Each scan is a list of the inbox's slots. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private count = 0;
  private served = 0;
  /** By sensor: the end of its open scan, when that began, and how many scans it has to come. */
  private readonly tails: Int32Array;
  private readonly starts: Float64Array;
  private readonly scansLeft: Int32Array;
  private scansPerSensor = 0;
  /** The reports that repeat a label of the scan in hand, and so make a scan of their own after it. */
  private firstRepeat: number = Slot.None;
  private lastRepeat: number = Slot.None;
  private repeatsLeft = 0;
  private readonly labelled: Buckets;

  constructor(
    private readonly tables: Writing<"sensors" | "scan">,
    private readonly inbox: Inbox,
  ) {
    const { scan, sensors } = tables;
    this.heads = new Int32Array(scan.capacity);
    this.next = new Int32Array(inbox.slots.capacity);
    this.tails = new Int32Array(sensors.list.length);
    this.starts = new Float64Array(sensors.list.length);
    this.scansLeft = new Int32Array(sensors.list.length);
    this.labelled = new Buckets(scan.capacity);
  }

  /** Every scan visits every track, so the sensors share a limit, past which their oldest are shed. */
  split(maxScans: number): void {
    const { tails, starts, scansLeft, next } = this;
    const { records, due, dueCount } = this.inbox;
    let heard = 0;
    this.count = this.served = 0;
    for (let i = 0; i < dueCount; ) {
      const first = due[i];
      const time = records[first * Field.Width + Field.Time];
      const sensor = records[first * Field.Width + Field.Sensor] | 0;
      const span = Cutoff.ScanSpan * this.tables.sensors.list[sensor].period;
      if (scansLeft[sensor] > 0 && time - starts[sensor] < span) {
        next[tails[sensor]] = first;
      } else {
        if (scansLeft[sensor]++ === 0) heard++;
        starts[sensor] = time;
        this.heads[this.count++] = first;
      }
      // The rest of a scan mostly follows its first report.
      const start = starts[sensor];
      let tail = first;
      for (i++; i < dueCount; i++) {
        const slot = due[i];
        const at = rowAt(slot * Field.Width);
        if (records[at + Field.Sensor] !== sensor || records[at + Field.Time] - start >= span)
          break;
        next[tail] = slot;
        tail = slot;
      }
      tails[sensor] = tail;
      next[tail] = Slot.None;
    }
    this.scansPerSensor = Math.max(1, (maxScans / Math.max(heard, 1)) | 0);
  }

  /** Puts the next scan in place, and says whether there was one. */
  serve(): boolean {
    if (this.firstRepeat !== Slot.None) {
      this.repeatsLeft--;
      this.load(this.firstRepeat);
      return true;
    }
    while (this.served < this.count) {
      const head = this.heads[this.served++];
      const sensor = this.inbox.records[head * Field.Width + Field.Sensor] | 0;
      if (this.scansLeft[sensor]-- <= this.scansPerSensor) {
        this.repeatsLeft = Math.min(Limit.RepeatsPerScan, this.scansPerSensor) - 1;
        this.load(head);
        return true;
      }
      for (let slot = head; slot !== Slot.None; slot = this.next[slot]) {
        const { gauges } = this.tables.counters;
        gauges[Gauge.Shed]++;
        gauges[gaugesLength(sensor) + SensorGauge.Shed]++;
      }
    }
    return false;
  }

  private load(head: number): void {
    const { scan } = this.tables;
    const { records } = scan;
    let rows = 0;
    let count = 0 as Report;
    let last = 0;
    this.firstRepeat = Slot.None;
    scan.hasClasses =
      scan.hasAltitudes =
      scan.hasElevations =
      scan.hasConfidences =
      scan.hasLabels =
      scan.hasIdentities =
      scan.hasNames =
      scan.hasOutlines =
        false;
    for (let slot = head, after = 0; slot !== Slot.None; slot = after) {
      const at = rowAt(slot * Field.Width);
      after = this.next[slot];
      const isLabelled = !(
        Number.isNaN(records[at + Field.IdentityKey]) && Number.isNaN(records[at + Field.SourceKey])
      );
      if (isLabelled && this.defers(slot, count)) continue;
      last = at;
      rows++;
      if (records[at + Field.Type] === RecordType.Report) scan.at[count++ as Report] = at;
      if (!Number.isNaN(records[at + Field.Name])) scan.hasNames = true;
      if (!Number.isNaN(records[at + Field.Class])) scan.hasClasses = true;
      if (!Number.isNaN(records[at + Field.Confidence])) scan.hasConfidences = true;
      if (!Number.isNaN(records[at + Field.Length])) scan.hasOutlines = true;
      if (Number.isNaN(records[at + Field.Altitude])) continue;
      scan.hasAltitudes = true;
      if (!Number.isNaN(records[at + Field.Elevation])) scan.hasElevations = true;
    }
    scan.count = count;
    this.describe(head * Field.Width, last, rows);
  }

  /** Notes a report's label, and says whether it has put the report off for repeating one. */
  private defers(slot: number, report: Report): boolean {
    const { labelled } = this;
    const { scan } = this.tables;
    const { records } = scan;
    const at = rowAt(slot * Field.Width);
    const field = Number.isNaN(records[at + Field.IdentityKey])
      ? Field.SourceKey
      : Field.IdentityKey;
    const hash = hashKey(records, at + field);
    if (!scan.hasLabels) labelled.clear(scan.cycleCount);
    scan.hasLabels = true;
    if (field === Field.IdentityKey) scan.hasIdentities = true;
    let other = labelled.first(hash) as Report;
    for (let step = 0; other !== Slot.None && step < Limit.Neighbours; step++) {
      if (records[scan.at[other] + field] === records[at + field]) break;
      other = labelled.next[other] as Report;
    }
    if (other === Slot.None || this.repeatsLeft === 0) {
      labelled.add(hash, report);
      return false;
    }
    if (this.firstRepeat === Slot.None) this.firstRepeat = slot;
    else this.next[this.lastRepeat] = slot;
    this.lastRepeat = slot;
    this.next[slot] = Slot.None;
    return true;
  }

  /** Takes where the scan's first and last records begin. */
  private describe(first: number, last: number, rows: number): void {
    const { scan, sensors, world, parameters } = this.tables;
    const { gauges } = this.tables.counters;
    const { records } = scan;
    const sensor = sensors.list[records[first + Field.Sensor] | 0];
    scan.sensor = sensor;
    scan.start = records[first + Field.Time];
    scan.end = records[last + Field.Time];
    const isApart = Math.abs(scan.start - sensor.lastHeard) >= Cutoff.ScanSpan * sensor.period;
    scan.isWhole =
      scan.count === 0 ||
      (isApart && scan.end - scan.start < ((1 - Cutoff.ScanSpan) * sensor.period) / 3);
    scan.isReview = scan.end - scan.reviewed >= Cutoff.ReviewSpan * world.time;
    if (scan.isReview) {
      scan.reviewed = scan.end;
      scan.reviews = (scan.reviews + 1) & 0x3fffffff;
    }
    const memory = Number.isNaN(sensor.firstHeard) ? 1 : parameters.noiseMemory;
    if (scan.count > 0)
      sensor.identified += ((scan.hasIdentities ? 1 : 0) - sensor.identified) / memory;
    if (Number.isNaN(sensor.firstHeard)) sensor.firstHeard = scan.start;
    sensor.lastHeard = Math.max(sensor.lastHeard, scan.end);
    sensor.siteX = records[last + Field.SiteX];
    sensor.siteY = records[last + Field.SiteY];
    sensor.feedEnd = records[last + Field.Horizon] ** 2 || Number.POSITIVE_INFINITY;
    gauges[Gauge.Used] += rows;
    gauges[gaugesLength(sensor.index) + SensorGauge.Reports] += rows;
    gauges[gaugesLength(sensor.index) + SensorGauge.LastHeard] = sensor.lastHeard;
  }
}
