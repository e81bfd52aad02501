import type { Writing } from "../../tables/index.js";
import { type Optional, type Pair, Slot, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";

export type AssociationTables = Writing<"assignment">;

/** Decides the pairs of the clusters that have more than one track. */
export interface Method {
  assign(): void;
}

export function choose({ pairs, assignment }: AssociationTables, track: Track, pair: Pair): void {
  assignment.chosen[track] = pair;
  assignment.owner[pairs.report[pair]] = track;
}

/** Gives each of a run of tracks that has no report the likeliest that is still free, if that is better than none. */
export function takeNearest(
  tables: AssociationTables,
  tracks: Readonly<Record<number, Track>>,
  first: number,
  end: number,
): void {
  const { pairs, assignment } = tables;
  for (let i = first; i < end; i++) {
    const track = tracks[i];
    if (assignment.chosen[track] !== Slot.None) continue;
    let best: Optional<Pair> = Slot.None;
    let most = 1;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      if (assignment.benefit[pair] > most && assignment.owner[pairs.report[pair]] === Slot.None) {
        best = pair;
        most = assignment.benefit[pair];
      }
    }
    if (best !== Slot.None) choose(tables, track, best);
  }
}

/** Nearest neighbour, as Malkoff describes it: each track in turn, established ones first, for good. */
export class Nearest implements Method {
  constructor(private readonly tables: AssociationTables) {}

  assign(): void {
    const { pairs, tracks, clusters } = this.tables;
    const { members, firstContested } = clusters;
    for (let status = Status.Established; status >= Status.Tentative; status--) {
      for (let i = firstContested; i < pairs.gatedCount; i++) {
        if (tracks.status[members[i]] === status) takeNearest(this.tables, members, i, i + 1);
      }
    }
  }
}
