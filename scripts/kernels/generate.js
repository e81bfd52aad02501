// Writes src/tracker/generated from the states. With --check, it fails if that is out of date.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Kernels } from "./kernels.js";
import { sharedLayouts } from "./layouts.js";
import BOX from "./states/box.js";
import PLANE from "./states/plane.js";
import SPACE from "./states/space.js";

/** Each begins with the plane's components, so that code which needs no more can take any of them. */
const STATES = [PLANE, SPACE, BOX];

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const HEAD = "// Generated from scripts/kernels/states by `npm run generate`. Do not edit.\n";
const names = STATES.map(({ name }) => name);
const imports = names
  .toSorted()
  .map((name) => `import { ${name.toUpperCase()} } from "./${name.toLowerCase()}.js";`);
const FILES = [
  ["layouts", `\n${sharedLayouts(STATES)}`],
  ["states", `${imports.join("")}\n\nexport const STATES = [${names.join().toUpperCase()}];`],
  ...STATES.map((state) => [state.name.toLowerCase(), new Kernels(state).source()]),
];

for (const [name, text] of FILES) {
  const path = `src/tracker/generated/${name}.ts`;
  const source = execFileSync("node_modules/.bin/biome", ["format", `--stdin-file-path=${path}`], {
    input: HEAD + text,
    encoding: "utf8",
  });
  if (!process.argv.includes("--check")) {
    writeFileSync(path, source);
  } else if (readFileSync(path, "utf8") !== source) {
    console.error(`${path} is out of date: run "npm run generate"`);
    process.exitCode = 1;
  }
}
