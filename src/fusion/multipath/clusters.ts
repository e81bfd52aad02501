import { groupBy } from "../../util/group-by.js";
import type { TrackSet } from "./scene.js";

/** Groups the sets that are linked by shared tracks. Union-find with path halving. */
export function clustersOf<Group extends TrackSet>(sets: readonly Group[]): Group[][] {
  const parent: number[] = [];
  const root = (track: number): number => {
    let node = track;
    parent[node] ??= node;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const { tracks } of sets) for (const track of tracks) parent[root(track)] = root(tracks[0]);
  return [...groupBy(sets, ({ tracks }) => root(tracks[0])).values()];
}
