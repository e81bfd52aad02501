// Writes src/tracker/generated from models.js. With --check, it fails if that is out of date.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Kernels } from "./kernels.js";
import { STATES } from "./models.js";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const HEAD = `// Generated from scripts/kernels/models.js by \`npm run generate\`. Do not edit.
import { rowAt } from "../tables/rows.js";

`;

for (const state of STATES) {
  const path = `src/tracker/generated/${state.name.toLowerCase()}.ts`;
  const source = execFileSync("node_modules/.bin/biome", ["format", `--stdin-file-path=${path}`], {
    input: HEAD + new Kernels(state).source(),
    encoding: "utf8",
  });
  if (!process.argv.includes("--check")) {
    writeFileSync(path, source);
  } else if (readFileSync(path, "utf8") !== source) {
    console.error(`${path} is out of date: run "npm run generate"`);
    process.exitCode = 1;
  }
}
