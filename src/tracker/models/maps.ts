import { hashCell } from "../tables/buckets.js";
import type { Reads } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** The sides of the clutter map's cells, in its sensor's errors: for a rock, and for a rain cell. */
export const enum ClutterCell {
  Fine = 8,
  Coarse = 64,
  /** A cell with no more unexplained reports than this has no clutter of its own. */
  LeastCount = 3,
}

/** The key of a sensor's cell of one size, for the point of the index at `points[at]`. */
export function clutterCellOf(
  sensor: Reads<Sensor>,
  side: ClutterCell,
  points: Float64Array,
  at: number,
): number {
  const perCell = 1 / (side * sensor.grain);
  const cell = hashCell(
    Math.floor(points[at] * perCell) | 0,
    Math.floor(points[at + 1] * perCell) | 0,
  );
  return hashCell(cell, ClutterCell.Coarse * sensor.index + side);
}
