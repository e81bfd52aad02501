import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readCalibration } from "../formats/calibration/reader.js";
import type { Domain } from "../formats/input.js";
import { parseJsonDocument } from "../formats/text/json-document.js";
import { parseProfile, statedIn } from "../intake/parse-profile.js";
import type { Camera, FullProfile, Profile } from "../model/profile.js";
import { systemReason } from "../transports/system-errors.js";
import { InputError } from "../util/errors.js";
import { printable } from "../util/quote.js";
import { isObject } from "../util/schema.js";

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
  const profile = parseJsonDocument(readSmallFile(path, place, "profile"), place);
  const sensors = isObject(profile) && isObject(profile.sensors) ? profile.sensors : {};
  for (const [name, sensor] of Object.entries(sensors)) {
    if (!isObject(sensor) || typeof sensor.camera !== "string") continue;
    const named = printable(`${place}: sensors.${name}.camera: ${sensor.camera}`);
    sensor.camera = readCamera(resolve(dirname(path), sensor.camera), named);
  }
  return parseProfile(profile, place);
}

function readCamera(path: string, place: string): Camera {
  const stored = readSmallFile(path, place, "calibration");
  try {
    return readCalibration(stored);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

function readSmallFile(path: string, place: string, what: string): Buffer {
  try {
    if (statSync(path).size <= MAX_BYTES) return readFileSync(path);
  } catch (error) {
    throw new InputError(`${place}: ${systemReason(error)}`, { cause: error });
  }
  throw new InputError(`${place}: expected a ${what} of at most 1 MB`);
}
