import { gaugesLength, SensorGauge } from "../model/gauges.js";
import { ReportField as Field, RecordType, WorldField } from "../model/records.js";
import { IDLE_CYCLES } from "./quota.js";

/**
 * At each scan, the area within a horizon grows by this much of the square of the time to spare. So it
 * is quick when there is much, and does not overshoot on the mean work, which lags behind it.
 */
const GROWTH = 1 / 16;
const MAX_GROWTH = 0.25;

/**
 * Turns away, on the I/O thread, the reports that are too far from own ship for an overloaded loop to
 * use. It would otherwise spend its time in shedding them.
 */
export class Horizons {
  /** By sensor: how far its reports are let through, and the cycles since one was turned away. */
  private readonly limits: Float64Array;
  private readonly idleCycles: Int32Array;
  private own = { x: 0, y: 0 };

  constructor(sensors: number) {
    this.limits = new Float64Array(sensors).fill(Number.POSITIVE_INFINITY);
    this.idleCycles = new Int32Array(sensors);
  }

  /** Takes each record, and says whether it is to be shed. */
  excludes(record: Float64Array): boolean {
    if (record[Field.Type] === RecordType.World)
      this.own = { x: record[WorldField.OwnX] || 0, y: record[WorldField.OwnY] || 0 };
    if (record[Field.Type] !== RecordType.Report) return false;
    const sensor = record[Field.Sensor];
    const limit = this.limits[sensor];
    if (limit === Number.POSITIVE_INFINITY || !(this.squaredRangeOf(record) > limit * limit))
      return false;
    this.idleCycles[sensor] = 0;
    return true;
  }

  /**
   * Takes a cycle's gauges, and its quota's headroom. A horizon closes in at once and recedes slowly,
   * since a cycle that has only a part of a scan would otherwise start far tracks that cannot be kept.
   */
  follow(gauges: Float64Array, headroom: number): void {
    const { limits, idleCycles } = this;
    const spare = Math.max(headroom - 1, 0);
    const growth = Math.sqrt(1 + Math.min(GROWTH * spare * spare, MAX_GROWTH));
    for (let sensor = 0; sensor < limits.length; sensor++) {
      const horizon = gauges[gaugesLength(sensor) + SensorGauge.Horizon];
      if (horizon > 0) idleCycles[sensor] = 0;
      limits[sensor] = Math.min(limits[sensor], horizon || Number.POSITIVE_INFINITY);
      if (idleCycles[sensor] === 0) limits[sensor] *= growth;
      if (idleCycles[sensor] < IDLE_CYCLES) idleCycles[sensor]++;
      else limits[sensor] = Number.POSITIVE_INFINITY;
    }
  }

  /** NaN if it has none. */
  of(sensor: number): number {
    return Number.isFinite(this.limits[sensor]) ? this.limits[sensor] : Number.NaN;
  }

  /** The nearest horizon, if there is one. */
  get nearest(): number | undefined {
    const limit = Math.min(...this.limits);
    return Number.isFinite(limit) ? limit : undefined;
  }

  private squaredRangeOf(record: Float64Array): number {
    let x = record[Field.X];
    let y = record[Field.Y];
    if (Number.isNaN(x)) {
      x = record[Field.SiteX] + record[Field.Range] * Math.sin(record[Field.Azimuth]);
      y = record[Field.SiteY] + record[Field.Range] * Math.cos(record[Field.Azimuth]);
    }
    return (x - this.own.x) ** 2 + (y - this.own.y) ** 2;
  }
}
