import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Cutoff, Limit } from "../limits.js";
import { Earth, Place, setPlace } from "../models/earth.js";
import { Geometry } from "../models/geometry.js";
import { localMeasurement, Search } from "../models/measurement-model.js";
import { Neighbours } from "../models/neighbours.js";
import { Cell } from "../tables/cells.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { Writing } from "../tables/index.js";
import { Block, Measurement as M } from "../tables/measurements.js";
import { type Column, integers, type Report, Slot, type Track } from "../tables/rows.js";
import { Label } from "../tables/sources.js";
import { Status } from "../tables/tracks.js";

/** A track's resolution cell: the unit vector from the sensor, and the cell's reach along and across that. */
const enum Extent {
  East,
  North,
  Along,
  Across,
  Width,
}

/** The logistic function with this slope is within 0.01 of the normal distribution's. */
const enum Logistic {
  Slope = 1.702,
}

/**
 * Finds the targets that the scan's sensor does not tell apart: those in one resolution cell (Chang
 * and Bar-Shalom, "Joint probabilistic data association for multitarget tracking with possibly
 * unresolved measurements and maneuvers"), and the members of a reported group.
 */
export class Resolve {
  private readonly neighbours: Neighbours;
  private readonly geometry: Geometry;
  private readonly earth: Earth;
  private readonly search = new Float64Array(Search.Width);
  private readonly extent = new Float64Array(Extent.Width);
  private readonly place = new Float64Array(Place.Width);
  private readonly other = new Float64Array(Plane.Ax);
  private readonly z = localMeasurement();
  /** Of the track in hand, at the last scan. */
  private wasUnresolved = false;
  private readonly groups: Column<number, Report> = integers(Limit.Neighbours);

  constructor(private readonly tables: Writing<"cells">) {
    this.neighbours = new Neighbours(tables);
    this.geometry = new Geometry(tables);
    this.earth = new Earth(tables);
  }

  run(): void {
    const { cells, scan } = this.tables;
    const { sensor } = scan;
    cells.hasUnresolved = sensor.hasResolution && !sensor.kind.isBearing && scan.count > 0;
    if (cells.hasUnresolved) this.findCells();
    if (sensor.kind.isGroup) this.findMembers();
  }

  private findCells(): void {
    const { tracks, cells, scan } = this.tables;
    const { sensor } = scan;
    this.search[Square.HalfSide] = 2 * sensor.cellLength;
    this.neighbours.index(Status.Established, this.search);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      this.wasUnresolved = cells.unresolved[track] > 0;
      cells.unresolved[track] = 0;
      if (tracks.status[track] === Status.Established) this.findCell(track);
    }
  }

  private findCell(track: Track): void {
    const { search, extent, neighbours } = this;
    const { cells, gates } = this.tables;
    const { rows } = cells;
    const at = track * Cell.Width;
    this.measureCell(track);
    const blur = Math.sqrt(Cutoff.Gate * gates.rows[track * Gate.Width + Gate.Major]);
    search[Square.HalfSide] = Math.max(extent[Extent.Along], extent[Extent.Across]) + blur;
    rows.fill(0, at, at + Cell.Width);
    for (let i = neighbours.search(track, search) - 1; i >= 0; i--) {
      if (neighbours.found[i] !== track) this.addNeighbour(track, neighbours.found[i]);
    }
    const any = cells.unresolved[track];
    if (any < Cutoff.Odds) {
      cells.unresolved[track] = 0;
      return;
    }
    const count = 1 + rows[at + Cell.Count] / any;
    rows[at + Cell.Count] = count;
    rows[at + Cell.ShiftX] /= any * count;
    rows[at + Cell.ShiftY] /= any * count;
    rows[at + Cell.Variance] /= any;
  }

  private measureCell(track: Track): void {
    const { extent, place } = this;
    const { gates, scan } = this.tables;
    const { sensor } = scan;
    setPlace(place, scan.records, scan.at[0 as Report] + Field.SiteX);
    this.earth.intoTrack(track, place);
    const east = gates.rows[track * Gate.Width + Plane.X] - place[Place.X];
    const north = gates.rows[track * Gate.Width + Plane.Y] - place[Place.Y];
    const range = Math.sqrt(east * east + north * north) + Number.MIN_VALUE;
    extent[Extent.East] = east / range;
    extent[Extent.North] = north / range;
    extent[Extent.Along] = sensor.cellLength;
    extent[Extent.Across] = sensor.cellWidth + range * sensor.cellAngle;
  }

  /** Adds a neighbour by the probability that their separation lies within the cell, an ellipse. */
  private addNeighbour(track: Track, neighbour: Track): void {
    const { extent, other } = this;
    const { cells, gates, beliefs, assignment } = this.tables;
    const { rows } = cells;
    const at = track * Cell.Width;
    const own = track * Gate.Width;
    this.neighbours.relate(track, neighbour, other);
    const x = other[Plane.X];
    const y = other[Plane.Y];
    const along = (x * extent[Extent.East] + y * extent[Extent.North]) / extent[Extent.Along];
    const across = (x * extent[Extent.North] - y * extent[Extent.East]) / extent[Extent.Across];
    const variance = (other[Plane.XX] + other[Plane.YY]) / 2;
    const both = variance + (gates.rows[own + Plane.XX] + gates.rows[own + Plane.YY]) / 2;
    const blur = Math.sqrt(both / (extent[Extent.Along] * extent[Extent.Across]));
    // Two that have just had one plot between them were within the cell, however unsure each is of its own place.
    const wereMerged =
      (assignment.isShared[track] & assignment.isShared[neighbour]) === 1 ||
      (this.wasUnresolved && beliefs.isMissed[track] !== beliefs.isMissed[neighbour]);
    const sigma = wereMerged ? Math.min(blur, 0.5) : blur;
    const outside = (Math.sqrt(along * along + across * across) - 1) / sigma;
    const fits = 1 - Math.exp(-1 / (2 * sigma * sigma));
    const probability =
      (gates.existence[neighbour] * fits) / (1 + Math.exp(Logistic.Slope * outside));
    cells.unresolved[track] += (1 - cells.unresolved[track]) * probability;
    rows[at + Cell.ShiftX] += probability * x;
    rows[at + Cell.ShiftY] += probability * y;
    rows[at + Cell.Count] += probability;
    rows[at + Cell.Variance] += probability * variance;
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
    this.extent[Extent.Along] = widest;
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
    const { cells, scan, measurements, gates } = this.tables;
    const model = this.geometry.of(scan.sensor);
    let tightest = Number.POSITIVE_INFINITY;
    cells.group[track] = Slot.None;
    this.neighbours.centre(track, search);
    search[Square.HalfSide] =
      this.extent[Extent.Along] + Math.sqrt((Cutoff.Gate / 2) * measurements.major);
    for (let i = measurements.index.search(search, groups, Limit.Neighbours) - 1; i >= 0; i--) {
      const report = groups[i];
      model.linearise(track, report, z);
      const x = z[M.Position + Block.X] - gates.rows[track * Gate.Width + Plane.X];
      const y = z[M.Position + Block.Y] - gates.rows[track * Gate.Width + Plane.Y];
      const margin = Math.sqrt((Cutoff.Gate / 2) * measurements.rows[report * M.Width + M.Major]);
      const reach = (scan.records[scan.at[report] + Field.Radius] || 0) + margin;
      if (x * x + y * y > reach * reach) continue;
      cells.members[report] += members;
      if (reach < tightest) cells.group[track] = report;
      tightest = Math.min(tightest, reach);
    }
  }
}
