import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { decodeText, transcoder, wideEncoding } from "./encoding.js";

/** The text of a whole file, however it was saved. `onGuess` hears of a code page. */
export function documentText(stored: Buffer, onGuess?: () => void): string {
  const encoding = wideEncoding(stored);
  const bytes = encoding ? transcoder(encoding)(stored) : stored;
  return decodeText(bytes, onGuess).replace(/^\ufeff/, "");
}

export function parseJsonDocument(stored: Buffer, name: string, onGuess?: () => void): unknown {
  const text = documentText(stored, onGuess);
  if (text.trim() === "") throw new InputError(`${name}: the file is empty`);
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
