// One hop each way, off mirrors at the virtual heights of the E and F layers, over a round earth.

import { RADIANS } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import type { PathTransform, RadarSite } from "./types.js";
import { checkKeys, fieldsOf, numberIn, vectorOf } from "./values.js";

const R = 6371008.8;
/** The layer on the way out, and then that on the way back, as places in the ionospheric state. */
const LAYERS: Record<string, [out: number, back: number]> = {
  EE: [0, 0],
  EF: [0, 1],
  FE: [1, 0],
  FF: [1, 1],
};
const MAX_NEWTON_STEPS = 30;
/** Newton's method doubles its digits, so after a step this short only rounding is left. */
const LAST_STEP_METRES = 1e-4;

export function parseSite(value: unknown = {}): RadarSite {
  const site = fieldsOf(value, "site", "an object");
  checkKeys(site, "site", ["transmitter", "boresight"]);
  const [x, y] = vectorOf(site.transmitter ?? [0, 0], "site: transmitter", 2).map((metres, at) =>
    numberIn(metres, `site: transmitter[${at}]`, -1e6, 1e6),
  );
  if (site.boresight === undefined) return { transmitter: [x, y] };
  return { transmitter: [x, y], boresight: numberIn(site.boresight, "site: boresight", -360, 360) };
}

export function checkLayers(heights: number[]): void {
  const [e, f] = vectorOf(heights, "ionosphere: mean (the heights of the E and F layers)", 2);
  numberIn(e, "ionosphere: the height of the E layer, in metres,", 50_000, 1_000_000);
  numberIn(f, "ionosphere: the height of the F layer, in metres,", e, 1_000_000);
}

export function checkRadarState({ length }: number[], place: string): void {
  if (length === 2 || length === 4) return;
  throw new InputError(
    `${place}: mean must be [range, azimuth] or [range, azimuth, rangeRate, azimuthRate], but has ${length} numbers`,
  );
}

/** A ray between two places `angle` apart at the earth's centre. Slopes are by that angle. */
function hop(angle: number, height: number) {
  const top = R + height;
  const [sin, cos] = [Math.sin(angle / 2), Math.cos(angle / 2)];
  const leg = Math.sqrt(height ** 2 + 4 * R * top * Math.sin(angle / 4) ** 2);
  const legSlope = (R * top * sin) / (2 * leg);
  const cosElevation = (top * sin) / leg;
  return {
    length: 2 * leg,
    lengthSlope: 2 * legSlope,
    cosElevation,
    cosElevationSlope: ((top * cos) / 2 - cosElevation * legSlope) / leg,
    isAboveHorizon: top * cos >= R,
  };
}

/** What the radar measures of a place, in metres and radians. */
interface View {
  range: number;
  azimuth: number;
  /** The Jacobian of the two by the place's angle from the receiver, and by its bearing. */
  slopes: [number, number, number, number];
  isAboveHorizon: boolean;
}

/** The change of place that changes the view by so much. */
function moveFor({ slopes: [a, b, c, d] }: View, range: number, azimuth: number): number[] {
  const determinant = a * d - b * c;
  return [(d * range - b * azimuth) / determinant, (a * azimuth - c * range) / determinant];
}

/**
 * Range is half the length of the ray out and back. On the ground, x and y keep each place's
 * distance and bearing from the receiver: the azimuthal equidistant projection.
 */
export class MirrorModel implements PathTransform {
  readonly paths = Object.keys(LAYERS);
  private readonly baseline: { sin: number; cos: number; bearing: number };
  private readonly boresight: number | undefined;

  constructor({ transmitter: [x, y] = [0, 0], boresight }: RadarSite) {
    const angle = Math.hypot(x, y) / R;
    this.baseline = { sin: Math.sin(angle), cos: Math.cos(angle), bearing: Math.atan2(x, y) };
    this.boresight = boresight === undefined ? undefined : boresight * RADIANS;
  }

  toGround(path: string, state: number[], heights: number[]): number[] | null {
    const place = this.locate(path, state[0], state[1] * RADIANS, heights);
    if (place === null) return null;
    const [angle, bearing] = place;
    const [distance, sin, cos] = [R * angle, Math.sin(bearing), Math.cos(bearing)];
    if (state.length === 2) return [distance * sin, distance * cos];
    const view = this.view(path, angle, bearing, heights);
    const [angleRate, bearingRate] = moveFor(view, state[2], state[3] * RADIANS);
    const [outward, across] = [R * angleRate, distance * bearingRate];
    const velocity = [outward * sin + across * cos, outward * cos - across * sin];
    return [distance * sin, distance * cos, ...velocity];
  }

  /** The inverse of `toGround`, for a state with a velocity. Null beyond the path's horizon. */
  toRadar(path: string, [x, y, vx, vy]: number[], heights: number[]): number[] | null {
    const distance = Math.hypot(x, y);
    const view = this.view(path, distance / R, Math.atan2(x, y), heights);
    if (!view.isAboveHorizon) return null;
    const angleRate = (x * vx + y * vy) / distance / R;
    const bearingRate = (y * vx - x * vy) / distance ** 2;
    const [a, b, c, d] = view.slopes;
    const rates = [a * angleRate + b * bearingRate, (c * angleRate + d * bearingRate) / RADIANS];
    return [view.range, view.azimuth / RADIANS, ...rates];
  }

  /** Newton's method, from the place that the range would mean with no ionosphere. */
  private locate(path: string, range: number, azimuth: number, heights: number[]): number[] | null {
    const { boresight } = this;
    if (boresight !== undefined && Math.cos(azimuth - boresight) <= 0) return null;
    let [angle, bearing] = [range / R, azimuth];
    for (let step = 0; step < MAX_NEWTON_STEPS && angle > 0 && angle < Math.PI; step++) {
      const view = this.view(path, angle, bearing, heights);
      const turn = Math.asin(Math.sin(azimuth - view.azimuth));
      const [outward, around] = moveFor(view, range - view.range, turn);
      angle += outward;
      bearing += around;
      if (R * Math.hypot(outward, angle * around) < LAST_STEP_METRES) {
        const isInFront = boresight === undefined || Math.cos(bearing - boresight) > 0;
        return view.isAboveHorizon && isInFront ? [angle, bearing] : null;
      }
    }
    return null;
  }

  private view(path: string, angle: number, bearing: number, heights: number[]): View {
    const { baseline, boresight } = this;
    const [sin, cos, apart] = [Math.sin(angle), Math.cos(angle), bearing - baseline.bearing];
    // The triangle of receiver, transmitter and place, by the spherical laws of sines and cosines.
    const along = sin * baseline.cos - cos * baseline.sin * Math.cos(apart);
    const across = baseline.sin * Math.sin(apart);
    const sinOut = Math.hypot(along, across);
    const cosOut = cos * baseline.cos + sin * baseline.sin * Math.cos(apart);
    const out = hop(Math.atan2(sinOut, cosOut), heights[LAYERS[path][0]]);
    const back = hop(angle, heights[LAYERS[path][1]]);
    const view: View = {
      range: (out.length + back.length) / 2,
      azimuth: bearing,
      slopes: [
        ((out.lengthSlope * along) / sinOut + back.lengthSlope) / 2,
        (out.lengthSlope * sin * across) / sinOut / 2,
        0,
        1,
      ],
      isAboveHorizon: out.isAboveHorizon && back.isAboveHorizon,
    };
    if (boresight === undefined) return view;

    // A line of antennas measures the angle of a cone about it, so a steep ray seems nearer ahead.
    const off = bearing - boresight;
    const cone = Math.asin(back.cosElevation * Math.sin(off));
    view.azimuth = boresight + cone;
    view.slopes[2] = (back.cosElevationSlope * Math.sin(off)) / Math.cos(cone);
    view.slopes[3] = (back.cosElevation * Math.cos(off)) / Math.cos(cone);
    return view;
  }
}
