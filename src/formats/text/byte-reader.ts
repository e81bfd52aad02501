// Reads the commonest forms of numbers and times where they stand in a buffer. It knows nothing of
// what they mean, and leaves every other form to the readers of text.
//
// Loops over bytes start from `index | 0`, without which V8 checks the index's type at each byte.

export const enum Byte {
  Lf = 10,
  Cr = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  E = 69,
  T = 84,
  Z = 90,
  Backslash = 92,
  LowerE = 101,
  OpenBrace = 123,
  CloseBrace = 125,
  LastAscii = 127,
}

/** Every reading returns the index after what it has read, or this. */
export const enum Reading {
  Failed = -1,
}

export const isLineEnd = (byte: number): boolean => byte === Byte.Lf || byte === Byte.Cr;
export const isDigit = (byte: number): boolean => (byte - Byte.Zero) >>> 0 < 10;

/** Whether the bytes from `start` on begin with `wanted`. */
export function spells(bytes: Buffer, start: number, wanted: Uint8Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[start + i] !== wanted[i]) return false;
  return true;
}

/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const DATE_BYTES = "2024-01-02".length;

/** The bytes must have a line end after every place at which a reading starts. */
export class ByteReader {
  /** What was last read. A fraction that was returned would be allocated. */
  value = Number.NaN;
  private date = Number.NaN;
  private midnight = Number.NaN;

  /** @param midnightOf Gives the start of a day such as 2024-01-02, in epoch seconds. */
  constructor(private readonly midnightOf: (date: string) => number) {}

  /** Such as -12, 12.5 or 1.25e-3, with digits on both sides of any decimal mark. */
  decimal(bytes: Buffer, start: number, mark: number): number {
    const isNegative = bytes[start] === Byte.Minus;
    const first = (isNegative ? start + 1 : start) | 0;
    let at = first;
    let markAt = -1;
    let digits = 0;
    let byte = 0;
    for (; ; at++) {
      byte = bytes[at];
      if (byte >= Byte.Zero && byte <= Byte.Nine) digits = digits * 10 + (byte - Byte.Zero);
      else if (byte === mark && markAt < 0) markAt = at;
      else break;
    }
    if (at === first || markAt === first || markAt === at - 1) return Reading.Failed;
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const isShort = digits <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length;
    if (!isShort || byte === Byte.E || byte === Byte.LowerE)
      return this.longDecimal(bytes, start, at);
    // Both are exact as doubles, so their quotient is correctly rounded (Clinger, 1990).
    const size = digits / POWERS_OF_TEN[decimals];
    this.value = isNegative ? -size : size;
    return at;
  }

  /** Such as 2024-01-02T03:04:05.6Z. It may have a space for the T, and an offset or no zone. */
  isoTime(bytes: Buffer, start: number): number {
    const clock = start + DATE_BYTES + 1;
    if (!fits(bytes, start, "####-##-##") || !fits(bytes, clock - 1, "T##:##:##"))
      return Reading.Failed;
    const [hour, minute] = [twoDigits(bytes, clock), twoDigits(bytes, clock + 3)];
    let end = this.decimal(bytes, clock + 6, Byte.Point);
    const second = this.value;
    const isPlain =
      end > 0 &&
      end - clock <= "03:04:05.123456789".length &&
      hasOnlyFraction(bytes, clock + 8, end);
    if (!isPlain || hour > 23 || minute > 59 || second >= 60) return Reading.Failed;
    let offset = 0;
    if (bytes[end] === Byte.Z) end++;
    else if (
      (bytes[end] === Byte.Plus || bytes[end] === Byte.Minus) &&
      fits(bytes, end + 1, "##:##")
    ) {
      const minutes = twoDigits(bytes, end + 1) * 60 + twoDigits(bytes, end + 4);
      offset = minutes * (bytes[end] === Byte.Minus ? -60 : 60);
      end += "+01:00".length;
    }
    this.turnToDay(bytes, start);
    this.value = this.midnight + (hour * 3600 + minute * 60 - offset + second);
    return Number.isNaN(this.value) ? Reading.Failed : end;
  }

  /** Too many digits, or an exponent, need V8's own conversion. */
  private longDecimal(bytes: Buffer, start: number, digitsEnd: number): number {
    let end = digitsEnd;
    if (bytes[end] === Byte.E || bytes[end] === Byte.LowerE) {
      end += bytes[end + 1] === Byte.Minus || bytes[end + 1] === Byte.Plus ? 2 : 1;
      while (isDigit(bytes[end])) end++;
    }
    this.value = Number(bytes.toString("latin1", start, end));
    return Number.isFinite(this.value) ? end : Reading.Failed;
  }

  private turnToDay(bytes: Buffer, start: number): void {
    const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
    const date = (year * 100 + twoDigits(bytes, start + 5)) * 100 + twoDigits(bytes, start + 8);
    if (date === this.date) return;
    this.date = date;
    this.midnight = this.midnightOf(bytes.toString("latin1", start, start + DATE_BYTES));
  }
}

const twoDigits = (bytes: Buffer, at: number): number =>
  (bytes[at] - Byte.Zero) * 10 + bytes[at + 1] - Byte.Zero;

/** In a pattern, # is any digit, and T may be a space. */
function fits(bytes: Buffer, start: number, pattern: string): boolean {
  for (let i = 0; i < pattern.length; i++) {
    const byte = bytes[start + i];
    const wanted = pattern.charCodeAt(i);
    const isRight =
      wanted === Byte.Hash
        ? isDigit(byte)
        : byte === wanted || (wanted === Byte.T && byte === Byte.Space);
    if (!isRight) return false;
  }
  return true;
}

/** Whether what follows the whole seconds is nothing, or a point and digits. */
function hasOnlyFraction(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if (!isDigit(bytes[at])) return false;
  return start === end || bytes[start] === Byte.Point;
}
