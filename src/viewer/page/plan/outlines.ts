// The land on the tracker's plane, and the part of it that a view needs.
import { Plane } from "../../../model/geodesy.js";
import type { LatLon } from "../../../model/profile.js";
import type { Bounds, Place } from "./camera.js";

/** A stretch of an outline, which ends on the point where the next begins. */
interface Stretch {
  /** x, y. */
  points: Float32Array;
  bounds: Bounds;
}

const STRETCH_POINTS = 64;

const overlap = (a: Bounds, b: Bounds): boolean =>
  a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

const sizeOf = ([west, south, east, north]: Bounds): number => Math.max(east - west, north - south);

function stretchOf(places: Place[]): Stretch {
  const points = new Float32Array(2 * places.length);
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [index, { x, y }] of places.entries()) {
    points[2 * index] = x;
    points[2 * index + 1] = y;
    west = Math.min(west, x);
    south = Math.min(south, y);
    east = Math.max(east, x);
    north = Math.max(north, y);
  }
  return { points, bounds: [west, south, east, north] };
}

/** Twice the area, which is positive if the ring runs anticlockwise. */
const signedArea = (ring: Place[]): number =>
  ring.reduce((sum, to, index) => {
    const from = ring.at(index - 1) as Place;
    return sum + from.x * to.y - to.x * from.y;
  }, 0);

/** Sutherland and Hodgman's clipping. A canvas loses its way on a line of a million pixels. */
function clipped(ring: Place[], [west, south, east, north]: Bounds): Place[] {
  const depths: ((place: Place) => number)[] = [
    ({ x }) => x - west,
    ({ x }) => east - x,
    ({ y }) => y - south,
    ({ y }) => north - y,
  ];
  return depths.reduce((points, depthOf) => {
    const kept: Place[] = [];
    points.forEach((to, index) => {
      const from = points.at(index - 1) as Place;
      const [before, after] = [depthOf(from), depthOf(to)];
      if (before < 0 !== after < 0) {
        const share = before / (before - after);
        kept.push({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
      }
      if (after >= 0) kept.push(to);
    });
    return kept;
  }, ring);
}

export class Outlines {
  private readonly rings: Stretch[][] = [];
  /** The land round the origin's antipode lies outside its outline, and reaches to infinity. */
  private readonly isInsideOut: boolean;

  /** Each ring is closed, and has the land on its right. */
  constructor(rings: Iterable<LatLon[]>, origin: LatLon) {
    const plane = new Plane(origin);
    let area = 0;
    for (const ring of rings) {
      const places = ring.map(({ lat, lon }) => plane.project(lat, lon));
      const stretches = [];
      for (let first = 0; first < places.length - 1; first += STRETCH_POINTS) {
        stretches.push(stretchOf(places.slice(first, first + STRETCH_POINTS + 1)));
      }
      this.rings.push(stretches);
      area += signedArea(places);
    }
    this.isInsideOut = area > 0;
  }

  /** Rings whose even-odd filling is the land in `view`, with no detail finer than `grain`. */
  within(view: Bounds, grain: number): Place[][] {
    const [west, south, east, north] = view;
    const rings = this.rings.map((stretches) => {
      const ring: Place[] = [];
      for (const { points, bounds } of stretches) {
        // A stretch's chord keeps within its bounds, so one that is out of sight needs no more.
        const end = overlap(bounds, view) && sizeOf(bounds) > grain ? points.length - 2 : 2;
        for (let at = 0; at < end; at += 2) {
          const [x, y, last] = [points[at], points[at + 1], ring.at(-1)];
          if (!last || Math.abs(x - last.x) + Math.abs(y - last.y) > grain) ring.push({ x, y });
        }
      }
      return ring.length < 3 ? [] : clipped(ring, view);
    });
    const corners = [
      { x: west, y: south },
      { x: east, y: south },
      { x: east, y: north },
      { x: west, y: north },
    ];
    return [...rings.filter((ring) => ring.length > 0), ...(this.isInsideOut ? [corners] : [])];
  }
}
