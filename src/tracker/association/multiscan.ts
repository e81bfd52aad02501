import { Gauge, Rung } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";
import type { Ambiguity } from "./ambiguity.js";
import { type Branches, MAX_BEAM } from "./branches.js";
import { PathBelief } from "./path-belief.js";
import type { Window } from "./window.js";

/** A path is kept while it is at least this likely, as a share of the likeliest. */
const MIN_SHARE = 0.01;
/** That share rises, up to the most, while there are more branches than this to a track. */
const BRANCH_BUDGET = 3.5;
const MAX_SHARE = 0.5;
const SHARE_STEP = 1.3;
const FEW_TRACKS = 200;

/**
 * Keeps a few paths for each contested track, so that later scans can revise which reports fed it.
 * The solver still assigns each scan, and the likeliest path that agrees with it is the one shown.
 */
export class Multiscan {
  private readonly belief: PathBelief;
  /** The branches that the track in hand keeps, the one shown first. */
  private readonly kept = new Int32Array(MAX_BEAM);
  private readonly weights = new Float64Array(MAX_BEAM);
  private readonly probabilities = new Float64Array(MAX_BEAM);
  private inflation = Number.NaN;
  private leastShare = MIN_SHARE;

  constructor(
    private readonly scene: Scene,
    private readonly branches: Branches,
    private readonly window: Window,
    private readonly ambiguity: Ambiguity,
  ) {
    this.belief = new PathBelief(scene, branches, window);
  }

  /** Multiscan spends the room that the cycle's reports leave in the profile's capacity. */
  begin(): void {
    const { branches, window, scene } = this;
    const spare = (scene.scan.capacity / scene.inbox.dueCount) | 0;
    branches.beam = scene.rung === Rung.Exact && window.scans > 1 ? Math.min(spare, MAX_BEAM) : 1;
    this.adapt();
    branches.count = 0;
    if (branches.beam < 2) {
      window.decideAll();
      return;
    }
    window.advance();
    window.decideStale();
  }

  /** Keeps the work in proportion to the tracks, however dense the traffic. */
  private adapt(): void {
    const allowed = BRANCH_BUDGET * Math.max(this.scene.tracks.slots.count, FEW_TRACKS);
    const share = this.leastShare * (this.branches.count > allowed ? SHARE_STEP : 1 / SHARE_STEP);
    this.leastShare = Math.min(Math.max(share, MIN_SHARE), MAX_SHARE);
  }

  /** Comes between clustering and assignment. */
  weigh(contestedClusters: number): void {
    const { scene, branches } = this;
    if (branches.beam >= 2) this.belief.run();
    if ((branches.beam >= 2 && branches.hasRoom) || contestedClusters === 0) return;
    scene.gauges[Gauge.SingleScanClusters] += contestedClusters;
    scene.stepDown(Rung.SingleScan);
  }

  /** Updates a gated track's paths. False if it has one path and one choice, which is the caller's. */
  grow(track: number): boolean {
    const { branches, window, belief } = this;
    const { tracks, pairs, estimates, filter } = this.scene;
    if (branches.end[track] === branches.first[track]) return false;
    const spare = estimates.slots.free - tracks.slots.free;
    const count = this.select(track, tracks.published[track] ? Math.min(branches.beam, spare) : 1);
    if (count <= 1 && window.depth[track] === 0) {
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
        const edge = belief.firstEdge[track] + pair - pairs.first[track];
        if (pair === pairs.chosen[track]) window.settled[belief.claim[edge]] += belief.bid[edge];
      }
      return false;
    }
    if (count > 0) {
      this.inflation = filter.corrector.inflation;
      this.replacePaths(track, count);
      filter.corrector.inflation = 1;
    }
    if (count <= 1) window.decide(track);
    return count > 0;
  }

  /** Fills `kept`, and returns how many. Branches whose paths will be alike in the window are one. */
  private select(track: number, most: number): number {
    const { branches, kept, weights, probabilities } = this;
    const { probability } = branches;
    const chosen = this.scene.pairs.chosen[track];
    let count = 0;
    let likeliest = 0;
    while (count < most) {
      let best: number = Slot.None;
      for (let branch = branches.first[track]; branch < branches.end[track]; branch++) {
        if (probability[branch] < 0 || (count === 0 && branches.pair[branch] !== chosen)) continue;
        if (best === Slot.None || probability[branch] > probability[best]) best = branch;
      }
      if (best === Slot.None || probability[best] < this.leastShare * likeliest) break;
      likeliest = Math.max(likeliest, probability[best]);
      kept[count] = best;
      weights[count] = probabilities[count] = 0;
      for (let branch = branches.first[track]; branch < branches.end[track]; branch++) {
        if (probability[branch] >= 0 && this.areAlike(track, branch, best))
          this.absorb(track, branch, count);
      }
      count++;
    }
    return count;
  }

  private areAlike(track: number, branch: number, other: number): boolean {
    const { branches } = this;
    const { paths, scans, depth } = this.window;
    if (branches.pair[branch] !== branches.pair[other]) return false;
    for (let layer = depth[track] === scans - 1 ? 1 : 0; layer < depth[track]; layer++) {
      if (
        paths[branches.row[branch] * scans + layer] !== paths[branches.row[other] * scans + layer]
      )
        return false;
    }
    return true;
  }

  /** Adds a branch to a kept one. The worth of a claim that leaves the window stays in the weight. */
  private absorb(track: number, branch: number, slot: number): void {
    const { branches, window, belief } = this;
    const { pairs } = this.scene;
    const row = branches.row[branch];
    let weight = window.weight[row];
    if (branches.pair[branch] !== Slot.None)
      weight *= branches.ratio[branch] / pairs.missRatio[track];
    if (window.depth[track] === window.scans - 1) {
      const leaving = belief.edges[row * window.scans];
      if (leaving !== Slot.None) weight *= belief.worth[leaving];
    }
    this.weights[slot] += weight;
    this.probabilities[slot] += branches.probability[branch];
    branches.probability[branch] = -1;
  }

  private replacePaths(track: number, count: number): void {
    const { window, weights, probabilities } = this;
    const { tracks, estimates } = this.scene;
    const leaving = window.depth[track] === window.scans - 1 ? 1 : 0;
    if (leaving === 1) this.settleOldest(track);
    let totalWeight = 0;
    let totalProbability = 0;
    for (let slot = 0; slot < count; slot++) {
      totalWeight += weights[slot];
      totalProbability += probabilities[slot];
    }
    let head: number = Slot.None;
    for (let slot = count - 1; slot >= 0; slot--) {
      const row = this.extend(track, this.kept[slot], leaving);
      window.weight[row] = weights[slot] / totalWeight;
      estimates.probability[row] = probabilities[slot] / totalProbability;
      estimates.next[row] = head;
      head = row;
    }
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row])
      estimates.slots.release(row);
    tracks.estimate[track] = head;
    window.depth[track] += 1 - leaving;
    window.touched[track] = window.clock[0];
  }

  private settleOldest(track: number): void {
    const { window, belief } = this;
    const { tracks, estimates } = this.scene;
    window.link(track, window.paths[this.branches.row[this.kept[0]] * window.scans]);
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      const edge = belief.edges[row * window.scans];
      if (edge === Slot.None) continue;
      window.settled[belief.claim[edge]] += belief.bid[edge];
      belief.bid[edge] = 0;
    }
  }

  /** Makes the estimate that a branch leads to, and returns its row. */
  private extend(track: number, branch: number, leaving: number): number {
    const { branches, window } = this;
    const { paths, scans } = window;
    const { pairs, estimates, filter } = this.scene;
    const parent = branches.row[branch];
    const pair = branches.pair[branch];
    const row = estimates.slots.take();
    const length = window.depth[track] - leaving;
    estimates.copy(parent, row);
    for (let layer = 0; layer < length; layer++)
      paths[row * scans + layer] = paths[parent * scans + layer + leaving];
    paths[row * scans + length] =
      pair === Slot.None ? Slot.None : window.claimOf(pairs.report[pair]);
    if (pair !== Slot.None) {
      filter.corrector.inflation = this.inflation;
      const report = pairs.report[pair];
      filter.update(
        row,
        pair === pairs.chosen[track] ? this.ambiguity.soften(track) : report,
        report,
      );
    }
    return row;
  }
}
