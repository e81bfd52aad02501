/** Stands for any run of spaces. */
export const SPACES = " ";
/** A cell such as `#DIV/0!` or `#N/A`, alone or at the start of a row. */
export const SPREADSHEET_ERROR = /^#(N\/[AV]|NV|[A-ZÀ-Ü][A-ZÀ-Ü/0_]+[!?])(?=$|[\s;|,])/;
const QUOTE = 34;
const SPACE = 32;

/**
 * One row, cut into cells. It keeps where each cell lies in `text` and is used again for the next
 * row, so that empty cells cost nothing.
 */
export class Cells {
  private text = "";
  length = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** Cuts up a line as RFC 4180 does, less the padding. False if a quoted cell is still open. */
  split(line: string, delimiter: string): boolean {
    this.length = 0;
    this.text = delimiter === SPACES ? line.trim() : line;
    if (delimiter === SPACES || line.includes('"')) return this.splitQuoted(this.text, delimiter);
    const code = delimiter.charCodeAt(0);
    let start = 0;
    for (let at = 0; at < line.length; at++) {
      if (line.charCodeAt(at) !== code) continue;
      this.add(start, at);
      start = at + 1;
    }
    this.add(start, line.length);
    return true;
  }

  /** Empty beyond the end of the row. */
  at(index: number): string {
    return index < this.length ? this.text.slice(this.starts[index], this.ends[index]) : "";
  }

  isEmpty(index: number): boolean {
    return index >= this.length || this.starts[index] === this.ends[index];
  }

  isEmptyFrom(index: number): boolean {
    for (let i = index; i < this.length; i++) if (!this.isEmpty(i)) return false;
    return true;
  }

  toArray(): string[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }

  private add(from: number, to: number): void {
    let start = from;
    let end = to;
    while (start < end && isPadding(this.text.charCodeAt(start))) start++;
    while (start < end && isPadding(this.text.charCodeAt(end - 1))) end--;
    this.starts[this.length] = start;
    this.ends[this.length++] = end;
  }

  private splitQuoted(line: string, delimiter: string): boolean {
    const values: string[] = [];
    for (let at = 0; at <= line.length; ) {
      while (line.charCodeAt(at) === SPACE) at++;
      let value = "";
      if (line.charCodeAt(at) === QUOTE) {
        const close = closingQuote(line, at + 1);
        if (close < 0) return false;
        value = line.slice(at + 1, close).replaceAll('""', '"');
        at = close + 1;
      }
      const next = line.indexOf(delimiter, at);
      const end = next < 0 ? line.length : next;
      values.push(value + line.slice(at, end));
      at = end + 1;
    }
    this.text = values.join("");
    let start = 0;
    for (const { length } of values) {
      this.add(start, start + length);
      start += length;
    }
    return true;
  }
}

/** Spaces, with the no-break space, and control characters such as the Ctrl-Z that ends DOS files. */
const isPadding = (code: number): boolean => code <= SPACE || code === 0xa0;

function closingQuote(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at >= 0 && line.charCodeAt(at + 1) === QUOTE) at = line.indexOf('"', at + 2);
  return at;
}
