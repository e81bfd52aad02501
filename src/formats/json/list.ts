// What the formats that are written in JSON share.

import type { LatLon } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import { geodetic } from "../rounding.js";
import { isEpoch } from "../units.js";
import type { Writer } from "../writer.js";

/** An object to a line. With a start and an end, the lines are the items of one document. */
export function jsonList(objectOf: (track: Track) => object, ends?: [string, string]): Writer {
  const text = (track: Track): string => JSON.stringify(objectOf(track));
  if (ends === undefined) return { encode: (_, tracks) => tracks.map((each) => `${text(each)}\n`) };
  return {
    header: `${ends[0]}\n`,
    encode: (_, tracks) => (tracks.length > 0 ? [tracks.map(text).join(",\n")] : []),
    separator: ",\n",
    footer: `\n${ends[1]}\n`,
  };
}

export function positionFor(format: string, { lat, lon }: Track): LatLon {
  if (lat !== undefined && lon !== undefined) return { lat: geodetic(lat), lon: geodetic(lon) };
  throw new InputError(`${format} needs latitudes and longitudes: give the profile an "origin"`);
}

/** Undefined for a time that has no date. */
export const isoTime = (t: number): string | undefined =>
  isEpoch(t) ? new Date(Math.round(1000 * t)).toISOString() : undefined;
