import { loadAddon } from "./addon.js";

export interface FlowLimits {
  nodes: number;
  arcs: number;
}

type Solve = (sources: number, nodes: number) => boolean;

const addon = loadAddon<{ bindFlow(views: FlowSolver, nodes: number, arcs: number): Solve }>();

const integers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/**
 * The cheapest paths from the first nodes of a graph to its last, of which no two share another
 * node: a minimum-cost flow with unit capacities. It allocates nothing once made.
 */
export class FlowSolver {
  /** Node u's arcs are those from offsets[u] up to offsets[u + 1]. The last node has none. */
  readonly offsets: Int32Array;
  /** By arc: where it leads, which is a later node and not a source. */
  readonly heads: Int32Array;
  /** By arc. A cost may be negative, and Infinity forbids the arc. */
  readonly costs: Float64Array;
  /** The answer: the node after each node on its path, or -1. */
  readonly next: Int32Array;
  /** False if the sources cannot all reach the last node. Throws a RangeError for a bad graph. */
  readonly solve: Solve;

  constructor({ nodes, arcs }: FlowLimits) {
    this.offsets = integers(nodes);
    this.heads = integers(arcs);
    this.costs = new Float64Array(new SharedArrayBuffer(8 * arcs));
    this.next = integers(nodes);
    this.solve = addon.bindFlow(this, nodes, arcs);
  }
}
