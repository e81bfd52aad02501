import { Gauge } from "../../../model/gauges.js";
import { DEFAULT_COAST } from "../../../model/profile.js";
import type { SensorModels } from "../../sensors/index.js";
import { Belief } from "../../tables/beliefs.js";
import type { Writing } from "../../tables/index.js";
import { rowAt, Slot, type Track } from "../../tables/rows.js";
import { Label } from "../../tables/sources.js";
import { Status } from "../../tables/tracks.js";
import { Births } from "./births.js";
import { Horizon } from "./horizon.js";
import { Merges } from "./merges.js";

/** The only stage that opens, confirms, merges or closes a track. The others follow its lists. */
export class Manage {
  private readonly births: Births;
  private readonly merges: Merges;
  private readonly horizon: Horizon;
  // NaN keeps a field a double in V8.
  private readonly maxCoast = Number.NaN;
  private readonly maxDelay = Number.NaN;

  constructor(
    private readonly tables: Writing<"tracks">,
    private readonly models: SensorModels,
  ) {
    this.births = new Births(tables, models);
    this.merges = new Merges(tables, models);
    this.horizon = new Horizon(tables);
    this.maxCoast = tables.profile.maxCoast ?? Number.NaN;
    this.maxDelay = tables.profile.maxDelay;
  }

  /** Before the scans of a cycle in which far reports are shed. */
  giveUp(): void {
    const { tracks } = this.tables;
    tracks.closedCount = tracks.openedCount = 0;
    this.horizon.run();
  }

  /** After a scan. */
  run(): void {
    const { tracks, beliefs, scan } = this.tables;
    tracks.closedCount = tracks.openedCount = 0;
    for (let i = beliefs.changedCount - 1; i >= 0; i--) {
      const track = beliefs.changed[i];
      this.rank(track);
      if (this.isOver(track)) tracks.close(track, Slot.None);
    }
    if (scan.isReview) this.merges.run();
    this.births.run();
  }

  /** After a cycle: closes the tracks that no sensor has fed for a lifetime, and decides which are shown. */
  age(): void {
    const { tracks, beliefs, scan, sources, parameters, counters } = this.tables;
    const { rows } = beliefs;
    let shown = 0;
    for (let i = 0; i < tracks.openedCount; i++) this.rank(tracks.opened[i]);
    tracks.closedCount = tracks.openedCount = 0;
    for (let i = tracks.slots.count - 1; i >= 0; i--) {
      const track = tracks.slots.list[i];
      const at = rowAt(track * Belief.Width);
      const unfed = scan.now[0] - rows[at + Belief.LastFed];
      const isShown = tracks.status[track] === Status.Established && !this.isPastCoasting(track);
      tracks.isShown[track] = isShown ? 1 : 0;
      if (isShown) {
        shown++;
        continue;
      }
      // An identity finds its track again however little else is left of it.
      const lives = Number.isNaN(sources.labels[track * Label.Width + Label.IdentityKey]) ? 1 : 3;
      if (unfed > lives * parameters.lifetime * rows[at + Belief.Tempo])
        tracks.close(track, Slot.None);
    }
    counters.gauges[Gauge.Tracks] = tracks.slots.count;
    counters.gauges[Gauge.ConfirmedTracks] = shown;
  }

  private rank(track: Track): void {
    const { tracks, beliefs, parameters } = this.tables;
    const { rows } = beliefs;
    const at = rowAt(track * Belief.Width);
    const isConfirmed =
      tracks.status[track] !== Status.Tentative ||
      rows[at + Belief.Existence] > parameters.confirmation;

    const doubt = tracks.status[track] === Status.Established ? parameters.retraction : 0.5;
    // What only one sensor sees, and has never moved from beside a wall, is a piece of that wall.
    const isScenery =
      this.tables.outlines.mayBeScenery[track] === 1 && beliefs.sensorCount[track] < 2;
    const isThere =
      rows[at + Belief.Presence] > 0.5 && rows[at + Belief.Artefact] < doubt && !isScenery;
    if (isConfirmed) tracks.status[track] = isThere ? Status.Established : Status.Dormant;
  }

  private isOver(track: Track): boolean {
    const { tracks, beliefs, scan, cells, sources } = this.tables;
    // A group whose members have tracks needs none of its own.
    if (
      cells.hasGroups &&
      cells.group[track] !== Slot.None &&
      !Number.isNaN(sources.labels[track * Label.Width + Label.Count])
    )
      return true;
    if (beliefs.isMissed[track] && this.models.current.framing?.hasLeft(track)) return true;
    if (!beliefs.isSpent[track]) return false;
    // Its last reports may still be on their way, and would start a track of what has gone.
    const unseen = scan.end - beliefs.rows[track * Belief.Width + Belief.LastSeen];
    return tracks.status[track] === Status.Tentative || unseen >= this.maxDelay;
  }

  private isPastCoasting(track: Track): boolean {
    const { beliefs, sensors, scan } = this.tables;
    const at = rowAt(track * Belief.Width);
    const unfed = scan.now[0] - beliefs.rows[at + Belief.LastFed];
    if (this.maxCoast > 0) return unfed > this.maxCoast;
    const { period } = sensors.list[beliefs.lastSensor[track]];
    return (
      unfed >
      Math.max(
        DEFAULT_COAST.seconds,
        DEFAULT_COAST.periods * period,
        DEFAULT_COAST.waits * beliefs.rows[at + Belief.Wait],
      )
    );
  }
}
