import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { InputError } from "../util/errors.js";

const findBuild: (root: string) => unknown = createRequire(import.meta.url)("node-gyp-build");

/** The compiled addon, or else a prebuilt one. Each caller declares the part that it uses. */
export function loadAddon<Part>(): Part {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  try {
    return findBuild(root) as Part;
  } catch (cause) {
    const remedy = `with g++, make and python3 installed, run "npm run install" in ${root}`;
    throw new InputError(`the native addon is missing or does not load; ${remedy}`, { cause });
  }
}
