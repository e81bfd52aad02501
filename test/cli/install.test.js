import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { file } from "../formats/support/reading.js";

const node = (args, options) => spawnSync(process.execPath, args, { encoding: "utf8", ...options });

test("a missing addon gets one line that says what to do", () => {
  const root = file("bare");
  for (const part of ["dist", "package.json"]) cpSync(part, join(root, part), { recursive: true });
  symlinkSync(resolve("node_modules"), join(root, "node_modules"));
  const { stderr } = node([join(root, "dist/cli/main.js"), "assign", "-"], {
    input: "1\n",
    env: {},
  });
  assert.match(stderr, /^decitrack: the native addon is missing.*npm run install.*\n$/);
});

test("a missing compiler gets one line that says what to do", () => {
  const env = { ...process.env, CXX: "false", npm_config_build_from_source: "true" };
  const { status, stderr } = node(["scripts/install.js"], { env });
  assert.match(stderr, /^decitrack: compiling its addon needs false.*apt install.*\n$/);
  assert.equal(status, 1);
});

test("a global install from git gets its folder back from the link to the clone", () => {
  const [prefix, clone] = [file("prefix"), file("clone")];
  const installed = join(prefix, "lib/node_modules/decitrack");
  mkdirSync(join(installed, "../.decitrack-aside/node_modules"), { recursive: true });
  mkdirSync(clone);
  symlinkSync(clone, installed);
  const script = `import("${resolve("scripts/global-git-install.js")}").then((m) => m.undoLinkToClone())`;
  node(["-e", script], {
    cwd: clone,
    env: { _PACOTE_NO_PREPARE_: "git", npm_config_global_prefix: prefix },
  });
  assert.ok(lstatSync(installed).isDirectory() && existsSync(join(installed, "node_modules")));
});

test("the package can be required, and its types need no options", () => {
  assert.equal(typeof createRequire(import.meta.url)("decitrack").Tracker, "function");
  const options = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext"];
  const { status, stdout } = node(["node_modules/.bin/tsc", ...options, "dist/index.d.ts"]);
  assert.equal(status, 0, stdout);
});
