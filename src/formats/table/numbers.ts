import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** 1,234 and 1.234 are a thousand and more in one country, and little over one in the next. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
// One number has one thousands separator, so the comma of 5 417,788 can only be its decimal mark.
const WITH_POINT = /^[+-]?([1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*|\d*)(\.\d*)?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?([1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*|\d*)(,\d*)?(e[+-]?\d+)?$/i;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Reads the numbers of one table, learning from them whether its decimal mark is a comma. */
export class Numbers {
  private sawPoint = false;
  private sawComma = false;

  /** @param commaIsLikely Semicolons part the cells, as they do where the comma is taken. */
  constructor(private readonly commaIsLikely = false) {}

  /** Takes note of a cell's decimal mark, if it is a number that leaves no doubt. */
  learn(text: string): void {
    if (AMBIGUOUS.test(text) || !/\d/.test(text)) return;
    const [point, comma] = [WITH_POINT.test(text), WITH_COMMA.test(text)];
    this.sawPoint ||= point && !comma;
    this.sawComma ||= comma && !point;
  }

  /** Whether a cell such as 1.234 will be read as a decimal, where the file suggests thousands. */
  isDoubtful(text: string): boolean {
    const isSettled = this.sawPoint || this.sawComma;
    return this.commaIsLikely && !isSettled && AMBIGUOUS.test(text) && text.includes(".");
  }

  /** NaN for what is not a number. Throws an InputError for one that can be read two ways. */
  parse(cell: string): number {
    if (!this.sawComma && PLAIN.test(cell)) return Number(cell);
    const text = cell
      .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC"))
      .replace(/^[−–]/, "-")
      .replace(/[\u00a0\u2009\u202f]/g, " ");
    this.learn(text);
    const comma = AMBIGUOUS.test(text) ? this.commaIsDecimal(text) : !WITH_POINT.test(text);
    if (comma && !WITH_COMMA.test(text)) return Number.NaN;
    const plain = comma
      ? text.replace(/[. '’]/g, "").replace(",", ".")
      : text.replace(/[, '’]/g, "");
    return PLAIN.test(plain) ? Number(plain) : Number.NaN;
  }

  /** The same for a part of a string, without cutting it out if it is a short plain decimal. */
  parseAt(text: string, start: number, end: number): number {
    const negative = text.charCodeAt(start) === 45;
    let whole = 0;
    let digits = 0;
    let point = -1;
    let at = negative ? start + 1 : start;
    for (; at < end; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (digit === -2 && point < 0 && !this.sawComma) point = digits;
      else break;
    }
    if (at < end || digits === 0 || digits > 15) return this.parse(text.slice(start, end));
    // Both are exact as doubles, so their quotient is correctly rounded (Clinger, 1990).
    const value = point < 0 ? whole : whole / POWERS_OF_TEN[digits - point];
    return negative ? -value : value;
  }

  private commaIsDecimal(text: string): boolean {
    if (this.sawComma !== this.sawPoint) return this.sawComma;
    if (!this.sawComma && (this.commaIsLikely || text.includes("."))) return text.includes(",");
    throw new InputError(
      `${quote(text)} may have a decimal mark or a thousands separator; save the file with decimal points and no separators`,
    );
  }
}
