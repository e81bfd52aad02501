// What a craft's positions say of its motion, beside what its rows state.
import { MEAN_RADIUS, RADIANS, wrapDegrees } from "../../model/geodesy.js";
import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import type { InputReport } from "../input.js";

/** A shorter leg is mostly error of timing, and a longer gap may hide turns. Seconds. */
const LEAST_SECONDS = 4;
const MAX_GAP = 900;
/** A craft that states less is at rest, and its positions only wander. */
export const LEAST_SPEED = 1;

export interface Leg {
  /** The distance between its ends, over that which the stated speeds add up to. */
  ratio: number;
  /** The same, were x and y degrees. */
  ratioInDegrees: number;
  bearing: number;
  /** As stated half way along, if both ends state much the same. */
  course: number | undefined;
}

interface Progress {
  start: InputReport;
  last: InputReport;
  stated: number;
}

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

export const craftOf = ({ identity, trackId, name }: InputReport): string | number | undefined =>
  identity ?? trackId ?? name;

export function metresBetween([lon0, lat0]: number[], [lon1, lat1]: number[]): number[] {
  const east = (wrapDegrees(lon1 - lon0 + 180) - 180) * Math.cos(((lat0 + lat1) / 2) * RADIANS);
  return [east, lat1 - lat0].map((degrees) => degrees * RADIANS * MEAN_RADIUS);
}

export const pointOf = ({ x, y, lat, lon }: InputReport): number[] => [
  Number(x ?? lon),
  Number(y ?? lat),
];

/** Cuts each craft's reports, in either order of time, into legs. */
export class Legs {
  private readonly crafts = new Recent<unknown, Progress>(MAX_IDENTITIES);

  /** The leg that this report ends, once its stated speeds add up to `length`. */
  add(given: InputReport, length: number): Leg | undefined {
    const report = { ...given };
    const craft = craftOf(report);
    const progress = this.crafts.get(craft);
    const gap = Math.abs(Number(report.t) - Number(progress?.last.t));
    const restart = (): void => this.crafts.set(craft, { start: report, last: report, stated: 0 });
    const speed = Math.min(Number(report.speed), Number(progress?.last.speed));
    if (progress === undefined || !(gap <= MAX_GAP && speed >= LEAST_SPEED)) {
      restart();
      return undefined;
    }
    const { start, last } = progress;
    progress.stated += (gap * (Number(last.speed) + Number(report.speed))) / 2;
    progress.last = report;
    const seconds = Math.abs(Number(report.t) - Number(start.t));
    if (progress.stated < length || seconds < LEAST_SECONDS) return undefined;
    restart();
    const ends = Number(start.t) < Number(report.t) ? [start, report] : [report, start];
    const [from, to] = ends.map(pointOf);
    const geodetic = metresBetween(from, to);
    const [east, north] = report.x === undefined ? geodetic : [to[0] - from[0], to[1] - from[1]];
    if (!Number.isFinite(east + north)) return undefined;
    const turn = Number(report.course) - Number(start.course);
    return {
      ratio: Math.hypot(east, north) / progress.stated,
      ratioInDegrees: Math.hypot(...geodetic) / progress.stated,
      bearing: Math.atan2(east, north) / RADIANS,
      course: Math.abs(turn) < 20 ? Number(start.course) + turn / 2 : undefined,
    };
  }
}
