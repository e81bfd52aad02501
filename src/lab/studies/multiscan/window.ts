import { assign } from "../../../assign/assign.js";
import { type Estimate, type Model, Prediction, type Reading } from "./filter.js";

export const MISSED = -1;

/** Each track's estimate before the first of some scans. */
export interface Window {
  model: Model;
  tracks: Estimate[];
  scans: Reading[][];
}

/** For each scan of a window, the index of a plot, or MISSED. */
export type Path = number[];

/** Gives each track a path, and no plot to two tracks. */
export type Associate = (window: Window) => Path[];

/** JVC, for a window of one scan. */
export const singleScan: Associate = ({ model, tracks, scans: [plots] }) => {
  const predictions = tracks.map((track) => new Prediction(track, model));
  const costs = predictions.map((prediction) => plots.map((plot) => prediction.cost(plot)));
  const { rowToColumn } = assign(costs, { unassignedCost: predictions[0].missCost });
  return Array.from(rowToColumn, (plot) => [plot]);
};

/** Tracks through a sliding window. A scan's plots are settled only as it leaves the window. */
export class SlidingWindow {
  private readonly window: Window;

  constructor(
    model: Model,
    tracks: Estimate[],
    private readonly length: number,
    private readonly associate: Associate,
  ) {
    this.window = { model, tracks, scans: [] };
  }

  /** Each track's estimate along its best path now, and the plot that it takes from this scan. */
  step(plots: Reading[]): { estimate: Estimate; plot: number }[] {
    const { model, tracks, scans } = this.window;
    scans.push(plots);
    const paths = this.associate(this.window);
    const histories = paths.map((path, track) => {
      let estimate = tracks[track];
      return path.map((plot, scan) => {
        estimate = new Prediction(estimate, model).update(scans[scan][plot]);
        return { estimate, plot };
      });
    });
    if (scans.length === this.length) {
      scans.shift();
      this.window.tracks = histories.map(([oldest]) => oldest.estimate);
    }
    return histories.map((history) => history[history.length - 1]);
  }
}
