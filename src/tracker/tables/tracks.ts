import { Measurement } from "./measurements.js";
import { type Column, doubles, integers, type Optional, type Report, type Track } from "./rows.js";
import { Slots } from "./slots.js";

export const enum Status {
  Tentative,
  /** It has been confirmed, but is now likelier to be gone, hidden or an artefact. */
  Dormant,
  Established,
}

/** A new track's first measurement, and then its prior. */
export const enum Seed {
  Existence = Measurement.LocalWidth,
  /** The share of it that may be real: less than all, where other crossings share its bearings. */
  Genuine,
  /** For a crossing of bearings the other sensor, and otherwise its own. */
  Partner,
  Width,
}

/** Which tracks there are. A track is an index into every table that is by track. */
export class Tracks {
  readonly slots: Slots<Track>;
  /** [0] is the number that the next track gets. */
  readonly numbers = Float64Array.of(1);
  readonly number: Column<Track>;
  readonly status: Column<Track, Status>;
  /** Whether it is in the output. Nothing in the model depends on that. */
  readonly isShown: Column<Track>;

  /** The tracks just closed, each with its number and the track that absorbed it. */
  closedCount = 0;
  readonly closed: Column<number, Track>;
  readonly closedNumber: Column<number>;
  readonly heir: Column<number, Optional<Track>>;
  /** The tracks just opened, which may have the slots of those, each with its report and its seed. */
  openedCount = 0;
  readonly opened: Column<number, Track>;
  readonly openedBy: Column<number, Report>;
  readonly seeds: Float64Array;

  constructor(readonly capacity: number) {
    this.slots = new Slots(capacity);
    this.number = doubles(capacity);
    this.status = integers(capacity);
    this.isShown = integers(capacity);
    this.closed = integers(capacity);
    this.closedNumber = doubles(capacity);
    this.heir = integers(capacity);
    this.opened = integers(capacity);
    this.openedBy = integers(capacity);
    this.seeds = new Float64Array(capacity * Seed.Width);
  }

  /** Opens the track at `slots.next`, from the seed at `openedCount`. */
  open(report: Report): void {
    const track = this.slots.next;
    this.slots.take();
    this.number[track] = this.numbers[0]++;
    this.status[track] = Status.Tentative;
    this.isShown[track] = 0;
    this.openedBy[this.openedCount] = report;
    this.opened[this.openedCount++] = track;
  }

  close(track: Track, heir: Optional<Track>): void {
    this.slots.release(track);
    this.closedNumber[this.closedCount] = this.number[track];
    this.heir[this.closedCount] = heir;
    this.closed[this.closedCount++] = track;
  }
}
