import { ReportField } from "../../../model/records.js";
import type { LinkListener } from "../../probe.js";
import { powerOfTwoAtLeast } from "../../tables/buckets.js";
import type { ReadOnlyTables } from "../../tables/index.js";
import {
  type Column,
  doubles,
  integers,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";

/** The ring holds this many cycles' worth of reports for each scan of the window. */
const enum Ring {
  Cycles = 8,
}

/**
 * The N-scan window: the recent reports, each known by its place in a ring, and each hypothesis's
 * path through them. A path has a report or a miss for each of the last scans that gated its track.
 */
export class Window {
  /** The most scans that a path holds. With the scan in hand, that makes N. */
  readonly layers: number;
  /** By hypothesis and layer: the report, and the track's message to it if no earlier hypothesis has it. */
  readonly paths: Int32Array;
  readonly messages: Float64Array;
  /** By hypothesis and layer: the odds of its report against a miss, and 1 for a miss. */
  readonly odds: Float64Array;
  /** By hypothesis: its weight, leaving rival tracks out of account. */
  readonly weights: Float64Array;
  /** The length of a track's paths, and the count of reports when they last grew. */
  readonly depth: Column<Track>;
  readonly touched: Column<Track>;
  /** By report of the ring: 1, plus every track's message to it. */
  readonly claimed: Float64Array;
  /** [0] counts the reports before the scan in hand. */
  readonly clock = new Float64Array(1);
  private readonly serials: Float64Array;
  private base = 0;
  private size = 0;

  constructor(
    private readonly tables: ReadOnlyTables,
    private readonly listener: LinkListener | undefined,
  ) {
    const { hypotheses, scan, tracks, profile } = tables;
    const count = tracks.capacity * hypotheses.perTrack;
    this.layers = hypotheses.perTrack > 1 ? profile.association.scans - 1 : 0;
    const ring = powerOfTwoAtLeast(Ring.Cycles * this.layers * scan.capacity);
    this.paths = new Int32Array(count * this.layers);
    this.messages = new Float64Array(count * this.layers);
    this.odds = new Float64Array(count * this.layers);
    this.weights = new Float64Array(count);
    this.depth = integers(tracks.capacity);
    this.touched = doubles(tracks.capacity);
    this.claimed = new Float64Array(ring);
    this.serials = new Float64Array(ring);
  }

  /** Gives the reports of the scan their places. */
  advance(): void {
    const { scan } = this.tables;
    this.clock[0] += this.size;
    this.base = this.placeOf(this.size as Report);
    this.size = scan.count;
    for (let report = 0 as Report; report < scan.count; report++) {
      this.claimed[this.placeOf(report)] = 1;
      this.serials[this.placeOf(report)] = scan.records[scan.at[report] + ReportField.Serial];
    }
  }

  placeOf(report: Report): number {
    return (this.base + report) & (this.claimed.length - 1);
  }

  /** Counts back through the ring: the scan's last report is 1. */
  age(place: number): number {
    return 1 + ((this.base + this.size - 1 - place) & (this.claimed.length - 1));
  }

  /** Where a hypothesis's path begins. */
  pathOf(hypothesis: number): number {
    return rowAt(hypothesis * this.layers);
  }

  /** Whether the ring could come round to a track's reports before its next scans push them out. */
  isStale(track: Track): boolean {
    return (
      this.clock[0] + this.size - this.touched[track] > this.claimed.length / (2 * this.layers)
    );
  }

  /** Tells the listener that a report of the ring fed the track whose number is `numbers[at]`. */
  link<Key extends number>(place: number, numbers: Readonly<Record<Key, number>>, at: Key): void {
    if (place !== Slot.None && this.listener !== undefined)
      this.listener(this.serials[place], numbers[at]);
  }
}
