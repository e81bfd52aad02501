/** Hands out the indices below a capacity, and lists those in use. All in constant time. */
export class Slots<Item extends number = number> {
  /** The first `count` are in use, and the rest are free. */
  readonly list: Record<number, Item>;
  count = 0;
  private readonly position: Int32Array;

  constructor(readonly capacity: number) {
    this.position = Int32Array.from({ length: capacity }, (_, slot) => slot);
    this.list = this.position.slice() as unknown as Record<number, Item>;
  }

  get free(): number {
    return this.capacity - this.count;
  }

  /** The slot that `take` will put in use. */
  get next(): Item {
    return this.list[this.count];
  }

  has(slot: Item): boolean {
    return this.position[slot] < this.count;
  }

  /** There must be a free slot. */
  take(): void {
    this.count++;
  }

  releaseAll(): void {
    this.count = 0;
  }

  /** Moves the last slot of the list into the gap, so walk the list backwards to release on the way. */
  release(slot: Item): void {
    const gap = this.position[slot];
    const last = this.list[--this.count];
    this.list[gap] = last;
    this.position[last] = gap;
    this.list[this.count] = slot;
    this.position[slot] = this.count;
  }
}
