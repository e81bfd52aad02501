import { type Column, integers, type Track } from "./rows.js";

/** The connected parts of the gating graph, small ones first: they are solved before time runs out. */
export class Clusters {
  /** The gated tracks, cluster by cluster. */
  readonly members: Column<number, Track>;
  readonly start: Column<number>;
  count = 0;
  /** The clusters before the first of these have a single pair, and before the second a single track. */
  firstChoice = 0;
  firstContested = 0;

  constructor(capacity: number) {
    this.members = integers(capacity);
    this.start = integers(capacity + 1);
  }
}
