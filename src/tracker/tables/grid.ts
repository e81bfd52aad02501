import { Buckets, hashCell } from "./buckets.js";
import { Slot } from "./slots.js";

/**
 * A spatial hash of points. Set `x` and `y` before `add`, and the half sizes too before `search`:
 * as arguments, V8 would box them.
 */
export class Grid {
  cellSize = Number.NaN;
  x = Number.NaN;
  y = Number.NaN;
  halfWidth = Number.NaN;
  halfHeight = Number.NaN;
  readonly found: Int32Array;
  private readonly buckets: Buckets;
  private readonly items: Int32Array;
  /** By item: the hash of its cell, which is wide enough to tell it from any cell nearby. */
  private readonly cells: Int32Array;
  private count = 0;

  constructor(capacity: number) {
    this.buckets = new Buckets(capacity);
    this.found = new Int32Array(capacity);
    this.items = new Int32Array(capacity);
    this.cells = new Int32Array(capacity);
  }

  clear(expected: number): void {
    this.buckets.clear(expected);
    this.count = 0;
  }

  add(item: number): void {
    const column = Math.floor(this.x / this.cellSize) | 0;
    const row = Math.floor(this.y / this.cellSize) | 0;
    const cell = hashCell(column, row);
    this.items[this.count++] = item;
    this.cells[item] = cell;
    this.buckets.add(cell, item);
  }

  /** Lists in `found` up to `limit` items, among them all those in the box, and returns how many. */
  search(limit: number): number {
    const { buckets, found, cells } = this;
    const { next } = buckets;
    const perMetre = 1 / this.cellSize;
    const x = this.x * perMetre;
    const y = this.y * perMetre;
    const halfWidth = this.halfWidth * perMetre;
    const halfHeight = this.halfHeight * perMetre;
    if (!((2 * halfWidth + 1) * (2 * halfHeight + 1) < this.count)) return this.listAll(limit);
    const west = Math.floor(x - halfWidth) | 0;
    const south = Math.floor(y - halfHeight) | 0;
    const east = Math.floor(x + halfWidth + 1) | 0;
    const north = Math.floor(y + halfHeight + 1) | 0;
    let count = 0;
    // Far out, the numbers of cells wrap round.
    for (let column = west; ((east - column) | 0) > 0; column = (column + 1) | 0) {
      for (let row = south; ((north - row) | 0) > 0; row = (row + 1) | 0) {
        const cell = hashCell(column, row);
        for (let item = buckets.first(cell); item !== Slot.None; item = next[item]) {
          if (cells[item] !== cell) continue;
          found[count++] = item;
          if (count === limit) return count;
        }
      }
    }
    return count;
  }

  private listAll(limit: number): number {
    const count = Math.min(limit, this.count);
    for (let i = 0; i < count; i++) this.found[i] = this.items[i];
    return count;
  }
}
