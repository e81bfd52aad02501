import { boxHeight } from "../../model/box.js";
import { ReportField as Field } from "../../model/records.js";
import { Plane } from "../generated/plane.js";
import { Limit } from "../limits.js";
import { Spread, Student } from "../models/errors.js";
import { heightOf } from "../models/kinematics.js";
import { Gate } from "../tables/gates.js";
import { Square } from "../tables/grid.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { type Column, integers, type Report, type Track } from "../tables/rows.js";
import { Label } from "../tables/sources.js";
import { type Framing, Reshaping } from "./model.js";

/** The sides of a box, each measured outwards: left, top, right, bottom. */
const enum Side {
  Count = 4,
}

/** The outermost that any box's side has reached, and the least and greatest size of the boxes that have. */
const enum Edge {
  Reach,
  Least,
  Most,
  Width,
}

const enum Within {
  /** Sides this share of a box's height apart are in one place. */
  Height = 0.05,
  /** Boxes that share this much of their union are of one object. */
  Overlap = 0.8,
  /** Where boxes of sizes that differ by this factor end in one place, the edge of the image cuts them off. */
  Cut = 1.5,
}

/** What follows from a box's being a box: its shape, its doubles, and the edge of its image. */
export class Image implements Framing {
  private readonly edges: Float64Array;
  /** By report: its width and its height. */
  private readonly sizes: Float64Array;
  /** The same of the track in hand. NaN keeps a field a double in V8. */
  private width = Number.NaN;
  private height = Number.NaN;
  private readonly sides = new Float64Array(2 * Side.Count);
  private readonly square = new Float64Array(Square.Width);
  private readonly found: Column<number, Report> = integers(Limit.Neighbours);

  constructor(private readonly tables: ReadOnlyTables) {
    this.sizes = new Float64Array(2 * tables.scan.capacity);
    this.edges = new Float64Array(tables.sensors.list.length * Side.Count * Edge.Width).fill(
      Number.NaN,
    );
  }

  measure(): void {
    const { records, at, count } = this.tables.scan;
    for (let report = 0 as Report; report < count; report++) {
      const height = boxHeight(records[at[report] + Field.Altitude]);
      this.sizes[2 * report] = height * records[at[report] + Field.Aspect];
      this.sizes[2 * report + 1] = height;
    }
    this.findEdges();
  }

  begin(track: Track): number {
    this.height = boxHeight(heightOf(this.tables, track));
    this.width = this.height * this.tables.sources.labels[track * Label.Width + Label.Aspect];
    return this.width / 2 || 0;
  }

  /** When a part of an object is hidden or held out, one side of its box moves, and the centre by half as much. */
  reshape(report: Report, to: Float64Array): void {
    const { widthChange, reshaping } = this.tables.parameters;
    const width = this.sizes[2 * report];
    const wider = width - this.width || 0;
    const taller = this.sizes[2 * report + 1] - this.height || 0;
    // This stands in for the square of the log of their ratio.
    const change = (wider * wider) / (width * (width - wider) * widthChange * widthChange);
    const tail = Student.Tail / (Student.Tail + change);
    to[Spread.XX] = (reshaping * wider * wider) / 4;
    to[Spread.XY] = 0;
    to[Spread.YY] = (reshaping * taller * taller) / 4;
    to[Reshaping.Odds] = tail * tail * Math.sqrt(tail);
  }

  /** A detector that is torn between two classes gives one box twice. */
  isRepeat(report: Report): boolean {
    const { sides, square, found } = this;
    const { scan, measurements } = this.tables;
    const { records } = scan;
    const record = scan.at[report];
    const { sizes } = this;
    const area = sizes[2 * report] * sizes[2 * report + 1];
    this.readSides(report, 0);
    square[Square.X] = records[record + Field.X];
    square[Square.Y] = records[record + Field.Y];
    square[Square.HalfSide] =
      (1 - Within.Overlap) * Math.max(sizes[2 * report], sizes[2 * report + 1]);
    for (let i = measurements.index.search(square, found, Limit.Neighbours) - 1; i >= 0; i--) {
      const other = found[i];
      const lead =
        records[scan.at[other] + Field.Confidence] - records[record + Field.Confidence] ||
        report - other;
      if (lead <= 0) continue;
      this.readSides(other, Side.Count);
      let shared = 1;
      for (let side = 0; side < 2; side++)
        shared *= Math.max(
          Math.min(sides[side], sides[Side.Count + side]) +
            Math.min(sides[side + 2], sides[Side.Count + side + 2]),
          0,
        );
      const union = area + sizes[2 * other] * sizes[2 * other + 1] - shared;
      if (shared > Within.Overlap * union) return true;
    }
    return false;
  }

  private findEdges(): void {
    const { sides, edges } = this;
    const { scan } = this.tables;
    for (let report = 0 as Report; report < scan.count; report++) {
      this.readSides(report, 0);
      const tolerance = Within.Height * (sides[1] + sides[3]);
      for (let side = 0; side < Side.Count; side++) {
        const at = (scan.sensor.index * Side.Count + side) * Edge.Width;
        const beyond = sides[side] - edges[at + Edge.Reach];
        if (beyond < -tolerance) continue;
        const size = sides[side] + sides[side ^ 2];
        if (!(beyond <= tolerance)) {
          edges[at + Edge.Reach] = sides[side];
          edges[at + Edge.Least] = edges[at + Edge.Most] = size;
        }
        edges[at + Edge.Least] = Math.min(edges[at + Edge.Least], size);
        edges[at + Edge.Most] = Math.max(edges[at + Edge.Most], size);
      }
    }
  }

  hasLeft(track: Track): boolean {
    const { scan, gates } = this.tables;
    for (let side = 0; side < Side.Count; side++) {
      const at = (scan.sensor.index * Side.Count + side) * Edge.Width;
      const centre = (side < 2 ? -1 : 1) * gates.rows[track * Gate.Width + Plane.X + (side & 1)];
      const isEdge = this.edges[at + Edge.Most] > Within.Cut * this.edges[at + Edge.Least];
      if (isEdge && centre > this.edges[at + Edge.Reach]) return true;
    }
    return false;
  }

  private readSides(report: Report, at: number): void {
    const { sides } = this;
    const { records } = this.tables.scan;
    const record = this.tables.scan.at[report];
    const width = this.sizes[2 * report];
    const height = this.sizes[2 * report + 1];
    sides[at] = width / 2 - records[record + Field.X];
    sides[at + 1] = height / 2 - records[record + Field.Y];
    sides[at + 2] = width / 2 + records[record + Field.X];
    sides[at + 3] = height / 2 + records[record + Field.Y];
  }
}
