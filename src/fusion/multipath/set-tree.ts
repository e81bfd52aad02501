export const NONE = -1;

/** Numbers sets of tracks, each of which adds one later track to its parent. */
export class SetTree {
  /** By set: the largest log-likelihood offered. */
  readonly best: number[] = [];
  private readonly parent: number[] = [];
  private readonly last: number[] = [];
  private readonly children = new Map<number, number>();

  constructor(private readonly tracks: number) {}

  /** Notes a labelling of the parent's tracks and one more, and returns the number of that set. */
  offer(parent: number, track: number, logLikelihood: number): number {
    const key = this.key(parent, track);
    const set = this.children.get(key);
    if (set !== undefined) {
      this.best[set] = Math.max(this.best[set], logLikelihood);
      return set;
    }
    this.children.set(key, this.best.length);
    this.parent.push(parent);
    this.last.push(track);
    return this.best.push(logLikelihood) - 1;
  }

  tracksOf(set: number): number[] {
    const tracks: number[] = [];
    for (let at = set; at !== NONE; at = this.parent[at]) tracks.push(this.last[at]);
    return tracks.reverse();
  }

  /** The best log-likelihood with one of the set's tracks taken out, to stand `alone`. */
  bestSplit(set: number, alone: number[]): number {
    if (this.parent[set] === NONE) return -Infinity;
    const tracks = this.tracksOf(set);
    let best = -Infinity;
    for (let out = tracks.length - 1, before = set; out >= 0; out--) {
      before = this.parent[before];
      let rest: number | undefined = before;
      for (let at = out + 1; at < tracks.length && rest !== undefined; at++) {
        rest = this.children.get(this.key(rest, tracks[at]));
      }
      if (rest !== undefined) best = Math.max(best, this.best[rest] + alone[tracks[out]]);
    }
    return best;
  }

  private key(parent: number, track: number): number {
    return parent * this.tracks + track;
  }
}
