// Section III of the paper: the window as a layered graph, and the tracks as one flow through it.
import { FlowSolver } from "../../../assign/flow.js";
import { type Estimate, type Model, Prediction, type Reading } from "./filter.js";
import { type Associate, MISSED, type Window } from "./window.js";

export interface Node {
  /** The plot that it stands for, or MISSED. */
  plot: number;
  /** The one missed-detection node of the next layer that it leads to: l* in the paper. */
  lane: number;
  /** At the end of the best partial path to it, and that path's cost. */
  estimate: Estimate;
  pathCost: number;
  arcs: { head: Node; cost: number }[];
}

interface Offer {
  tail: Node;
  prediction: Prediction;
  cost: number;
}

/** The cheapest arc. All arcs into a missed detection tie, and then the cheapest path decides. */
const bestOf = (offers: Offer[]): Offer =>
  offers.reduce((best, offer) =>
    (offer.cost - best.cost || offer.tail.pathCost - best.tail.pathCost) < 0 ? offer : best,
  );

/** The Markov approximation: a node keeps one estimate, whichever path goes on from it. */
function join(offers: Offer[], plot: number, lane: number, reading?: Reading): Node {
  const { tail, prediction, cost } = bestOf(offers);
  const estimate = prediction.update(reading);
  const head = { plot, lane, estimate, pathCost: tail.pathCost + cost, arcs: [] };
  for (const offer of offers) offer.tail.arcs.push({ head, cost: offer.cost });
  return head;
}

/** A missed-detection node for each track, and then a node for each plot that is in some gate. */
function layerAfter(tails: Node[], plots: Reading[], tracks: number, model: Model): Node[] {
  const toMisses = Array.from({ length: tracks }, (): Offer[] => []);
  const toPlots = plots.map((): Offer[] => []);
  for (const tail of tails) {
    const prediction = new Prediction(tail.estimate, model);
    toMisses[tail.lane].push({ tail, prediction, cost: prediction.missCost });
    for (let plot = 0; plot < plots.length; plot++) {
      const cost = prediction.cost(plots[plot]);
      if (cost < Infinity) toPlots[plot].push({ tail, prediction, cost });
    }
  }
  const layer = toMisses.map((offers, lane) => join(offers, MISSED, lane));
  for (const [plot, offers] of toPlots.entries()) {
    if (offers.length === 0) continue;
    // Gating may leave no arc from a missed detection, which the paper's l* counts on.
    const fromMisses = offers.filter(({ tail }) => tail.plot === MISSED);
    const { lane } = bestOf(fromMisses.length > 0 ? fromMisses : offers).tail;
    layer.push(join(offers, plot, lane, plots[plot]));
  }
  return layer;
}

/** The tracks' layer, and one for each scan. Missing every scan is always a way through. */
export function layersOf({ model, tracks, scans }: Window): Node[][] {
  const layers = [
    tracks.map((estimate, lane): Node => ({ plot: MISSED, lane, estimate, pathCost: 0, arcs: [] })),
  ];
  for (const [scan, plots] of scans.entries())
    layers.push(layerAfter(layers[scan], plots, tracks.length, model));
  return layers;
}

/** For windows up to the given size, in memory that is set aside now. */
export function singleCommodity(most: { tracks: number; plots: number; scans: number }): Associate {
  const width = most.tracks + most.plots;
  const solver = new FlowSolver({
    nodes: most.tracks + most.scans * width + 1,
    arcs: most.scans * width * (most.plots + 1) + width,
  });
  return (window) => {
    const nodes = layersOf(window).flat();
    load(solver, nodes);
    solver.solve(window.tracks.length, nodes.length + 1);
    return window.tracks.map((_, source) => {
      let node = source;
      return window.scans.map(() => {
        node = solver.next[node];
        return nodes[node].plot;
      });
    });
  };
}

function load({ offsets, heads, costs }: FlowSolver, nodes: Node[]): void {
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  const destination = nodes.length;
  let count = 0;
  const add = (head: number, cost: number): void => {
    heads[count] = head;
    costs[count++] = cost;
  };
  for (const [number, { arcs }] of nodes.entries()) {
    for (const { head, cost } of arcs) add(numbers.get(head) as number, cost);
    if (arcs.length === 0) add(destination, 0);
    offsets[number + 1] = count;
  }
}
