import { boxHeight } from "../model/box.js";
import { type Globe, RADIANS, scaleAt, sighted } from "../model/geodesy.js";
import { SENSOR_KINDS, type SensorKind } from "../model/profile.js";
import { ReportField as Field, RecordType, SensorField } from "../model/records.js";
import type { Look } from "./protocol.js";
import { decimalsFor, round } from "./rounding.js";

const enum Column {
  Arrival,
  /** NaN for a scan that saw nothing. */
  X,
  Y,
  /** A bearing's azimuth, a group's radius on the plane, or a box's height. */
  Extra,
  Aspect,
  Width,
}

/** The ring grows to span a scan and this long, which is more than a paced feed is read ahead. */
const SPARE_SECONDS = 1;
const MIN_REPORTS_KEPT = 256;
const MAX_REPORTS_KEPT = 32_768;
const MAX_REPORTS_SHOWN = 2500;
/** Times that are meant to be equal differ by less than this. */
const INSTANT = 1e-4;
/** Metres from x = y = 0 within which a report may be of a room, and is kept to the centimetre. */
const ROOM_REACH = 100;

/** One sensor's newest reports, in a ring. */
export class SensorLog {
  kind: SensorKind = "position";
  period = 1;
  /** How many of its reports have lain within a room's reach, and how many beyond. */
  readonly counts = { near: 0, far: 0 };
  private decimals = 0;
  private capacity = MIN_REPORTS_KEPT;
  private ring = new Float64Array(MIN_REPORTS_KEPT * Column.Width);
  private readonly site = new Float64Array(2).fill(Number.NaN);
  private added = 0;

  add(record: Float64Array, globe: Globe): void {
    if (record[Field.Type] === RecordType.Sensor) this.describe(record);
    else this.place(record, this.nextSlot(), globe);
  }

  /** The reports of one period, up to the newest that had arrived by `t`, unless that is old. */
  look(t: number, outputPeriod: number): Look {
    const { ring, period } = this;
    const look: Look = { points: [], bearings: [], groups: [], boxes: [] };
    if (!Number.isNaN(this.site[0])) look.site = [round(this.site[0], 2), round(this.site[1], 2)];
    let newest: number | undefined;
    let shown = 0;
    const oldest = Math.max(this.added - this.capacity, 0);
    for (let index = this.added - 1; index >= oldest && shown < MAX_REPORTS_SHOWN; index--) {
      const at = this.offsetOf(index);
      const arrival = ring[at + Column.Arrival];
      if (arrival > t + INSTANT) continue;
      newest ??= arrival;
      if (arrival < newest - period + INSTANT || arrival < t - period - outputPeriod) break;
      if (Number.isNaN(ring[at + Column.X])) continue;
      this.mark(look, at);
      shown++;
    }
    if (newest !== undefined) look.age = round(Math.max(t - newest, 0), 1);
    return look;
  }

  private offsetOf(index: number): number {
    return (index % this.capacity) * Column.Width;
  }

  private nextSlot(): number {
    const { ring, capacity, added } = this;
    if (added >= capacity && capacity < MAX_REPORTS_KEPT) {
      const oldest = this.offsetOf(added);
      const span = ring[this.offsetOf(added - 1) + Column.Arrival] - ring[oldest + Column.Arrival];
      if (span < this.period + SPARE_SECONDS) {
        this.ring = new Float64Array(2 * ring.length);
        this.ring.set(ring.subarray(oldest));
        this.ring.set(ring.subarray(0, oldest), ring.length - oldest);
        [this.added, this.capacity] = [capacity, 2 * capacity];
      }
    }
    return this.offsetOf(this.added++);
  }

  private describe(record: Float64Array): void {
    this.kind = SENSOR_KINDS[record[SensorField.Kind]];
    this.period = record[SensorField.Period];
    const sigma = this.kind === "polar" ? SensorField.SigmaRange : SensorField.SigmaPosition;
    this.decimals = decimalsFor(record[sigma]);
  }

  private place(record: Float64Array, at: number, globe: Globe): void {
    const { ring, site, kind } = this;
    const arrival = record[Field.Arrival];
    const azimuth = record[Field.Azimuth];
    const isFromSite = kind === "bearing" || kind === "polar" || Number.isNaN(record[Field.X]);
    ring[at + Column.Arrival] = Number.isNaN(arrival) ? record[Field.Time] : arrival;
    ring[at + Column.Extra] = kind === "bearing" ? azimuth : record[Field.Radius];
    if (record[Field.Type] === RecordType.EmptyScan) {
      ring[at + Column.X] = Number.NaN;
    } else if (isFromSite) {
      const range = kind === "bearing" ? 0 : record[Field.Range];
      site[0] = record[Field.SiteX];
      site[1] = record[Field.SiteY];
      const { x, y } = sighted(globe, { x: site[0], y: site[1] }, azimuth, range);
      ring[at + Column.X] = x;
      ring[at + Column.Y] = y;
    } else {
      ring[at + Column.X] = record[Field.X];
      ring[at + Column.Y] = record[Field.Y];
    }
    if (kind !== "bearing" && !Number.isNaN(ring[at + Column.X])) {
      this.counts[this.isNear(at) ? "near" : "far"]++;
    }
    if (kind === "group") {
      ring[at + Column.Extra] *= scaleAt(globe, { x: ring[at + Column.X], y: ring[at + Column.Y] });
    } else if (kind === "box") {
      ring[at + Column.Extra] = boxHeight(record[Field.Altitude]);
      ring[at + Column.Aspect] = record[Field.Aspect];
    }
  }

  private isNear(at: number): boolean {
    const [x, y] = [this.ring[at + Column.X], this.ring[at + Column.Y]];
    return Math.max(Math.abs(x), Math.abs(y)) <= ROOM_REACH;
  }

  private mark(look: Look, at: number): void {
    const decimals = this.isNear(at) ? 2 : this.decimals;
    const x = round(this.ring[at + Column.X], decimals);
    const y = round(this.ring[at + Column.Y], decimals);
    const extra = this.ring[at + Column.Extra];
    if (this.kind === "bearing") look.bearings.push(x, y, round(extra / RADIANS, 3));
    else if (this.kind === "group") look.groups.push(x, y, round(extra || 0, decimals));
    else if (this.kind === "box") {
      const width = extra * this.ring[at + Column.Aspect];
      look.boxes.push(x, y, round(width, decimals), round(extra, decimals));
    } else look.points.push(x, y);
  }
}
