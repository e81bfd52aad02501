import { wrapRadians } from "../util/statistics.js";
import type { LatLon } from "./profile.js";

export const RADIANS = Math.PI / 180;

const SEMI_MAJOR_AXIS = 6378137;
export const FLATTENING = 1 / 298.257223563;
const E2 = FLATTENING * (2 - FLATTENING);
const E = Math.sqrt(E2);
export const MEAN_RADIUS = 6371008.8;
/** The antipode itself has no place on the plane. A point this near it, 0.1 mm, is moved aside. */
const ANTIPODE_RADIUS = 1.6e-11;

/** A point of the plane, with what carries a local direction and length onto the plane. */
export interface PlanePoint {
  x: number;
  y: number;
  /** The azimuth of true north on the plane, in radians. */
  north: number;
  /** Metres on the plane per metre on the ground. */
  scale: number;
}

const isometric = (lat: number): number =>
  Math.asinh(Math.tan(lat)) - E * Math.atanh(E * Math.sin(lat));
const parallelRadius = (lat: number): number =>
  (SEMI_MAJOR_AXIS * Math.cos(lat)) / Math.sqrt(1 - E2 * Math.sin(lat) ** 2);

/**
 * The oblique stereographic projection of WGS 84 about an origin (Snyder, "Map Projections: A
 * Working Manual", chapter 21). It keeps angles, and has no seam at 180° or at a pole.
 */
export class Plane {
  /** Of the conformal sphere: the origin's latitude on it, and its size. */
  readonly sinOrigin: number;
  readonly cosOrigin: number;
  readonly diameter: number;

  constructor(readonly origin: LatLon) {
    const psi = isometric(origin.lat * RADIANS);
    this.sinOrigin = Math.tanh(psi);
    this.cosOrigin = 1 / Math.cosh(psi);
    this.diameter = (2 * parallelRadius(origin.lat * RADIANS)) / this.cosOrigin;
  }

  project(lat: number, lon: number): PlanePoint {
    const { sinOrigin, cosOrigin } = this;
    const psi = isometric(lat * RADIANS);
    const sinLat = Math.tanh(psi);
    const cosLat = 1 / Math.cosh(psi);
    const sinLon = Math.sin((lon - this.origin.lon) * RADIANS);
    const cosLon = Math.cos((lon - this.origin.lon) * RADIANS);
    let east = cosLat * sinLon;
    const north = cosOrigin * sinLat - sinOrigin * cosLat * cosLon;
    const up = sinOrigin * sinLat + cosOrigin * cosLat * cosLon;
    if (up < 0 && Math.hypot(east, north) < ANTIPODE_RADIUS) east = ANTIPODE_RADIUS;
    // On the far side, 1 + up would lose all its digits.
    const stretch =
      this.diameter * (up < 0 ? (1 - up) / (east * east + north * north) : 1 / (1 + up));
    // There the plane is the antipode's own, turned inside out, which turns its axes by twice the bearing.
    const antipodal = Math.atan2(
      sinLon * (sinLat - sinOrigin),
      cosOrigin * cosLat - cosLon * (1 - sinOrigin * sinLat),
    );
    const farNorth = wrapRadians(Math.PI + 2 * Math.atan2(east, north) + antipodal);
    return {
      x: stretch * east,
      y: stretch * north,
      north:
        up < 0
          ? farNorth
          : Math.atan2(
              -sinLon * (sinOrigin + sinLat),
              cosOrigin * cosLat + cosLon * (1 + sinOrigin * sinLat),
            ),
      scale: (stretch * cosLat) / parallelRadius(lat * RADIANS),
    };
  }

  unproject(x: number, y: number): LatLon {
    const east = x / this.diameter;
    const north = y / this.diameter;
    const up = (1 - east * east - north * north) / 2;
    const polar = up * this.sinOrigin + north * this.cosOrigin;
    const meridional = up * this.cosOrigin - north * this.sinOrigin;
    const psi = Math.asinh(polar / Math.hypot(east, meridional));
    let lat = Math.atan(Math.sinh(psi));
    // Each round gains more than two digits.
    for (let round = 0; round < 5; round++) {
      lat = Math.atan(Math.sinh(psi + E * Math.atanh(E * Math.sin(lat))));
    }
    const lon = this.origin.lon + Math.atan2(east, meridional) / RADIANS;
    return { lat: lat / RADIANS, lon: wrapDegrees(lon + 180) - 180 };
  }
}

/** What lengths on a plane depend on. A `Plane` is one, and so is what a world's record holds. */
export type Globe = Pick<Plane, "diameter" | "sinOrigin" | "cosOrigin">;

/** Where there is no origin, the plane is the ground itself. */
export const FLAT: Globe = { diameter: Number.POSITIVE_INFINITY, sinOrigin: 0, cosOrigin: 1 };

type Point = Pick<PlanePoint, "x" | "y">;

/** A point's `scale`, to first order in the flattening, which is to 1 part in 50,000. */
export function scaleAt({ diameter, sinOrigin, cosOrigin }: Globe, { x, y }: Point): number {
  const out = (x * x + y * y) / diameter ** 2;
  const sin = ((1 - out) * sinOrigin + 2 * (y / diameter) * cosOrigin) / (1 + out);
  return ((1 + out) * (1 + FLATTENING * sin * sin)) / (1 + FLATTENING * sinOrigin * sinOrigin);
}

/**
 * The point that is `range` true metres from a site, at an azimuth on the plane. As complex numbers,
 * a point w of the site's own plane is at (w + a) / (1 − κ ā w), for a site a and a curvature κ.
 */
export function sighted(globe: Globe, site: Point, azimuth: number, range: number): Point {
  const { x, y } = site;
  const curvature = 1 / globe.diameter ** 2;
  const arc = (range * scaleAt(globe, site)) / (1 + curvature * (x * x + y * y));
  const length = arc * (1 + (curvature * arc * arc) / 3);
  const east = length * Math.sin(azimuth);
  const north = length * Math.cos(azimuth);
  const real = 1 - curvature * (x * east + y * north);
  const imaginary = curvature * (y * east - x * north);
  const norm = real * real + imaginary * imaginary;
  return {
    x: ((x + east) * real + (y + north) * imaginary) / norm,
    y: ((y + north) * real - (x + east) * imaginary) / norm,
  };
}

export const globeAt = (origin?: LatLon): Globe => (origin ? new Plane(origin) : FLAT);

/** The same angle from 0 up to 360. */
export function wrapDegrees(angle: number): number {
  return ((angle % 360) + 360) % 360;
}

/** The distance at sea level under a line of sight; 0 where the heights alone exceed its length. */
export function groundRange(slantRange: number, siteAltitude: number, altitude: number): number {
  const level = Math.max(0, slantRange ** 2 - (altitude - siteAltitude) ** 2);
  const radii = 4 * (MEAN_RADIUS + siteAltitude) * (MEAN_RADIUS + altitude);
  return 2 * MEAN_RADIUS * Math.asin(Math.min(1, Math.sqrt(level / radii)));
}

/** The altitude at the end of a straight line of sight, which leaves its site at an elevation in radians. */
export function altitudeAt(slantRange: number, elevation: number, siteAltitude: number): number {
  const radius = MEAN_RADIUS + siteAltitude;
  return (
    Math.hypot(radius + slantRange * Math.sin(elevation), slantRange * Math.cos(elevation)) -
    MEAN_RADIUS
  );
}

/** Metres between two places that are near one another, roughly and quickly. */
export function distance(from: LatLon, to: LatLon): number {
  const east = (wrapDegrees(to.lon - from.lon + 180) - 180) * Math.cos(to.lat * RADIANS);
  return MEAN_RADIUS * RADIANS * Math.hypot(east, to.lat - from.lat);
}

/** In degrees, by the shorter way round. */
export const angleBetween = (from: number, to: number, share: number): number =>
  from + share * (wrapDegrees(to - from + 180) - 180);

/** A covariance's xx, xy and yy, once turned clockwise by an angle in radians. */
export function turnedCovariance(xx: number, xy: number, yy: number, angle: number): number[] {
  const sin = Math.sin(angle);
  const cos = Math.cos(angle);
  return [
    cos * cos * xx + 2 * cos * sin * xy + sin * sin * yy,
    cos * sin * (yy - xx) + (cos * cos - sin * sin) * xy,
    sin * sin * xx - 2 * cos * sin * xy + cos * cos * yy,
  ];
}
