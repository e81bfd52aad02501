import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { InputError } from "../../util/errors.js";

export const DEFAULT_CODE_PAGE = "windows-1252";

/** Loaded on first use: most input is ASCII or UTF-8, and the tables are large. */
const iconv = (): typeof Iconv => createRequire(import.meta.url)("iconv-lite");

export function checkEncoding(name: string): string {
  if (iconv().encodingExists(name)) return name;
  throw new InputError(`--encoding: expected a name such as windows-1250, found "${name}"`);
}

/** UTF-16 or UTF-32, known by a byte-order mark or by the zero bytes of ASCII text. */
export function wideEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  if (/^(fffe|..00)0000$/.test(start)) return "utf-32le";
  if (/^0000(feff|00..)$/.test(start)) return "utf-32be";
  if (/^(fffe|..00..00$)/.test(start)) return "utf-16le";
  if (/^(feff|00..00..$)/.test(start)) return "utf-16be";
  return undefined;
}

/** Turns a stream in the given encoding into UTF-8, chunk by chunk. */
export function transcoder(encoding: string): (chunk: Buffer) => Buffer {
  const decoder = iconv().getDecoder(encoding as Iconv.Encoding);
  return (chunk) => Buffer.from(decoder.write(Buffer.from(chunk)));
}

/** UTF-8 where the bytes are that, which text in a code page all but never is by chance. */
export function decodeText(bytes: Buffer, onGuess?: () => void): string {
  if (isUtf8(bytes)) return bytes.toString();
  onGuess?.();
  return iconv().decode(bytes, DEFAULT_CODE_PAGE);
}

/** The start of a stream as text, good enough to recognise its format by. */
export function sampleText(head: Buffer): string {
  const encoding = wideEncoding(head);
  return (encoding ? transcoder(encoding)(head) : head).toString().replace(/^\ufeff/, "");
}
