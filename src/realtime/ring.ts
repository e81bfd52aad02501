/** What another thread needs to see the same ring. */
export interface RingMemory {
  buffer: SharedArrayBuffer;
  width: number;
  capacity: number;
}

const enum Cursor {
  Head,
  Tail,
}

const CURSOR_BYTES = 8;

export function ringMemory(width: number, capacity: number): RingMemory {
  return { buffer: new SharedArrayBuffer(CURSOR_BYTES + 8 * width * capacity), width, capacity };
}

/**
 * A queue of fixed-width slots of doubles, between one writing and one releasing thread. Neither
 * waits or allocates. Positions run to twice the capacity, which tells full from empty.
 */
export class Ring {
  readonly data: Float64Array;
  readonly width: number;
  readonly capacity: number;
  private readonly cursors: Int32Array;

  constructor({ buffer, width, capacity }: RingMemory) {
    this.cursors = new Int32Array(buffer, 0, 2);
    this.data = new Float64Array(buffer, CURSOR_BYTES);
    this.width = width;
    this.capacity = capacity;
  }

  /** The position that is written next. */
  get head(): number {
    return Atomics.load(this.cursors, Cursor.Head);
  }

  /** The oldest position that has not been released. */
  get tail(): number {
    return Atomics.load(this.cursors, Cursor.Tail);
  }

  get size(): number {
    return (this.head - this.tail + 2 * this.capacity) % (2 * this.capacity);
  }

  get isFull(): boolean {
    return this.size === this.capacity;
  }

  after(position: number, slots = 1): number {
    return (position + slots) % (2 * this.capacity);
  }

  /** Where a position's slot begins in `data`. */
  offsetOf(position: number): number {
    return (position % this.capacity) * this.width;
  }

  /** A view of a position's slot. This one allocates. */
  slot(position: number): Float64Array {
    const offset = this.offsetOf(position);
    return this.data.subarray(offset, offset + this.width);
  }

  /** Hands over the slots from the head on, once they are written. */
  commit(slots = 1): void {
    Atomics.store(this.cursors, Cursor.Head, this.after(this.head, slots));
  }

  /** Frees the slot at the tail, once it is read. */
  release(): void {
    Atomics.store(this.cursors, Cursor.Tail, this.after(this.tail));
  }
}
