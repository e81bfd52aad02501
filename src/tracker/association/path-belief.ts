import type { Scene } from "../scene.js";
import { Gating } from "../tables/pairs.js";
import { Slot } from "../tables/slots.js";
import type { Branches } from "./branches.js";
import type { Window } from "./window.js";

const ROUNDS = 3;
/** Keeps a bid finite when all of a track's paths share a claim. */
const LEAST_DOUBT = 1e-9;

/**
 * Weighs every track's paths against its rivals' by belief propagation. This is the multi-commodity
 * problem of Battistelli et al., "Multiscan association as a single-commodity flow optimization
 * problem": each path has its own filter, and no two tracks may use one report. An edge joins a
 * track to a claim that any of its paths makes.
 */
export class PathBelief {
  /** The tracks that take part: those gated, and those undecided. */
  private readonly active: Int32Array;
  private activeCount = 0;
  /** By track: its run of edges. Those of this scan's pairs come first, in the pairs' order. */
  readonly firstEdge: Int32Array;
  private readonly endEdge: Int32Array;
  /** By edge: the claim, the track's bid for it, and its worth given the others' bids. */
  readonly claim: Int32Array;
  readonly bid: Float64Array;
  readonly worth: Float64Array;
  private readonly mass: Float64Array;
  /** By estimate: the edge of each claim of its path, its weight given rivals, and its probability. */
  readonly edges: Int32Array;
  private readonly standing: Float64Array;
  private readonly rowMass: Float64Array;
  private readonly pressure: Float64Array;
  private edgeCount = 0;

  constructor(
    private readonly scene: Scene,
    private readonly branches: Branches,
    private readonly window: Window,
  ) {
    const { capacity } = scene.tracks;
    const rows = scene.estimates.slots.capacity;
    const edges = capacity * Gating.MaxPairs + rows * window.scans;
    this.active = new Int32Array(capacity);
    this.firstEdge = new Int32Array(capacity);
    this.endEdge = new Int32Array(capacity);
    this.claim = new Int32Array(edges);
    this.bid = new Float64Array(edges);
    this.worth = new Float64Array(edges);
    this.mass = new Float64Array(edges);
    this.edges = new Int32Array(rows * window.scans);
    this.standing = new Float64Array(rows);
    this.rowMass = new Float64Array(rows);
    this.pressure = new Float64Array(window.settled.length);
  }

  /** Sets each branch's probability, and each pair's ratio to its mean over the track's paths. */
  run(): void {
    const { tracks, pairs } = this.scene;
    const { branches, active } = this;
    this.activeCount = this.edgeCount = 0;
    for (let i = 0; i < pairs.gatedCount; i++) {
      if (tracks.pooled[pairs.gated[i]]) this.settle(pairs.gated[i]);
    }
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      const hasSay = pairs.end[track] > pairs.first[track] || this.window.depth[track] > 0;
      if (hasSay && !tracks.pooled[track] && branches.end[track] > branches.first[track])
        this.enter(track);
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (let i = 0; i < this.activeCount; i++) this.weigh(active[i]);
    }
    for (let i = 0; i < this.activeCount; i++) this.averageRatios(active[i]);
  }

  /** A sharp track keeps no paths, so its bids are final at once. */
  private settle(track: number): void {
    const { window } = this;
    const { pairs } = this.scene;
    let total = pairs.missRatio[track];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) total += pairs.ratio[pair];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const others = Math.max(total - pairs.ratio[pair], pairs.missRatio[track]);
      window.settled[window.claimOf(pairs.report[pair])] += pairs.ratio[pair] / others;
    }
  }

  private enter(track: number): void {
    const { window, edges } = this;
    const { tracks, pairs, estimates } = this.scene;
    const best = tracks.estimate[track];
    this.active[this.activeCount++] = track;
    this.firstEdge[track] = this.edgeCount;
    if (window.depth[track] === 0) window.weight[best] = 1;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
      this.addEdge(window.claimOf(pairs.report[pair]));
    for (let layer = 0; layer < window.depth[track]; layer++) {
      const layerStart = this.edgeCount;
      for (let row = best; row !== Slot.None; row = estimates.next[row]) {
        const claim = window.paths[row * window.scans + layer];
        let edge = layerStart;
        while (edge < this.edgeCount && this.claim[edge] !== claim) edge++;
        if (claim !== Slot.None && edge === this.edgeCount) this.addEdge(claim);
        edges[row * window.scans + layer] = claim === Slot.None ? Slot.None : edge;
      }
    }
    this.endEdge[track] = this.edgeCount;
  }

  private addEdge(claim: number): void {
    this.claim[this.edgeCount] = claim;
    this.bid[this.edgeCount++] = 0;
    this.pressure[claim] = this.window.settled[claim];
  }

  private weigh(track: number): void {
    const { branches, window, claim, bid, worth, mass, edges, standing, rowMass, pressure } = this;
    const { tracks, pairs, estimates } = this.scene;
    const first = this.firstEdge[track];
    const end = this.endEdge[track];
    const depth = window.depth[track];
    const scale = 1 / pairs.missRatio[track];
    const pairToEdge = first - pairs.first[track];
    for (let edge = first; edge < end; edge++) {
      const rivals = Math.max(pressure[claim[edge]] - bid[edge], 1);
      pressure[claim[edge]] = rivals;
      worth[edge] = 1 / rivals;
      mass[edge] = 0;
    }
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      let weight = window.weight[row];
      for (let at = row * window.scans; at < row * window.scans + depth; at++) {
        if (edges[at] !== Slot.None) weight *= worth[edges[at]];
      }
      standing[row] = weight;
      rowMass[row] = 0;
    }
    let total = 0;
    for (let branch = branches.first[track]; branch < branches.end[track]; branch++) {
      const row = branches.row[branch];
      const pair = branches.pair[branch];
      let weight = standing[row];
      if (pair !== Slot.None) {
        weight *= scale * branches.ratio[branch] * worth[pair + pairToEdge];
        mass[pair + pairToEdge] += weight;
      }
      branches.probability[branch] = weight;
      rowMass[row] += weight;
      total += weight;
    }
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      for (let at = row * window.scans; at < row * window.scans + depth; at++) {
        if (edges[at] !== Slot.None) mass[edges[at]] += rowMass[row];
      }
    }
    for (let edge = first; edge < end; edge++) {
      const without = Math.max(total - mass[edge], LEAST_DOUBT * total);
      bid[edge] = Math.min(mass[edge] / (worth[edge] * without), 1e12);
      pressure[claim[edge]] += bid[edge];
    }
  }

  private averageRatios(track: number): void {
    const { branches, standing } = this;
    const { pairs } = this.scene;
    let total = 0;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) pairs.ratio[pair] = 0;
    for (let branch = branches.first[track]; branch < branches.end[track]; branch++) {
      const weight = standing[branches.row[branch]];
      // The misses come first, one for each estimate.
      if (branches.pair[branch] === Slot.None) total += weight;
      else pairs.ratio[branches.pair[branch]] += (weight * branches.ratio[branch]) / total;
    }
  }
}
