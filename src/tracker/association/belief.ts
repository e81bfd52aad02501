import type { Scene } from "../scene.js";
import { Gating } from "../tables/pairs.js";
import { Slot } from "../tables/slots.js";
import type { Clusters } from "./clusters.js";
import { type Method, takeNearest } from "./nearest.js";

const ROUNDS = 10;
/** Pairs are taken in falling order of their probability, by these steps. */
const CONFIDENCE = Float64Array.of(0.5, 0.3, 0.1);

/**
 * Loopy belief propagation (Williams and Lau, "Approximate evaluation of marginal association
 * probabilities with belief propagation"). Each track bids for its reports by how much it needs
 * them, and a report under pressure from others is worth less to it.
 */
export class Belief implements Method {
  private readonly bids: Float64Array;
  /** A track's odds for each of its pairs, given its rivals. */
  private readonly odds = new Float64Array(Gating.MaxPairs);

  constructor(
    private readonly scene: Scene,
    private readonly clusters: Clusters,
  ) {
    this.bids = new Float64Array(scene.pairs.ratio.length);
  }

  assign(): void {
    const { pairs } = this.scene;
    const { start, members, firstContested } = this.clusters;
    const first = start[firstContested];
    this.bids.fill(0, 0, pairs.count);
    for (let round = 0; round < ROUNDS; round++) {
      for (let member = first; member < pairs.gatedCount; member++) this.bid(members[member]);
    }
    for (let level = 0; level < CONFIDENCE.length; level++) {
      for (let member = first; member < pairs.gatedCount; member++)
        this.takeLikeliest(members[member], level);
    }
    for (let member = first; member < pairs.gatedCount; member++) {
      if (pairs.chosen[members[member]] === Slot.None) takeNearest(this.scene, members[member]);
    }
  }

  /**
   * Finds the evidence for each track, whichever method assigned the scan, so that a second track
   * on one target gains nothing by taking its reports in turn. Starting from the assignment, and
   * not from no bids, one round is enough even for a tight formation.
   */
  weighEvidence(): void {
    const { pairs, scan } = this.scene;
    pairs.pressure.fill(1, 0, scan.count);
    for (let cluster = this.clusters.plainCount; cluster < this.clusters.count; cluster++) {
      if (!this.settle(cluster)) this.weighCluster(cluster);
    }
  }

  /** Where every track is sure and has a report, and none is left over, its own is evidence enough. */
  private settle(cluster: number): boolean {
    const { pairs, tracks } = this.scene;
    const { start, members, reportCount } = this.clusters;
    const first = start[cluster];
    const end = start[cluster + 1];
    if (reportCount[cluster] !== end - first) return false;
    for (let member = first; member < end; member++) {
      const track = members[member];
      const pair = pairs.chosen[track];
      if (pair === Slot.None || !tracks.confirmed[track]) return false;
      pairs.evidence[track] = pairs.ratio[pair];
    }
    return true;
  }

  private weighCluster(cluster: number): void {
    const { bids } = this;
    const { pairs } = this.scene;
    const { start, members, firstContested } = this.clusters;
    for (let member = start[cluster]; member < start[cluster + 1]; member++) {
      const track = members[member];
      const chosen = pairs.chosen[track];
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) bids[pair] = 0;
      if (chosen === Slot.None) continue;
      bids[chosen] = pairs.ratio[chosen] / pairs.missRatio[track];
      pairs.pressure[pairs.report[chosen]] += bids[chosen];
    }
    for (let round = cluster < firstContested ? 1 : 0; round < 2; round++) {
      for (let member = start[cluster]; member < start[cluster + 1]; member++)
        this.bid(members[member]);
    }
  }

  private bid(track: number): void {
    const { bids, odds } = this;
    const { pairs } = this.scene;
    const { pressure, report, ratio } = pairs;
    const first = pairs.first[track];
    const end = pairs.end[track];
    const scale = 1 / pairs.missRatio[track];
    let total = 0;
    for (let pair = first; pair < end; pair++) {
      const rivals = Math.max(pressure[report[pair]] - bids[pair], 1);
      pressure[report[pair]] = rivals;
      odds[pair - first] = (scale * ratio[pair]) / rivals;
      total += odds[pair - first];
    }
    for (let pair = first; pair < end; pair++) {
      bids[pair] = (scale * ratio[pair]) / (1 + (total - odds[pair - first]));
      pressure[report[pair]] += bids[pair];
    }
    pairs.evidence[track] = total / scale;
  }

  private takeLikeliest(track: number, level: number): void {
    const { pairs } = this.scene;
    if (pairs.chosen[track] !== Slot.None) return;
    let best: number = Slot.None;
    let bestProbability = CONFIDENCE[level];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const report = pairs.report[pair];
      const probability = this.bids[pair] / pairs.pressure[report];
      if (probability > bestProbability && pairs.owner[report] === Slot.None) {
        best = pair;
        bestProbability = probability;
      }
    }
    if (best !== Slot.None) pairs.choose(track, best);
  }
}
