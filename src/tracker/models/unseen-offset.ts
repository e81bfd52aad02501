import { View } from "../tables/beliefs.js";
import type { ReadOnlyTables } from "../tables/index.js";
import type { Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";

/**
 * However many reports one sensor gives, they do not average out its offset. This is the variance
 * which that adds to a track, if the scan's sensor is the second to see it, and otherwise 0.
 */
export function unseenOffset(
  { beliefs, sources, scan, parameters }: ReadOnlyTables,
  track: Track,
): number {
  const isSecond =
    beliefs.sensorCount[track] === 1 &&
    beliefs.views[beliefs.view(track, scan.sensor.index) + View.Hits] === 0;
  if (!isSecond) return 0;
  return (
    parameters.offsetVariance *
    sources.rows[sources.at(track, beliefs.lastSensor[track]) + Source.Variance]
  );
}
