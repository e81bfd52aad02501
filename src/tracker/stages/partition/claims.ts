import { ReportField as Field } from "../../../model/records.js";
import { Cutoff, Limit } from "../../limits.js";
import { Spread } from "../../models/errors.js";
import { addVelocityCost, Moving, readGate } from "../../models/kinematics.js";
import { Neighbours } from "../../models/neighbours.js";
import { readExtent } from "../../models/outline.js";
import { major, readNoise } from "../../models/spread.js";
import { Gate } from "../../tables/gates.js";
import { Grid, Square } from "../../tables/grid.js";
import type { ReadOnlyTables } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import {
  type Column,
  doubles,
  integers,
  type Optional,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

/** Finds for each point the track whose outline is likeliest to have given it. */
export class Claims {
  readonly track: Column<Report, Optional<Track>>;
  /** Whether the point is inside that outline, and not just near it. */
  readonly isInside: Column<Report>;
  /** The track that takes a track's points: itself, or an elder that it overlaps and moves with. */
  readonly heir: Column<Track, Track>;
  private readonly costs: Column<Report>;
  private readonly grid: Grid<Report>;
  private readonly found: Column<number, Report>;
  private readonly neighbours: Neighbours;
  private readonly square = new Float64Array(Square.Width);
  private readonly spread = new Float64Array(Spread.Width);
  private readonly gate = new Float64Array(Moving.Width);
  private readonly noise = new Float64Array(Spread.Width);
  private readonly cost = new Float64Array(1);

  constructor(private readonly tables: ReadOnlyTables) {
    const { capacity } = tables.scan;
    this.track = integers(capacity);
    this.isInside = integers(capacity);
    this.heir = integers(tables.tracks.capacity);
    this.costs = doubles(capacity);
    this.grid = new Grid(capacity);
    this.found = integers(capacity);
    this.neighbours = new Neighbours(tables);
  }

  run(): void {
    const { square, grid } = this;
    const { scan, measurements, tracks, gates } = this.tables;
    const { list, count } = tracks.slots;
    let noise = 0;
    for (let point = 0 as Report; point < scan.count; point++)
      noise += measurements.rows[point * M.Width + M.Major] / scan.count;
    square[Square.HalfSide] = (scan.sensor.extent || 0) / 2 + Math.sqrt(Cutoff.Gate * noise);
    grid.clear(scan.count, square);
    for (let point = 0 as Report; point < scan.count; point++) {
      this.track[point] = Slot.None;
      this.isInside[point] = 0;
      // An identity says whose a report is.
      if (Number.isNaN(scan.records[scan.at[point] + Field.IdentityKey]))
        grid.add(point, measurements.rows, point * M.Width + M.IndexX);
    }
    for (let i = 0; i < count; i++) this.heir[list[i]] = list[i];
    const limit = Math.max((Limit.CandidatesPerScan / count) | 0, Limit.LeastCandidates);
    for (let i = 0; i < count; i++) {
      const track = list[i];
      if (tracks.status[track] === Status.Dormant) continue;
      readExtent(this.tables, track, this.spread);
      const size = major(this.spread, 0) + noise;
      const doubt = gates.rows[track * Gate.Width + Gate.Major];
      // A track that may be anywhere among several objects must not join them.
      if (doubt > Cutoff.Gate * size) continue;
      this.neighbours.centre(track, square);
      square[Square.HalfSide] = Math.sqrt(Cutoff.Gate * (size + Math.min(doubt, size)));
      readGate(this.tables, track, this.gate);
      for (let field = Moving.XX; field <= Moving.YY; field++)
        this.gate[field] *= Math.min(size / doubt, 1);
      this.claim(track, grid.search(square, this.found, limit));
    }
  }

  private claim(track: Track, count: number): void {
    const { spread, noise, gate, square, cost, costs, found } = this;
    const { measurements, tracks, parameters, scan } = this.tables;
    const { rows } = measurements;
    const isSure = tracks.status[track] === Status.Established;
    let compared: Optional<Track> = Slot.None;
    for (let i = 0; i < count; i++) {
      const point = found[i];
      const z = rowAt(point * M.Width);
      readNoise(rows, z + M.Position, noise);
      const lead = rows[z + M.Time] - scan.end;
      const x = rows[z + M.IndexX] - square[Square.X] - lead * gate[Moving.Vx];
      const y = rows[z + M.IndexY] - square[Square.Y] - lead * gate[Moving.Vy];
      const xx = spread[Spread.XX] + noise[Spread.XX] + gate[Moving.XX];
      const xy = spread[Spread.XY] + noise[Spread.XY] + gate[Moving.XY];
      const yy = spread[Spread.YY] + noise[Spread.YY] + gate[Moving.YY];
      const volume = xx * yy - xy * xy;
      const distance = (yy * x * x - 2 * xy * x * y + xx * y * y) / volume;
      if (!(distance < Cutoff.Gate)) continue;
      const rival = this.track[point];
      cost[0] = distance + Math.log(volume);
      addVelocityCost(this.tables, track, point, cost);
      if (rival !== Slot.None) {
        if (rival !== compared) this.compare(track, rival);
        compared = rival;
        const isRivalSure = tracks.status[rival] === Status.Established;
        if (isSure === isRivalSure ? cost[0] > costs[point] : isRivalSure) continue;
      }
      this.track[point] = track;
      this.isInside[point] = distance < parameters.outlineGate ? 1 : 0;
      costs[point] = cost[0];
    }
  }

  /** Solid objects do not overlap for long, so two tracks that do and move alike are parts of one. */
  private compare(track: Track, other: Track): void {
    const { noise, spread } = this;
    const { tracks, outlines, parameters } = this.tables;
    readExtent(this.tables, other, noise);
    for (let field = 0; field < Spread.Width; field++) noise[field] += spread[field];
    const isOne =
      noise[Spread.XX] + noise[Spread.YY] > 0 &&
      this.neighbours.placeDistance(track, other, noise) < parameters.outlineOverlap &&
      this.neighbours.speedDistance(track, other) < parameters.outlineOverlap;
    if (!isOne || (outlines.isStated(track) && outlines.isStated(other))) return;
    const isElder =
      outlines.isStated(track) === outlines.isStated(other)
        ? tracks.number[track] < tracks.number[other]
        : outlines.isStated(track);
    if (isElder) this.heir[other] = track;
    else this.heir[track] = other;
  }
}
