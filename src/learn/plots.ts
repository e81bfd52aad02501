import { Encoder } from "../intake/encoder.js";
import { parseProfile, parseSensor } from "../intake/parse-profile.js";
import { FLAT, type Globe, Plane, sighted } from "../model/geodesy.js";
import type { Area, LatLon, SensorProfile } from "../model/profile.js";
import { ReportField as Field, RecordType } from "../model/records.js";
import type { Report } from "../model/report.js";
import { globeOf } from "../model/settings-records.js";
import { InputError } from "../util/errors.js";
import { clamp, quantile } from "../util/statistics.js";

export interface Place {
  x: number;
  y: number;
}

/** A report on the tracker's plane. NaN is absent, and angles are radians. */
export interface Plot extends Place {
  report: Report;
  t: number;
  vx: number;
  vy: number;
  range: number;
  azimuth: number;
  rangeRate: number;
  altitude: number;
  climb: number;
  site: Place;
}

/** The plots of one object from one sensor, in order of time. */
export type Chain = Plot[];

export const distance = (a: Place, b: Place): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Whether it was measured as a range and an azimuth. */
export const isSighted = (plot: Plot): boolean => !Number.isNaN(plot.range + plot.azimuth);

const PLOTS_PER_TURN = 256;

/** One sensor's usable reports as the tracker would see them, in order of time. */
export function* toPlots(
  reports: Report[],
  sensor: SensorProfile,
  origin?: LatLon,
): Generator<void, Plot[]> {
  const plots: Plot[] = [];
  const profile = parseProfile({ origin, sensors: { sensor } });
  let globe = FLAT;
  const encoder = new Encoder(profile, (record) => {
    if (record[Field.Type] === RecordType.World) globe = globeOf(record);
    if (record[Field.Type] === RecordType.Report) {
      plots.push(toPlot(record, reports[record[Field.Serial]], globe));
    }
  });
  for (const [index, report] of reports.entries()) {
    if (index % PLOTS_PER_TURN === 0) yield;
    try {
      encoder.encode({ ...report, sensor: undefined }, index);
    } catch (error) {
      // Bad reports teach nothing, and are named when the recording is tracked.
      if (!(error instanceof InputError)) throw error;
    }
  }
  // Where the plane has stretched lengths by a tenth, they would mislead.
  const reach = (origin ? new Plane(origin).diameter : Number.POSITIVE_INFINITY) * Math.sqrt(0.1);
  return plots.filter(({ x, y }) => !(Math.hypot(x, y) > reach)).sort((a, b) => a.t - b.t);
}

export const nameOf = (report: Pick<Report, "sensor">): string => String(report.sensor || "sensor");

function toPlot(record: Float64Array, report: Report, globe: Globe): Plot {
  const site = { x: record[Field.SiteX], y: record[Field.SiteY] };
  const range = record[Field.Range];
  const azimuth = record[Field.Azimuth];
  const { x, y } = Number.isNaN(range + azimuth)
    ? { x: record[Field.X], y: record[Field.Y] }
    : sighted(globe, site, azimuth, range);
  return {
    report,
    t: record[Field.Time],
    x,
    y,
    vx: record[Field.Vx],
    vy: record[Field.Vy],
    range,
    azimuth,
    rangeRate: record[Field.RangeRate],
    altitude: record[Field.Altitude],
    climb: record[Field.Climb],
    site,
  };
}

/** The index of the first plot at or after `t`. */
export function firstAt(plots: Plot[], t: number): number {
  let [low, high] = [0, plots.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (plots[middle].t < t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The plots of the one look that is centred on `t`. */
export function lookAt(plots: Plot[], t: number, period: number): Plot[] {
  return plots.slice(firstAt(plots, t - period / 2), firstAt(plots, t + period / 2));
}

export function nearest<Item extends Place>(items: Item[], place: Place): Item | undefined {
  let best: Item | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const item of items) {
    const apart = distance(item, place);
    if (apart < least) [best, least] = [item, apart];
  }
  return best;
}

/** At most `count` items, evenly spaced. */
export function thin<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, k) => items[Math.floor((k * items.length) / count)]);
}

/** The box round the places, with a margin, and without the wildest few. */
export function boxOf(places: Place[]): Area {
  const spans = [places.map(({ x }) => x), places.map(({ y }) => y)].map((values) => [
    quantile(values, 0.002),
    quantile(values, 0.998),
  ]);
  const [[west, east], [south, north]] = spans;
  const margin = 0.05 * Math.max(east - west, north - south) || 100;
  return [west - margin, south - margin, east + margin, north + margin];
}

/** An area is at least this many steps between looks across, and this many errors. */
const LEAST_STEPS = 100;
const LEAST_ERRORS = 500;
const USUAL = parseSensor({}, "default");

/** A few plots close together would make an area so small that newcomers seemed to fill it. */
export function areaAround(
  plots: Plot[],
  { period = USUAL.period, sigma = {} }: SensorProfile,
  maxSpeed = parseProfile().motion.maxSpeed,
): Area {
  const [west, south, east, north] = boxOf(plots);
  const error = sigma.position ?? sigma.range ?? USUAL.sigma.position;
  const side = Math.max(LEAST_STEPS * maxSpeed * period, LEAST_ERRORS * error);
  // Many plots show how far they spread.
  const least = side / Math.sqrt(Math.max(peakPerLook(plots, period), 1));
  const [wider, taller] = [east - west, north - south].map(
    (length) => Math.max(least - length, 0) / 2,
  );
  return [west - wider, south - taller, east + wider, north + taller].map((edge) =>
    clamp(edge, -1e8, 1e8),
  ) as Area;
}

/** The most plots that one period held. */
export function peakPerLook(plots: Plot[], period: number): number {
  let peak = 0;
  for (let from = 0, to = 0; to < plots.length; to++) {
    while (from < to && plots[from].t <= plots[to].t - 0.99 * period) from++;
    peak = Math.max(peak, to - from + 1);
  }
  return peak;
}
