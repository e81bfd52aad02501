import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { Byte } from "../text/byte-reader.js";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** 1,234 and 1.234 are a thousand and more in one country, and little over one in the next. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
// One number has one thousands separator, so the comma of 5 417,788 can only be its decimal mark.
const WITH_POINT = /^[+-]?([1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*|\d*)(\.\d*)?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?([1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*|\d*)(,\d*)?(e[+-]?\d+)?$/i;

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

  /** The byte that is sure to be a decimal mark between digits, and has nothing to teach. Else -1. */
  plainMark(delimiter: number): number {
    if (!this.sawComma) return Byte.Point;
    return this.sawPoint || delimiter === Byte.Comma ? -1 : Byte.Comma;
  }

  private commaIsDecimal(text: string): boolean {
    if (this.sawComma !== this.sawPoint) return this.sawComma;
    if (!this.sawComma && (this.commaIsLikely || text.includes("."))) return text.includes(",");
    throw new InputError(
      `${quote(text)} may have a decimal mark or a thousands separator; save the file with decimal points and no separators`,
    );
  }
}
