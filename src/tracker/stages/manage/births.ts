import { Gauge, gaugesLength, Rung, SensorGauge } from "../../../model/gauges.js";
import { Cutoff, Limit } from "../../limits.js";
import { ClutterCell, clutterCellOf } from "../../models/maps.js";
import { isOfKnownTarget, mayBeGhost } from "../../models/outline.js";
import type { SensorModels } from "../../sensors/index.js";
import type { Crossings } from "../../sensors/model.js";
import { powerOfTwoAtLeast } from "../../tables/buckets.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Fit } from "../../tables/pairs.js";
import {
  type Column,
  copyRow,
  integers,
  type Report,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Seed } from "../../tables/tracks.js";
import { Eviction } from "./eviction.js";

/** Opens a track for each report that no track took. */
export class Births {
  private readonly seed = new Float64Array(Seed.Width);
  private readonly perCell: Uint8Array;
  private readonly cells: Int32Array;
  private cellCount = 0;
  /** Whether a track has been opened in this scan, and so has no belief yet. */
  private readonly isNew: Column<Track>;
  private readonly isEcho: Column<Report>;
  private readonly eviction: Eviction;

  constructor(
    private readonly tables: Writing<"tracks">,
    private readonly models: SensorModels,
  ) {
    this.perCell = new Uint8Array(powerOfTwoAtLeast(4 * tables.scan.capacity));
    this.cells = new Int32Array(tables.scan.capacity);
    this.isEcho = integers(tables.scan.capacity);
    this.isNew = integers(tables.tracks.capacity);
    this.eviction = new Eviction(tables, this.isNew);
  }

  run(): void {
    const { assignment, pairs, cells, tracks } = this.tables;
    const { fixesPlace, crossings } = this.models.current;
    if (assignment.unownedCount > 0 || pairs.routineCount === 0) this.findEchoes();
    for (let i = 0; i < assignment.unownedCount; i++) {
      const report = assignment.unowned[i];
      if (cells.isAccountedFor(report)) continue;
      if (fixesPlace) this.start(report);
      else if (crossings !== undefined) this.startAtCrossings(crossings, report);
    }
    if (fixesPlace && pairs.routineCount === 0) this.startAtOutliers();
    while (this.cellCount > 0) this.perCell[this.cells[--this.cellCount]] = 0;
    for (let i = 0; i < tracks.openedCount; i++) this.isNew[tracks.opened[i]] = 0;
  }

  /**
   * Marks the reports that may be second echoes or wakes: those in the gate of a target that the scan
   * has reported too. Where no other sensor sees that target, none could tell them from a newcomer.
   */
  private findEchoes(): void {
    const { scan, pairs, assignment, beliefs } = this.tables;
    this.isEcho.fill(0, 0, scan.count);

    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      if (assignment.chosen[track] === Slot.None || beliefs.sensorCount[track] < 2) continue;
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
        this.isEcho[pairs.report[pair]] = 1;
    }
  }

  private start(report: Report): void {
    const { seed, perCell } = this;
    const { scan, measurements, assignment, pairs, parameters, counters } = this.tables;
    const z = report * M.Width;
    const taken = pairs.identityHeld[report];
    const share = measurements.rows[z + M.NewShare];
    const newcomer = share * (1 - taken + taken * parameters.falseIdentity);
    const known = assignment.claimed[report] * (1 + pairs.explained[report]) - 1;
    seed[Seed.Existence] = newcomer / (newcomer + 1 - share + known);
    if (seed[Seed.Existence] < Cutoff.Existence) return;
    copyRow(measurements.rows, z, seed, 0, M.LocalWidth);
    const { clutterPerScan } = scan.sensor;
    const echoing = (parameters.echoShare * clutterPerScan) / (clutterPerScan + parameters.births);
    seed[Seed.Genuine] = this.isEcho[report] || mayBeGhost(this.tables, report) ? 1 - echoing : 1;
    seed[Seed.Partner] = scan.sensor.index;
    const cell =
      clutterCellOf(scan.sensor, ClutterCell.Fine, measurements.rows, z + M.IndexX) &
      (perCell.length - 1);
    const most =
      scan.rung === Rung.Shedding ? Limit.BirthsPerCellWhenShedding : Limit.BirthsPerCell;
    const isSure = seed[Seed.Existence] > parameters.confirmation;
    const isDue = isSure || perCell[cell] < most;
    if (isDue && this.open(seed, 0, report)) {
      perCell[cell]++;
      this.cells[this.cellCount++] = cell;
    } else if (assignment.owner[report] === Slot.None) {
      counters.gauges[Gauge.Used]--;
      counters.gauges[Gauge.Shed]++;
      const sensor = gaugesLength(scan.sensor.index);
      counters.gauges[isDue ? Gauge.TracksRefused : sensor + SensorGauge.Shed]++;
      if (!isDue) counters.gauges[sensor + SensorGauge.Crowded]++;
    }
  }

  /** A report that its track takes only for an outlier may be a newcomer's after all. */
  private startAtOutliers(): void {
    const { pairs, assignment } = this.tables;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const pair = assignment.chosen[pairs.gated[i]];
      if (pair === Slot.None || assignment.isShared[pairs.gated[i]]) continue;
      const isOutlier = 2 * pairs.fits[pair * Fit.Width + Fit.Nis] > Cutoff.Gate;
      if (isOutlier && !isOfKnownTarget(this.tables, pairs.report[pair]))
        this.start(pairs.report[pair]);
    }
  }

  private startAtCrossings(crossings: Crossings, report: Report): void {
    const { assignment, pairs } = this.tables;
    if (assignment.claimed[report] + pairs.explained[report] > 2) return;
    const count = crossings.cross(report);
    for (let i = 0; i < count; i++) this.open(crossings.seeds, i * Seed.Width, report);
  }

  /** Says whether there was room. */
  private open(seeds: Float64Array, seed: number, report: Report): boolean {
    const { tracks, counters } = this.tables;
    if (tracks.slots.free === 0 && !this.eviction.makeRoom(seeds, seed)) return false;
    copyRow(seeds, seed, tracks.seeds, tracks.openedCount * Seed.Width, Seed.Width);
    this.isNew[tracks.slots.next] = 1;
    tracks.open(report);
    counters.gauges[Gauge.TracksStarted]++;
    return true;
  }
}
