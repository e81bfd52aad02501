// RFC 7946: a point for each track at each time.
import { InputError } from "../../model/errors.js";
import type { Track } from "../../model/track.js";
import { isEpoch } from "../units.js";
import { rounded } from "./rounding.js";
import type { CreateWriter } from "./writer.js";

export const createWriter: CreateWriter = ({ isStream }) =>
  isStream
    ? { encode: (_, tracks) => tracks.map((track) => `${feature(track)}\n`) }
    : {
        header: '{"type":"FeatureCollection","features":[\n',
        encode: (_, tracks) => (tracks.length > 0 ? [tracks.map(feature).join(",\n")] : []),
        separator: ",\n",
        footer: "\n]}\n",
      };

function feature(track: Track): string {
  // Maps show flat properties best, and GeoJSON's height is above the ellipsoid, which `alt` is not.
  const { lat, lon, classes: _, sensors, ...rest } = rounded(track);
  if (lat === undefined || lon === undefined) {
    throw new InputError('GeoJSON needs latitudes and longitudes: give the profile an "origin"');
  }
  const time = isEpoch(track.t) ? new Date(Math.round(1000 * track.t)).toISOString() : undefined;
  return JSON.stringify({
    type: "Feature",
    geometry: { type: "Point", coordinates: [lon, lat] },
    properties: { time, ...rest, sensors: sensors.join() },
  });
}
