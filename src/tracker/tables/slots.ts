/** As an enum it compiles to a literal. V8 would load and check an imported constant at each use. */
export const enum Slot {
  None = -1,
}

/** Hands out the indices below a capacity, and lists those in use. All in constant time. */
export class Slots {
  /** The first `count` are in use, and the rest are free. */
  readonly list: Int32Array;
  count = 0;
  private readonly position: Int32Array;

  constructor(readonly capacity: number) {
    this.list = Int32Array.from({ length: capacity }, (_, slot) => slot);
    this.position = this.list.slice();
  }

  get free(): number {
    return this.capacity - this.count;
  }

  take(): number {
    return this.count < this.capacity ? this.list[this.count++] : Slot.None;
  }

  releaseAll(): void {
    this.count = 0;
  }

  /** Moves the last slot of the list into the gap, so walk the list backwards to release on the way. */
  release(slot: number): void {
    const gap = this.position[slot];
    const last = this.list[--this.count];
    this.list[gap] = last;
    this.position[last] = gap;
    this.list[this.count] = slot;
    this.position[slot] = this.count;
  }
}
