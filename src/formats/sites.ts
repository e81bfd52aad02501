import type { LatLon } from "../model/profile.js";
import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";

export interface Site extends LatLon {
  altitude: number;
}

/** Where fixed radars stand, by their sensors' names. The empty name is for any other. */
export type Sites = Map<string, Site>;

export const siteOf = (sites: Sites | undefined, sensor: string): Site | undefined =>
  sites?.get(sensor) ?? sites?.get("");

/** Reads `LAT,LON` or `LAT,LON,METRES`. `option` names the text in a refusal. */
export function parseSite(option: string, text: string): Site {
  const isList = /^ *[+-]?[\d.]+(, *[+-]?[\d.]+){1,2}$/.test(text);
  const [lat, lon, altitude = 0] = isList ? text.split(",").map(Number) : [];
  const isOnEarth = Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
  if (isOnEarth && altitude >= -500 && altitude <= 9000) return { lat, lon, altitude };
  throw new InputError(
    `${option}: expected LAT,LON in degrees, and a height in metres if wanted, found ${quote(text)}`,
  );
}
