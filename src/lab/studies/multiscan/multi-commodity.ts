// Section II of the paper, solved exactly: every gated path has its track's own filter along it.
import { partition } from "../../../assign/partition.js";
import { type Estimate, Prediction } from "./filter.js";
import { type Associate, MISSED, type Path, type Window } from "./window.js";

interface Hypothesis {
  path: Path;
  cost: number;
}

/** The leaves of one track's tree of hypotheses, from its branch `sofar` on. */
function leavesOf(window: Window, estimate: Estimate, sofar: Hypothesis): Hypothesis[] {
  const plots = window.scans[sofar.path.length];
  const isLast = sofar.path.length === window.scans.length - 1;
  const prediction = new Prediction(estimate, window.model);
  const leaves: Hypothesis[] = [];
  for (let plot = MISSED; plot < plots.length; plot++) {
    const cost = plot === MISSED ? prediction.missCost : prediction.cost(plots[plot]);
    if (cost === Infinity) continue;
    const branch = { path: [...sofar.path, plot], cost: sofar.cost + cost };
    if (isLast) leaves.push(branch);
    else leaves.push(...leavesOf(window, prediction.update(plots[plot]), branch));
  }
  return leaves;
}

/** The items are the tracks (II.3) and the plots (II.2). A plot alone is clutter, at no cost. */
export const multiCommodity: Associate = (window) => {
  const { tracks, scans } = window;
  const plotItems = new Map<number, number>();
  const itemOf = (plot: number, scan: number): number[] => {
    if (plot === MISSED) return [];
    const key = plot * scans.length + scan;
    if (!plotItems.has(key)) plotItems.set(key, tracks.length + plotItems.size);
    return [plotItems.get(key) as number];
  };
  const hypotheses = tracks.flatMap((estimate, track) =>
    leavesOf(window, estimate, { path: [], cost: 0 }).map(({ path, cost }) => {
      return { path, cost, items: [track, ...path.flatMap(itemOf)] };
    }),
  );
  const clutter = [...plotItems.values()].map((item) => ({ items: [item], cost: 0 }));
  const { chosen } = partition({
    items: tracks.length + plotItems.size,
    sets: [...hypotheses, ...clutter],
  });
  return chosen.slice(0, tracks.length).map((set) => hypotheses[set].path);
};
