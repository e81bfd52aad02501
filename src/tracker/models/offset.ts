import { View } from "../tables/beliefs.js";
import type { ReadOnlyTables } from "../tables/index.js";
import type { Track } from "../tables/rows.js";
import { Source } from "../tables/sources.js";

/**
 * However many reports one sensor gives, they do not average out its offset. Writes to `to[0]` the
 * variance which that adds to a track, if the scan's sensor is the second to see it, and otherwise 0.
 */
export function findUnseenOffset(
  { beliefs, sources, scan, parameters }: ReadOnlyTables,
  track: Track,
  to: Float64Array,
): void {
  const { index, kind } = scan.sensor;
  const isSecond =
    beliefs.sensorCount[track] === 1 && beliefs.views[beliefs.view(track, index) + View.Hits] === 0;
  to[0] = 0;
  if (isSecond && !kind.isBearing)
    to[0] =
      parameters.offsetVariance *
      sources.rows[sources.at(track, beliefs.lastSensor[track]) + Source.Variance];
}
