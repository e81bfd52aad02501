import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../model/errors.js";
import { parseProfile } from "../../model/parse-profile.js";
import type { FullProfile } from "../../model/profile.js";

const FOLDER = fileURLToPath(new URL("../../../profiles", import.meta.url));
const MAX_BYTES = 1 << 20;

/** The names of the profiles that come with the package. */
export function profileNames(): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(".json"));
  return files.map((file) => file.slice(0, -".json".length));
}

/** Reads and checks a profile, given as a path or as a name in profiles/. A file comes first. */
export function loadProfile(pathOrName: string): FullProfile {
  const isFile = existsSync(pathOrName) && !statSync(pathOrName).isDirectory();
  if (isFile) return readProfile(pathOrName, pathOrName);
  const names = profileNames();
  if (names.includes(pathOrName)) return namedProfile(pathOrName);
  throw new InputError(`profile "${pathOrName}": expected a file, or one of ${names.join(", ")}`);
}

/** One of the profiles that come with the package, whatever the working folder holds. */
export function namedProfile(name: string): FullProfile {
  return readProfile(join(FOLDER, `${name}.json`), name);
}

function readProfile(path: string, place: string): FullProfile {
  if (statSync(path).size > MAX_BYTES) {
    throw new InputError(`${place}: expected a profile of at most 1 MB`);
  }
  let text = "";
  try {
    text = decode(readFileSync(path));
    return parseProfile(JSON.parse(text), place);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message } = error as Error;
    const cause = error instanceof SyntaxError ? `not JSON: ${byLine(message, text)}` : message;
    throw new InputError(`${place}: ${cause}`, { cause: error });
  }
}

/** A profile begins with an ASCII character, so a zero byte or a mark gives UTF-16 away. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

function byLine(message: string, text: string): string {
  const lineOf = (position: string): number => text.slice(0, Number(position)).split("\n").length;
  return message
    .replace(/ (?:in JSON )?at position (\d+).*/, (_, position) => ` on line ${lineOf(position)}`)
    .replace(/\s+/g, " ");
}
