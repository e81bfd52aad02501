// Runs the benchmarks that are named, or the first three.
//   npm run bench -- [cycle] [boxes] [solvers] [accuracy] [centre] [viewer] [start] [warnings]
//                    [command] [recordings [TEXT...]] [parameters [NAME...]]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const BENCHMARKS = [
  "cycle",
  "boxes",
  "solvers",
  "accuracy",
  "centre",
  "viewer",
  "start",
  "recordings",
  "warnings",
  "command",
  "parameters",
];
/** These take the words that follow them. */
const SELECTIVE = ["recordings", "parameters"];

const words = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS.slice(0, 3);
const runs = [];
for (const word of words) {
  if (BENCHMARKS.includes(word)) runs.push([word]);
  else if (SELECTIVE.includes(runs.at(-1)?.[0])) runs.at(-1).push(word);
  else {
    console.error(`no benchmark is named "${word}"; there are ${BENCHMARKS.join(", ")}`);
    process.exit(2);
  }
}

// Each has a process of its own, so that none is compiled or collected on another's behalf.
for (const [name, ...args] of runs) {
  const file = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, [file, ...args], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
