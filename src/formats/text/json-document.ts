import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { decodeText, transcoder, wideEncoding } from "./encoding.js";

const MAX_DEPTH = 64;

/** The parser would take a hundred bytes of memory for each bracket before anything could refuse it. */
function isTooDeep(text: string): boolean {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length && depth <= MAX_DEPTH; at++) {
    const letter = text[at];
    if (letter === '"') isInString = !isInString;
    else if (isInString) at += Number(letter === "\\");
    else if (letter === "[" || letter === "{") depth++;
    else if (letter === "]" || letter === "}") depth--;
  }
  return depth > MAX_DEPTH;
}

/** The text of a whole file, however it was saved. `onGuess` hears of a code page. */
export function documentText(stored: Buffer, onGuess?: () => void): string {
  const encoding = wideEncoding(stored);
  const bytes = encoding ? transcoder(encoding)(stored) : stored;
  return decodeText(bytes, onGuess).replace(/^\ufeff/, "");
}

export function parseJsonDocument(stored: Buffer, name: string, onGuess?: () => void): unknown {
  const text = documentText(stored, onGuess);
  if (text.trim() === "") throw new InputError(`${name}: the file is empty`);
  if (isTooDeep(text))
    throw new InputError(`${name}: the JSON is nested more than ${MAX_DEPTH} deep`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as SyntaxError).message.replace(
      / (?:in JSON )?at position (\d+).*/,
      (_, position) => ` on line ${text.slice(0, Number(position)).split("\n").length}`,
    );
    throw new InputError(`${name}: not JSON: ${printable(cause.replace(/\s+/g, " "))}`);
  }
}
