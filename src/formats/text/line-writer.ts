import { Byte, POWERS_OF_TEN } from "./byte-reader.js";

/** Two decimals of this many digits are never the same double. */
const EXACT_DIGITS = 15;
/** As many as a small integer holds. */
const MAX_DECIMALS = 9;
/** Outside these, `String` writes an exponent, or the whole part is no small integer. */
const [LEAST, MOST] = [1e-6, 2 ** 31];
const MAX_NUMBER_BYTES = 32;
const MAX_BYTES_PER_UNIT = 3;

/** Builds one line after another in a buffer. V8 takes several times as long to join numbers. */
export class LineWriter {
  private bytes = Buffer.alloc(1024);
  private length = 0;

  /** Returns the line, and starts the next. */
  take(): string {
    const line = this.bytes.toString("utf8", 0, this.length);
    this.length = 0;
    return line;
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  text(text: string): void {
    this.reserve(MAX_BYTES_PER_UNIT * text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      bytes[length + i] = unit;
      if (unit <= Byte.LastAscii) continue;
      this.length += bytes.write(text, length);
      return;
    }
    this.length += text.length;
  }

  /** Writes what `String` would. It is quick for a number that has been rounded to a few digits. */
  number(value: number): void {
    if (!this.shortNumber(value)) this.text(String(value));
  }

  private shortNumber(value: number): boolean {
    const size = Math.abs(value);
    if (!(size >= LEAST && size < MOST)) return false;
    const whole = size | 0;
    let wholeDigits = 1;
    while (whole >= POWERS_OF_TEN[wholeDigits]) wholeDigits++;
    const decimals = Math.min(EXACT_DIGITS - wholeDigits, MAX_DECIMALS);
    const scale = POWERS_OF_TEN[decimals];
    const scaled = Math.round(size * scale);
    if (scaled / scale !== size) return false;
    this.reserve(MAX_NUMBER_BYTES);
    if (value < 0) this.bytes[this.length++] = Byte.Minus;
    this.digits(whole, wholeDigits);
    if (size === whole) return true;
    this.bytes[this.length++] = Byte.Point;
    this.digits((scaled - whole * scale) | 0, decimals);
    while (this.bytes[this.length - 1] === Byte.Zero) this.length--;
    return true;
  }

  private digits(integer: number, count: number): void {
    const { bytes, length } = this;
    for (let rest = integer, at = length + count - 1; at >= length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = Byte.Zero + rest - 10 * tens;
      rest = tens;
    }
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
  }
}
