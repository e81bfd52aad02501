// Follows the tutorial: each `sh` block is run, and must print the `text` block that comes after it.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const PAGE = readFileSync(new URL("../docs/tutorial/first-tracks.md", import.meta.url), "utf8");
const STEP = /```sh\n([^`]*)```\n(?:\n```text\n([^`]*)```)?/g;
const NUMBER = /-?\d+(?:\.\d+)?/g;
const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\//;
/** As a share of the largest number on a line. It is too little for a count of 10 to change. */
const DRIFT = 0.09;
/** Whether priority is granted and deadlines are kept depends on the machine. */
const ABOUT_THE_MACHINE = /^decitrack: .*(priority|pinn|deadline).*\n/gm;

/** A folder to work in, and a PATH on which `decitrack` is this build. */
function install(context) {
  const root = mkdtempSync(join(tmpdir(), "tutorial-"));
  context.after(() => rmSync(root, { recursive: true }));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`;
  writeFileSync(join(root, "decitrack"), launcher, { mode: 0o755 });
  const cwd = join(root, "work");
  mkdirSync(cwd);
  return { cwd, env: { ...process.env, PATH: root + delimiter + process.env.PATH } };
}

/** Runs a block, and opens any address that it prints, as the reader would. */
async function follow(commands, options) {
  const running = promisify(execFile)("sh", ["-ec", `exec 2>&1\n${commands}`], options);
  let page;
  running.child.stdout.on("data", (text) => {
    const [address] = text.match(ADDRESS) ?? [];
    if (address) page ??= fetch(address).then((response) => response.text());
  });
  const { stdout } = await running;
  return { printed: stdout.replace(ABOUT_THE_MACHINE, ""), page: await page };
}

/** The words must be the page's. Estimates may drift a little as the tracker is improved. */
function assertAlike(printed, promised) {
  // The live page takes another port if its own is in use.
  const [actual, expected] = [printed, promised].map((text) =>
    text.replace(ADDRESS, "ADDRESS").trim().split("\n"),
  );
  const words = (line) => line.replace(NUMBER, "#");
  const numbers = (line) => (line.match(NUMBER) ?? []).map(Number);
  assert.deepEqual(actual.map(words), expected.map(words));
  for (const [row, line] of expected.entries()) {
    const [found, stated] = [actual[row], line].map(numbers);
    const slack = DRIFT * Math.max(...stated.map(Math.abs));
    assert.ok(
      stated.every((value, index) => Math.abs(found[index] - value) <= slack),
      `the page has ${line}, and the command prints ${actual[row]}`,
    );
  }
}

test("the tutorial's commands do what it says", async (context) => {
  const options = install(context);
  const read = (name) => readFileSync(join(options.cwd, name), "utf8");
  const rowsOf = (name) => parse(read(name), { columns: true });
  const steps = [...PAGE.matchAll(STEP)];
  assert.equal(steps.length, PAGE.match(/```sh/g).length);

  let livePage;
  for (const [, commands, promised = ""] of steps) {
    const { printed, page } = await follow(commands, options);
    assertAlike(printed, promised);
    livePage ??= page;
  }

  const falseShare = 1 - rowsOf("drive/origins.csv").length / rowsOf("drive/reports.csv").length;
  assert.ok(Math.abs(falseShare - 0.25) < 0.05, `${falseShare} of the reports are false`);
  assert.match(read("tracks.html"), /<canvas/);
  assert.match(livePage, /<canvas/);
  assert.equal(new Set(rowsOf("live.csv").map(({ track }) => track)).size, 10);
});
