// Which of a sensor's plots belong to one object.
import { Encoder } from "../intake/encoder.js";
import { parseProfile } from "../intake/parse-profile.js";
import type { LatLon, SensorProfile } from "../model/profile.js";
import { Cycle } from "../tracker/cycle.js";
import { groupBy } from "../util/group-by.js";
import { clamp, median } from "../util/statistics.js";

import { allowedMotion, type Motion } from "./motion.js";
import {
  areaAround,
  type Chain,
  distance,
  lookAt,
  nearest,
  type Plot,
  peakPerLook,
  thin,
} from "./plots.js";

const keyOf = ({ report }: Plot): string | number | undefined => report.identity ?? report.trackId;

export const isKeyed = (plot: Plot): boolean => keyOf(plot) !== undefined;

/** A plot is wild if the way through it is this many times longer than the way past it, and than the usual. */
const WILD_DETOUR = 8;

/** Without the plots that lie far off the way between their neighbours. */
export function tamed(chain: Chain): Chain {
  const usual = median(chain.slice(1).map((plot, k) => distance(plot, chain[k])));
  return chain.filter((plot, k) => {
    // An end is judged by the two plots beside it.
    const a = chain[k - 1] ?? chain[k + 2];
    const b = chain[k + 1] ?? chain[k - 2];
    if (a === undefined || b === undefined) return true;
    const pace = Math.max(distance(a, b), usual) / Math.abs(b.t - a.t);
    return [a, b].some(
      (other) =>
        !(
          distance(plot, other) >
          WILD_DETOUR * Math.max(usual, distance(a, b), pace * Math.abs(plot.t - other.t))
        ),
    );
  });
}

/** By the identities or track numbers that they carry. */
export function linkByKey(plots: Plot[]): Chain[] {
  return [...groupBy(plots.filter(isKeyed), keyOf).values()];
}

/** Some plots, each between its nearest neighbours in the looks before and after it. */
export function linkByNearness(plots: Plot[], period: number): Chain[] {
  return thin(plots, 600).flatMap((plot) => {
    const before = nearest(lookAt(plots, plot.t - period, period), plot);
    const after = nearest(lookAt(plots, plot.t + period, period), plot);
    return before && after ? [[before, plot, after]] : [];
  });
}

export interface Guess {
  sensor: SensorProfile & { period: number };
  motion: Partial<Motion>;
}

/** By the tracker itself, run on this sensor alone. */
export function* linkByTracking(
  plots: Plot[],
  guess: Guess,
  origin?: LatLon,
): Generator<void, Chain[]> {
  const { period } = guess.sensor;
  const peak = peakPerLook(plots, period);
  const profile = parseProfile({
    origin,
    area: areaAround(plots, guess.sensor, guess.motion.maxSpeed),
    rateHz: clamp(1 / period, 0.01, 1000),
    capacity: {
      tracks: Math.min(64 + 3 * peak, 32768),
      reportsPerCycle: Math.min(64 + 2 * peak, 32768),
      sensors: 1,
    },
    maxDelay: 0,
    motion: allowedMotion(guess.motion),
    sensors: { sensor: { ...guess.sensor, clockOffset: 0 } },
    association: { method: "jvc" },
    estimateBias: false,
  });
  const links: { serial: number; track: number }[] = [];
  const cycle = new Cycle(profile, { link: (serial, track) => links.push({ serial, track }) });
  const encoder = new Encoder(profile, (record) => cycle.admit(record, 0));
  const looks = groupBy(plots.keys(), (serial) => Math.ceil(plots[serial].t / period));
  for (const serials of looks.values()) {
    for (const serial of serials) {
      const { report, t } = plots[serial];
      encoder.encode({ ...report, sensor: undefined, t, arrival: t }, serial);
      cycle.time[0] = t;
    }
    cycle.step();
    yield;
  }
  cycle.finish();
  links.sort((a, b) => a.serial - b.serial);
  const tracks = groupBy(links, ({ track }) => track);
  return [...tracks.values()].map((track) => track.map(({ serial }) => plots[serial]));
}
