import { Gauge } from "../../../model/gauges.js";
import { Limit } from "../../limits.js";
import { Earth, Place, setPlace } from "../../models/earth.js";
import { isInImage, setLastPlace } from "../../models/kinematics.js";
import { Belief } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { Measurement } from "../../tables/measurements.js";
import { type Column, type Optional, Slot, type Track } from "../../tables/rows.js";
import { Seed } from "../../tables/tracks.js";

const enum Crowding {
  /** Shown tracks crowd a table in which at most one in this many is not shown. */
  OneIn = 8,
  /** A shown track yields only to what is half as far, or those at the edge would oust each other. */
  SquaredRatio = 4,
}

/**
 * Makes room in a full table. A doubtful track yields to a likelier newcomer. Where shown tracks
 * crowd the table, what is near own ship comes first, and so clutter can take only a small share.
 */
export class Eviction {
  private readonly earth: Earth;
  private readonly place = new Float64Array(Place.Width);
  /** [0] is the squared distance from own ship of the place in hand. */
  private readonly squaredRange = new Float64Array(1);
  private cursor = 0;

  /** `isNew` marks the tracks opened in this scan, which have no belief or estimate yet. */
  constructor(
    private readonly tables: Writing<"tracks">,
    private readonly isNew: Column<Track>,
  ) {
    this.earth = new Earth(tables);
  }

  /** Closes one of a few tracks for a seed, and says whether any would yield. */
  makeRoom(seeds: Float64Array, seed: number): boolean {
    const { squaredRange } = this;
    const { tracks, beliefs, parameters } = this.tables;
    const { gauges } = this.tables.counters;
    const { count } = tracks.slots;
    let least = seeds[seed + Seed.Existence];
    const isCrowded = Crowding.OneIn * (count - gauges[Gauge.ConfirmedTracks]) <= count;
    // An image has no own ship.
    const mayDisplace =
      (isCrowded || least > parameters.confirmation) &&
      !isInImage(this.tables, tracks.slots.list[0]);
    setPlace(this.place, seeds, seed + Measurement.Position);
    this.measure();
    const seedRange = squaredRange[0];
    let most = Crowding.SquaredRatio * seedRange;
    let weakest: Optional<Track> = Slot.None;
    let farthest: Optional<Track> = Slot.None;
    for (let i = 0; i < Limit.Neighbours; i++) {
      this.cursor = (this.cursor + 1) % count;
      const track = tracks.slots.list[this.cursor];
      if (this.isNew[track]) continue;
      if (mayDisplace) this.locate(track);
      const presence = beliefs.rows[track * Belief.Width + Belief.Presence];
      const isSpared = squaredRange[0] < seedRange && isCrowded;
      if (!tracks.isShown[track] && presence < least && !isSpared) {
        weakest = track;
        least = presence;
      }
      if (squaredRange[0] > most) {
        farthest = track;
        most = squaredRange[0];
      }
    }
    const yielding = weakest === Slot.None ? farthest : weakest;
    if (yielding === Slot.None) return false;
    gauges[Gauge.TracksEvicted]++;
    gauges[Gauge.TracksDisplaced] += tracks.isShown[yielding];
    gauges[Gauge.ConfirmedTracks] -= tracks.isShown[yielding];
    tracks.close(yielding, Slot.None);
    return true;
  }

  private locate(track: Track): void {
    setLastPlace(this.tables, track, this.place);
    this.earth.outOfTrack(track, this.place);
    this.measure();
  }

  private measure(): void {
    this.squaredRange[0] = this.tables.world.squaredRange(this.place, Place.X);
  }
}
