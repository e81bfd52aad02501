// Files and commands for the benchmark on real recordings.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";

if (process.env.DECITRACK_RECORDINGS === undefined) {
  console.error(
    "set DECITRACK_RECORDINGS to a folder as docs/explanation/performance.md describes",
  );
  process.exit(2);
}

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "decitrack-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** @typedef {Record<string, string | number | undefined>} Row */

/** @type {(...parts: string[]) => string} */
export const recording = (...parts) => join(process.env.DECITRACK_RECORDINGS, ...parts);

/** @type {(name: string) => string} */
export const temporary = (name) => join(scratch, name);

/** @type {(...args: string[]) => string} */
export const decitrack = (...args) =>
  execFileSync(process.execPath, [MAIN, ...args], { encoding: "utf8", stdio: "pipe" });

/** @type {(path: string) => Record<string, string>[]} */
export function readRows(path) {
  const bytes = readFileSync(path);
  return parse(path.endsWith(".gz") ? gunzipSync(bytes) : bytes, { columns: true });
}

/** @type {(path: string) => number[][]} */
export const readNumbers = (path) => parse(readFileSync(path), { cast: Number });

/** Returns the file's path. @type {(name: string, rows: Row[]) => string} */
export function writeRows(name, rows) {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const lines = [keys, ...rows.map((row) => keys.map((key) => row[key] ?? ""))];
  writeFileSync(temporary(name), `${lines.join("\n")}\n`);
  return temporary(name);
}
