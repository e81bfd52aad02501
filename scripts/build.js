// Installs and builds whatever is missing or stale. It runs before any dependency is there.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { IN_THIS_FOLDER, undoLinkToClone } from "./global-git-install.js";
import { requireToolchain } from "./toolchain.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
undoLinkToClone();

/** @type {(command: string, ...args: string[]) => void} */
const run = (command, ...args) => {
  // Standard output is kept for the tracks of `npm start` and the listing of `npm pack`.
  execFileSync(command, args, { stdio: ["ignore", 2, 2] });
};

/** @type {(path: string) => number} */
const changedAt = (path) => {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...inside.map((name) => changedAt(join(path, name))));
};

/** @type {(product: string, ...sources: string[]) => boolean} */
const isStale = (product, ...sources) => changedAt(product) < Math.max(...sources.map(changedAt));

const TOOLS = ["typescript", "esbuild", "topojson-client", "world-atlas"];
if (TOOLS.some((name) => !existsSync(`node_modules/${name}`))) {
  run("npm", "ci", "--include=dev", "--ignore-scripts", ...IN_THIS_FOLDER);
}

if (isStale("build/Release/decitrack.node", "native", "binding.gyp")) {
  requireToolchain();
  run("node-gyp", "configure", "build", "--jobs=max", "--silent");
  run("touch", "build/Release/decitrack.node");
}

if (isStale("dist/cli/main.js", "src", "tsconfig.json")) {
  rmSync("dist", { recursive: true, force: true });
  run("tsc", "--noEmitOnError");
  chmodSync("dist/cli/main.js", 0o755);
}

if (isStale("dist/viewer/coast.bin", "src", "scripts/build-coast.js")) {
  await import("./build-coast.js");
}

if (isStale("dist/viewer/page.html", "src", "scripts/build-page.js")) {
  await import("./build-page.js");
}
