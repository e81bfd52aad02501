// Compiles the addon when the package is installed, unless one that loads is there already.
import { spawnSync } from "node:child_process";
import { mendDependencies } from "./global-git-install.js";
import { requireToolchain } from "./toolchain.js";

/** @type {(command: string, stdio: "ignore" | "inherit") => boolean} */
const succeeds = (command, stdio) => spawnSync(command, { shell: true, stdio }).status === 0;

mendDependencies();

// It is tried in a process of its own, since a damaged addon may crash whoever loads it.
const isForced = process.env.npm_config_build_from_source === "true";
if (isForced || !succeeds("node-gyp-build-test", "ignore")) {
  requireToolchain();
  if (!succeeds("node-gyp rebuild --jobs=max --silent", "inherit")) process.exitCode = 1;
}
