// What the whole `track` command costs: a cycle at the paper's load, a report in each format, and
// time and memory as a file grows. Alone, it takes the names of the tables that are wanted:
//   node bench/command.js [cycle] [formats] [growth]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { profileJson } from "../dist/lab/scenario-folder.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { writeScenario } from "../dist/lab/write-scenario.js";
import { INPUTS, writeInput } from "./command-inputs.js";
import { LOADS } from "./cycle-loads.js";

/** @typedef {import("../dist/lab/study-result.js").Table} Table */

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const COUNTED = fileURLToPath(new URL("command-counted.js", import.meta.url));
/** Each count is the difference of two runs, which leaves out Node's start and most compiling. */
const SECONDS = [10, 30];
const REPORTS = [40_000, 100_000];
const GROWING_ROWS = [1e5, 1e6, 1e7];

const folder = mkdtempSync(join(tmpdir(), "decitrack-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));
const input = join(folder, "input");

/** @type {(program: string, args: string[]) => { stdout: string, stderr: string }} */
function run(program, args) {
  const result = spawnSync(program, args, { encoding: "utf8" });
  if (result.status !== 0) throw result.error ?? new Error(result.stderr);
  return result;
}

/** @type {(...args: string[]) => { instructions: number, stdout: string }} */
function counted(...args) {
  const { stdout, stderr } = run("valgrind", [
    ...[
      "--tool=cachegrind",
      "--cache-sim=no",
      `--cachegrind-out-file=${devNull}`,
      "--smc-check=all-non-file",
    ],
    ...[process.execPath, "--single-threaded", ...args],
  ]);
  return {
    instructions: Number(/I\s+refs:\s+([\d,]+)/.exec(stderr)[1].replaceAll(",", "")),
    stdout,
  };
}

/** @type {() => Table} */
function cycle() {
  const { profile, options } = LOADS.paper;
  const [given, out] = [join(folder, "paper.json"), join(folder, "paper")];
  writeFileSync(given, profileJson(profile));
  const [short, long] = SECONDS.map((seconds) => {
    const reports = writeScenario({
      out,
      seconds,
      seed: 1,
      profile: given,
      targets: options.targets,
      ideal: true,
    });
    const flags = ["--profile", join(out, "profile.json"), "--out", join(folder, "tracks.csv")];
    return { reports, ...counted(MAIN, "track", join(out, "reports.csv"), ...flags) };
  });
  const cycles = (SECONDS[1] - SECONDS[0]) * profile.rateHz;
  return {
    title: "The whole command, at the paper's load",
    note: "It reads CSV twice, tracks 200 targets, and writes CSV once a second.",
    columns: [
      { title: "Reports a cycle", digits: 0 },
      { title: "Million instructions a cycle", digits: 1 },
    ],
    rows: [
      [
        (long.reports - short.reports) / cycles,
        (long.instructions - short.instructions) / cycles / 1e6,
      ],
    ],
  };
}

/** @type {() => Table} */
function formats() {
  const rows = Object.keys(INPUTS).map((name) => {
    const [short, long] = REPORTS.map((reports) => {
      writeInput(input, name, reports);
      const { instructions, stdout } = counted(COUNTED, input);
      if (Number(stdout) < 0.99 * reports)
        throw new Error(`${name}: ${Number(stdout)} of ${reports} reports were used`);
      return instructions;
    });
    return [name, statSync(input).size / REPORTS[1], (long - short) / (REPORTS[1] - REPORTS[0])];
  });
  return {
    title: "A report, from its file to the loop",
    note: "A file is read twice, first for its times. A live feed is read once.",
    columns: [
      { title: "Input" },
      { title: "Bytes", digits: 0 },
      { title: "Instructions", digits: 0 },
    ],
    rows,
  };
}

/** @type {() => Table} */
function growth() {
  const usageAtExit = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;
  const rows = GROWING_ROWS.map((reports) => {
    writeInput(input, "CSV of t, x and y", reports);
    const { stdout } = run(process.execPath, [
      "--import",
      usageAtExit,
      MAIN,
      "track",
      input,
      "--out",
      devNull,
    ]);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
    const microseconds = userCPUTime + systemCPUTime;
    return [reports, microseconds / 1e6, microseconds / reports, maxRSS / 1024];
  });
  return {
    title: "As a file grows",
    note: "With no profile: 200 targets, each reported every 2 s, and written every second.",
    columns: [
      { title: "Rows", digits: 0 },
      { title: "Processor seconds", digits: 1 },
      { title: "Microseconds a row", digits: 1 },
      { title: "Peak memory (MB)", digits: 0 },
    ],
    rows,
  };
}

const hasValgrind = spawnSync("valgrind", ["--version"]).error === undefined;
console.error(
  hasValgrind
    ? "counting instructions takes valgrind many minutes"
    : "install valgrind to count instructions",
);
const wanted = process.argv.slice(2);
const tables = (hasValgrind ? [cycle, formats, growth] : [growth])
  .filter(({ name }) => wanted.length === 0 || wanted.includes(name))
  .map((table) => table());
const description = `Simulated reports, on Node ${process.versions.node}.`;
console.log(toMarkdown({ title: "The whole command", description, tables, charts: [] }));
