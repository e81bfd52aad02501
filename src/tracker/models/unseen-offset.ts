import { View } from "../tables/beliefs.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { Stature } from "../tables/outlines.js";
import { rowAt, type Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";
import { Spread } from "./errors.js";

/**
 * However many reports one sensor gives, they do not average out its offset, nor a camera's error in a target's
 * height. If the scan's sensor is the second to see a track, this writes the covariance that they add to it.
 */
export function findUnseenOffset(
  { beliefs, sources, outlines, scan, parameters }: ReadOnlyTables,
  track: Track,
  to: Float64Array,
): boolean {
  const isSecond =
    beliefs.sensorCount[track] === 1 &&
    beliefs.views[beliefs.view(track, scan.sensor.index) + View.Hits] === 0;
  if (!isSecond) return false;
  const at = rowAt(track * Stature.Width);
  const offset =
    outlines.statures[at + Stature.XX] + outlines.statures[at + Stature.YY] > 0
      ? 0
      : parameters.offsetVariance *
        sources.rows[sources.at(track, beliefs.lastSensor[track]) + Source.Variance];
  to[Spread.XX] = offset + outlines.statures[at + Stature.XX];
  to[Spread.XY] = outlines.statures[at + Stature.XY];
  to[Spread.YY] = offset + outlines.statures[at + Stature.YY];
  return true;
}
