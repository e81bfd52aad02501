// To prepare a git URL, npm clones it and runs a second `npm install` in the clone. Under
// `--global` the second inherits that option: it sets aside the folder that the first is filling,
// and puts a link to the clone in its place. The clone is then deleted, and the program with it.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

/** Overrides what an npm that is run by a script inherits from `npm install --global`. */
export const IN_THIS_FOLDER = ["--global=false", "--location=project", "--prefix=."];
const DISTURBED = ".disturbed";

/** Gives the first npm its folder back. Anywhere but in such a clone, it does nothing. */
export function undoLinkToClone() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_global_prefix: prefix } = process.env;
  if (!preparing || !prefix) return;
  const modules = join(prefix, "lib", "node_modules");
  const installed = join(modules, "decitrack");
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(".")) return;
  unlinkSync(installed);
  const setAside = readdirSync(modules).find((name) => name.startsWith(".decitrack-"));
  if (setAside === undefined) mkdirSync(installed);
  else renameSync(join(modules, setAside), installed);
  writeFileSync(join(installed, DISTURBED), "");
}

/** What the first npm was unpacking while its folder was away is lost, so it is unpacked again. */
export function mendDependencies() {
  if (!existsSync(DISTURBED)) return;
  rmSync("node_modules", { recursive: true, force: true });
  const options = ["--omit=dev", "--ignore-scripts", "--no-save", "--no-audit", "--prefer-offline"];
  execFileSync("npm", ["install", ...options, ...IN_THIS_FOLDER], { stdio: "inherit" });
  rmSync(DISTURBED);
}
