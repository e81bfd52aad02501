import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Domain } from "../formats/input.js";
import { parseJsonDocument } from "../formats/text/json-document.js";
import { parseProfile, statedIn } from "../intake/parse-profile.js";
import type { FullProfile, Profile } from "../model/profile.js";
import { systemReason } from "../transports/system-errors.js";
import { InputError } from "../util/errors.js";

const FOLDER = fileURLToPath(new URL("../../profiles", import.meta.url));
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

const domainProfiles: Partial<Record<Domain, Profile>> = {};

/** What the ready profile for a kind of craft states. It is the same object every time. */
export function domainProfile(domain: Domain): Profile {
  domainProfiles[domain] ??= statedIn(namedProfile(domain));
  return domainProfiles[domain];
}

function readProfile(path: string, place: string): FullProfile {
  if (statSync(path).size > MAX_BYTES) {
    throw new InputError(`${place}: expected a profile of at most 1 MB`);
  }
  try {
    return parseProfile(parseJsonDocument(readFileSync(path), place), place);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${place}: ${systemReason(error)}`, { cause: error });
  }
}
