// Where a sensor stands and what it covers, from what the other sensors saw.
import type { Coverage } from "../model/profile.js";
import { median, quantile } from "../util/statistics.js";
import {
  boxOf,
  distance,
  isSighted,
  lookAt,
  nearest,
  type Place,
  type Plot,
  thin,
} from "./plots.js";

const PROBES = 60;
/** Fewer objects beyond a sensor's plots may be another sensor's false ones. */
const MIN_UNSEEN = 3;

/** The plots of a sensor whose place is known. */
export interface Picture {
  plots: Plot[];
  period: number;
  pd: number;
  /** How many real objects it has in view. */
  objects: number;
  /** Metres by which a plot may be off, from its error and from the time within a look. */
  blur: number;
}

/**
 * The shift that lays a radar's plots of real objects on the picture, to within `tolerance`, if any
 * does. Each pair of plots from one moment votes for the shift that would join them.
 */
export function findShift(plots: Plot[], picture: Picture, tolerance: number): Place | undefined {
  // Too short a recording tells neither noise nor speed.
  if (!(tolerance > 0)) return undefined;
  const ballots = thin(plots, PROBES)
    .map((plot) =>
      lookAt(picture.plots, plot.t, picture.period).map(({ x, y }) => {
        return { x: x - plot.x, y: y - plot.y };
      }),
    )
    .filter((shifts) => shifts.length > 0);
  const supporters = (shift: Place): Place[] =>
    ballots
      .map((shifts) => nearest(shifts, shift) as Place)
      .filter((other) => distance(other, shift) < tolerance);

  let best = mostVoted(ballots, tolerance);
  for (let round = 0; round < 4 && supporters(best).length > 0; round++) {
    const near = supporters(best);
    best = { x: median(near.map(({ x }) => x)), y: median(near.map(({ y }) => y)) };
  }
  const votes = supporters(best).length;
  if (votes < Math.max(10, 0.3 * ballots.length)) return undefined;
  const none = { x: 0, y: 0 };
  return supporters(none).length >= 0.85 * votes ? none : best;
}

/** A vote counts for the four cell corners round it, so no cell's edge splits a peak. */
function mostVoted(ballots: Place[][], cell: number): Place {
  const votes = new Map<string, number>();
  let best = { x: 0, y: 0, votes: 0 };
  for (const shifts of ballots) {
    const voted = new Set<string>();
    for (const shift of shifts) {
      for (let corner = 0; corner < 4; corner++) {
        const x = (Math.floor(shift.x / cell) + (corner & 1)) * cell;
        const y = (Math.floor(shift.y / cell) + (corner >> 1)) * cell;
        const key = `${x} ${y}`;
        if (voted.has(key)) continue;
        voted.add(key);
        const count = (votes.get(key) ?? 0) + 1;
        votes.set(key, count);
        if (count > best.votes) best = { x, y, votes: count };
      }
    }
  }
  return { x: best.x, y: best.y };
}

/** The reach of a sensor, if many of the objects that others saw lay beyond it. */
export function coverageOf(plots: Plot[], objects: Place[]): Coverage | undefined {
  if (plots.length < 100) return undefined;
  const misses = (isBeyond: (object: Place) => boolean): boolean =>
    objects.filter(isBeyond).length >= Math.max(MIN_UNSEEN, 0.2 * objects.length);
  if (isSighted(plots[0])) {
    const reach =
      1.1 *
      quantile(
        plots.map(({ range }) => range),
        0.998,
      );
    const { site } = plots[plots.length >> 1];
    return reach > 0 && misses((object) => distance(object, site) > reach)
      ? { range: [0, reach] }
      : undefined;
  }
  const area = boxOf(plots);
  const [west, south, east, north] = area;
  return misses(({ x, y }) => x < west || x > east || y < south || y > north)
    ? { area }
    : undefined;
}
