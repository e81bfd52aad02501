import { quote } from "../../util/quote.js";
import type { LineHandler } from "../text/lines.js";

export const MAX_DOCUMENT_BYTES = 16 << 20;
/** How a receiver begins a document. Its aircraft, which also start lines, begin otherwise. */
const START = /^\{\s*"(now|icao)"/;
const COMMENT = /^\s*(#|\/\/)/;

/** Lists and objects. A list of 20,000 aircraft has about 100,000, and each takes memory once parsed. */
const MAX_CONTAINERS = 500_000;

interface DocumentHandler {
  document(text: string, line: number): void;
  problem(message: string, line: number): void;
}

/** Finds whole JSON objects in lines, however they are laid out, one after another. */
export class Documents implements LineHandler {
  /** A document past the limit keeps no text, and is followed only to find its end. */
  private open: { parts: string[]; length: number; containers: number; line: number } | undefined;
  private depth = 0;

  constructor(private readonly handler: DocumentHandler) {}

  line(text: string, number: number): void {
    if (COMMENT.test(text)) return;
    // One that was cut short must not swallow those after it.
    if (START.test(text)) this.end();
    let start = 0;
    let isInString = false;
    for (let at = 0; at < text.length; at++) {
      const letter = text[at];
      if (this.open === undefined) {
        if (/[\s[\],]/.test(letter)) continue;
        if (letter !== "{") {
          this.problem(`expected a JSON object, found ${quote(text.slice(at))}`, number);
          return;
        }
        this.open = { parts: [], length: 0, containers: 0, line: number };
        start = at;
      }
      if (letter === '"') isInString = !isInString;
      else if (isInString) at += Number(letter === "\\");
      else if (letter === "[") this.open.containers++;
      else if (letter === "{") {
        this.depth++;
        this.open.containers++;
      } else if (letter === "}" && --this.depth === 0) this.finish(text.slice(start, at + 1));
    }
    this.keep(text.slice(start));
  }

  problem(message: string, number: number): void {
    this.handler.problem(message, number);
  }

  end(): void {
    if (this.open !== undefined) this.problem("the JSON document is cut short", this.open.line);
    this.open = undefined;
    this.depth = 0;
  }

  private keep(part: string): void {
    if (this.open === undefined) return;
    this.open.length += part.length + 1;
    if (this.open.length <= MAX_DOCUMENT_BYTES) this.open.parts.push(part);
    else this.open.parts = [];
  }

  private finish(last: string): void {
    this.keep(last);
    const { parts = [], containers = 0, line = 0 } = this.open ?? {};
    this.open = undefined;
    if (containers > MAX_CONTAINERS)
      this.problem(`the JSON document has more than ${MAX_CONTAINERS} lists and objects`, line);
    else if (parts.length > 0) this.handler.document(parts.join("\n"), line);
    else this.problem(`the JSON document is longer than ${MAX_DOCUMENT_BYTES} bytes`, line);
  }
}
