// Runs the tracker on one sensor's plots alone, to see how well a model foresees them.
import { Encoder } from "../intake/encoder.js";
import { parseProfile } from "../intake/parse-profile.js";
import type { FullProfile, LatLon, SensorProfile } from "../model/profile.js";
import type { Report } from "../model/report.js";
import { Cycle } from "../tracker/cycle.js";
import { groupBy } from "../util/group-by.js";
import { clamp, median, quantile } from "../util/statistics.js";
import { looksOf } from "./detection.js";
import { allowedMotion, type ShownMotion } from "./motion.js";
import { areaAround, type Chain, distance, firstAt, type Plot, peakPerLook } from "./plots.js";
import { clutterDensities, Score } from "./score.js";

/** A trial yields after this many plots. */
const PLOTS_PER_TURN = 100;
/** It is given up once it trails its rival by this many standard errors, at 1 for each plot. */
const HOPELESS = 3;
/** The tracker runs many times over this many plots, so it bounds the time taken. */
const MAX_TRIAL_PLOTS = 2000;
const MIN_LOOKS = 40;

export interface Model {
  sensor: SensorProfile & { period: number };
  motion: ShownMotion;
}

export interface Outcome {
  model: Model;
  score: number;
  /** The score after each plot. */
  progress: Float64Array;
  /** The plots of each track that was confirmed. */
  chains: Chain[];
}

export class Trials {
  private readonly densities: number[];
  private readonly reports: Report[];

  constructor(
    readonly plots: Plot[],
    private readonly origin?: LatLon,
  ) {
    this.densities = clutterDensities(plots);
    this.reports = plots.map(({ report, t }) => ({ ...report, sensor: undefined, t, arrival: t }));
  }

  *run(model: Model, rival?: Outcome): Generator<void, Outcome> {
    const { plots } = this;
    const { period } = model.sensor;
    const profile = this.profileOf(model);
    const score = new Score(this.densities, plots.length / looksOf(plots, period));
    const tracks: number[] = [];
    const link = (serial: number, track: number): void => {
      tracks[serial] = track;
    };
    const cycle = new Cycle(profile, { link, probe: score });
    const encoder = new Encoder(profile, (record) => cycle.admit(record, 0));
    const progress = new Float64Array(plots.length);
    score.tables = cycle.tables;
    let yielded = Number.NEGATIVE_INFINITY;
    for (const look of groupBy(plots.keys(), (k) => Math.ceil(plots[k].t / period)).values()) {
      for (const serial of look) encoder.encode(this.reports[serial], serial);
      const last = look[look.length - 1];
      cycle.time[0] = plots[last].t;
      cycle.step();
      progress.fill(score.total, look[0], last + 1);
      if (last - yielded < PLOTS_PER_TURN) continue;
      yielded = last;
      yield;
      const deficit = (rival?.progress[last] ?? -Infinity) - score.total;
      if (4 * last > plots.length && deficit > HOPELESS * Math.sqrt(plots.length))
        return { model, score: Number.NEGATIVE_INFINITY, progress, chains: [] };
    }
    cycle.finish();
    const linked = [...plots.keys()].filter((serial) => score.confirmed.has(tracks[serial]));
    const serials = [...groupBy(linked, (serial) => tracks[serial]).values()];
    const chains = serials.map((chain) => chain.map((serial) => plots[serial]));
    return { model, score: score.total, progress, chains };
  }

  private profileOf({ sensor, motion }: Model): FullProfile {
    const peak = peakPerLook(this.plots, sensor.period);
    const { maxSpeed, accelerationBound, maxAcceleration = accelerationBound } = motion;
    return parseProfile({
      origin: this.origin,
      area: areaAround(this.plots, sensor, maxSpeed),
      rateHz: clamp(1 / sensor.period, 0.01, 1000),
      capacity: {
        tracks: Math.min(64 + 6 * peak, 32768),
        reportsPerCycle: Math.min(64 + 2 * peak, 32768),
        sensors: 1,
      },
      maxDelay: 0,
      motion: allowedMotion({ maxSpeed, maxAcceleration }),
      // Clouds come to a trial as their centres.
      sensors: { sensor: { ...sensor, clockOffset: 0, points: 1 } },
      association: { method: "jvc" },
      estimateBias: false,
    });
  }
}

/** The first or the latest looks, and in a crowd only those plots near its middle, so that chains stay long. */
export function excerpt(plots: Plot[], period: number, isFirst: boolean): Plot[] {
  const span = MIN_LOOKS * period;
  const part = isFirst
    ? plots.slice(0, Math.max(firstAt(plots, plots[0].t + span), MAX_TRIAL_PLOTS))
    : plots.slice(
        Math.min(firstAt(plots, plots[plots.length - 1].t - span) - plots.length, -MAX_TRIAL_PLOTS),
      );
  const most = Math.min(MAX_TRIAL_PLOTS, (looksOf(part, period) * MAX_TRIAL_PLOTS) / MIN_LOOKS);
  if (part.length <= most) return part;
  const middle = { x: median(part.map(({ x }) => x)), y: median(part.map(({ y }) => y)) };
  const distances = part.map((plot) => distance(plot, middle));
  const radius = quantile(distances, most / part.length);
  return part.filter((_, index) => distances[index] <= radius);
}
