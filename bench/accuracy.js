// Simulates, tracks and scores each of the simulator's cases, with the commands that a user would.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { CASES } from "../dist/lab/cases.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { mean } from "../dist/util/statistics.js";

const SEEDS = [1, 2, 3];
const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const folder = mkdtempSync(`${tmpdir()}/decitrack-`);

/** @type {(line: string) => string} */
const decitrack = (line) =>
  execFileSync(process.execPath, [MAIN, ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
  });

/** @type {(name: string, seed: number) => import("../dist/lab/score/scorer.js").Scores} */
function scoresOf(name, seed) {
  decitrack(`simulate --case ${name} --seed ${seed} --out .`);
  decitrack("track reports.csv --profile profile.json --out tracks.csv");
  return JSON.parse(decitrack("score truth.csv tracks.csv --cutoff 50 --after 10"));
}

try {
  const rows = Object.keys(CASES).map((name) => {
    const runs = SEEDS.map((seed) => scoresOf(name, seed));
    return [
      name,
      ...["gospaPerTarget", "meanError", "idf1"].map((key) => mean(runs.map((run) => run[key]))),
    ];
  });
  const columns = [
    { title: "Case" },
    { title: "GOSPA a target (m)", digits: 1 },
    { title: "Mean error (m)", digits: 1 },
    { title: "IDF1", digits: 3 },
  ];
  const description = `Means of ${SEEDS.length} runs of a minute, after their first 10 s, with a cut-off of 50 m. For walkers, read pixels for metres.`;
  console.log(
    toMarkdown({
      title: "Accuracy",
      description,
      tables: [{ title: "By case", columns, rows }],
      charts: [],
    }),
  );
} finally {
  rmSync(folder, { recursive: true });
}
