// What tells walls and coasts from targets, before any has been tracked.
import { median, quantile } from "../util/statistics.js";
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

/** A scan of beams has at least this many, and this share of its returns lie one step from the last. */
const BEAMS = { least: 24, share: 0.5, tolerance: 0.05 };

/**
 * Whether a sensor samples surfaces on evenly spaced beams, as a lidar does. By their likelihood, its points
 * on a wall would be a perfect formation of targets at rest.
 */
export function isRaster(scans: Plot[][]): boolean {
  const shares = thin(scans, LATER).map((scan) => {
    const beams = scan
      .map((plot) => ({
        angle: Math.atan2(plot.x - plot.site.x, plot.y - plot.site.y),
        range: distance(plot, plot.site),
      }))
      .sort((a, b) => a.angle - b.angle);
    const steps = beams.slice(1).map(({ angle }, k) => angle - beams[k].angle);
    const usual = median(steps);
    const onSurface = steps.filter(
      (step, k) =>
        Math.abs(step / usual - 1) < BEAMS.tolerance &&
        Math.abs(beams[k + 1].range / beams[k].range - 1) < 2 * BEAMS.tolerance,
    );
    return onSurface.length / Math.max(steps.length, 2 * BEAMS.least);
  });
  return median(shares) >= BEAMS.share;
}

/** Something moves if its range rate over the ground is this share of the fast ones'. */
const MOVING = { ofFast: 0.2, fast: 0.95, leastShare: 0.05, mostShare: 0.7 };

/** The plots whose range rates show that they are no scenery, unless those are nearly all or none. */
export function movingAmong(plots: Plot[]): Plot[] {
  const speeds = plots.map(({ x, y, site, rangeRate, report: { sensorVx = 0, sensorVy = 0 } }) =>
    Math.abs(
      rangeRate + (sensorVx * (x - site.x) + sensorVy * (y - site.y)) / distance({ x, y }, site),
    ),
  );
  const least = MOVING.ofFast * quantile(speeds.filter(Number.isFinite), MOVING.fast);
  const moving = plots.filter((_, k) => speeds[k] > least);
  const share = moving.length / plots.length;
  return share > MOVING.leastShare && share < MOVING.mostShare ? moving : plots;
}
