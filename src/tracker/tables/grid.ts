import { Buckets, hashCell } from "./buckets.js";
import { NONE } from "./slots.js";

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
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;
  private count = 0;

  constructor(capacity: number) {
    this.buckets = new Buckets(capacity);
    this.found = new Int32Array(capacity);
    this.items = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
    this.rows = new Int32Array(capacity);
  }

  clear(expected: number): void {
    this.buckets.clear(expected);
    this.count = 0;
  }

  add(item: number): void {
    const column = Math.floor(this.x / this.cellSize) | 0;
    const row = Math.floor(this.y / this.cellSize) | 0;
    this.items[this.count++] = item;
    this.columns[item] = column;
    this.rows[item] = row;
    this.buckets.add(hashCell(column, row), item);
  }

  /** Lists in `found` up to `limit` items, among them all those in the box, and returns how many. */
  search(limit: number): number {
    const { buckets, found, columns, rows } = this;
    const perMetre = 1 / this.cellSize;
    const west = Math.floor((this.x - this.halfWidth) * perMetre);
    const south = Math.floor((this.y - this.halfHeight) * perMetre);
    const width = Math.floor((this.x + this.halfWidth) * perMetre) - west + 1;
    const height = Math.floor((this.y + this.halfHeight) * perMetre) - south + 1;
    if (!(width * height < this.count)) return this.listAll(limit);
    let count = 0;
    for (let i = 0; i < (width | 0); i++) {
      for (let j = 0; j < (height | 0); j++) {
        const column = ((west | 0) + i) | 0;
        const row = ((south | 0) + j) | 0;
        let item = buckets.first(hashCell(column, row));
        for (; item !== NONE; item = buckets.next[item]) {
          if (count === limit) return count;
          if (columns[item] === column && rows[item] === row) found[count++] = item;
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
