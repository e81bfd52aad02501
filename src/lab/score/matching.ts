import { assign } from "../../assign/index.js";
import { groupBy } from "../../util/group-by.js";

/** A target and a track that could be the same thing. */
export interface Pair {
  target: string;
  track: string;
  distance: number;
}

/**
 * The cheapest choice of pairs with no target and no track twice. With no price for a target that
 * is left out, it is the cheapest of the largest choices.
 */
export function bestPairs<Candidate extends Omit<Pair, "distance">>(
  pairs: readonly Candidate[],
  costOf: (pair: Candidate) => number,
  unassignedCost?: number,
): Candidate[] {
  if (pairs.length === 0) return [];
  const rows = [...groupBy(pairs, (pair) => pair.target).values()];
  const tracks = [...new Set(pairs.map((pair) => pair.track))];
  const columnOf = new Map(tracks.map((track, column) => [track, column]));
  const offsets = new Int32Array(rows.length + 1);
  for (const [index, row] of rows.entries()) offsets[index + 1] = offsets[index] + row.length;
  const cells = rows.flat();
  const indices = Int32Array.from(cells, (pair) => columnOf.get(pair.track) as number);
  const data = Float64Array.from(cells, costOf);
  const costs = { rows: rows.length, columns: tracks.length, offsets, indices, data };
  const { rowToColumn } = assign(costs, { unassignedCost });
  return rows.flatMap((row, index) =>
    row.filter((pair) => pair.track === tracks[rowToColumn[index]]),
  );
}
