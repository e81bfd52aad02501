// Which of a sensor's plots belong to one object.
import { Encoder } from "../model/encoder.js";
import { groupBy } from "../model/group-by.js";
import { parseProfile } from "../model/parse-profile.js";
import type { LatLon, SensorProfile } from "../model/profile.js";
import { clamp } from "../model/statistics.js";
import { Cycle } from "../tracker/cycle.js";
import { peakPerLook } from "./detection.js";
import { allowedMotion, type Motion } from "./motion.js";
import { boxOf, type Chain, lookAt, nameOf, nearest, type Plot, thin } from "./plots.js";

const keyOf = ({ report }: Plot): string | number | undefined => report.identity ?? report.trackId;

export const isKeyed = (plot: Plot): boolean => keyOf(plot) !== undefined;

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
export function linkByTracking(plots: Plot[], guess: Guess, origin?: LatLon): Chain[] {
  const { period } = guess.sensor;
  const peak = peakPerLook(plots, period);
  const profile = parseProfile({
    origin,
    area: boxOf(plots),
    rateHz: clamp(1 / period, 0.01, 1000),
    capacity: {
      tracks: Math.min(64 + 6 * peak, 32768),
      reportsPerCycle: Math.min(64 + 3 * peak, 32768),
      sensors: 1,
    },
    maxDelay: 0,
    motion: allowedMotion(guess.motion),
    sensors: { [nameOf(plots[0].report)]: guess.sensor },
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
      encoder.encode({ ...report, arrival: t }, serial);
      cycle.time[0] = t;
    }
    cycle.step();
  }
  cycle.finish();
  links.sort((a, b) => a.serial - b.serial);
  const tracks = groupBy(links, ({ track }) => track);
  return [...tracks.values()].map((track) => track.map(({ serial }) => plots[serial]));
}
