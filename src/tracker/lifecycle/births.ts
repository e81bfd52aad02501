import { Gauge, Rung } from "../../model/gauges.js";
import { ReportField } from "../../model/records.js";
import type { ContactKind } from "../kinds/kind.js";
import type { Scene } from "../scene.js";
import { powerOfTwoAtLeast } from "../tables/buckets.js";
import { Measurement as M } from "../tables/scan.js";
import { Slot } from "../tables/slots.js";
import { View } from "../tables/tracks.js";
import type { ClutterMap } from "./clutter-map.js";
import type { Endings } from "./endings.js";
import type { Existence } from "./existence.js";
import type { Identities } from "./identities.js";

/** One report never proves a target, unless it is a transponder's; and below the least, it is clutter. */
const MAX_PRIOR = 0.5;
const MIN_PRIOR = 1e-5;
const TRANSPONDER_PRIOR = 0.999;
/** So that a storm in one place cannot fill the table. */
const MAX_BIRTHS_PER_CELL = 32;
const MAX_BIRTHS_PER_CELL_WHEN_SHEDDING = 4;
/** How many tracks are looked at for one to evict. */
const EVICTION_SAMPLE = 16;

/** Starts a track from each report that no track took. */
export class Births {
  private readonly perCell: Uint8Array;
  private readonly birthCells: Int32Array;
  private birthCount = 0;
  private evictionCursor = 0;

  constructor(
    private readonly scene: Scene,
    private readonly clutter: ClutterMap,
    private readonly identities: Identities,
    private readonly existence: Existence,
    private readonly endings: Endings,
  ) {
    this.perCell = new Uint8Array(powerOfTwoAtLeast(4 * scene.scan.capacity));
    this.birthCells = new Int32Array(scene.scan.capacity);
  }

  run(kind: ContactKind): void {
    const { scan, pairs } = this.scene;
    this.identities.invalidate();
    for (let report = 0; report < scan.count; report++) {
      if (pairs.owner[report] === Slot.None) this.start(kind, report);
    }
    while (this.birthCount > 0) this.perCell[this.birthCells[--this.birthCount]] = 0;
  }

  /** Opens a track at a measurement, with its new share as the prior. None if there is no room. */
  open(measurement: number, report: number): number {
    const { scan, tracks, sensors, filter, gauges } = this.scene;
    if (tracks.slots.free === 0 && !this.evict(measurement)) return Slot.None;
    const track = tracks.open(sensors.count);
    const z = measurement * M.Width;
    filter.start(tracks.estimate[track], measurement, report);
    tracks.existence[track] = tracks.presence[track] = scan.measurements[z + M.NewShare];
    tracks.born[track] = tracks.lastSeen[track] = scan.measurements[z + M.Time];
    tracks.views[tracks.view(track, scan.sensor.index) + View.Visibility] = 0.999;
    gauges[Gauge.TracksStarted]++;
    return track;
  }

  countHit(track: number, report: number): void {
    this.existence.countHit(track, report);
  }

  private start(kind: ContactKind, report: number): void {
    const { identities, perCell, scene } = this;
    const { scan, tracks, pairs } = scene;
    const holder = identities.holderOf(report);
    const repeated = identities.repeatedTrack(holder, report);
    if (repeated !== Slot.None) {
      pairs.owner[report] = repeated;
      scene.linkReport(report, repeated);
      return;
    }
    const prior = report * M.Width + M.NewShare;
    const isSigned =
      scan.sensor.isTransponder &&
      !Number.isNaN(scan.records[scan.at[report] + ReportField.IdentityKey]);
    const isSure = isSigned && holder === Slot.None && !pairs.fitsAnother[report];
    scan.measurements[prior] = isSure
      ? TRANSPONDER_PRIOR
      : Math.min(scan.measurements[prior] / pairs.pressure[report], MAX_PRIOR);
    if (isSigned && !isSure) scan.measurements[prior] = MAX_PRIOR;
    if (scan.measurements[prior] < MIN_PRIOR) return;
    const cell = this.clutter.cellOf(report, 0) & (perCell.length - 1);
    const most =
      scene.rung === Rung.Shedding ? MAX_BIRTHS_PER_CELL_WHEN_SHEDDING : MAX_BIRTHS_PER_CELL;
    const track = isSure || perCell[cell] < most ? this.open(report, report) : Slot.None;
    if (track === Slot.None) {
      scene.shedReport();
      return;
    }
    perCell[cell]++;
    this.birthCells[this.birthCount++] = cell;
    pairs.owner[report] = track;
    kind.accept(track, report);
    identities.accept(track, report);
    identities.welcome(track, holder);
    this.existence.countHit(track, report);
    tracks.confirmed[track] = tracks.published[track] = isSure ? 1 : 0;
    scene.linkReport(report, track);
  }

  /** Ends the least likely of a few unpublished tracks, if it is less likely than the newcomer. */
  private evict(measurement: number): boolean {
    const { scan, tracks, gauges } = this.scene;
    let weakest: number = Slot.None;
    let least = scan.measurements[measurement * M.Width + M.NewShare];
    for (let i = 0; i < EVICTION_SAMPLE; i++) {
      this.evictionCursor = (this.evictionCursor + 1) % tracks.slots.count;
      const track = tracks.slots.list[this.evictionCursor];
      if (!tracks.published[track] && tracks.presence[track] < least) {
        weakest = track;
        least = tracks.presence[track];
      }
    }
    if (weakest === Slot.None) return false;
    this.endings.end(weakest);
    this.identities.invalidate();
    gauges[Gauge.TracksEvicted]++;
    return true;
  }
}
