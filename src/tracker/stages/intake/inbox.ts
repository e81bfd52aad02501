import { Gauge } from "../../../model/gauges.js";
import { ReportField as Field } from "../../../model/records.js";
import { Cutoff } from "../../limits.js";
import { rowAt } from "../../tables/rows.js";
import { Slots } from "../../tables/slots.js";
import { sortByKey } from "./sort.js";

/** Reports that wait for their cycle, in the order in which they came. */
export class Inbox {
  readonly slots: Slots;
  /** The slots that wait, and those that `takeDue` has brought out in order of time. */
  readonly waiting: Int32Array;
  waitingCount = 0;
  readonly due: Int32Array;
  dueCount = 0;
  private readonly times: Float64Array;

  private readonly spare: Int32Array;

  constructor(
    readonly records: Float64Array,
    private readonly gauges: Float64Array,
    /** [0] is the time of the last cycle. */
    private readonly now: Float64Array,
  ) {
    const capacity = records.length / Field.Width;
    this.slots = new Slots(capacity);
    this.waiting = new Int32Array(capacity);
    this.due = new Int32Array(capacity);
    this.spare = new Int32Array(capacity);
    this.times = new Float64Array(capacity);
  }

  /** There must be a free slot. */
  add(from: Float64Array, at: number): void {
    const slot = this.slots.next;
    this.slots.take();
    const to = slot * Field.Width;
    if (from.length === Field.Width) this.records.set(from, to);
    else this.copy(from, at, to);

    this.waiting[this.waitingCount++] = slot;
  }

  /** A view of part of an array would be allocated, so this goes by field, and skips absent text. */
  private copy(from: Float64Array, at: number, to: number): void {
    const { records } = this;
    const hasText =
      !Number.isNaN(from[at + Field.Identity]) || !Number.isNaN(from[at + Field.Name]);
    const width = hasText ? Field.Elevation : Field.Identity + 1;
    records[to + Field.Name] = Number.NaN;
    for (let field = 0; field < width; field++) records[to + field] = from[at + field];
    for (let field = Field.Elevation; field < Field.Width; field++)
      records[to + field] = from[at + field];
  }

  takeDue(): void {
    const { waiting, due, records } = this;
    const now = this.now[0] + Cutoff.Instant;
    let kept = 0;
    let taken = 0;
    let newest = Number.NEGATIVE_INFINITY;
    let isInOrder = true;
    for (let i = 0; i < this.waitingCount; i++) {
      const slot = waiting[i];
      const at = rowAt(slot * Field.Width);
      const time = records[at + Field.Time];
      if (time > now || records[at + Field.Arrival] > now) {
        waiting[kept++] = slot;
        continue;
      }
      due[taken++] = slot;
      if (time < newest) isInOrder = false;
      newest = time;
    }
    this.waitingCount = kept;
    this.dueCount = taken;
    if (isInOrder) return;
    for (let i = 0; i < taken; i++) this.times[due[i]] = records[due[i] * Field.Width + Field.Time];
    sortByKey(due, taken, this.times, this.spare);
  }

  releaseDue(): void {
    if (this.waitingCount === 0) this.slots.releaseAll();
    else for (let i = this.dueCount - 1; i >= 0; i--) this.slots.release(this.due[i]);
    this.dueCount = 0;
  }

  rejectFrom(sensor: number): void {
    const { waiting, records } = this;
    let kept = 0;
    for (let i = 0; i < this.waitingCount; i++) {
      const slot = waiting[i];
      if (records[slot * Field.Width + Field.Sensor] === sensor) continue;
      waiting[i] = waiting[kept];
      waiting[kept++] = slot;
    }
    this.dropWaiting(kept, Gauge.Rejected);
  }

  /** Drops all but the first `kept` of those that wait, and counts them under a gauge. */
  dropWaiting(kept: number, gauge: Gauge): void {
    while (this.waitingCount > kept) {
      this.slots.release(this.waiting[--this.waitingCount]);
      this.gauges[gauge]++;
    }
  }
}
