// Proposes that a sensor's targets give several points each, and says how they are to be joined.
import { RADIANS } from "../model/geodesy.js";
import { Cutoff } from "../tracker/limits.js";
import { Blobs } from "../tracker/models/blobs.js";
import { Scenery, Target } from "../tracker/models/scenery.js";
import { PARAMETERS } from "../tracker/parameters.js";
import { Ellipse } from "../tracker/tables/outlines.js";
import { Slot } from "../tracker/tables/rows.js";
import { groupBy } from "../util/group-by.js";
import { mean, median, quantile, sum } from "../util/statistics.js";
import { boxOf, distance, isSighted, nearest, type Place, type Plot, thin } from "./plots.js";
import { isRaster, isScenery } from "./scenery.js";

/** Gaps are tried in steps of this factor, on runs of looks with about so many points in all. */
const STEP = 1.5;
const MOST = { runs: 4, points: 6000, probes: 300 };
const LEAST_RUN = 4;
/** A gap is a natural one if the next step moves less than this share of the joined points. */
const PLATEAU = 0.1;
/** The least share of the points that must be joined, and of the blobs that must go on from look to look. */
const JOINED = 0.05;
const STEADY = 0.9;
/** A wider gap must make the centres this much smoother, over up to so many looks. */
const SMOOTHER = 0.9;
const STRIDE = 3;
/** A longer blob than this share of all that is seen is no target, but the clutter or the traffic as a whole. */
const MOST_OF_SCENE = 0.5;
export interface Scale {
  extent: number;
  gap: number;
}

/** The points of one target in one look, as a plot at their centre. */
export interface Cloud extends Plot {
  points: Plot[];
}

/** As the loop takes them. */
export function scansOf(plots: Plot[], period: number): Plot[][] {
  const scans: Plot[][] = [];
  for (const plot of plots) {
    const scan = scans.at(-1);
    if (scan !== undefined && plot.t - scan[0].t < Cutoff.ScanSpan * period) scan.push(plot);
    else scans.push([plot]);
  }
  return scans;
}

/** The blobs of each scan, without the scenery. */
export function* blobsOf(
  scans: Plot[][],
  period: number,
  scale: Scale,
): Generator<void, Plot[][][]> {
  const capacity = Math.max(...scans.map(({ length }) => length), 1024);
  const [blobs, scenery] = [new Blobs(capacity), new Scenery(capacity, PARAMETERS)];
  const found: Plot[][][] = [];
  let work = 0;
  for (const scan of scans) {
    for (const [k, { x, y }] of scan.entries()) {
      blobs.places[2 * k] = x;
      blobs.places[2 * k + 1] = y;
    }
    const [{ t: lastHeard, site }] = scan;
    const look = { ...scale, index: 0, period, lastHeard, siteX: site.x, siteY: site.y };
    scenery.findBlobs(blobs, scan.length, look);
    const members = groupBy(scan.keys(), (k) => blobs.of[k]);
    members.delete(Slot.None);
    found.push([...members.values()].map((blob) => blob.map((k) => scan[k])));
    work += scan.length;
    if (work < 1000) continue;
    work = 0;
    yield;
  }
  return found;
}

const centreOf = (points: Place[]): Place => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

export function cloudOf(points: Plot[]): Cloud {
  const [first] = points;
  if (points.length === 1) return { ...first, points };
  const { x, y } = centreOf(points);
  const { site, t } = first;
  const { sensorVx, sensorVy, arrival, class: label } = first.report;
  const rangeRate = mean(points.map((point) => point.rangeRate));
  const [range, azimuth] = isSighted(first)
    ? [distance({ x, y }, site), Math.atan2(x - site.x, y - site.y)]
    : [Number.NaN, Number.NaN];
  const report = {
    ...(isSighted(first) ? { range, azimuth: azimuth / RADIANS } : { x, y }),
    ...{ t, arrival, class: label, sensorX: site.x, sensorY: site.y, sensorVx, sensorVy },
    rangeRate: Number.isNaN(rangeRate) ? undefined : rangeRate,
    alt: Number.isNaN(first.altitude) || isSighted(first) ? undefined : first.altitude,
  };
  const altitude = report.alt ?? Number.NaN;
  return { ...first, report, x, y, range, azimuth, rangeRate, altitude, vx: NaN, vy: NaN, points };
}

/** The share of the joined points that a wider gap adds to a blob, or to the scenery. */
function growthBetween(narrow: Plot[][][], wide: Plot[][][]): number {
  const sizes = new Map(wide.flat().flatMap((blob) => blob.map((plot) => [plot, blob.length])));
  const added = narrow
    .flat()
    .flatMap((blob) =>
      blob.flatMap((plot) =>
        (sizes.get(plot) ?? blob.length) === 1
          ? []
          : 1 - blob.length / (sizes.get(plot) ?? Infinity),
      ),
    );
  return mean(added) || 0;
}

/** The nearest centres in the next few looks, one way or the other. */
function pathFrom(start: Place, centres: Place[][], look: number, way: number): Place[] {
  const path: Place[] = [];
  while (path.length < STRIDE) {
    const next = nearest(centres[look + way * (path.length + 1)] ?? [], path.at(-1) ?? start);
    if (next === undefined) break;
    path.push(next);
  }
  return path;
}

/** How many of the blobs are each other's nearest in the next look, and how far their centres stray from a line. */
function behaviourOf(scans: Plot[][][]): { steady: number; jitter: number } {
  const centres = scans.map((blobs) =>
    blobs.map((blob) => ({ ...centreOf(blob), count: blob.length })),
  );
  const probes = centres.flatMap((look, k) =>
    look.flatMap((centre) => (centre.count > 1 ? { centre, k } : [])),
  );
  const triples = thin(probes, MOST.probes).flatMap(({ centre, k }) => {
    const [before, after] = [-1, 1].map((way) => pathFrom(centre, centres, k, way));
    if (before.length === 0 || after.length === 0) return [];
    const looks = Math.min(before.length, after.length);
    const strays = before
      .slice(0, looks)
      .map((end, lag) => distance(centre, centreOf([end, after[lag]])));
    return { ...centre, isSteady: nearest(centres[k], after[0]) === centre, stray: mean(strays) };
  });
  const weightOf = (some: typeof triples): number =>
    sum(some.map(({ count }) => count * (count - 1)));
  return {
    steady: weightOf(triples.filter(({ isSteady }) => isSteady)) / weightOf(triples),
    jitter: median(triples.flatMap(({ stray, count }) => Array<number>(count).fill(stray))),
  };
}

function lengthOf(blob: Plot[]): number {
  const centre = centreOf(blob);
  const variance = sum(blob.map((plot) => distance(plot, centre) ** 2)) / (blob.length - 1);
  return Ellipse.Sigmas * Math.sqrt(variance);
}

/** The distance within which so many of the points have their nearest neighbour. */
export function spacingOf(scans: Plot[][], share: number): number {
  const spacings = thin(scans, 50).flatMap((scan) =>
    thin(scan, 8).flatMap((plot) => {
      const other = nearest(
        scan.filter((each) => distance(each, plot) > 0),
        plot,
      );
      return other === undefined ? [] : distance(other, plot);
    }),
  );
  return quantile(spacings, share);
}

interface Rung {
  gap: number;
  /** The blobs at the next wider gap, and how much they have grown. */
  blobs: Plot[][][];
  growth: number;
}

/** The gaps, from narrow to wide, at which enough of the points are joined. */
function* ladderOf(scans: Plot[][], period: number): Generator<void, Rung[]> {
  const total = sum(scans.map(({ length }) => length));
  const [west, south, east, north] = boxOf(scans.flat());
  const diagonal = Math.hypot(east - west, north - south);
  const rungs: Rung[] = [];
  let narrow: Plot[][][] | undefined;
  for (let gap = spacingOf(scans, JOINED); gap < MOST_OF_SCENE * diagonal; gap *= STEP) {
    const blobs = yield* blobsOf(scans, period, { gap, extent: gap });
    const singles = narrow?.flat().filter(({ length }) => length === 1).length ?? total;
    if (narrow && singles < (1 - JOINED) * total) {
      const rung = { gap: gap / Math.sqrt(STEP), blobs, growth: growthBetween(narrow, blobs) };
      if (lengthIn(rung) > MOST_OF_SCENE * diagonal) break;
      rungs.push(rung);
    }
    narrow = blobs;
    yield;
  }
  return rungs;
}

const lengthIn = ({ blobs }: Rung, share = 0.5): number =>
  quantile(
    thin(
      blobs.flat().filter(({ length }) => length > 1),
      MOST.probes,
    ).map(lengthOf),
    share,
  );

/**
 * The narrowest gap at which blobs hardly grow with a wider one, and last from look to look. A somewhat wider
 * one prevails if its centres move more smoothly, as a walker's does than either leg's.
 */
export function* proposeScale(plots: Plot[], period: number): Generator<void, Scale | undefined> {
  const all = scansOf(plots, period);
  const run = Math.max((all.length * MOST.points) / plots.length / MOST.runs, LEAST_RUN);
  const scans = all.filter((_, k) => k % (all.length / MOST.runs) < run);
  const rungs = yield* ladderOf(scans, period);
  // Pieces of walls come and go with the shadows, and are longer than most targets.
  const hasBeams = isRaster(scans);
  let best: (Rung & { jitter: number }) | undefined;
  for (const [k, rung] of rungs.entries()) {
    const { gap, blobs, growth } = rung;
    const isDip = growth < Math.min(2 * PLATEAU, rungs[k - 1]?.growth, rungs[k + 1]?.growth);
    if (!(growth < PLATEAU || isDip)) continue;
    if (best && !(gap < Target.Gaps * lengthIn(best))) break;
    const { steady, jitter } = behaviourOf(blobs);
    const isBetter =
      best === undefined ||
      (jitter < SMOOTHER * best.jitter &&
        blobs.flat(2).length < (1 + PLATEAU) * best.blobs.flat(2).length &&
        growthBetween(best.blobs, blobs) > 2 * PLATEAU);
    if ((hasBeams || !(steady < STEADY)) && isBetter && isScenery(scans, blobs.flat(2), gap))
      best = { ...rung, jitter };
    yield;
  }
  return (
    best && {
      gap: best.gap,
      extent: Math.min(lengthIn(best, hasBeams ? 0.25 : 0.5) || Infinity, Target.Gaps * best.gap),
    }
  );
}
