// Tracks and scores files in this process, as the commands would.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { readOptions } from "../dist/cli/input-options.js";
import { scoreFiles } from "../dist/lab/score/index.js";
import { replay } from "../dist/session/replay.js";

const scratch = mkdtempSync(join(tmpdir(), "decitrack-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** @typedef {Record<string, string | number | undefined>} Row */

/** @type {(name: string) => string} */
export const temporary = (name) => join(scratch, name);

/** @type {(path: string) => Buffer} */
const read = (path) => (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));

/** @type {(path: string) => Record<string, string>[]} */
export const readRows = (path) => parse(read(path), { columns: true });

/** @type {(path: string) => number[][]} */
export const readNumbers = (path) => parse(read(path)).map((row) => row.map(Number));

/** Returns the file's path. @type {(name: string, rows: Row[]) => string} */
export function writeRows(name, rows) {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const lines = [keys, ...rows.map((row) => keys.map((key) => row[key] ?? ""))];
  writeFileSync(temporary(name), `${lines.join("\n")}\n`);
  return temporary(name);
}

/**
 * Returns the path of the tracks, which the next call overwrites.
 * @type {(paths: string[], options?: Partial<import("../dist/session/replay.js").ReplayOptions>) => Promise<string>}
 */
export async function track(paths, options = {}) {
  const out = temporary(`tracks.${options.outFormat ?? "csv"}`);
  const read = readOptions({ fps: options.fps });
  await replay(paths, { read, out, note() {}, observers: async () => [], ...options });
  return out;
}

/** @type {(truth: string, tracks: string, cutoff: number, after?: number) => ReturnType<typeof scoreFiles>} */
export const score = (truth, tracks, cutoff, after = 0) =>
  scoreFiles(truth, tracks, { cutoff, after, order: 1 }, () => {});
