import { Gauge, gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { ReportField as Field } from "../../../model/records.js";
import { Cutoff } from "../../limits.js";
import { Belief } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { Status } from "../../tables/tracks.js";

/**
 * Turns away the reports that come too late. `maxDelay` bounds how far back a track is corrected. A
 * report that is newer than its track's last needs no going back, so a link that lags loses nothing.
 */
export class Deadline {
  /** By sensor, the time after which an overdue report may still be news. NaN until it is needed. */
  private readonly newsAfter: Float64Array;
  // NaN keeps a field a double in V8.
  private readonly maxDelay = Number.NaN;

  constructor(private readonly tables: Writing<never>) {
    this.newsAfter = new Float64Array(tables.sensors.list.length).fill(Number.NaN);
    this.maxDelay = tables.profile.maxDelay;
  }

  /** Counts a report that it refuses. */
  refuses(records: Float64Array, at: number): boolean {
    const time = records[at + Field.Time];
    const given = records[at + Field.Arrival];
    const delay = (Number.isNaN(given) ? this.tables.scan.now[0] : given) - time;
    if (!(delay > this.maxDelay + Cutoff.Instant)) return false;
    const sensor = records[at + Field.Sensor] | 0;
    if (Number.isNaN(this.newsAfter[sensor])) this.findNews(sensor);
    if (time > this.newsAfter[sensor]) return false;
    const { gauges } = this.tables.counters;
    gauges[Gauge.Late]++;
    gauges[gaugesLength(sensor) + SensorGauge.Late]++;
    gauges[gaugesLength(sensor) + SensorGauge.LateBy] = delay;
    return true;
  }

  /** After a cycle, which has changed the tracks. */
  forget(): void {
    this.newsAfter.fill(Number.NaN);
  }

  /** Which track a report is of is not known yet, so it may be of any that its sensor has seen. */
  private findNews(sensor: number): void {
    const { tracks, beliefs, sensors } = this.tables;
    // A sensor that has never been in time has a wrong clock, and not a slow link.
    let after = Number.isNaN(sensors.list[sensor].firstHeard)
      ? Number.POSITIVE_INFINITY
      : Number.NEGATIVE_INFINITY;
    for (let i = 0; i < sensors.count; i++)
      after = Math.max(after, sensors.list[i].lastHeard - Cutoff.Instant);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] === Status.Established && beliefs.hasSeen(track, sensor))
        after = Math.min(after, beliefs.rows[track * Belief.Width + Belief.LastSeen]);
    }
    this.newsAfter[sensor] = after;
  }
}
