import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { loners, PROFILE, scanner, scratch, until } from "../realtime/support.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const children = [];

export const path = scratch();
after(() => {
  for (const child of children) child.kill("SIGKILL");
});

export function write(name, content) {
  writeFileSync(path(name), typeof content === "string" ? content : JSON.stringify(content));
  return path(name);
}

export const read = (name) => readFileSync(path(name), "utf8");
export const rowsOf = (csv) => parse(csv, { columns: true, cast: true });
export const profile = write("profile.json", PROFILE);

/** Ten scans a second of some places, as CSV. */
export function reportsCsv(seconds, places = loners, from = 0) {
  const scan = scanner();
  const times = Array.from({ length: 10 * seconds + 1 }, (_, k) => from + k / 10);
  const reports = times.flatMap((t) => scan(t, places(t)));
  return `t,x,y\n${reports.map(({ t, x, y }) => `${t},${x},${y}\n`).join("")}`;
}

/** A test's options, which skip it where a Linux tool is missing, except in CI. */
export function needs(...tools) {
  const has = (tool) => process.platform === "linux" && !spawnSync(tool, ["--version"]).error;
  const missing = tools.find((tool) => !has(tool));
  return { skip: missing !== undefined && !process.env.CI && `needs ${missing}` };
}

/** Starts the command. `wrap` may put another before it. `out` and `err` grow as it runs. */
export function start(args, { wrap = (command) => command, isRead = true } = {}) {
  const [file, ...rest] = wrap([process.execPath, MAIN, ...args]);
  const child = spawn(file, rest);
  const run = { child, out: "", err: "" };
  children.push(child);
  if (isRead) child.stdout.on("data", (text) => Object.assign(run, { out: run.out + text }));
  child.stderr.on("data", (text) => Object.assign(run, { err: run.err + text }));
  child.stdin.on("error", () => {});
  child.on("exit", () => child.stdout.resume());
  run.ended = once(child, "close").then(([code]) => ({ code, out: run.out, err: run.err }));
  return run;
}

/** The address of a started command's metrics. */
export const metricsOf = (run) => until(() => /metrics at (\S+)\/metrics/.exec(run.err)?.[1]);

/** Runs the command to its end. */
export function decitrack(args, input = "") {
  const { child, ended } = start(args);
  child.stdin.end(input);
  return ended;
}

/** Runs a command on a pseudo-terminal, whose screen is its output and whose keys are its input. */
export const onTerminal = (command) => [
  "script",
  "-qefc",
  `exec ${command.map((word) => `'${word}'`).join(" ")}`,
  "/dev/null",
];
