import { Buckets, hashCell } from "./buckets.js";
import { type Column, integers, rowAt, Slot } from "./rows.js";

/** A square to search, or the cell of a grid. */
export const enum Square {
  X,
  Y,
  HalfSide,
  Width,
}

/** A spatial hash of points. */
export class Grid<Item extends number> {
  private perCell = Number.NaN;
  private readonly buckets: Buckets;
  private readonly items: Column<number, Item>;
  private readonly points: Float64Array;
  /** By entry: the hash of its cell, which is wide enough to tell it from any cell nearby. */
  private readonly cells: Int32Array;
  private count = 0;

  constructor(capacity: number) {
    this.buckets = new Buckets(capacity);
    this.items = integers(capacity);
    this.points = new Float64Array(2 * capacity);
    this.cells = new Int32Array(capacity);
  }

  /** Empties it, and gives its cells the size of a square. */
  clear(expected: number, cell: Float64Array): void {
    this.buckets.clear(expected);
    this.perCell = 1 / (2 * cell[Square.HalfSide]);
    this.count = 0;
  }

  /** Adds an item at the x and y that begin at `points[at]`. */
  add(item: Item, points: Float64Array, at: number): void {
    const x = points[at];
    const y = points[at + 1];
    const cell = hashCell(Math.floor(x * this.perCell) | 0, Math.floor(y * this.perCell) | 0);
    const entry = rowAt(this.count++);
    this.items[entry] = item;
    this.points[2 * entry] = x;
    this.points[2 * entry + 1] = y;
    this.cells[entry] = cell;
    this.buckets.add(cell, entry);
  }

  /** Lists up to `limit` of the items in a square, and returns how many. */
  search(square: Float64Array, found: Column<number, Item>, limit: number): number {
    const { buckets, cells, points, perCell } = this;
    const { next } = buckets;
    const x = square[Square.X];
    const y = square[Square.Y];
    const half = square[Square.HalfSide];
    const side = 2 * half * perCell + 1;
    if (!(side * side < this.count)) return this.searchAll(square, found, limit);
    const west = Math.floor((x - half) * perCell) | 0;
    const south = Math.floor((y - half) * perCell) | 0;
    const east = Math.floor((x + half) * perCell + 1) | 0;
    const north = Math.floor((y + half) * perCell + 1) | 0;
    let count = 0;
    // Far out, the numbers of cells wrap round.
    for (let column = west; ((east - column) | 0) > 0; column = (column + 1) | 0) {
      for (let row = south; ((north - row) | 0) > 0; row = (row + 1) | 0) {
        const cell = hashCell(column, row);
        for (let entry = buckets.first(cell); entry !== Slot.None; entry = next[entry]) {
          if (cells[entry] !== cell) continue;
          const at = rowAt(2 * entry);
          if (Math.abs(points[at] - x) > half || Math.abs(points[at + 1] - y) > half) continue;
          found[count++] = this.items[entry];
          if (count === limit) return count;
        }
      }
    }
    return count;
  }

  private searchAll(square: Float64Array, found: Column<number, Item>, limit: number): number {
    const { points } = this;
    let count = 0;
    for (let entry = 0; entry < this.count && count < limit; entry++) {
      const dx = Math.abs(points[2 * entry] - square[Square.X]);
      const dy = Math.abs(points[2 * entry + 1] - square[Square.Y]);
      if (Math.max(dx, dy) <= square[Square.HalfSide]) found[count++] = this.items[entry];
    }
    return count;
  }
}
