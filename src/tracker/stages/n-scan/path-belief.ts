import { Limit } from "../../limits.js";
import type { Writing } from "../../tables/index.js";
import { type Column, integers, type Pair, Slot, type Track } from "../../tables/rows.js";
import type { Window } from "./window.js";

const enum Propagation {
  Rounds = 3,
  /** Keeps a message finite when all of a track's paths share a report. */
  LargestMessage = 1e9,
}

/**
 * Weighs every track's hypotheses against its rivals' by belief propagation. This is the
 * multi-commodity problem of Battistelli et al., "Multiscan association as a single-commodity flow
 * optimization problem": each path has its own filter, and no two tracks may use one report. An edge
 * joins a track to a report that any of its paths uses. Tracks that the scan does not gate keep their messages.
 */
export class PathBelief {
  /** A track's run of edges. Those of this scan's pairs come first, in the pairs' order. */
  readonly firstEdge: Column<Track>;
  readonly endEdge: Column<Track>;
  /** By edge: the report's place, the track's message to it, and its worth given the others' messages. */
  readonly place: Int32Array;
  readonly message: Float64Array;
  readonly worth: Float64Array;
  /** By hypothesis and layer: its edge. */
  readonly edges: Int32Array;
  private readonly mass: Float64Array;
  private readonly hypothesisMass = new Float64Array(Limit.HypothesesPerTrack);
  private edgeCount = 0;

  constructor(
    private readonly tables: Writing<"hypotheses">,
    private readonly window: Window,
  ) {
    const { capacity } = tables.tracks;
    const edges = window.layers === 0 ? 0 : capacity * Limit.PairsPerTrack + window.paths.length;
    this.firstEdge = integers(capacity);
    this.endEdge = integers(capacity);
    this.place = new Int32Array(edges);
    this.message = new Float64Array(edges);
    this.worth = new Float64Array(edges);
    this.mass = new Float64Array(edges);
    this.edges = new Int32Array(window.paths.length);
  }

  /** Sets the probability of each gated track's hypotheses, before its own reports of this scan. */
  run(): void {
    const { pairs } = this.tables;
    this.edgeCount = 0;
    for (let i = 0; i < pairs.gatedCount; i++) this.enter(pairs.gated[i]);
    for (let round = 0; round < Propagation.Rounds; round++) {
      for (let i = 0; i < pairs.gatedCount; i++) this.send(pairs.gated[i]);
    }
  }

  /** The edge of one of a track's pairs. */
  edgeOf(track: Track, pair: Pair): number {
    return this.firstEdge[track] + pair - this.tables.pairs.first[track];
  }

  private enter(track: Track): void {
    const { window, edges, place, message } = this;
    const { pairs, hypotheses } = this.tables;
    const first = hypotheses.of(track);
    this.firstEdge[track] = this.edgeCount;
    if (window.depth[track] === 0) window.weights[first] = 1;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      place[this.edgeCount] = window.placeOf(pairs.report[pair]);
      message[this.edgeCount++] = 0;
    }
    for (let layer = 0; layer < window.depth[track]; layer++) {
      const layerStart = this.edgeCount;
      for (let each = 0; each < hypotheses.count[track]; each++) {
        const at = window.pathOf(first + each) + layer;
        const used = window.paths[at];
        let edge = layerStart;
        while (edge < this.edgeCount && place[edge] !== used) edge++;
        edges[at] = used === Slot.None ? Slot.None : edge;
        if (used === Slot.None || edge < this.edgeCount) continue;
        place[edge] = used;
        message[this.edgeCount++] = window.messages[at];
      }
    }
    this.endEdge[track] = this.edgeCount;
  }

  private send(track: Track): void {
    const { place, message, worth, mass } = this;
    const { claimed } = this.window;
    const first = this.firstEdge[track];
    const end = this.endEdge[track];
    for (let edge = first; edge < end; edge++) {
      const rivals = Math.max(claimed[place[edge]] - message[edge], 1);
      claimed[place[edge]] = rivals;
      worth[edge] = 1 / rivals;
      mass[edge] = 0;
    }
    this.weighPaths(track);
    this.weighBranches(track);
    for (let edge = first; edge < end; edge++) {
      const without = Math.max(1 - mass[edge], Number.EPSILON);
      message[edge] = Math.min(
        mass[edge] / (worth[edge] * without),
        Propagation.LargestMessage / worth[edge],
      );
      claimed[place[edge]] += message[edge];
    }
  }

  private weighPaths(track: Track): void {
    const { window, edges, worth } = this;
    const { hypotheses } = this.tables;
    const first = hypotheses.of(track);
    const end = first + hypotheses.count[track];
    const depth = window.depth[track];
    let total = 0;
    for (let hypothesis = first; hypothesis < end; hypothesis++) {
      const path = window.pathOf(hypothesis);
      let weight = window.weights[hypothesis];
      for (let at = path; at < path + depth; at++)
        if (edges[at] !== Slot.None) weight *= worth[edges[at]];
      hypotheses.probability[hypothesis] = weight + Number.MIN_VALUE;
      total += hypotheses.probability[hypothesis];
    }
    for (let hypothesis = first; hypothesis < end; hypothesis++)
      hypotheses.probability[hypothesis] /= total;
  }

  /** Sets each edge's mass to the probability that the track uses its report. */
  private weighBranches(track: Track): void {
    const { window, edges, worth, mass, hypothesisMass } = this;
    const { hypotheses, pairs, gates } = this.tables;
    const first = hypotheses.of(track);
    const count = hypotheses.count[track];
    const detection = gates.existence[track] * gates.detection[track];
    const scale = detection / (1 - detection);
    let total = 1;
    for (let each = 0; each < count; each++)
      hypothesisMass[each] = hypotheses.probability[first + each];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const edge = this.edgeOf(track, pair);
      const factor = (scale * worth[edge]) / (1 + pairs.explained[pairs.report[pair]]);
      for (let each = 0; each < count; each++) {
        const weight =
          factor *
          hypotheses.probability[first + each] *
          pairs.ratios[pair * pairs.hypotheses + each];
        mass[edge] += weight;
        hypothesisMass[each] += weight;
        total += weight;
      }
    }
    for (let each = 0; each < count; each++) {
      const path = window.pathOf(first + each);
      for (let at = path; at < path + window.depth[track]; at++) {
        if (edges[at] !== Slot.None) mass[edges[at]] += hypothesisMass[each];
      }
    }
    for (let edge = this.firstEdge[track]; edge < this.endEdge[track]; edge++) mass[edge] /= total;
  }
}
