import { type Column, integers, type Optional, type Pair, rowAt, type Track } from "./rows.js";

/**
 * Each track's accounts of which reports fed it in the N-scan window. The first is the one shown.
 * With single-scan association a track has just that one.
 */
export class Hypotheses {
  readonly count: Column<Track>;
  /** By hypothesis: how likely it is, among those of its track. */
  readonly probability: Float64Array;
  /** Whether this scan has replaced the track's hypotheses. */
  readonly hasBranched: Column<Track>;
  /** If so, by hypothesis: the one that it grew from, and the pair that it took. */
  readonly parent: Column<number>;
  readonly pair: Column<number, Optional<Pair>>;
  /** Whether the window has been solved as a flow for this scan, and the pair at which each gated track's unit ends. */
  hasFlow = false;
  readonly flowsTo: Column<Track, Optional<Pair>>;

  constructor(
    tracks: number,
    readonly perTrack: number,
  ) {
    this.count = integers(tracks);
    this.probability = new Float64Array(tracks * perTrack);
    this.hasBranched = integers(tracks);
    this.parent = integers(tracks * perTrack);
    this.pair = integers(tracks * perTrack);
    this.flowsTo = integers(tracks);
  }

  /** The index of a track's first hypothesis. The others follow it. */
  of(track: Track): number {
    return rowAt(track * this.perTrack);
  }

  /** Leaves a track with its first hypothesis alone. */
  reset(track: Track): void {
    this.count[track] = 1;
    this.probability[this.of(track)] = 1;
    this.hasBranched[track] = 0;
  }
}
