// Where the real recordings are, since they are not shipped.
import { join } from "node:path";

export const FOLDER = process.env.DECITRACK_RECORDINGS;

/** Ends the benchmark if no folder is named. @type {(...parts: string[]) => string} */
export function recording(...parts) {
  if (FOLDER !== undefined) return join(FOLDER, ...parts);
  console.error("set DECITRACK_RECORDINGS to a folder as bench/README.md describes");
  process.exit(2);
}
