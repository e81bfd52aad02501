// Luiten and others, "HOTA: A Higher Order Metric for Evaluating Multi-Object Tracking".
import { mean, sum } from "../../util/statistics.js";
import { bestPairs, type Pair } from "./matching.js";

export interface HotaScores {
  hota: number;
  /** Its two factors: how well targets are detected, and how well their matches keep to one track. */
  detA: number;
  assA: number;
}

/** The similarities at which a match counts: 0.05 to 0.95. */
const THRESHOLDS = Array.from({ length: 19 }, (_, step) => (step + 1) / 20 - Number.EPSILON);

/** A target and a track over the whole run. */
interface Couple {
  target: string;
  track: string;
  /** The sum of their similarities, each shared with its rivals. */
  overlap: number;
}

interface Candidate extends Omit<Pair, "distance"> {
  couple: Couple;
  similarity: number;
}

function addTo<Key>(totals: Map<Key, number>, key: Key, amount = 1): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** It matches each instant in the light of all the others, so it keeps every near pair. */
export class Hota {
  /** At how many instants each target and each track is there. */
  private readonly targets = new Map<string, number>();
  private readonly tracks = new Map<string, number>();
  private readonly couples = new Map<string, Couple>();
  private readonly instants: Candidate[][] = [];

  /** @param reach The distance at which a pair's similarity has fallen from 1 to 0. */
  constructor(private readonly reach: number) {}

  add(targets: Iterable<string>, tracks: Iterable<string>, pairs: Pair[]): void {
    for (const target of targets) addTo(this.targets, target);
    for (const track of tracks) addTo(this.tracks, track);
    const [byTarget, byTrack] = [new Map<string, number>(), new Map<string, number>()];
    const candidates = pairs.map(({ target, track, distance }) => {
      const similarity = 1 - distance / this.reach;
      addTo(byTarget, target, similarity);
      addTo(byTrack, track, similarity);
      return { target, track, similarity, couple: this.coupleOf(target, track) };
    });
    for (const { target, track, similarity, couple } of candidates) {
      const all = (byTarget.get(target) ?? 0) + (byTrack.get(track) ?? 0) - similarity;
      couple.overlap += similarity / all;
    }
    this.instants.push(candidates);
  }

  scores(): HotaScores {
    const costOf = ({ couple, similarity }: Candidate): number =>
      -similarity * this.jaccard(couple, couple.overlap);
    const matches = this.instants.flatMap((candidates) => bestPairs(candidates, costOf, 0));
    const rows = sum([...this.targets.values(), ...this.tracks.values()]);
    const levels = THRESHOLDS.map((least) => {
      const hits = new Map<Couple, number>();
      for (const { couple, similarity } of matches) if (similarity >= least) addTo(hits, couple);
      const matched = sum([...hits.values()]);
      const kept = sum([...hits].map(([couple, count]) => count * this.jaccard(couple, count)));
      return { detA: matched / (rows - matched), assA: kept / Math.max(matched, 1) };
    });
    return {
      hota: mean(levels.map(({ detA, assA }) => Math.sqrt(detA * assA))),
      detA: mean(levels.map(({ detA }) => detA)),
      assA: mean(levels.map(({ assA }) => assA)),
    };
  }

  /** What the two have in common, as a share of the instants at which either is there. */
  private jaccard({ target, track }: Couple, common: number): number {
    return common / ((this.targets.get(target) ?? 0) + (this.tracks.get(track) ?? 0) - common);
  }

  private coupleOf(target: string, track: string): Couple {
    const key = JSON.stringify([target, track]);
    const couple = this.couples.get(key) ?? { target, track, overlap: 0 };
    this.couples.set(key, couple);
    return couple;
  }
}
