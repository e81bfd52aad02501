import { Cutoff, Limit } from "../../limits.js";
import type { Writing } from "../../tables/index.js";
import { type Optional, type Pair, rowAt, Slot, type Track } from "../../tables/rows.js";
import type { PathBelief } from "./path-belief.js";
import type { Window } from "./window.js";

const enum Options {
  /** A miss, then each pair. */
  Count = 1 + Limit.PairsPerTrack,
}

/**
 * N-scan pruning. A branch is a hypothesis with a report or a miss. Branches whose paths will be the
 * same once the oldest scan has left the window are one, and the likeliest few become the hypotheses.
 */
export class Pruning {
  /** By the first hypothesis with that path, and by option: the sums over its branches, and the likeliest of them. */
  private readonly probability = new Float64Array(Limit.HypothesesPerTrack * Options.Count);
  private readonly weight = new Float64Array(Limit.HypothesesPerTrack * Options.Count);
  private readonly best = new Float64Array(Limit.HypothesesPerTrack * Options.Count);
  private readonly parent = new Int32Array(Limit.HypothesesPerTrack * Options.Count);
  private readonly bestOdds = new Float64Array(Limit.HypothesesPerTrack * Options.Count);
  /** The survivors, and the edges and odds of their new paths. */
  private readonly kept = new Int32Array(Limit.HypothesesPerTrack);
  private readonly edges: Int32Array;
  private readonly odds: Float64Array;

  constructor(
    private readonly tables: Writing<"hypotheses">,
    private readonly window: Window,
    private readonly belief: PathBelief,
  ) {
    this.edges = new Int32Array(Limit.HypothesesPerTrack * window.layers);
    this.odds = new Float64Array(this.edges.length);
  }

  /** Leaves a gated track at most so many hypotheses. The first agrees with the assignment. */
  prune(track: Track, most: number): void {
    const { window } = this;
    const leaving = window.depth[track] === window.layers ? 1 : 0;
    this.sumBranches(track, leaving);
    const count = this.select(track, most);
    this.replace(track, count, leaving);
    this.replacePaths(track, leaving);
  }

  private sumBranches(track: Track, leaving: number): void {
    const { window, belief, probability, weight, best } = this;
    const { hypotheses, pairs, gates } = this.tables;
    const first = hypotheses.of(track);
    const options = 1 + pairs.end[track] - pairs.first[track];
    const detection = gates.existence[track] * gates.detection[track];
    for (let each = 0; each < hypotheses.count[track]; each++) {
      const group = this.firstAlike(track, each, leaving);
      // The worth of a report that leaves the window stays in the weight.
      const oldest = leaving ? belief.edges[window.pathOf(first + each)] : Slot.None;
      const own = window.weights[first + each] * (oldest === Slot.None ? 1 : belief.worth[oldest]);
      for (let option = 0; option < options; option++) {
        const pair = (pairs.first[track] + option - 1) as Pair;
        const at = rowAt(group * Options.Count + option);
        let odds = 1;
        let worth = 1;
        if (option > 0) {
          const ratio =
            pairs.ratios[pair * pairs.hypotheses + each] /
            (1 + pairs.explained[pairs.report[pair]]);
          odds = (ratio * detection) / (1 - detection);
          worth = belief.worth[belief.edgeOf(track, pair)];
        }
        const branch = hypotheses.probability[first + each] * odds * worth + Number.MIN_VALUE;
        const unused = each * Options.Count + option;
        probability[unused] = weight[unused] = best[unused] = 0;
        probability[at] += branch;
        weight[at] += own * odds + Number.MIN_VALUE;
        if (branch <= best[at]) continue;
        best[at] = branch;
        this.parent[at] = each;
        this.bestOdds[at] = odds + Number.MIN_VALUE;
      }
    }
  }

  private firstAlike(track: Track, hypothesis: number, leaving: number): number {
    const { window } = this;
    const first = this.tables.hypotheses.of(track);
    const own = window.pathOf(first + hypothesis);
    let other = 0;
    for (; other < hypothesis; other++) {
      const path = window.pathOf(first + other);
      let layer = leaving;
      while (
        layer < window.depth[track] &&
        window.paths[path + layer] === window.paths[own + layer]
      )
        layer++;
      if (layer === window.depth[track]) break;
    }
    return other;
  }

  /** Fills `kept`, and returns how many. */
  private select(track: Track, most: number): number {
    const { probability, best, kept } = this;
    const { hypotheses, pairs, assignment } = this.tables;
    const chosen = assignment.chosen[track];
    const assigned = chosen === Slot.None ? 0 : 1 + chosen - pairs.first[track];
    const options = 1 + pairs.end[track] - pairs.first[track];
    let count = 0;
    let likeliest = 0;
    while (count < most) {
      let next: number = Slot.None;
      let top = Cutoff.Odds * likeliest;
      for (let group = 0; group < hypotheses.count[track]; group++) {
        for (let option = 0; option < options; option++) {
          const at = rowAt(group * Options.Count + option);
          if (best[at] === 0 || probability[at] <= top || (count === 0 && option !== assigned))
            continue;
          next = at;
          top = probability[at];
        }
      }
      if (next === Slot.None) break;
      likeliest = Math.max(likeliest, top);
      best[next] = 0;
      kept[count++] = next;
    }
    return count;
  }

  private replace(track: Track, count: number, leaving: number): void {
    const { window, belief, kept, edges } = this;
    const { hypotheses, pairs, tracks } = this.tables;
    const first = hypotheses.of(track);
    const length = window.depth[track] - leaving;
    let weights = 0;
    let probabilities = 0;
    for (let each = 0; each < count; each++) {
      weights += this.weight[kept[each]];
      probabilities += this.probability[kept[each]];
    }
    if (leaving)
      window.link(window.paths[window.pathOf(first + this.parent[kept[0]])], tracks.number, track);
    // The track's messages to the reports that leave the window are final.
    for (let each = 0; each < hypotheses.count[track] * leaving; each++) {
      const edge = belief.edges[window.pathOf(first + each)];
      if (edge !== Slot.None) belief.message[edge] = 0;
    }
    for (let each = 0; each < count; each++) {
      const parent = this.parent[kept[each]];
      const option = kept[each] % Options.Count;
      const pair: Optional<Pair> =
        option === 0 ? Slot.None : ((pairs.first[track] + option - 1) as Pair);
      const path = window.pathOf(first + parent) + leaving;
      for (let layer = 0; layer < length; layer++) {
        edges[each * window.layers + layer] = belief.edges[path + layer];
        this.odds[each * window.layers + layer] = window.odds[path + layer];
      }
      this.odds[each * window.layers + length] = this.bestOdds[kept[each]];
      edges[each * window.layers + length] =
        pair === Slot.None ? Slot.None : belief.edgeOf(track, pair);
      hypotheses.parent[first + each] = parent;
      hypotheses.pair[first + each] = pair;
      hypotheses.probability[first + each] = this.probability[kept[each]] / probabilities;
      window.weights[first + each] = this.weight[kept[each]] / weights;
    }
    hypotheses.count[track] = count;
    hypotheses.hasBranched[track] = 1;
  }

  /** Keeps the track's messages to the reports on its new paths, and takes back the others. */
  private replacePaths(track: Track, leaving: number): void {
    const { window, belief, edges } = this;
    const { hypotheses } = this.tables;
    const first = hypotheses.of(track);
    window.depth[track] += 1 - leaving;
    window.touched[track] = window.clock[0];
    for (let each = 0; each < hypotheses.count[track]; each++) {
      for (let layer = 0; layer < window.depth[track]; layer++) {
        const edge = edges[each * window.layers + layer];
        const at = window.pathOf(first + each) + layer;
        window.paths[at] = edge === Slot.None ? Slot.None : belief.place[edge];
        window.odds[at] = this.odds[each * window.layers + layer];
        if (edge === Slot.None) continue;
        window.messages[at] = belief.message[edge];
        belief.message[edge] = 0;
      }
    }
    for (let edge = belief.firstEdge[track]; edge < belief.endEdge[track]; edge++) {
      const place = belief.place[edge];
      window.claimed[place] = Math.max(window.claimed[place] - belief.message[edge], 1);
    }
  }
}
