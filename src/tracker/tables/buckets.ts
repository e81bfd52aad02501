import { Slot } from "./rows.js";

export function powerOfTwoAtLeast(count: number): number {
  return count <= 1 ? 1 : 1 << (32 - Math.clz32(count - 1));
}

/** Mixes two integers into 30 bits, which is a small integer to V8 on every platform. */
export function hashCell(column: number, row: number): number {
  const mixed = Math.imul(column, 0x2c1b3c6d) + Math.imul(row, 0x297a2d39);
  return Math.imul(mixed ^ (mixed >>> 15), 0x45d9f3b) >>> 2;
}

/** The hash of a label's key, which is a whole number of up to 52 bits at `keys[at]`. */
export function hashKey(keys: Float64Array, at: number): number {
  return keys[at] & 0x3fffffff;
}

/** A chained hash table of indices. The caller tells apart the items that share a bucket. */
export class Buckets {
  readonly next: Int32Array;
  readonly heads: Int32Array;
  mask = 0;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity);
    this.heads = new Int32Array(powerOfTwoAtLeast(2 * capacity)).fill(Slot.None);
  }

  /** Takes time in proportion to the items expected, not to the capacity. */
  clear(expected: number): void {
    const size = Math.min(powerOfTwoAtLeast(2 * expected), this.heads.length);
    this.mask = size - 1;
    this.heads.fill(Slot.None, 0, size);
  }

  add(hash: number, item: number): void {
    this.next[item] = this.heads[hash & this.mask];
    this.heads[hash & this.mask] = item;
  }

  first(hash: number): number {
    return this.heads[hash & this.mask];
  }
}
