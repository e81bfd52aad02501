import { Buckets } from "./buckets.js";
import { type Column, integers, rowAt, Slot } from "./rows.js";

/** A square to search, or the cell of a grid. */
export const enum Square {
  X,
  Y,
  HalfSide,
  Width,
}

const enum Least {
  Items = 32,
}

/**
 * A spatial hash of points. The cells are wrapped round a torus of buckets, so that the cells of a
 * square no wider than `span` are all in different ones.
 */
export class Grid<Item extends number> {
  perCell = Number.NaN;
  span = Number.NaN;
  /** A cell's hash is its column plus this times its row. */
  stride = 0;
  readonly buckets: Buckets;
  private readonly items: Column<number, Item>;
  private readonly points: Float64Array;
  private count = 0;

  constructor(capacity: number) {
    this.buckets = new Buckets(Math.max(capacity, Least.Items));
    this.items = integers(capacity);
    this.points = new Float64Array(2 * capacity);
  }

  /** Empties it, and gives its cells the size of a square. */
  clear(expected: number, cell: Float64Array): void {
    const room = Math.max(expected, Least.Items);
    this.buckets.clear(room);
    this.stride = Math.sqrt(this.buckets.mask) | 1;
    this.perCell = 1 / (2 * cell[Square.HalfSide]);
    this.span = (Math.sqrt(room) - 1) / this.perCell;
    this.count = 0;
  }

  /** Adds an item at the x and y that begin at `points[at]`. */
  add(item: Item, points: Float64Array, at: number): void {
    const x = points[at];
    const y = points[at + 1];
    const row = Math.floor(y * this.perCell) | 0;
    this.items[this.count++] = item;
    this.points[rowAt(2 * item)] = x;
    this.points[rowAt(2 * item) + 1] = y;
    this.buckets.add(((Math.floor(x * this.perCell) | 0) + Math.imul(row, this.stride)) | 0, item);
  }

  /** Lists up to `limit` of the items in a square, and returns how many. */
  search(square: Float64Array, found: Column<number, Item>, limit: number): number {
    const { points, perCell, stride } = this;
    const { heads, next, mask } = this.buckets;
    const x = square[Square.X];
    const y = square[Square.Y];
    const half = square[Square.HalfSide];
    if (!(2 * half < this.span)) return this.searchAll(square, found, limit);
    const west = Math.floor((x - half) * perCell);
    const south = Math.floor((y - half) * perCell);
    const columns = (Math.floor((x + half) * perCell) - west) | 0;
    const rows = (Math.floor((y + half) * perCell) - south) | 0;
    const corner = ((west | 0) + Math.imul(south | 0, stride)) & mask;
    let count = 0;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        let item = heads[(corner + column + row * stride) & mask];
        for (; item !== Slot.None; item = next[item]) {
          const at = rowAt(2 * item);
          if (Math.abs(points[at] - x) > half || Math.abs(points[at + 1] - y) > half) continue;
          found[count++] = item as Item;
          if (count === limit) return count;
        }
      }
    }
    return count;
  }

  private searchAll(square: Float64Array, found: Column<number, Item>, limit: number): number {
    const { points, items } = this;
    let count = 0;
    for (let i = 0; i < this.count && count < limit; i++) {
      const dx = Math.abs(points[2 * items[i]] - square[Square.X]);
      const dy = Math.abs(points[2 * items[i] + 1] - square[Square.Y]);
      if (Math.max(dx, dy) <= square[Square.HalfSide]) found[count++] = items[i];
    }
    return count;
  }
}
