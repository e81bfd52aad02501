import { FlowSolver } from "../../../assign/flow.js";
import { Limit } from "../../limits.js";
import type { Writing } from "../../tables/index.js";
import { type Optional, type Pair, type Report, Slot, type Track } from "../../tables/rows.js";
import type { Window } from "./window.js";

const enum Cost {
  /** Of a way past the window, for a track whose every path has been taken. No path costs as much. */
  Bypass = 1e4,
}

/**
 * Assigns the window as one minimum-cost flow (Battistelli et al., "Multiscan association as a
 * single-commodity flow optimization problem"). Tracks are the sources, reports are nodes of unit
 * capacity, and each step of a hypothesis's path is an arc. A miss is an arc that skips a scan. The
 * flow does not know whose arc it takes, which is the paper's Markov approximation.
 */
export class Flow {
  private readonly solver: FlowSolver;
  /** The arcs in the order in which they are found. The solver wants them by their tails. */
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;
  private readonly costs: Float64Array;
  private arcCount = 0;
  /** The last node. The scan's reports come just before it, and the older ones before those. */
  private destination = 0;

  constructor(
    private readonly tables: Writing<"hypotheses">,
    private readonly window: Window,
  ) {
    const { tracks, scan } = tables;
    const paths = tracks.capacity * Limit.MeanHypotheses;
    const arcs =
      paths * (window.layers + 1 + Limit.PairsPerTrack) + tracks.capacity + scan.capacity;
    this.solver = new FlowSolver({ nodes: tracks.capacity + window.claimed.length + 1, arcs });
    this.tails = new Int32Array(arcs);
    this.heads = new Int32Array(arcs);
    this.costs = new Float64Array(arcs);
  }

  /** Gives each gated track the pair at which its unit of flow ends, if any. */
  run(isWanted: boolean): void {
    const { pairs, scan, hypotheses } = this.tables;
    hypotheses.hasFlow = isWanted;
    if (!isWanted) return;
    this.destination = pairs.gatedCount + this.countPlaces();
    this.arcCount = 0;
    for (let source = 0; source < pairs.gatedCount; source++) this.addTrack(source);
    for (let node = this.destination - scan.count; node < this.destination; node++)
      this.costs[this.addArc(node, this.destination)] = 0;
    this.load();
    this.solver.solve(pairs.gatedCount, this.destination + 1);
    for (let source = 0; source < pairs.gatedCount; source++)
      hypotheses.flowsTo[pairs.gated[source]] = this.lastPair(source);
  }

  /** The reports of the ring, from the oldest that a gated track has used. */
  private countPlaces(): number {
    const { window } = this;
    const { pairs, hypotheses, scan } = this.tables;
    let count = scan.count;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      for (let each = 0; each < hypotheses.count[track]; each++) {
        const path = window.pathOf(hypotheses.of(track) + each);
        for (let at = path; at < path + window.depth[track]; at++)
          if (window.paths[at] !== Slot.None) count = Math.max(count, window.age(window.paths[at]));
      }
    }
    return count;
  }

  private addTrack(source: number): void {
    const { pairs, hypotheses } = this.tables;
    const track = pairs.gated[source];
    this.costs[this.addArc(source, this.destination)] = Cost.Bypass;
    for (let each = 0; each < hypotheses.count[track]; each++) this.addPath(source, track, each);
  }

  /** The first arc also bears what the path was worth before the window. */
  private addPath(source: number, track: Track, each: number): void {
    const { window, costs } = this;
    const { pairs, hypotheses, gates } = this.tables;
    const hypothesis = hypotheses.of(track) + each;
    const path = window.pathOf(hypothesis);
    const end = path + window.depth[track];
    let owed = -Math.log(window.weights[hypothesis] + Number.MIN_VALUE);
    for (let at = path; at < end; at++) owed += Math.log(window.odds[at]);
    let tail = source;
    for (let at = path; at < end; at++) {
      if (window.paths[at] === Slot.None) continue;
      const head = this.destination - window.age(window.paths[at]);
      costs[this.addArc(tail, head)] = owed - Math.log(window.odds[at]);
      owed = 0;
      tail = head;
    }
    costs[this.addArc(tail, this.destination)] = owed;
    const detection = gates.existence[track] * gates.detection[track];
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const report = pairs.report[pair];
      const ratio = pairs.ratios[pair * pairs.hypotheses + each] / (1 + pairs.explained[report]);
      // As in the assignment of one scan, a track that may not exist can take a report as clutter.
      const benefit = (1 - gates.existence[track] + detection * ratio) / (1 - detection);
      costs[this.addArc(tail, this.nodeOf(report))] = owed - Math.log(benefit);
    }
  }

  /** Returns the arc, whose cost is the caller's to set. */
  private addArc(tail: number, head: number): number {
    this.tails[this.arcCount] = tail;
    this.heads[this.arcCount] = head;
    return this.arcCount++;
  }

  private nodeOf(report: Report): number {
    return this.destination - this.tables.scan.count + report;
  }

  /** A counting sort by tail. */
  private load(): void {
    const { offsets, heads, costs } = this.solver;
    offsets.fill(0, 0, this.destination + 1);
    for (let arc = 0; arc < this.arcCount; arc++) offsets[this.tails[arc]]++;
    for (let node = 0; node < this.destination; node++) offsets[node + 1] += offsets[node];
    for (let arc = 0; arc < this.arcCount; arc++) {
      const to = --offsets[this.tails[arc]];
      heads[to] = this.heads[arc];
      costs[to] = this.costs[arc];
    }
  }

  /** A unit that has crossed to another track's path may end at a report outside its own gate. */
  private lastPair(source: number): Optional<Pair> {
    const { next } = this.solver;
    const { pairs } = this.tables;
    const track = pairs.gated[source];
    let node = source;
    while (next[node] !== this.destination) node = next[node];
    let found: Optional<Pair> = Slot.None;
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
      if (this.nodeOf(pairs.report[pair]) === node) found = pair;
    return found;
  }
}
