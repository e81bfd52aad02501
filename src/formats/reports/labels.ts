import { InputError } from "../../util/errors.js";
import type { Column } from "./columns.js";

/** Enough for every craft of a busy feed. Beyond it the table starts afresh, so memory stays bounded. */
const MAX_LABELS = 32768;
const MAX_LABEL_BYTES = 80;

/** What stands in place of an index. */
export const enum NoLabel {
  Absent = -1,
  /** The reader of text has something to say of it. */
  Odd = -2,
}

/** What a cell's text means in a column, if anything. It throws an InputError for a bad one. */
export type LabelReader = (written: string, column: Column) => unknown;

interface LabelSlot {
  column: Column;
  /** Differs from field to field. */
  place: number;
}

interface Entry {
  place: number;
  written: string;
  /** Its bytes as the digits of a number in base 128, which is exact for a short label. */
  digits: number;
  index: number;
}

/** Finds labels by their bytes, so that each is made a string, and read, only the first time. */
export class Labels {
  /** Only ever added to, since blocks that have gone out share it. */
  list: unknown[] = [];
  private readonly byHash = new Map<number, Entry>();
  private added = 0;

  constructor(private readonly read: LabelReader) {}

  /** The index in `list` of what some ASCII bytes mean. */
  indexOf(bytes: Buffer, start: number, end: number, { column, place }: LabelSlot): number {
    let hash = place | 0;
    let digits = 1;
    for (let at = start | 0; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x01000193);
      digits = digits * 128 + bytes[at];
    }
    // Small enough for V8 to keep unboxed.
    hash >>= 2;
    const entry = this.byHash.get(hash);
    if (entry?.digits === digits && entry.place === place) {
      if (digits <= Number.MAX_SAFE_INTEGER || isWritten(bytes, start, end, entry.written))
        return entry.index;
    }
    if (end - start > MAX_LABEL_BYTES) return NoLabel.Odd;
    const written = bytes.toString("latin1", start, end);
    const index = this.add(written, column);
    this.byHash.set(hash, { place, written, digits, index });
    return index;
  }

  /** Call it only while no row in hand has an index. */
  renewIfFull(): void {
    if (this.added < MAX_LABELS) return;
    this.added = 0;
    this.list = [];
    this.byHash.clear();
  }

  private add(written: string, column: Column): number {
    this.added++;
    try {
      const label = this.read(written, column);
      return label === undefined ? NoLabel.Absent : this.list.push(label) - 1;
    } catch (error) {
      if (error instanceof InputError) return NoLabel.Odd;
      throw error;
    }
  }
}

function isWritten(bytes: Buffer, start: number, end: number, text: string): boolean {
  if (text.length !== end - start) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) !== bytes[start + i]) return false;
  return true;
}
