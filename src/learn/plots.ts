import { Encoder } from "../model/encoder.js";
import { InputError } from "../model/errors.js";
import { FLAT, type Globe, sighted } from "../model/geodesy.js";
import { parseProfile } from "../model/parse-profile.js";
import type { Area, LatLon, SensorProfile } from "../model/profile.js";
import { ReportField as Field, RecordType } from "../model/records.js";
import type { Report } from "../model/report.js";
import { globeOf } from "../model/settings-records.js";
import { quantile } from "../model/statistics.js";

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
  site: Place;
}

/** The plots of one object from one sensor, in order of time. */
export type Chain = Plot[];

export const distance = (a: Place, b: Place): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Whether it was measured as a range and an azimuth. */
export const isSighted = (plot: Plot): boolean => !Number.isNaN(plot.range + plot.azimuth);

/** One sensor's usable reports as the tracker would see them, in order of time. */
export function toPlots(reports: Report[], sensor: SensorProfile, origin?: LatLon): Plot[] {
  const plots: Plot[] = [];
  const profile = parseProfile({ origin, sensors: { [nameOf(reports[0])]: sensor } });
  let globe = FLAT;
  const encoder = new Encoder(profile, (record) => {
    if (record[Field.Type] === RecordType.World) globe = globeOf(record);
    if (record[Field.Type] === RecordType.Report) {
      plots.push(toPlot(record, reports[record[Field.Serial]], globe));
    }
  });
  for (const [index, report] of reports.entries()) {
    try {
      encoder.encode(report, index);
    } catch (error) {
      // Bad reports teach nothing, and are named when the recording is tracked.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return plots.sort((a, b) => a.t - b.t);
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
