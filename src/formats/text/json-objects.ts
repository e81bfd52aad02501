import { quote } from "../../model/quote.js";
import { type LineHandler, MAX_LINE_BYTES } from "./lines.js";

const STRING_OR_BRACE = /"(?:[^"\\]|\\.)*"?|[{}]/g;
const PUNCTUATION = /^[\s[\],]*$/;

export interface ObjectHandler extends Omit<LineHandler, "line"> {
  /** Its braces match, but it may still be no JSON. `line` is where it starts. */
  object(text: string, line: number): void;
}

export const notAnObject = (text: string): string =>
  `expected a JSON object, found ${quote(text.replace(/\s+/g, " "))}`;

/** Finds the outermost objects in lines of JSON: one to a line, indented, or in an array. */
export class JsonObjects implements LineHandler {
  private open: { text: string; line: number } | undefined;
  private depth = 0;

  constructor(private readonly handler: ObjectHandler) {}

  line(text: string, number: number): void {
    // An object that was cut short must not swallow those after it.
    if (text.startsWith("{") || (this.open?.text.length ?? 0) > MAX_LINE_BYTES) this.end();
    if (text.startsWith("{") && text.indexOf("}") === text.length - 1) {
      this.handler.object(text, number);
    } else if (!/^\s*(#|\/\/)/.test(text)) this.scan(text, number);
  }

  problem(message: string, number: number): void {
    this.handler.problem(`${message}; jq -c '.[]' puts an array's objects one to a line`, number);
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
      this.handler.object(this.open.text + text.slice(start, index + 1), this.open.line);
      this.open = undefined;
      start = index + 1;
    }
    const rest = text.slice(start);
    if (this.open !== undefined) this.open.text += `${rest}\n`;
    else if (!PUNCTUATION.test(rest)) this.handler.problem(notAnObject(rest), number);
  }
}
