import { isAscii } from "node:buffer";
import { type Layout, type PlainRows, type Slot, SlotKind } from "../reports/plain-rows.js";
import type { Numbers } from "../table/numbers.js";
import { Byte, Reading } from "../text/byte-reader.js";
import { MAX_LINE_BYTES, type Shortcut } from "../text/lines.js";

/** Reads a table's plain rows from their bytes. */
export class PlainLines implements Shortcut {
  /** When only times are wanted, the cells from here on are passed over. */
  private readonly unread: number;
  /** The bytes in hand as text, if a search for line ends can stand in for reading them. */
  private searchable: { bytes?: Buffer; text?: string } = {};

  constructor(
    private readonly rows: PlainRows,
    private readonly layout: Layout,
    private readonly delimiter: number,
    private readonly numbers: Numbers,
    timesOnly: boolean,
  ) {
    this.unread = timesOnly ? layout.slots.findLastIndex((slot) => slot !== undefined) + 1 : -1;
  }

  take(bytes: Buffer, start: number, line: number): number {
    if (bytes[start] === Byte.Hash) return Reading.Failed;
    this.rows.begin();
    const end = this.cells(bytes, start);
    const isPlain = end >= 0 && end - start <= MAX_LINE_BYTES && this.rows.end(this.layout, line);
    return isPlain ? end : Reading.Failed;
  }

  flush(): void {
    this.rows.flush();
  }

  private cells(bytes: Buffer, start: number): number {
    const { slots } = this.layout;
    const delimiter = this.delimiter | 0;
    const unread = this.unread | 0;
    const mark = this.numbers.plainMark(delimiter);
    for (let index = 0, at = start | 0; ; at++) {
      let byte = bytes[at];
      if (byte === Byte.Space) continue;
      if (byte !== delimiter) {
        if (byte === Byte.Lf || byte === Byte.Cr) return at;
        if (index >= slots.length) return Reading.Failed;
        at = this.cell(slots[index], bytes, at, mark) | 0;
        if (at < 0) return Reading.Failed;
        byte = bytes[at];
        if (byte !== delimiter) return byte === Byte.Lf || byte === Byte.Cr ? at : Reading.Failed;
      }
      if (++index !== unread) continue;
      const end = this.endOfLine(bytes, at);
      if (end >= 0) return end;
    }
  }

  private cell(slot: Slot | undefined, bytes: Buffer, start: number, mark: number): number {
    const { rows } = this;
    if (slot === undefined || slot.kind === SlotKind.Label) {
      const end = this.endOfText(bytes, start);
      return end < 0 || slot === undefined ? end : rows.label(slot, bytes, start, end);
    }
    const end = rows.number(slot, bytes, start, mark);
    if (end < 0)
      return bytes[start] === Byte.Quote ? this.quotedCell(slot, bytes, start, mark) : end;
    return slot.kind === SlotKind.Time && bytes[end] === Byte.Minus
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
    const stop = (isQuoted ? Byte.Quote : this.delimiter) | 0;
    for (let at = (isQuoted ? start + 1 : start) | 0; ; at++) {
      const byte = bytes[at];
      if (byte === stop) return isQuoted ? at + 1 : at;
      if (byte > Byte.Quote && byte <= Byte.LastAscii) continue;
      if (byte === Byte.Lf || byte === Byte.Cr) return isQuoted ? Reading.Failed : at;
      if (byte >= Byte.Quote) return Reading.Failed;
    }
  }

  private endOfLine(bytes: Buffer, start: number): number {
    if (bytes !== this.searchable.bytes) this.searchable = { bytes, text: searchableText(bytes) };
    const end = this.searchable.text?.indexOf("\n", start) ?? Reading.Failed;
    return end > 0 && bytes[end - 1] === Byte.Cr ? end - 1 : end;
  }
}

function searchableText(bytes: Buffer): string | undefined {
  if (!isAscii(bytes) || bytes.includes(Byte.Quote)) return undefined;
  const text = bytes.toString("latin1");
  return text.includes("\r") && /\r[^\n]/.test(text) ? undefined : text;
}
