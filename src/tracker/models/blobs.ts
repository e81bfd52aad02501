import { Buckets, hashCell } from "../tables/buckets.js";
import { rowAt, Slot } from "../tables/rows.js";

const enum Cell {
  /** The sums, and then the means, of its points' places. */
  X,
  Y,
  Count,
  /** Of a blob's first cell: the box round the whole blob. */
  West,
  South,
  East,
  North,
  Width,
}

/** A gap is this many cells wide. */
export const enum Gap {
  Cells = 2,
}

const enum Layer {
  Rows = 1 << 24,
}

const enum Beam {
  /** In radians. */
  WidestStep = 0.04,
  Tolerance = 0.1,
}

export interface Site {
  readonly siteX: number;
  readonly siteY: number;
}

/** Joins the points that no gap parts, in linear time: union-find on the cells of a grid. */
export class Blobs {
  /** The caller writes each point's x and y here, with NaN to leave it out. */
  readonly places: Float64Array;
  /** And its layer, 0 or 1. Points of different layers are not joined. */
  readonly layers: Uint8Array;
  /** By point: its blob, which is a number below the count of points, or none. */
  readonly of: Int32Array;
  /** By point: whether it has its cell to itself. */
  readonly isSparse: Uint8Array;
  longest = Number.NaN;
  private readonly buckets: Buckets;
  private readonly cells: Float64Array;
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;
  private readonly parents: Int32Array;
  private cellCount = 0;

  constructor(capacity: number) {
    this.places = new Float64Array(2 * capacity);
    this.layers = new Uint8Array(capacity);
    this.isSparse = new Uint8Array(capacity);
    this.of = new Int32Array(capacity);
    this.buckets = new Buckets(capacity);
    this.cells = new Float64Array(capacity * Cell.Width);
    this.columns = new Int32Array(capacity);
    this.rows = new Int32Array(capacity);
    this.parents = new Int32Array(capacity);
  }

  /** With a site, it also follows straight surfaces from one beam to the next. */
  find(count: number, gap: number, site?: Site): void {
    const { of } = this;
    this.fillCells(count, gap);
    this.joinCells(gap);
    for (let point = 2; site !== undefined && point < count; point++) {
      if (!this.isOnSurface(point, site)) continue;
      this.parents[this.root(of[point - 2])] = this.root(of[point - 1]);
      this.parents[this.root(of[point - 1])] = this.root(of[point]);
    }
    this.boxBlobs();
    for (let point = 0; point < count; point++) {
      if (of[point] === Slot.None) continue;
      this.isSparse[point] = this.cells[of[point] * Cell.Width + Cell.Count] === 1 ? 1 : 0;
      of[point] = this.root(of[point]);
    }
  }

  /** Makes each point a blob. */
  separate(count: number): void {
    for (let point = 0; point < count; point++) this.of[point] = point;
  }

  /** Whether the diagonal of a blob's box is over `longest`. */
  isLong(blob: number): boolean {
    const { cells } = this;
    const at = rowAt(blob * Cell.Width);
    const x = cells[at + Cell.East] - cells[at + Cell.West];
    const y = cells[at + Cell.North] - cells[at + Cell.South];
    return x * x + y * y > this.longest * this.longest;
  }

  private fillCells(count: number, gap: number): void {
    const { places, of, cells } = this;
    const perSide = Gap.Cells / gap;
    this.buckets.clear(count);
    this.cellCount = 0;
    for (let point = 0; point < count; point++) {
      const x = places[2 * point];
      const y = places[2 * point + 1];
      of[point] = Slot.None;
      if (Number.isNaN(x)) continue;
      const column = Math.floor(x * perSide) | 0;
      const row = (Math.floor(y * perSide) + Layer.Rows * this.layers[point]) | 0;
      const known = this.cellAt(column, row);
      of[point] = known === Slot.None ? this.open(column, row) : known;
      const at = rowAt(of[point] * Cell.Width);
      cells[at + Cell.X] += x;
      cells[at + Cell.Y] += y;
      cells[at + Cell.Count]++;
    }
    for (let at = 0; at < this.cellCount * Cell.Width; at += Cell.Width) {
      cells[at + Cell.West] = cells[at + Cell.East] = cells[at + Cell.X] /= cells[at + Cell.Count];
      cells[at + Cell.South] =
        cells[at + Cell.North] =
        cells[at + Cell.Y] /=
          cells[at + Cell.Count];
    }
  }

  /** Each cell looks at half of its neighbours, and the other half look at it. */
  private joinCells(gap: number): void {
    const { cells, columns, rows, parents } = this;
    for (let cell = 0; cell < this.cellCount; cell++) {
      const at = rowAt(cell * Cell.Width);
      for (let up = 0; up <= Gap.Cells; up++) {
        for (let across = up === 0 ? 1 : -Gap.Cells; across <= Gap.Cells; across++) {
          const other = this.cellAt((columns[cell] + across) | 0, (rows[cell] + up) | 0);
          if (other === Slot.None) continue;
          const x = cells[rowAt(other * Cell.Width) + Cell.X] - cells[at + Cell.X];
          const y = cells[rowAt(other * Cell.Width) + Cell.Y] - cells[at + Cell.Y];
          if (x * x + y * y <= gap * gap) parents[this.root(other)] = this.root(cell);
        }
      }
    }
  }

  /** Whether a point and the two before it lie on a line, and on evenly spaced beams, as a lidar sees a wall aslant. */
  private isOnSurface(point: number, { siteX, siteY }: Site): boolean {
    const { places } = this;
    const at = rowAt(2 * point);
    const x = places[at - 2] - siteX;
    const y = places[at - 1] - siteY;
    const backX = places[at - 4] - places[at - 2];
    const backY = places[at - 3] - places[at - 1];
    const onX = places[at] - places[at - 2];
    const onY = places[at + 1] - places[at - 1];
    const isStraight =
      Math.abs(backX * onY - backY * onX) < -Beam.Tolerance * (backX * onX + backY * onY);
    if (!isStraight) return false;
    const before = (y * backX - x * backY) / (x * (x + backX) + y * (y + backY));
    const after = (x * onY - y * onX) / (x * (x + onX) + y * (y + onY));
    return Math.abs(after) < Beam.WidestStep && Math.abs(before / after - 1) < Beam.Tolerance;
  }

  private boxBlobs(): void {
    const { cells } = this;
    for (let cell = 0; cell < this.cellCount; cell++) {
      const x = cells[rowAt(cell * Cell.Width) + Cell.X];
      const y = cells[rowAt(cell * Cell.Width) + Cell.Y];
      const at = rowAt(this.root(cell) * Cell.Width);
      if (x < cells[at + Cell.West]) cells[at + Cell.West] = x;
      if (x > cells[at + Cell.East]) cells[at + Cell.East] = x;
      if (y < cells[at + Cell.South]) cells[at + Cell.South] = y;
      if (y > cells[at + Cell.North]) cells[at + Cell.North] = y;
    }
  }

  private cellAt(column: number, row: number): number {
    const { buckets, columns, rows } = this;
    let cell = buckets.first(hashCell(column, row));
    while (cell !== Slot.None && (columns[cell] !== column || rows[cell] !== row))
      cell = buckets.next[cell];
    return cell;
  }

  private open(column: number, row: number): number {
    const { cells } = this;
    const cell = this.cellCount++;
    const at = rowAt(cell * Cell.Width);
    this.columns[cell] = column;
    this.rows[cell] = row;
    this.parents[cell] = cell;
    cells[at + Cell.X] = cells[at + Cell.Y] = cells[at + Cell.Count] = 0;
    this.buckets.add(hashCell(column, row), cell);
    return cell;
  }

  private root(cell: number): number {
    const { parents } = this;
    let root = cell;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }
}
