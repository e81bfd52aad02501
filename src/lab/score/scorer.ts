import { sum } from "../../util/statistics.js";
import { bestPairs, type Pair } from "./matching.js";

/** One instant: how many of each there are, and the pairs that are nearer than the cut-off. */
export interface Instant {
  targets: number;
  tracks: number;
  pairs: Pair[];
}

export interface Scores {
  instants: number;
  /** Mean GOSPA (α = 2) of an instant. */
  gospa: number;
  /** GOSPA shared among the true targets, which compares scenes of different sizes. */
  gospaPerTarget: number;
  /** Mean OSPA of an instant. */
  ospa: number;
  idf1: number;
  mota: number;
  /** The rest are counts over all instants, by the CLEAR MOT matching. */
  meanError: number | null;
  matched: number;
  missed: number;
  false: number;
  switches: number;
}

/**
 * Scores tracks against the truth, an instant at a time, for any distance.
 *
 * - GOSPA: Rahmathullah, García-Fernández and Svensson, "Generalized optimal sub-pattern assignment
 *   metric".
 * - OSPA: Schuhmacher, Vo and Vo, "A consistent metric for performance evaluation of multi-object
 *   filters".
 * - IDF1: Ristani et al., "Performance measures and a data set for multi-target, multi-camera
 *   tracking".
 * - MOTA and switches: Bernardin and Stiefelhagen, "Evaluating multiple object tracking
 *   performance: the CLEAR MOT metrics".
 */
export class Scorer {
  private readonly totals = { instants: 0, targets: 0, tracks: 0, penalty: 0, gospa: 0, ospa: 0 };
  private readonly clear = { matched: 0, error: 0, switches: 0 };
  /** Each target's last track. */
  private readonly holders = new Map<string, string>();
  /** For each target and track, the number of instants at which they were near. */
  private readonly overlaps = new Map<string, Map<string, number>>();

  constructor(
    private readonly cutoff: number,
    private readonly order = 1,
  ) {}

  add(instant: Instant): void {
    this.totals.instants++;
    this.totals.targets += instant.targets;
    this.totals.tracks += instant.tracks;
    this.addSetDistances(instant);
    this.addClearMatches(instant.pairs);
    for (const { target, track } of instant.pairs) {
      const counts = this.overlaps.get(target) ?? new Map<string, number>();
      this.overlaps.set(target, counts.set(track, (counts.get(track) ?? 0) + 1));
    }
  }

  scores(): Scores {
    const { instants, targets, tracks, penalty, gospa, ospa } = this.totals;
    const { matched, error, switches } = this.clear;
    const missed = targets - matched;
    return {
      instants,
      gospa: gospa / instants,
      gospaPerTarget: (penalty / targets) ** (1 / this.order),
      ospa: ospa / instants,
      idf1: (2 * this.instantsWithRightIdentity()) / (targets + tracks),
      mota: 1 - (missed + tracks - matched + switches) / targets,
      meanError: matched > 0 ? error / matched : null,
      matched,
      missed,
      false: tracks - matched,
      switches,
    };
  }

  /** One assignment serves both metrics: they differ only in the price of what is left over. */
  private addSetDistances({ targets, tracks, pairs }: Instant): void {
    const { order, totals } = this;
    const price = this.cutoff ** order;
    const costOf = (pair: Pair): number => pair.distance ** order;
    const chosen = bestPairs(pairs, costOf, price);
    const localisation = sum(chosen.map(costOf));
    const penalty = localisation + (price / 2) * (targets + tracks - 2 * chosen.length);
    totals.penalty += penalty;
    totals.gospa += penalty ** (1 / order);
    const larger = Math.max(targets, tracks, 1);
    const leftOver = Math.max(targets, tracks) - chosen.length;
    totals.ospa += ((localisation + price * leftOver) / larger) ** (1 / order);
  }

  /** A target keeps its track for as long as the two stay near, even if another is nearer. */
  private addClearMatches(pairs: Pair[]): void {
    const { clear, holders } = this;
    const distanceOf = (pair: Pair): number => pair.distance;
    const standing = pairs.filter(({ target, track }) => holders.get(target) === track);
    const kept = bestPairs(standing, distanceOf);
    const targets = new Set(kept.map((pair) => pair.target));
    const tracks = new Set(kept.map((pair) => pair.track));
    const open = pairs.filter(({ target, track }) => !targets.has(target) && !tracks.has(track));
    for (const { target, track, distance } of [...kept, ...bestPairs(open, distanceOf)]) {
      clear.matched++;
      clear.error += distance;
      if ((holders.get(target) ?? track) !== track) clear.switches++;
      holders.set(target, track);
    }
  }

  private instantsWithRightIdentity(): number {
    const pairs = [...this.overlaps].flatMap(([target, counts]) =>
      [...counts].map(([track, count]) => ({ target, track, count })),
    );
    return sum(bestPairs(pairs, (pair) => -pair.count, 0).map((pair) => pair.count));
  }
}
