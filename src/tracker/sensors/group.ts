import type { Track } from "../tables/rows.js";
import { PlainDetection } from "./detection.js";
import type { Declaration } from "./model.js";
import { position } from "./position.js";

class GroupDetection extends PlainDetection {
  override discernible(track: Track): number {
    return 1 - super.discernible(track);
  }
}

/** Several targets as one report, with their count and their extent. */
export const group: Declaration = (tables) => ({
  ...position(tables),
  detection: new GroupDetection(tables),
  countsTargets: true,
});
