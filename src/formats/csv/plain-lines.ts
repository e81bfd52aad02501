import type { Layout, PlainRows, Slot } from "../reports/plain-rows.js";
import type { Numbers } from "../table/numbers.js";
import { Byte, isLineEnd, Reading } from "../text/byte-reader.js";
import { MAX_LINE_BYTES, type Shortcut } from "../text/lines.js";

/** Reads a table's plain rows from their bytes. */
export class PlainLines implements Shortcut {
  constructor(
    private readonly rows: PlainRows,
    private readonly layout: Layout,
    private readonly delimiter: number,
    private readonly numbers: Numbers,
  ) {}

  take(bytes: Buffer, start: number, line: number): number {
    const { rows, layout, delimiter } = this;
    const { slots } = layout;
    const mark = this.numbers.plainMark(delimiter);
    if (bytes[start] === Byte.Hash) return Reading.Failed;
    rows.begin();
    for (let index = 0, at = start; ; index++, at++) {
      let byte = bytes[at];
      while (byte === Byte.Space) byte = bytes[++at];
      if (byte === delimiter) continue;
      if (!isLineEnd(byte)) {
        if (index >= slots.length) return Reading.Failed;
        const slot = slots[index];
        at = slot === undefined ? this.endOfText(bytes, at) : this.cell(slot, bytes, at, mark);
        if (at < 0) return Reading.Failed;
        byte = bytes[at];
        if (byte === delimiter) continue;
      }
      const isPlain = isLineEnd(byte) && at - start <= MAX_LINE_BYTES && rows.end(layout, line);
      return isPlain ? at : Reading.Failed;
    }
  }

  flush(): void {
    this.rows.flush();
  }

  private cell(slot: Slot, bytes: Buffer, start: number, mark: number): number {
    const { rows } = this;
    if (slot.isLabel) {
      const end = this.endOfText(bytes, start);
      return end < 0 ? end : rows.label(slot, bytes, start, end);
    }
    if (bytes[start] === Byte.Quote) return this.quotedCell(slot, bytes, start, mark);
    const end = rows.number(slot, bytes, start, mark);
    return slot.isTime && end > 0 && bytes[end] === Byte.Minus
      ? rows.isoTime(slot, bytes, start)
      : end;
  }

  private quotedCell(slot: Slot, bytes: Buffer, start: number, mark: number): number {
    if (bytes[start + 1] === Byte.Quote) return start + 2;
    const end = this.cell(slot, bytes, start + 1, mark);
    return end > 0 && bytes[end] === Byte.Quote ? end + 1 : Reading.Failed;
  }

  /** Of ASCII that has quotation marks round it, or none. */
  private endOfText(bytes: Buffer, start: number): number {
    const isQuoted = bytes[start] === Byte.Quote;
    const stop = isQuoted ? Byte.Quote : this.delimiter;
    for (let at = isQuoted ? start + 1 : start; ; at++) {
      const byte = bytes[at];
      if (byte === stop) return isQuoted ? at + 1 : at;
      if (byte > Byte.Quote && byte <= Byte.LastAscii) continue;
      if (isLineEnd(byte)) return isQuoted ? Reading.Failed : at;
      if (byte >= Byte.Quote) return Reading.Failed;
    }
  }
}
