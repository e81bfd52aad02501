import { ReportField as Field } from "../../model/records.js";
import { Cutoff, Limit } from "../limits.js";
import { rangeFrom } from "../models/kinematics.js";
import { Neighbours } from "../models/neighbours.js";
import { Resolution } from "../models/resolution.js";
import type { SensorModels } from "../sensors/index.js";
import { Square } from "../tables/grid.js";
import type { Writing } from "../tables/index.js";
import { localMeasurement, Measurement as M } from "../tables/measurements.js";
import { type Column, integers, type Report, Slot, type Track } from "../tables/rows.js";
import { Label } from "../tables/sources.js";
import { Status } from "../tables/tracks.js";

/** Finds the targets that the scan's sensor does not tell apart: those in one resolution cell, and the members of a group. */
export class Resolve {
  private readonly neighbours: Neighbours;
  private readonly resolution: Resolution;
  private readonly search = new Float64Array(Square.Width);
  private readonly z = localMeasurement();
  private readonly groups: Column<number, Report> = integers(Limit.Neighbours);
  /** The radius of the scan's widest group. NaN keeps the field a double in V8. */
  private widest = Number.NaN;

  constructor(
    private readonly tables: Writing<"cells">,
    private readonly models: SensorModels,
  ) {
    this.neighbours = new Neighbours(tables);
    this.resolution = new Resolution(tables, this.neighbours);
  }

  run(): void {
    const { cells, scan } = this.tables;
    const { fixesPlace, countsTargets } = this.models.current;
    cells.hasUnresolved = scan.sensor.hasResolution && fixesPlace && scan.count > 0;
    cells.hasGroups = countsTargets;
    if (cells.hasUnresolved) this.findCells();
    if (cells.hasGroups) this.findMembers();
  }

  private findCells(): void {
    const { tracks, cells, scan } = this.tables;
    const { sensor } = scan;
    this.search[Square.HalfSide] = 2 * sensor.cellLength;
    this.neighbours.index(Status.Established, this.search);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] === Status.Established) this.resolution.findCell(track);
      else cells.unresolved[track] = 0;
    }
  }

  /** Tracks account for a group once half of its members have one. */
  private findMembers(): void {
    const { tracks, cells, scan, sources } = this.tables;
    const { records } = scan;
    let widest = 0;
    for (let report = 0 as Report; report < scan.count; report++) {
      widest = Math.max(widest, records[scan.at[report] + Field.Radius] || 0);
      cells.members[report] = 0;
    }
    this.widest = widest;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      const isSingle = Number.isNaN(sources.labels[track * Label.Width + Label.Count]);
      this.findGroup(track, isSingle && tracks.status[track] === Status.Established ? 1 : 0);
    }
    for (let report = 0 as Report; report < scan.count; report++) {
      const members = cells.members[report];
      cells.isResolved[report] =
        members > 0 && !(2 * members < records[scan.at[report] + Field.Count]) ? 1 : 0;
    }
    for (let i = 0; i < tracks.slots.count; i++) {
      const group = cells.group[tracks.slots.list[i]];
      if (group !== Slot.None && !cells.isResolved[group])
        cells.group[tracks.slots.list[i]] = Slot.None;
    }
  }

  /** Counts a track as so many members of each group that it lies in, and gives it the tightest. */
  private findGroup(track: Track, members: number): void {
    const { search, groups, z } = this;
    const { cells, scan, measurements } = this.tables;
    let tightest = Number.POSITIVE_INFINITY;
    cells.group[track] = Slot.None;
    this.neighbours.centre(track, search);
    search[Square.HalfSide] = this.widest + Math.sqrt((Cutoff.Gate / 2) * measurements.major);
    for (let i = measurements.index.search(search, groups, Limit.Neighbours) - 1; i >= 0; i--) {
      const report = groups[i];
      this.models.current.geometry.linearise(track, report, z);
      const margin = Math.sqrt((Cutoff.Gate / 2) * measurements.rows[report * M.Width + M.Major]);
      const reach = (scan.records[scan.at[report] + Field.Radius] || 0) + margin;
      if (rangeFrom(this.tables, track, z) > reach) continue;
      cells.members[report] += members;
      if (reach < tightest) cells.group[track] = report;
      tightest = Math.min(tightest, reach);
    }
  }
}
