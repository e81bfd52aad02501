import { assign } from "../../../assign/assign.js";
import { Tracker } from "../../../learn/tracker.js";
import { RADIANS } from "../../../model/geodesy.js";
import type { AssociationMethod } from "../../../model/profile.js";
import type { Track } from "../../../model/track.js";
import { Prediction, type Reading, type State, X, Y } from "./filter.js";
import { multiCommodity } from "./multi-commodity.js";
import { CLUTTER_PER_SCAN, RESOLUTION, type Scan } from "./radar.js";
import { singleCommodity } from "./single-commodity.js";
import { ownPlot, type Trial } from "./trial.js";
import { type Associate, SlidingWindow, singleScan } from "./window.js";

/** Metres within which the tracker's own track is taken for a target's, in the lead-in. */
const ADOPTION_RANGE = 300;

/** What a method says of one target after a scan. With no state, it shows no track. */
export interface Opinion {
  state?: State;
  /** The plot that it took, or -1. Absent where the method does not choose, or does not say. */
  plot?: number;
}

/** Starts on a trial, and returns what to call with each scan. `scans` is the window's length. */
export type Method = (trial: Trial, scans: number) => (scan: Scan) => Opinion[];

function told(plotOf: (scan: Scan, target: number) => Reading | undefined): Method {
  return ({ model, tracks }) => {
    let estimates = tracks;
    return (scan) => {
      estimates = estimates.map((estimate, target) =>
        new Prediction(estimate, model).update(plotOf(scan, target)),
      );
      return estimates;
    };
  };
}

function sliding(trial: Trial, scans: number, associate: Associate): ReturnType<Method> {
  const window = new SlidingWindow(trial.model, trial.tracks, scans, associate);
  return ({ plots }) =>
    window.step(plots).map(({ estimate, plot }) => ({ state: estimate.state, plot }));
}

/** The whole tracker, which has a filter of its own, and starts and ends its own tracks. */
function live(method: AssociationMethod): Method {
  return ({ scenario: { area, motion }, model: { period, pd, sigma }, leadIn }, scans) => {
    const polar = ([range, azimuth, rangeRate]: Reading): Record<string, number> => {
      return { range, azimuth: azimuth / RADIANS, rangeRate };
    };
    const tracker = new Tracker({
      rateHz: 1 / period,
      area,
      motion,
      capacity: { tracks: 256, reportsPerCycle: 512 },
      sensors: {
        radar: {
          kind: "polar",
          period,
          pd,
          clutterPerScan: CLUTTER_PER_SCAN,
          sigma: polar(sigma),
          resolution: { range: RESOLUTION.range, azimuth: RESOLUTION.azimuth / RADIANS },
        },
      },
      association: { method, scans },
    });
    const step = ({ t, plots }: Scan): Track[] => {
      for (const plot of plots) tracker.push({ t, ...polar(plot) });
      tracker.step(t);
      return tracker.tracks();
    };
    const adoptions = leadIn.map((scan) => adopt(step(scan), scan.truth));
    const numbers = adoptions[0].map(
      (_, target) => adoptions.findLast((adopted) => adopted[target] >= 0)?.[target] ?? -1,
    );
    return (scan) => {
      const states = new Map(step(scan).map(({ track, x, vx, y, vy }) => [track, [x, vx, y, vy]]));
      return numbers.map((number) => ({ state: states.get(number) }));
    };
  };
}

/** The number of each target's track, or -1. */
function adopt(tracks: Track[], truth: State[]): number[] {
  const costs = truth.map((state) =>
    tracks.map(({ x, y }) => Math.hypot(x - state[X], y - state[Y])),
  );
  const { rowToColumn } = assign(costs, { unassignedCost: ADOPTION_RANGE });
  return Array.from(rowToColumn, (column) => tracks[column]?.track ?? -1);
}

export const METHODS = {
  ideal: told((scan, target) => scan.ideal[target]),
  exact: told((scan, target) => scan.plots[ownPlot(scan, target)]),
  "single-scan": (trial) => sliding(trial, 1, singleScan),
  "single-commodity": (trial, scans) => {
    const tracks = trial.tracks.length;
    const most = { tracks, plots: tracks + CLUTTER_PER_SCAN, scans };
    return sliding(trial, scans, singleCommodity(most));
  },
  "multi-commodity": (trial, scans) => sliding(trial, scans, multiCommodity),
  "tracker, jvc": live("jvc"),
  "tracker, multiscan": live("multiscan"),
  "tracker, flow": live("flow"),
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;
