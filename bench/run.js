// Runs the benchmarks that are named, or the first three.
//   npm run bench -- [cycle] [boxes] [solvers] [accuracy] [centre] [viewer] [start] [recordings]
//                    [warnings] [command]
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
];
const names = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS.slice(0, 3);
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`no benchmark is named "${unknown}"; there are ${BENCHMARKS.join(", ")}`);
  process.exit(2);
}

// Each has a process of its own, so that none is compiled or collected on another's behalf.
for (const name of names) {
  const file = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, [file], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
