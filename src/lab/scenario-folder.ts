import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../util/errors.js";

/** A copy of a folder gives its files times that are close, but in any order. */
const COPY_MS = 2000;

export const profileJson = (profile: unknown): string => `${JSON.stringify(profile, null, 2)}\n`;

function beginsWith(path: string, text: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  const descriptor = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(text.length);
    readSync(descriptor, bytes);
    return bytes.toString() === text;
  } finally {
    closeSync(descriptor);
  }
}

function isLaidOutAsOurs(path: string): boolean {
  try {
    const text = readFileSync(path, "utf8");
    return text === profileJson(JSON.parse(text));
  } catch {
    return false;
  }
}

/**
 * Refuses a folder in which a scenario would replace a file that the simulator did not write. Its
 * own files lie beside its origins.csv, begin with its columns, and have a profile no newer than they.
 */
export function refuseUsersFiles(folder: string, columns: Record<string, readonly string[]>): void {
  const isOwnTable = (name: string): boolean =>
    beginsWith(join(folder, name), columns[name].join(","));
  const timeOf = (name: string): number => statSync(join(folder, name)).mtimeMs;
  const isOwn = (name: string): boolean =>
    name in columns
      ? isOwnTable(name)
      : isLaidOutAsOurs(join(folder, name)) && timeOf(name) <= timeOf("origins.csv") + COPY_MS;
  for (const name of ["profile.json", ...Object.keys(columns)]) {
    const path = join(folder, name);
    if (!existsSync(path) || (isOwnTable("origins.csv") && isOwn(name))) continue;
    throw new InputError(
      `${path}: is not as "simulate" wrote it; name another folder, or replace it with --force`,
    );
  }
}
