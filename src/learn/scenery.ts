import { median } from "../util/statistics.js";
import { boxOf, distance, nearest, type Plot, thin } from "./plots.js";

/** Scenery is as it was after this many looks, to within this factor of how it is after one. */
const LATER = 8;
const CHANGE = 2;
/** Walls are lines: laid end to end, they would cross their box no more than this many times. */
const MOST_CROSSINGS = 8;
const PROBES = 60;

/** Whether the plots that were not `kept` are walls and coasts, and not dense traffic or a field of buoys. */
export function isScenery(all: Plot[][], kept: Plot[], gap: number): boolean {
  const others = new Set(kept);
  const scans = all
    .map((scan) => scan.filter((plot) => !others.has(plot)))
    .filter(({ length }) => length > 0);
  if (scans.length === 0) return true;
  const last = scans[Math.min(LATER, scans.length - 1)];
  const [west, south, east, north] = boxOf(last);
  const cells = new Set(last.map(({ x, y }) => `${Math.floor(x / gap)} ${Math.floor(y / gap)}`));
  const [soon, later] = [scans[1] ?? last, last].map((scan) =>
    median(thin(scans[0], PROBES).map((plot) => distance(nearest(scan, plot) ?? plot, plot))),
  );
  const isCarried = distance(scans[0][0].site, last[0].site) > gap;
  return (
    cells.size * gap < MOST_CROSSINGS * Math.hypot(east - west, north - south) &&
    (isCarried || later <= CHANGE * soon)
  );
}
