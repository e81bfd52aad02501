import type { Column } from "../reports/columns.js";
import { type Layout, type PlainRows, type Slot, SlotKind } from "../reports/plain-rows.js";
import { Byte, isDigit, isLineEnd, Reading, spells } from "../text/byte-reader.js";
import { MAX_LINE_BYTES, type Shortcut } from "../text/lines.js";

/** A line is tried against each, so there cannot be many. */
const MAX_FORMS = 16;
const WORDS = ["null", "true", "false"].map((word) => Buffer.from(word));
const [NULL] = WORDS;

/** Objects that have the same keys in the same order. */
interface Form {
  /** With their quotation marks. */
  keys: Buffer[];
  layout: Layout;
}

/** Reads flat objects from their bytes, one to a line, once the general path has met their keys. */
export class PlainObjects implements Shortcut {
  /** The last to have fitted comes first. */
  private readonly forms: Form[] = [];
  private readonly known = new Map<Column[], Form | undefined>();

  constructor(private readonly rows: PlainRows) {}

  /** `columns` is the same array each time for the same keys. */
  learn(keys: string[], columns: Column[]): void {
    const { forms, known } = this;
    if (!known.has(columns)) known.set(columns, this.formOf(keys, columns));
    const form = known.get(columns);
    if (form !== undefined && !forms.includes(form) && forms.unshift(form) > MAX_FORMS) forms.pop();
  }

  take(bytes: Buffer, start: number, line: number): number {
    const { forms } = this;
    if (bytes[start] !== Byte.OpenBrace) return Reading.Failed;
    for (let index = 0; index < forms.length; index++) {
      const form = forms[index];
      const end = this.read(form, bytes, start);
      if (end < 0) continue;
      forms[index] = forms[0];
      forms[0] = form;
      return end - start <= MAX_LINE_BYTES && this.rows.end(form.layout, line)
        ? end
        : Reading.Failed;
    }
    return Reading.Failed;
  }

  flush(): void {
    this.rows.flush();
  }

  private formOf(keys: string[], columns: Column[]): Form | undefined {
    const isAscii = keys.every((key) => /^[ -~]*$/.test(key));
    const layout = isAscii ? this.rows.layoutOf(columns, keys.length) : undefined;
    return layout && { keys: keys.map((key) => Buffer.from(JSON.stringify(key))), layout };
  }

  private read({ keys, layout }: Form, bytes: Buffer, start: number): number {
    this.rows.begin();
    let at = start;
    for (let index = 0; index < keys.length; index++) {
      if (index > 0 && bytes[at] !== Byte.Comma) return Reading.Failed;
      at = afterSpaces(bytes, at + 1);
      if (!spells(bytes, at, keys[index])) return Reading.Failed;
      at = afterSpaces(bytes, at + keys[index].length);
      if (bytes[at] !== Byte.Colon) return Reading.Failed;
      at = this.value(layout.slots[index], bytes, afterSpaces(bytes, at + 1));
      if (at < 0) return Reading.Failed;
      at = afterSpaces(bytes, at);
    }
    return bytes[at] === Byte.CloseBrace && isLineEnd(bytes[at + 1]) ? at + 1 : Reading.Failed;
  }

  private value(slot: Slot | undefined, bytes: Buffer, start: number): number {
    const { rows } = this;
    if (slot === undefined) return this.endOfValue(bytes, start);
    if (bytes[start] === NULL[0])
      return spells(bytes, start, NULL) ? start + NULL.length : Reading.Failed;
    if (slot.kind === SlotKind.Label) {
      const end = this.endOfValue(bytes, start);
      return end < 0 ? end : rows.label(slot, bytes, start, end);
    }
    if (slot.kind === SlotKind.Time && bytes[start] === Byte.Quote) {
      const end = rows.isoTime(slot, bytes, start + 1);
      return end > 0 && bytes[end] === Byte.Quote ? end + 1 : Reading.Failed;
    }
    return hasLeadingZero(bytes, start)
      ? Reading.Failed
      : rows.number(slot, bytes, start, Byte.Point);
  }

  private endOfValue(bytes: Buffer, start: number): number {
    if (bytes[start] === Byte.Quote) return endOfString(bytes, start);
    for (const word of WORDS) if (spells(bytes, start, word)) return start + word.length;
    if (hasLeadingZero(bytes, start)) return Reading.Failed;
    return this.rows.reader.decimal(bytes, start, Byte.Point);
  }
}

function afterSpaces(bytes: Buffer, start: number): number {
  let at = start | 0;
  while (bytes[at] === Byte.Space) at++;
  return at;
}

/** JSON allows none. */
function hasLeadingZero(bytes: Buffer, start: number): boolean {
  const first = bytes[start] === Byte.Minus ? start + 1 : start;
  return bytes[first] === Byte.Zero && isDigit(bytes[first + 1]);
}

/** Of ASCII with no escapes. */
function endOfString(bytes: Buffer, start: number): number {
  for (let at = (start + 1) | 0; ; at++) {
    const byte = bytes[at];
    if (byte === Byte.Quote) return at + 1;
    if (byte < Byte.Space || byte > Byte.LastAscii || byte === Byte.Backslash)
      return Reading.Failed;
  }
}
