// Runs the readers on bytes and on files, and sorts what they find.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expanded } from "../../../dist/formats/event-rows.js";
import { decodeFile } from "../../../dist/session/decode-file.js";
import { readRecordings } from "../../../dist/session/recordings.js";

export const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "decitrack-io-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A path in a folder of its own, with the contents if there are any. */
export function file(name, contents) {
  const path = join(mkdtempSync(join(scratch, "t")), name);
  if (contents !== undefined) writeFileSync(path, contents);
  return path;
}

/** What an input has given so far. */
export class Found {
  reports = [];
  serials = [];
  problems = [];
  notes = [];
  noTarget = 0;
  sensors = {};

  async gather(input) {
    for await (const batch of input) for (const event of expanded(batch)) this.add(event);
    return this;
  }

  add(event) {
    if (event.type === "note") this.notes.push(event.message);
    if (event.type === "no-target") this.noTarget++;
    if (event.type === "sensor") this.sensors[event.name] = event.sensor;
    if (event.type === "problem") this.problems.push(`${event.place.index}: ${event.message}`);
    if (event.type !== "report") return;
    const given = Object.entries(event.report).filter(([, value]) => value !== undefined);
    this.reports.push(Object.fromEntries(given));
    this.serials.push(event.serial);
  }
}

export async function* chunksOf(bytes, size) {
  // One buffer serves for all, as it does for a file.
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size)
    yield buffer.subarray(0, bytes.copy(buffer, 0, at));
}

/** Decodes text, lines or bytes in the order given, `chunk` bytes at a time. */
export function decode(data, { chunk = 32768, ...options } = {}) {
  const bytes = Buffer.from(Array.isArray(data) ? `${data.join("\r\n")}\r\n` : data);
  return new Found().gather(
    decodeFile("input", chunksOf(bytes, chunk), { live: false, ...options }),
  );
}

export const read = (paths, options) => new Found().gather(readRecordings(paths, options));

export const decitrack = (args, input) =>
  spawnSync(process.execPath, [MAIN, ...args], { input, encoding: "utf8", maxBuffer: 1 << 28 });

/** Holds `found` to each field of `wanted`: numbers within the tolerance, the rest exactly. */
export function assertFields(found, wanted, tolerance = 1e-6) {
  for (const [key, value] of Object.entries(wanted)) {
    const isSame =
      typeof value === "number" ? Math.abs(found[key] - value) <= tolerance : found[key] === value;
    if (!isSame) assert.fail(`${key}: expected ${value} in ${JSON.stringify(found)}`);
  }
}

/** Each text matches its pattern, and there are no others. */
export function assertMatches(texts, patterns) {
  assert.equal(texts.length, patterns.length, texts.join("\n"));
  for (const [index, pattern] of patterns.entries()) assert.match(texts[index], pattern);
}

export const isRefusal = (pattern) => (error) => {
  assert.equal(error.constructor.name, "InputError", error.stack);
  assert.match(error.message, pattern);
  return true;
};
