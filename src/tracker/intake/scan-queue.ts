import { Gauge, gaugesLength, SensorGauge } from "../../model/gauges.js";
import { ReportField as Field, RecordType } from "../../model/records.js";
import { rowAt } from "../tables/rows.js";
import type { Scan } from "../tables/scan.js";
import type { Sensors } from "../tables/sensor.js";
import { Slot } from "../tables/slots.js";
import type { Inbox } from "./inbox.js";

/** Reports this share of a period apart may be of one target, and so are of two scans. */
export const SCAN_SPAN = 0.7;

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

  constructor(
    private readonly inbox: Inbox,
    private readonly sensors: Sensors,
    private readonly scan: Scan,
    private readonly gauges: Float64Array,
  ) {
    this.heads = new Int32Array(scan.capacity);
    this.next = new Int32Array(inbox.slots.capacity);
    this.tails = new Int32Array(sensors.list.length);
    this.starts = new Float64Array(sensors.list.length);
    this.scansLeft = new Int32Array(sensors.list.length);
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
      const span = SCAN_SPAN * this.sensors.list[sensor].period;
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
    while (this.served < this.count) {
      const head = this.heads[this.served++];
      const sensor = this.inbox.records[head * Field.Width + Field.Sensor] | 0;
      if (this.scansLeft[sensor]-- <= this.scansPerSensor) {
        this.load(head, sensor);
        return true;
      }
      for (let slot = head; slot !== Slot.None; slot = this.next[slot]) this.gauges[Gauge.Shed]++;
    }
    return false;
  }

  private load(head: number, index: number): void {
    const { scan, gauges } = this;
    const { records } = scan;
    const sensor = this.sensors.list[index];
    let rows = 0;
    let count = 0;
    let last = 0;
    let hasIdentities = false;
    scan.hasClasses = scan.hasAltitudes = scan.hasLabels = false;
    for (let slot = head; slot !== Slot.None; slot = this.next[slot]) {
      last = rowAt(slot * Field.Width);
      rows++;
      if (records[last + Field.Type] === RecordType.Report) scan.at[count++] = last;
      if (!Number.isNaN(records[last + Field.IdentityKey])) hasIdentities = scan.hasLabels = true;
      if (!Number.isNaN(records[last + Field.SourceKey])) scan.hasLabels = true;
      if (!Number.isNaN(records[last + Field.Name])) scan.hasLabels = true;
      if (!Number.isNaN(records[last + Field.Class])) scan.hasClasses = true;
      if (!Number.isNaN(records[last + Field.Altitude])) scan.hasAltitudes = true;
    }
    scan.sensor = sensor;
    scan.count = count;
    scan.start = records[head * Field.Width + Field.Time];
    scan.end = records[last + Field.Time];
    const gap = Math.abs(scan.start - sensor.lastHeard);
    scan.isWhole =
      count === 0 ||
      (gap >= SCAN_SPAN * sensor.period && scan.end - scan.start < 0.1 * sensor.period);
    if (hasIdentities && sensor.clutterPerScan === 0) sensor.isTransponder = true;
    if (Number.isNaN(sensor.firstHeard)) sensor.firstHeard = scan.start;
    sensor.lastHeard = Math.max(sensor.lastHeard, scan.end);
    sensor.siteX = records[last + Field.SiteX];
    sensor.siteY = records[last + Field.SiteY];
    gauges[Gauge.Used] += rows;
    gauges[gaugesLength(index) + SensorGauge.Reports] += rows;
    gauges[gaugesLength(index) + SensorGauge.LastHeard] = sensor.lastHeard;
  }
}
