import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { decodeText, transcoder, wideEncoding } from "./encoding.js";

/** The value in a whole file of JSON, however it was saved. `onGuess` hears of a code page. */
export function parseJsonDocument(stored: Buffer, name: string, onGuess?: () => void): unknown {
  const encoding = wideEncoding(stored);
  const bytes = encoding ? transcoder(encoding)(stored) : stored;
  const text = decodeText(bytes, onGuess).replace(/^\ufeff/, "");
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
