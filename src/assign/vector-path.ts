import { loadAddon } from "./addon.js";
import { refuse } from "./checks.js";

/** The instruction set of the dense scans: the fastest here, unless the environment names one. */
export function vectorPath(): string {
  const { vectorPaths } = loadAddon<{ vectorPaths: string[] }>();
  const wanted = process.env.DECITRACK_VECTOR_PATH || vectorPaths[0];
  if (!vectorPaths.includes(wanted)) {
    refuse("DECITRACK_VECTOR_PATH", `${vectorPaths.join(" or ")} on this processor`, wanted);
  }
  return wanted;
}
