import { quote } from "../../util/quote.js";
import { type LineHandler, MAX_LINE_BYTES, type Shortcut } from "./lines.js";

const STRING_OR_BRACE = /"(?:[^"\\]|\\.)*"?|[{}]/g;
const TOO_LONG = `an object is longer than ${MAX_LINE_BYTES} bytes`;
const PUNCTUATION = /^[\s[\],]*$/;

export interface ObjectHandler extends Omit<LineHandler, "line" | "piece"> {
  /** Its braces match, but it may still be no JSON. `line` is where it starts. */
  object(text: string, line: number): void;
}

export const notAnObject = (text: string): string =>
  `expected a JSON object, found ${quote(text.replace(/\s+/g, " "))}`;

/** Finds the outermost objects in lines of JSON: one to a line, indented, or in an array. */
export class JsonObjects implements LineHandler {
  private open: { text: string; line: number } | undefined;
  private depth = 0;
  /** Of a long line, the object that its last piece ended in. Undefined while the rest is skipped. */
  private carried: string | undefined = "";

  constructor(private readonly handler: ObjectHandler) {}

  shortcut(): Shortcut | undefined {
    return this.open === undefined ? this.handler.shortcut?.() : undefined;
  }

  line(text: string, number: number): void {
    // An object that was cut short must not swallow those after it.
    if (text.startsWith("{") || (this.open?.text.length ?? 0) > MAX_LINE_BYTES) this.end();
    if (text.startsWith("{") && text.indexOf("}") === text.length - 1) {
      this.handler.object(text, number);
    } else if (!/^\s*(#|\/\/)/.test(text)) this.scan(text, number);
  }

  piece(text: string, number: number, isLast: boolean): void {
    if (this.carried !== undefined) {
      this.end();
      this.scan(this.carried + text, number);
      // A piece may end inside a string, so its last object is scanned again with the next.
      const rest = this.open?.text.slice(0, -1) ?? "";
      this.carried = rest.length > MAX_LINE_BYTES ? undefined : rest;
      if (this.carried === undefined)
        this.problem(`${TOO_LONG}, so the rest of its line is skipped`, number);
      if (!isLast || this.carried === undefined) {
        this.open = undefined;
        this.depth = 0;
      }
    }
    if (isLast) this.carried = "";
  }

  problem(message: string, number: number): void {
    this.handler.problem(message, number);
  }

  note(message: string): void {
    this.handler.note?.(message);
  }

  end(): void {
    if (this.open !== undefined) this.handler.problem(notAnObject(this.open.text), this.open.line);
    this.open = undefined;
    this.depth = 0;
  }

  private scan(text: string, number: number): void {
    let start = 0;
    for (const { 0: token, index } of text.matchAll(STRING_OR_BRACE)) {
      if (this.open === undefined) {
        if (token !== "{" || !PUNCTUATION.test(text.slice(start, index))) break;
        this.open = { text: "", line: number };
        start = index;
      }
      if (token === "{") this.depth++;
      if (token !== "}" || --this.depth > 0) continue;
      const object = this.open.text + text.slice(start, index + 1);
      if (object.length > MAX_LINE_BYTES) this.problem(TOO_LONG, this.open.line);
      else this.handler.object(object, this.open.line);
      this.open = undefined;
      start = index + 1;
    }
    const rest = text.slice(start);
    if (this.open !== undefined) this.open.text += `${rest}\n`;
    else if (!PUNCTUATION.test(rest)) this.handler.problem(notAnObject(rest), number);
  }
}
