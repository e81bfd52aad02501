import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const findBuild: (root: string) => unknown = createRequire(import.meta.url)("node-gyp-build");

/** The compiled addon, or else a prebuilt one. Each caller declares the part that it uses. */
export function loadAddon<Part>(): Part {
  return findBuild(fileURLToPath(new URL("../..", import.meta.url))) as Part;
}
