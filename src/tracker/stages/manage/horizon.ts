import { Gauge } from "../../../model/gauges.js";
import { Earth, Place } from "../../models/earth.js";
import { setLastPlace } from "../../models/kinematics.js";
import type { Writing } from "../../tables/index.js";
import { Slot, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

/**
 * Closes the tracks whose reports there is no time for. Left to fade, they would cost more than they
 * did while they were fed, and so take the time of those that are nearer.
 */
export class Horizon {
  private readonly earth: Earth;
  private readonly place = new Float64Array(Place.Width);

  constructor(private readonly tables: Writing<"tracks">) {
    this.earth = new Earth(tables);
  }

  run(): void {
    const { tracks } = this.tables;
    const { gauges } = this.tables.counters;
    for (let i = tracks.slots.count - 1; i >= 0; i--) {
      const track = tracks.slots.list[i];
      if (!this.isBeyond(track)) continue;
      gauges[Gauge.TracksGivenUp] += tracks.isShown[track];
      tracks.close(track, Slot.None);
    }
  }

  /** Whether every sensor that has seen it is shedding its reports, and one of them for its range. */
  private isBeyond(track: Track): boolean {
    const { tracks, sensors, beliefs, scan, world } = this.tables;
    const status = tracks.status[track];
    // One cycle's want of room or of time is no reason to end a track that has been shown.
    const yields = status === Status.Tentative || scan.isQuotaFirm;
    setLastPlace(this.tables, track, this.place);
    this.earth.outOfTrack(track, this.place);
    const squaredRange = world.squaredRange(this.place, Place.X);
    let isBeyond = false;
    for (let index = 0; index < sensors.count; index++) {
      if (!beliefs.hasSeen(track, index)) continue;
      const sensor = sensors.list[index];
      const end = yields ? sensor.endFor(status === Status.Established) : sensor.feedEnd;
      if (squaredRange < end) return false;
      isBeyond ||= squaredRange >= end;
    }
    return isBeyond;
  }
}
