import { writeOutput } from "../transports/file.js";

const ERASE_LINE = "\r\x1b[K";
/** A live run drops messages past this, rather than keep them for a reader that has stopped. */
const MAX_WAITING_BYTES = 1 << 20;

/** Whether standard error is a terminal that data is not scrolling through too. */
export function hasQuietTerminal(outputs: (string | undefined)[]): boolean {
  return process.stderr.isTTY && !(outputs.includes("-") && process.stdout.isTTY);
}

/** Prints a command's answer on standard output. */
export const print = (text: string): Promise<void> => writeOutput("-", [text]);

/** Prints a message on standard error, over any progress bar or status line. */
export function note(message: string): void {
  if (process.stderr.writableLength > MAX_WAITING_BYTES) return;
  console.error(`${process.stderr.isTTY ? ERASE_LINE : ""}decitrack: ${message}`);
}

/** Replaces the terminal's last line. */
export function showLine(text: string): void {
  process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
}
